/* Roots of unity for twiddles, the same on every machine and vector back end. */
#ifndef LFFT_ALGORITHM_ROOTS_H
#define LFFT_ALGORITHM_ROOTS_H

#include "kernels/backend.h"

typedef struct {
    double re, im;
} lfft_root;

enum { LFFT_ROOTS_AT_ONCE = 64 };

/* exp(-2*pi*j*k/n), for at most LFFT_ROOTS_AT_ONCE exponents 0 <= k < n. */
void lfft_some_roots(const lfft_backend *backend, lfft_root *roots, const int *exponents, int count,
                     int n);

/* All of them; or NULL without memory. Release it with free(). */
lfft_root *lfft_roots_of_unity(const lfft_backend *backend, int n);

/* These write a table's real or pair `index`, in the precision whose reals take `real_bytes`. */
static inline void lfft_real_store(void *table, size_t index, size_t real_bytes, double value) {
    if (real_bytes == sizeof(float)) {
        ((float *)table)[index] = (float)value;
    } else {
        ((double *)table)[index] = value;
    }
}

static inline void lfft_root_store(void *table, size_t index, size_t real_bytes, lfft_root root) {
    lfft_real_store(table, 2 * index, real_bytes, root.re);
    lfft_real_store(table, 2 * index + 1, real_bytes, root.im);
}

#endif
