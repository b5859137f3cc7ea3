/* Roots of unity for twiddles, the same on every machine. */
#ifndef LFFT_PLAN_ROOTS_H
#define LFFT_PLAN_ROOTS_H

#include <stddef.h>

typedef struct {
    double re, im;
} lfft_root;

/* exp(-2*pi*j*k/n), for 0 <= k < n. */
lfft_root lfft_root_of_unity(int k, int n);

/* All of them; or NULL without memory. Release it with free(). */
lfft_root *lfft_roots_of_unity(int n);

/* These write a table's real or pair `index`, in the precision whose reals take `real_bytes`. */
void lfft_real_store(void *table, size_t index, size_t real_bytes, double value);
void lfft_root_store(void *table, size_t index, size_t real_bytes, lfft_root root);

#endif
