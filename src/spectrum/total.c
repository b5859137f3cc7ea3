#include "spectrum/total.h"

#include <string.h>

/* The loops here take the bins in blocks of a constant size, which compilers vectorise. */
enum { BLOCK = LFFT_SLOTS };

void lfft_total_clear(lfft_total *total, const lfft_spectrum_plan *plan) {
    memset(total->power, 0, plan->padded_bins * sizeof *total->power);
    total->counts = (lfft_spectrum_counts){0};
}

bool lfft_chunk_overflowed(const lfft_spectrum_plan *plan, const void *chunk) {
    if (plan->real_bytes != sizeof(float) || plan->reduction != LFFT_REDUCE_MEAN) {
        return false;
    }
    int found[BLOCK] = {0}, any = 0;
    for (size_t done = 0; done < plan->padded_bins; done += BLOCK) {
        for (size_t k = 0; k < BLOCK; k++) {
            found[k] |= !isfinite(((const float *)chunk)[done + k]);
        }
    }
    for (size_t k = 0; k < BLOCK; k++) {
        any |= found[k];
    }
    return any != 0;
}

static inline void join_block(double *restrict power, const double *restrict values, bool maximum) {
    if (maximum) {
        for (size_t k = 0; k < BLOCK; k++) {
            power[k] = power[k] > values[k] ? power[k] : values[k];
        }
    } else {
        for (size_t k = 0; k < BLOCK; k++) {
            power[k] += values[k];
        }
    }
}

void lfft_total_join(lfft_total *total, const lfft_spectrum_plan *plan, const void *chunk) {
    const bool maximum = plan->reduction == LFFT_REDUCE_MAX;
    for (size_t done = 0; done < plan->padded_bins; done += BLOCK) {
        if (plan->real_bytes == sizeof(double)) {
            join_block(total->power + done, (const double *)chunk + done, maximum);
            continue;
        }
        double widened[BLOCK];
        for (size_t k = 0; k < BLOCK; k++) {
            widened[k] = ((const float *)chunk)[done + k];
        }
        join_block(total->power + done, widened, maximum);
    }
}

/* Writes the block that starts at bin `first`. It is doubled after rounding, as a short row is. */
#define DEFINE_WRITE(real)                                                                         \
    static void write_##real(const lfft_spectrum_plan *plan, const double *power, double factor,   \
                             size_t first, char *out) {                                            \
        real values[BLOCK];                                                                        \
        for (size_t k = 0; k < BLOCK; k++) {                                                       \
            values[k] = (real)(power[first + k] * factor);                                         \
        }                                                                                          \
        for (size_t k = first == 0; k < BLOCK && first + k < plan->doubled_end; k++) {             \
            values[k] *= 2;                                                                        \
        }                                                                                          \
        if (plan->output == LFFT_OUTPUT_DB) {                                                      \
            plan->chain->to_decibels(values, BLOCK);                                               \
        }                                                                                          \
        const ptrdiff_t stride = plan->out.stride;                                                 \
        for (size_t k = 0, count = lfft_least(plan->out.length - first, BLOCK); k < count; k++) {  \
            memcpy(out + (ptrdiff_t)(first + k) * stride, values + k, sizeof *values);             \
        }                                                                                          \
    }

DEFINE_WRITE(float)
DEFINE_WRITE(double)

void lfft_total_write(const lfft_total *total, const lfft_spectrum_plan *plan, char *out,
                      size_t row) {
    const double factor = lfft_row_factor(plan, total->counts.frames - total->counts.skipped);
    out += lfft_side_offset(&plan->out, row);
    for (size_t first = 0; first < plan->out.length; first += BLOCK) {
        if (plan->real_bytes == sizeof(float)) {
            write_float(plan, total->power, factor, first, out);
        } else {
            write_double(plan, total->power, factor, first, out);
        }
    }
}
