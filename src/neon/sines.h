/* NEON: what kernels/sines.c needs. */
#ifndef LFFT_NEON_SINES_H
#define LFFT_NEON_SINES_H

#include <sleef.h>

LFFT_INLINE void vec_cos_sin_pi(vec *v, vec half_turns) {
    const Sleef_float64x2_t_2 both = Sleef_sincospid2_u05advsimd(half_turns);
    v[0] = both.y;
    v[1] = both.x;
}

#endif
