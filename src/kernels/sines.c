/* The planner's cosines and sines, a vector at a time. A back end's sines.h supplies
 *
 *   vec_cos_sin_pi(v, x)            cos(pi x) in v[0], and sin(pi x) in v[1]
 *
 * from SLEEF. Its sincospi gives the same bits on every CPU that has a fused multiply-add, and at
 * every width. */
#include "kernels/operations.h"

#include "sines.h"

void INSTANCE(cos_sin_pi)(double *pairs, const double *half_turns, int count) {
    for (ptrdiff_t i = 0; i < count; i += VEC_LANES) {
        vec v[2];
        vec_cos_sin_pi(v, vec_load(half_turns + i));
        vec_store_zipped(v, pairs + 2 * i);
    }
}
