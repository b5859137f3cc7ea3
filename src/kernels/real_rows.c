/* The steps of real_steps.c with the vectors along a row of pairs. They round just as those do. */
#include "kernels/operations.h"

#include <string.h>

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

/* The mirrored bins come in reverse order. */
LFFT_INLINE void combine(const row_step *s, mirror_bins *bins) {
    const vec a = bins->low, b = vec_reverse(bins->high);
    const vec sum = vec_fmadd(b, conjugating(1), a);
    const vec turned =
        vec_twiddle_lanes(vec_fnmadd(b, conjugating(1), a), s->twiddles + 2 * bins->k);
    const vec high = vec_fmaddsub(sum, conjugating(s->weight), turned);
    const vec low = vec_fmadd(sum, vec_splat(s->weight), turned);
    bins->high = s->scales ? vec_mul(high, vec_splat(s->scale)) : high;
    bins->low = s->scales ? vec_mul(low, vec_splat(s->scale)) : low;
}

/* The middle bin is both low and high, and takes the former. */
LFFT_INLINE void untangle_vectors(const row_step *s, mirror_bins bins) {
    combine(s, &bins);
    vec_store(s->to + 2 * bins.mirrored, vec_reverse(bins.high));
    vec_store(s->to + 2 * bins.k, bins.low);
    prefetch(s->ahead + 4 * bins.k * sizeof(real));
    if (2 * sizeof(vec) > LFFT_LINE_BYTES) {
        prefetch(s->ahead + 4 * bins.k * sizeof(real) + LFFT_LINE_BYTES);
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

/* Bins from k on go to `low`, and those that mirror them lie before `high`. The next call's lie
 * further from the ends. */
LFFT_INLINE void tangle_run(const row_step *s, ptrdiff_t k, ptrdiff_t count, real *low,
                            real *high) {
    mirror_bins bins = load_bins(s, k);
    if (k == 0) {
        bins.low[1] = bins.high[VEC_LANES - 1] = 0; /* they may hold anything */
    }
    combine(s, &bins);
    vec_store(low, bins.low);
    for (ptrdiff_t i = PAIRS; i < count + PAIRS; i += PAIRS) {
        const vec before = bins.high;
        bins = load_bins(s, k + i);
        prefetch_far((const char *)(s->from + 2 * (bins.k + count)));
        prefetch_far((const char *)(s->from + 2 * (bins.mirrored - count)));
        combine(s, &bins);
        vec_store(high - 2 * i, vec_reverse_after(bins.high, before));
        vec_store(low + 2 * i, bins.low);
    }
}

LFFT_INLINE void copy_pairs(real *to, const real *from, ptrdiff_t count) {
    memcpy(to, from, 2 * (size_t)count * sizeof *to);
}

void INSTANCE(tangle_places)(const lfft_pass *pass, const lfft_block *block) {
    const ptrdiff_t first = (ptrdiff_t)((const lfft_places *)block)->first;
    const ptrdiff_t count = (ptrdiff_t)block->count, radix = pass->width;
    const ptrdiff_t pitch = pass->out.stride / (ptrdiff_t)sizeof(real);
    const row_step s = {.from = (const real *)block->arrays[LFFT_IN],
                        .to = (real *)block->arrays[LFFT_OUT],
                        .twiddles = pass->twiddles,
                        .half = pass->length / 2,
                        .weight = 1};
    const ptrdiff_t places = s.half / radix, end = first + count;
    const bool is_own_mirror = first + end == places;
    real *own = s.to, *second = own + radix * pitch, *mirror = is_own_mirror ? own : second;
    for (ptrdiff_t row = 0; row < radix / 2; row++) {
        const ptrdiff_t opposite = (radix - 1 - row) * pitch + 2 * count;
        tangle_run(&s, row * places + first, count, own + row * pitch, mirror + opposite);
        if (!is_own_mirror) {
            tangle_run(&s, (row + 1) * places - end, count, mirror + row * pitch, own + opposite);
        }
    }
    if (first == 0) {
        untangle_ends(&s, false);
    }
    /* An odd radix has a row that mirrors itself. The middle bin takes its low value. */
    const ptrdiff_t middle = radix / 2 * pitch, lows = is_own_mirror ? count / 2 + 1 : count;
    if (radix % 2 == 0 && first == 0) {
        copy_pairs(own + middle, mirror + middle - pitch + 2 * count, 1);
    } else if (radix % 2 != 0) {
        tangle_run(&s, radix / 2 * places + first, lows, own + middle, second + middle + 2 * count);
        copy_pairs(own + middle + 2 * lows, second + middle + 2 * lows, count - lows);
        copy_pairs(second + middle, own + middle + 2 * count, 2 * end == places);
    }
}
