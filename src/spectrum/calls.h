/* The public calls, for either precision and for each of a plan's channels. */
#ifndef LFFT_SPECTRUM_CALLS_H
#define LFFT_SPECTRUM_CALLS_H

#include "spectrum/plan.h"

lfft_status lfft_channels_execute(const lfft_spectrum_plan *plan, size_t frames,
                                  const void *const *in, void *out, size_t real_bytes,
                                  lfft_spectrum_counts *counts);

/* For frames that lie a whole, positive number of strides apart. NULL without memory. */
lfft_spectrum_stream *lfft_channels_stream(const lfft_spectrum_plan *plan);

lfft_status lfft_channels_push(lfft_spectrum_stream *stream, size_t samples, const void *const *in,
                               void *out, size_t real_bytes, size_t capacity, size_t *rows);

#endif
