/* A plan's weights. Windows are periodic, as scipy.signal.get_window makes them. */
#ifndef LFFT_SPECTRUM_WINDOW_H
#define LFFT_SPECTRUM_WINDOW_H

#include "spectrum/plan.h"

/* The spec's window at this length, or a refusal of it. */
lfft_status lfft_window_weights(double *weights, size_t length, const lfft_spectrum_spec *spec);

/* Makes a window, whose middle is at that place, a low-pass filter as wide as one of `bins`. */
void lfft_apply_sinc(double *weights, size_t length, double middle, size_t bins);

/* Sets plan->window as the plan's chain reads it, or refuses the spec's window or scaling. */
lfft_status lfft_window_prepare(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec);

#endif
