/* NEON on arm64: the vocabulary of kernels/instance.h on 32 registers of 128 bits.
 *
 * The transposes are plain loads and stores around zips. Unlike LD2 and ST2, these take an offset
 * and any registers, and the compiler can pair them into LDP and STP. */
#ifndef LFFT_NEON_VEC_H
#define LFFT_NEON_VEC_H

#if LFFT_PRECISION == 32
#include "neon/f32.h"
#else
#include "neon/f64.h"
#endif

/* STNP is ordered like any other store. */
LFFT_INLINE void vec_stream_fence(void) {}

#endif
