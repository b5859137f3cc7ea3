/* The DFT in long double, by the plainest recursion. It shares nothing with the library. */
#ifndef LFFT_TESTS_SUPPORT_DFT_H
#define LFFT_TESTS_SUPPORT_DFT_H

#include <stddef.h>

/* out[k] = sum(in[i] * exp(sign * 2*pi*j * k*i/n)), for `count` rows of n (re, im) pairs. The
 * forward transform has sign -1. */
void reference_dft(size_t n, int sign, size_t count, const long double *in, long double *out);

#endif
