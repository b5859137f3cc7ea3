/* AVX-512: what kernels/sines.c needs. */
#ifndef LFFT_AVX512_SINES_H
#define LFFT_AVX512_SINES_H

#include <sleef.h>

LFFT_INLINE void vec_cos_sin_pi(vec *v, vec half_turns) {
    const Sleef___m512d_2 both = Sleef_sincospid8_u05avx512f(half_turns);
    v[0] = both.y;
    v[1] = both.x;
}

#endif
