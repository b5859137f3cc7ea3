/* Periodic windows, as scipy.signal.get_window makes them. */
#ifndef LFFT_SPECTRUM_WINDOW_H
#define LFFT_SPECTRUM_WINDOW_H

#include <lfft/spectrum.h>

/* Writes `length` weights, or refuses the spec's window. */
lfft_status lfft_window_make(double *weights, size_t length, const lfft_spectrum_spec *spec);

#endif
