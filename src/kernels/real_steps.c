/* Real transforms of even length, on complex ones: the even and odd samples are packed into one
 * signal of half the length. The real signals' bins lie in the tile too, or in the caller's
 * columns, which saves moving them. */
#include "kernels/operations.h"

/* It is a constant wherever a routine is inlined. */
typedef enum { IN_TILE, IN_SPLIT_COLUMNS, IN_COLUMNS } home;

typedef struct {
    ptrdiff_t half;       /* the complex length */
    const uint32_t *map;  /* offsets of Re and Im in the tile */
    const real *twiddles; /* a pair for each of the bins 0 ... n/4 */
    char *tile, *columns[2];
    ptrdiff_t stride;
    real scale;
    bool scales;
} real_step;

LFFT_INLINE real *part_of(const real_step *s, home where, ptrdiff_t bin, int part) {
    return (real *)(where == IN_TILE ? s->tile + s->map[2 * bin + part]
                                     : s->columns[part] + bin * s->stride);
}

LFFT_INLINE void load_bin(const real_step *s, home where, ptrdiff_t bin, vec *parts) {
    if (where == IN_COLUMNS) {
        vec_load_unzipped(parts, part_of(s, where, bin, 0));
    } else {
        parts[0] = vec_load(part_of(s, where, bin, 0));
        parts[1] = vec_load(part_of(s, where, bin, 1));
    }
}

LFFT_INLINE void store_bin(const real_step *s, home where, ptrdiff_t bin, vec re, vec im) {
    if (where != IN_TILE && s->scales) {
        re = vec_mul(re, vec_splat(s->scale));
        im = vec_mul(im, vec_splat(s->scale));
    }
    if (where == IN_COLUMNS) {
        vec_store_zipped((const vec[]){re, im}, part_of(s, where, bin, 0));
    } else {
        vec_store(part_of(s, where, bin, 0), re);
        vec_store(part_of(s, where, bin, 1), im);
    }
}

/* With a = Z[k] and b = conj(Z[n/2 - k]), these two bins become weight * (a + b) + w * (a - b) and
 * the conjugate of the difference. Given the right w, it goes either way. */
LFFT_INLINE void untangle(real_step s, home from, home to, real weight) {
    const vec half = vec_splat(weight);
    for (ptrdiff_t k = 1; 2 * k <= s.half; k++) {
        vec a[2], b[2], turned[2];
        load_bin(&s, from, k, a);
        load_bin(&s, from, s.half - k, b);
        const vec sum_re = vec_add(a[0], b[0]);
        const vec sum_im = vec_sub(a[1], b[1]);
        vec_twiddle_parts(turned, vec_sub(a[0], b[0]), vec_add(a[1], b[1]), s.twiddles + 2 * k);
        store_bin(&s, to, s.half - k, vec_fmsub(sum_re, half, turned[0]),
                  vec_fnmadd(sum_im, half, turned[1]));
        store_bin(&s, to, k, vec_fmadd(sum_re, half, turned[0]),
                  vec_fmadd(sum_im, half, turned[1]));
    }
}

LFFT_INLINE void after_r2c(const real_step *s, home bins) {
    vec first[2];
    load_bin(s, IN_TILE, 0, first);
    store_bin(s, bins, 0, vec_add(first[0], first[1]), vec_zero());
    store_bin(s, bins, s->half, vec_sub(first[0], first[1]), vec_zero());
    untangle(*s, IN_TILE, bins, (real)0.5);
}

LFFT_INLINE void before_c2r(const real_step *s, home bins) {
    vec dc[2], nyquist[2];
    load_bin(s, bins, 0, dc);
    load_bin(s, bins, s->half, nyquist);
    store_bin(s, IN_TILE, 0, vec_add(dc[0], nyquist[0]), vec_sub(dc[0], nyquist[0]));
    untangle(*s, bins, IN_TILE, 1);
}

/* A pass with no `arrays` has its bins in the tile. */
LFFT_INLINE void on_each_tile(const lfft_pass *pass, const lfft_block *block,
                              const lfft_view *tiles, const lfft_view *bins,
                              void (*apply)(const real_step *, home)) {
    real_step s = {.half = pass->length / 2,
                   .map = pass->map,
                   .twiddles = pass->twiddles,
                   .stride = bins->stride,
                   .scale = scale_of(pass),
                   .scales = must_scale(scale_of(pass))};
    for (ptrdiff_t done = 0; done < (ptrdiff_t)block->count; done += VEC_LANES) {
        s.tile = lfft_view_start(tiles, block, 0) + done * tiles->dist;
        s.columns[0] = lfft_view_start(bins, block, 0) + done * bins->dist;
        s.columns[1] = lfft_view_start(bins, block, 1) + done * bins->dist;
        if (pass->arrays == 0) {
            apply(&s, IN_TILE);
        } else if (pass->arrays == 1) {
            apply(&s, IN_COLUMNS);
        } else {
            apply(&s, IN_SPLIT_COLUMNS);
        }
    }
}

void INSTANCE(after_r2c)(const lfft_pass *pass, const lfft_block *block) {
    on_each_tile(pass, block, &pass->in, &pass->out, after_r2c);
}

void INSTANCE(before_c2r)(const lfft_pass *pass, const lfft_block *block) {
    on_each_tile(pass, block, &pass->out, &pass->in, before_c2r);
}
