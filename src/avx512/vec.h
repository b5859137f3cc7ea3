/* AVX-512 (F, DQ, BW and VL): the vocabulary of kernels/instance.h on 32 registers of 512 bits.
 *
 * Intel cores run every 512-bit shuffle on one of their two arithmetic ports, but store either half
 * of a vector without one. So the transposes move rows in 256-bit halves, which saves a stage. */
#ifndef LFFT_AVX512_VEC_H
#define LFFT_AVX512_VEC_H

#include <immintrin.h>

#if LFFT_PRECISION == 32
#include "avx512/f32.h"
#else
#include "avx512/f64.h"
#endif

LFFT_INLINE void vec_stream_fence(void) {
    _mm_sfence();
}

#endif
