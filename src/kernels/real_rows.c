/* The steps of real_steps.c with the vectors along a row of pairs. They round just as those do. */
#include "kernels/operations.h"

enum { PAIRS = VEC_LANES / 2 };

typedef struct {
    const real *from;
    real *to;
    const real *twiddles;
    ptrdiff_t half;    /* the complex length */
    const char *ahead; /* the caller's next row */
    real weight, scale;
    bool scales;
} row_step;

/* The bins from k on, and those that mirror them. */
typedef struct {
    ptrdiff_t k, mirrored;
    vec low, high;
} mirror_bins;

LFFT_INLINE mirror_bins load_bins(const row_step *s, ptrdiff_t k) {
    const ptrdiff_t mirrored = s->half - k - (PAIRS - 1);
    return (mirror_bins){k, mirrored, vec_load(s->from + 2 * k), vec_load(s->from + 2 * mirrored)};
}

/* The middle bin is both low and high, and takes the former. */
LFFT_INLINE void untangle_vectors(const row_step *s, mirror_bins bins) {
    const ptrdiff_t k = bins.k, mirrored = bins.mirrored;
    const vec a = bins.low, b = vec_reverse(bins.high);
    const vec sum = vec_fmadd(b, conjugating(1), a);
    const vec turned = vec_twiddle_lanes(vec_fnmadd(b, conjugating(1), a), s->twiddles + 2 * k - 2);
    const vec high = vec_reverse(vec_fmaddsub(sum, conjugating(s->weight), turned));
    const vec low = vec_fmadd(sum, vec_splat(s->weight), turned);
    vec_store(s->to + 2 * mirrored, s->scales ? vec_mul(high, vec_splat(s->scale)) : high);
    vec_store(s->to + 2 * k, s->scales ? vec_mul(low, vec_splat(s->scale)) : low);
    prefetch(s->ahead + 4 * k * sizeof(real));
    if (2 * sizeof(vec) > LFFT_LINE_BYTES) {
        prefetch(s->ahead + 4 * k * sizeof(real) + LFFT_LINE_BYTES);
    }
}

LFFT_INLINE void untangle_ends(const row_step *s, bool forward) {
    const real first = s->from[0];
    const real second = s->from[forward ? 1 : 2 * s->half];
    s->to[0] = s->scales ? (first + second) * s->scale : first + second;
    s->to[forward ? 2 * s->half : 1] = s->scales ? (first - second) * s->scale : first - second;
    if (forward) {
        s->to[1] = s->to[2 * s->half + 1] = s->scales ? 0 * s->scale : 0;
    }
}

/* The last vectors step back over those before. They are read first, so it may work in place. */
LFFT_INLINE void untangle_rows(const lfft_pass *pass, const lfft_block *block, bool forward,
                               bool scales) {
    const char *from = lfft_view_start(&pass->in, block, 0);
    char *to = lfft_view_start(&pass->out, block, 0);
    row_step s = {.twiddles = pass->twiddles,
                  .half = pass->length / 2,
                  .weight = forward ? (real)0.5 : 1,
                  .scale = scale_of(pass),
                  .scales = scales};
    const ptrdiff_t last = s.half / 2 - (PAIRS - 1);
    for (size_t left = block->count; left > 0; left--) {
        s.from = (const real *)from;
        s.to = (real *)to;
        s.ahead = forward ? to + pass->out.ahead : from + pass->in.ahead;
        const mirror_bins middle = load_bins(&s, last);
        untangle_ends(&s, forward);
        for (ptrdiff_t k = 1; k < last; k += PAIRS) {
            untangle_vectors(&s, load_bins(&s, k));
        }
        untangle_vectors(&s, middle);
        from += pass->in.dist;
        to += pass->out.dist;
    }
}

void INSTANCE(untangle)(const lfft_pass *pass, const lfft_block *block) {
    if (must_scale(scale_of(pass))) {
        untangle_rows(pass, block, true, true);
    } else {
        untangle_rows(pass, block, true, false);
    }
}

void INSTANCE(tangle)(const lfft_pass *pass, const lfft_block *block) {
    untangle_rows(pass, block, false, false);
}
