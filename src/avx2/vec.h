/* AVX2 with FMA: the vocabulary of kernels/instance.h on 16 registers of 256 bits.
 *
 * The transposes load 128-bit halves straight into place, so that no shuffle crosses them. */
#ifndef LFFT_AVX2_VEC_H
#define LFFT_AVX2_VEC_H

#include <immintrin.h>

#if LFFT_PRECISION == 32
#include "avx2/f32.h"
#else
#include "avx2/f64.h"
#endif

LFFT_INLINE void vec_stream_fence(void) {
    _mm_sfence();
}

#endif
