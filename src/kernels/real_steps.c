/* Real transforms of even length, on complex ones: the even and odd samples are packed into one
 * signal of half the length. */
#include "kernels/operations.h"

typedef struct {
    int n;
    const uint32_t *bins; /* offsets of Re and Im */
    const real *twiddles; /* a pair for each of the bins 1 ... n/4 */
} real_step;

LFFT_INLINE vec *part_of(const real_step *step, char *tile, int bin, int part) {
    return (vec *)(tile + step->bins[2 * bin + part]);
}

/* With a = Z[k] and b = conj(Z[n/2 - k]), these two bins become weight * (a + b) + w * (a - b) and
 * the conjugate of the difference. Given the right w, it goes either way. */
LFFT_INLINE void untangle(real_step step, char *tile, real weight) {
    const vec half = vec_splat(weight);
    for (int k = 1; 4 * k <= step.n; k++) {
        vec *a_re = part_of(&step, tile, k, 0);
        vec *a_im = part_of(&step, tile, k, 1);
        vec *b_re = part_of(&step, tile, step.n / 2 - k, 0);
        vec *b_im = part_of(&step, tile, step.n / 2 - k, 1);
        const vec sum_re = vec_add(*a_re, *b_re);
        const vec sum_im = vec_sub(*a_im, *b_im);
        vec turned[2];
        vec_twiddle_parts(turned, vec_sub(*a_re, *b_re), vec_add(*a_im, *b_im),
                          step.twiddles + 2 * (k - 1));
        *b_re = vec_fmsub(sum_re, half, turned[0]);
        *b_im = vec_fnmadd(sum_im, half, turned[1]);
        *a_re = vec_fmadd(sum_re, half, turned[0]);
        *a_im = vec_fmadd(sum_im, half, turned[1]);
    }
}

LFFT_INLINE void after_r2c(const real_step *step, char *tile) {
    const vec evens = *part_of(step, tile, 0, 0);
    const vec odds = *part_of(step, tile, 0, 1);
    *part_of(step, tile, 0, 0) = vec_add(evens, odds);
    *part_of(step, tile, step->n / 2, 0) = vec_sub(evens, odds);
    *part_of(step, tile, 0, 1) = *part_of(step, tile, step->n / 2, 1) = vec_zero();
    untangle(*step, tile, (real)0.5);
}

LFFT_INLINE void before_c2r(const real_step *step, char *tile) {
    const vec dc = *part_of(step, tile, 0, 0);
    const vec nyquist = *part_of(step, tile, step->n / 2, 0);
    *part_of(step, tile, 0, 0) = vec_add(dc, nyquist);
    *part_of(step, tile, 0, 1) = vec_sub(dc, nyquist);
    untangle(*step, tile, 1);
}

LFFT_INLINE void on_each_tile(const lfft_pass *pass, const lfft_block *block,
                              void (*apply)(const real_step *, char *)) {
    const real_step step = {pass->length, pass->map, pass->twiddles};
    char *tiles = lfft_view_start(&pass->in, block, 0);
    for (size_t done = 0; done < block->count; done += VEC_LANES) {
        apply(&step, tiles + (ptrdiff_t)done * pass->in.dist);
    }
}

void INSTANCE(after_r2c)(const lfft_pass *pass, const lfft_block *block) {
    on_each_tile(pass, block, after_r2c);
}

void INSTANCE(before_c2r)(const lfft_pass *pass, const lfft_block *block) {
    on_each_tile(pass, block, before_c2r);
}
