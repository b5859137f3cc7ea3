#include "spectrum/total.h"

#include <string.h>

/* The loops here take the bins in blocks of a constant size, which compilers vectorise. */
enum { BLOCK = LFFT_SLOTS };

void lfft_total_clear(lfft_total *total, const lfft_spectrum_plan *plan) {
    memset(total->power, 0, plan->padded_bins * sizeof *total->power);
    total->counts = (lfft_spectrum_counts){0};
}

void lfft_total_join(lfft_total *total, const lfft_spectrum_plan *plan, const float *chunk) {
    double *power = total->power;
    for (size_t done = 0; done < plan->padded_bins; done += BLOCK, power += BLOCK, chunk += BLOCK) {
        if (plan->reduction == LFFT_REDUCE_MAX) {
            for (size_t k = 0; k < BLOCK; k++) {
                power[k] = power[k] > chunk[k] ? power[k] : chunk[k];
            }
        } else {
            for (size_t k = 0; k < BLOCK; k++) {
                power[k] += chunk[k];
            }
        }
    }
}

void lfft_total_write(const lfft_total *total, const lfft_spectrum_plan *plan, char *out,
                      size_t row) {
    /* The factor is a float, so that a short row has the same bits here as in a lane. */
    const double factor = lfft_row_factor(plan, total->counts.frames - total->counts.skipped);
    const size_t bins = plan->out.length, doubled_end = plan->doubled_end;
    const ptrdiff_t stride = plan->out.stride;
    out += lfft_side_offset(&plan->out, row);
    for (size_t done = 0; done < bins; done += BLOCK) {
        float values[BLOCK];
        for (size_t k = 0; k < BLOCK; k++) {
            values[k] = (float)(total->power[done + k] * factor);
        }
        for (size_t k = done == 0; k < BLOCK && done + k < doubled_end; k++) {
            values[k] *= 2;
        }
        if (plan->output == LFFT_OUTPUT_DB) {
            plan->backend->to_decibels(values, BLOCK);
        }
        for (size_t k = 0; k < BLOCK && done + k < bins; k++) {
            *(float *)(out + (ptrdiff_t)(done + k) * stride) = values[k];
        }
    }
}
