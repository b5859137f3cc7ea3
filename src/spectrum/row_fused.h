/* The row chain's way with frames whose plan has fused ends, as only one of floats can. */
#ifndef LFFT_SPECTRUM_ROW_FUSED_H
#define LFFT_SPECTRUM_ROW_FUSED_H

#include "frames/ends.h"
#include "spectrum/steps.h"

/* As many of them as are evenly spaced. */
LFFT_INLINE lfft_frame_run run_of(const lfft_frames *frames, size_t first, size_t count) {
    return (lfft_frame_run){frames->base + lfft_side_offset(frames->side, first),
                            frames->side->dist,
                            lfft_least(count, lfft_side_run(frames->side, first)), NULL};
}

LFFT_INLINE bool transforms_fused(const lfft_spectrum_plan *plan) {
    return LFFT_PRECISION == 32 && plan->blocks.fused.transforms;
}

LFFT_INLINE bool sums_fused(const lfft_spectrum_plan *plan) {
    return LFFT_PRECISION == 32 && plan->blocks.fused.pairing != 0 &&
           plan->reduction == LFFT_REDUCE_MEAN;
}

/* Leaves the sum of the frames' power, and returns how many it left out. */
LFFT_INLINE size_t sum_fused(const lfft_spectrum_plan *plan, real *power, real *row, real *sums,
                             const lfft_frames *frames, size_t first, size_t count) {
    const lfft_fused *fused = &plan->blocks.fused;
    size_t skipped = 0;
    memset(sums, 0, plan->n * sizeof *sums);
    for (lfft_frame_run run; count > 0; count -= run.count, first += run.count) {
        run = run_of(frames, first, count);
        skipped += lfft_fused_sum(fused, run, (float *)row, (float *)sums);
    }
    memset(power + plan->padded_bins - LFFT_SLOTS, 0, LFFT_SLOTS * sizeof *power);
#if LFFT_PRECISION == 32
    unpair_power(power, sums, plan->n, 1, fused->pairing);
#endif
    return skipped;
}

#endif
