/* The twiddles of a matrix. That of column c and bin k = 8h + l is applied as two factors, for cl
 * and for 8ch, so that the table has an eighth of the signal's size and leaves the cache to it.
 * Each column has the eight for l, and then those for h from 1 on. */
#ifndef LFFT_KERNELS_MATRICES_H
#define LFFT_KERNELS_MATRICES_H

#include <stddef.h>

enum { LFFT_FINE_TWIDDLES = 8 };

/* In pairs. */
static inline ptrdiff_t lfft_column_twiddles(ptrdiff_t bins) {
    return LFFT_FINE_TWIDDLES + (bins - 1) / LFFT_FINE_TWIDDLES;
}

#endif
