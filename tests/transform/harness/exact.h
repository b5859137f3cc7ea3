/* The accuracy promise: each signal's relative L2 error is at most 2u * sqrt(log2 n). A scale may
 * add one more rounding. */
#ifndef LFFT_TESTS_TRANSFORM_EXACT_H
#define LFFT_TESTS_TRANSFORM_EXACT_H

#include "transform/harness/signals.h"

/* Fails the test unless `output` is within that bound of the long-double DFT of `input`. */
void assert_accurate(const lfft_spec *spec, signals input, signals output);

/* Fails the test unless `actual` is within `bounds` times that bound of `expected`. */
void assert_close(const lfft_spec *spec, signals actual, signals expected, double bounds);

#endif
