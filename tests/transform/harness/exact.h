/* Errors as the accuracy promise measures them: relative L2, signal by signal. */
#ifndef LFFT_TESTS_TRANSFORM_EXACT_H
#define LFFT_TESTS_TRANSFORM_EXACT_H

#include "transform/harness/signals.h"

static inline double unit_roundoff(const lfft_spec *spec) {
    return spec->precision == LFFT_F32 ? 0x1p-24 : 0x1p-53;
}

/* The promised 2u * sqrt(log2 n), and one more rounding if there is a scale. */
double accuracy_bound(const lfft_spec *spec);

typedef struct {
    double worst, rms; /* over the signals; NaN if any is */
} error_summary;

/* Of `output`, against the long-double DFT of `input`. */
error_summary exact_error(const lfft_spec *spec, signals input, signals output);

/* Fails the test if the worst of those is above the bound. */
void assert_accurate(const lfft_spec *spec, signals input, signals output);

/* Fails the test if any signal's error is above `bounds` times the bound. */
void assert_close(const lfft_spec *spec, signals actual, signals expected, double bounds);

#endif
