/* Which lengths are supported, and which have kernels of their own. */
#ifndef LFFT_ALGORITHM_LENGTHS_H
#define LFFT_ALGORITHM_LENGTHS_H

#include <lfft/lfft.h>

/* The generated kernels reach this prime. */
enum { LFFT_LARGEST_FAST_PRIME = 13 };

lfft_status lfft_length_check(size_t n);

/* The same, for a kind that may need more. */
lfft_status lfft_length_check_for(lfft_kind kind, size_t n);

/* 1 for n = 1. */
int lfft_largest_prime(int n);

/* Whether n is one of the paper's lengths: 4, 8, ... 64. */
bool lfft_length_is_direct(size_t n);

/* Whether whole kernels are generated for this length. */
bool lfft_length_has_kernel(int n);

/* Whether a transform takes the kernels of kernels/loops.c: at length 1, at the primes where they
 * are quicker than Rader's method, and for real signals at other short odd lengths. */
bool lfft_length_has_loop(int n, bool real);

#endif
