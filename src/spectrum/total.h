/* The row under way in a reduction, kept in double. */
#ifndef LFFT_SPECTRUM_TOTAL_H
#define LFFT_SPECTRUM_TOTAL_H

#include "spectrum/plan.h"

struct lfft_total {
    double *power; /* plan->padded_bins of them */
    lfft_spectrum_counts counts;
};

void lfft_total_clear(lfft_total *total, const lfft_spectrum_plan *plan);

/* Whether a chunk's sum of floats is not finite somewhere. */
bool lfft_chunk_overflowed(const lfft_spectrum_plan *plan, const void *chunk);

/* Joins the next chunk's power, and leaves the counts to the caller. */
void lfft_total_join(lfft_total *total, const lfft_spectrum_plan *plan, const void *chunk);

/* As a row of power. */
lfft_total_writer lfft_total_write;

#endif
