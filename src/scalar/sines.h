/* Any CPU: what kernels/sines.c needs. */
#ifndef LFFT_SCALAR_SINES_H
#define LFFT_SCALAR_SINES_H

#include <sleef.h>

LFFT_INLINE void vec_cos_sin_pi(vec *v, vec half_turns) {
    const Sleef_double_2 low = Sleef_sincospid1_u05purec(half_turns[0]);
    const Sleef_double_2 high = Sleef_sincospid1_u05purec(half_turns[1]);
    v[0] = (vec){low.y, high.y};
    v[1] = (vec){low.x, high.x};
}

#endif
