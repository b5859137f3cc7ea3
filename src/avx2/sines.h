/* AVX2: what kernels/sines.c needs. */
#ifndef LFFT_AVX2_SINES_H
#define LFFT_AVX2_SINES_H

#include <sleef.h>

LFFT_INLINE void vec_cos_sin_pi(vec *v, vec half_turns) {
    const Sleef___m256d_2 both = Sleef_sincospid4_u05avx2(half_turns);
    v[0] = both.y;
    v[1] = both.x;
}

#endif
