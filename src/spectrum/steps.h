/* What the chains share. */
#ifndef LFFT_SPECTRUM_STEPS_H
#define LFFT_SPECTRUM_STEPS_H

#include "frames/steps.h"
#include "spectrum/total.h"

/* The width of the row chain's band, in frames and in vectors of reals. */
enum { BAND_FRAMES = LFFT_LINE_BYTES / sizeof(real), BAND_VECTORS = BAND_FRAMES / VEC_LANES };

LFFT_INLINE size_t parts_of(const lfft_spectrum_plan *plan) {
    return (size_t)lfft_sample_formats[plan->sample_type].parts;
}

/* The frames of some tiles: lane r of tile t takes frame first + t * tile_step + r * lane_step. */
typedef struct {
    size_t first, lane_step, tile_step;
    size_t tiles, last_lanes;
    size_t next;            /* as many frames from this one on will be wanted soon, */
    ptrdiff_t next_channel; /* in the channel that starts so many bytes after this one */
} frame_block;

/* Each chain as far as the bins, in the transform's order, for a plan that is made for products.
 * It takes at most LFFT_MAX_BLOCK_FRAMES rows. */
void INSTANCE(tiles_of_bins)(const lfft_spectrum_plan *plan, char *scratch,
                             const lfft_frames *frames, const frame_block *block, char *tiles);
void INSTANCE(rows_of_bins)(const lfft_spectrum_plan *plan, char *scratch,
                            const lfft_frames *frames, size_t first, size_t count, real *rows);

#endif
