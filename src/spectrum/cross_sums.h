/* Adds a block of every channel's bins to the sums, which stay in registers through the block. Each
 * sum takes its frames in order, so the block's depth changes no bit. */
#ifndef LFFT_SPECTRUM_CROSS_SUMS_H
#define LFFT_SPECTRUM_CROSS_SUMS_H

#include "spectrum/cross_plan.h"
#include "spectrum/steps.h"

/* Two places at once have enough sums to hide the latency of a multiply-add. */
enum { PLACE_BYTES = 2 * sizeof(vec), PLACES_AT_ONCE = 2 };

typedef struct {
    char *bins; /* tiles or rows: `depth` of them for each channel */
    size_t depth;
} bin_block;

/* A couple's bins at one place. */
typedef struct {
    char *first;
    size_t apart; /* bytes to the second channel's */
} couple;

LFFT_INLINE void load_place(vec *parts, const char *place, bool rows) {
    if (rows) {
        vec_load_unzipped(parts, (const real *)place);
    } else {
        parts[0] = ((const vec *)place)[0];
        parts[1] = ((const vec *)place)[1];
    }
}

/* The vectors that are summed have a constant count, and so become registers. */
LFFT_INLINE void move_sums(vec *to, const vec *from, int count) {
#pragma GCC unroll 8
    for (int i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

/* Sums come from the second-level cache, in bursts that the processor does not foresee. */
LFFT_INLINE void prefetch_run(const void *start, size_t bytes) {
#pragma GCC unroll 8
    for (size_t line = 0; line < bytes; line += LFFT_LINE_BYTES) {
        __builtin_prefetch((const char *)start + line);
    }
}

/* In vectors, from sums to those that will be wanted soon: as a rule, the next places'. */
LFFT_INLINE size_t sums_ahead(const lfft_cross_plan *plan) {
    return lfft_least(PLACES_AT_ONCE * plan->planes, 128);
}

/* conj(x) * y. */
LFFT_INLINE void add_product(vec *sum, const vec *x, const vec *y) {
    sum[0] = vec_fmadd(x[1], y[1], vec_fmadd(x[0], y[0], sum[0]));
    sum[1] = vec_fnmadd(x[1], y[0], vec_fmadd(x[0], y[1], sum[1]));
}

/* With `others` to come, it leaves the bins of rows in parts for them. */
LFFT_INLINE void add_own(const lfft_cross_plan *plan, vec *sums, couple at, size_t depth, int width,
                         bool rows, bool others) {
    const size_t pitch = plan->pitch, planes = plan->planes;
    vec held[PLACES_AT_ONCE][LFFT_OWN_PLANES];
#pragma GCC unroll 2
    for (int w = 0; w < width; w++) {
        move_sums(held[w], sums + w * planes, LFFT_OWN_PLANES);
        if (others) {
            prefetch_run(sums + w * planes + sums_ahead(plan), sizeof held[w]);
        }
    }
    do {
#pragma GCC unroll 2
        for (int w = 0; w < width; w++) {
            char *place = at.first + w * PLACE_BYTES;
            vec x[2], y[2];
            load_place(x, place, rows);
            load_place(y, place + at.apart, rows);
            held[w][0] = join_power(held[w][0], x, JOIN_FUSED_SUM);
            held[w][1] = join_power(held[w][1], y, JOIN_FUSED_SUM);
            add_product(held[w] + 2, x, y);
            if (rows && others) {
                move_sums((vec *)place, x, 2);
                move_sums((vec *)(place + at.apart), y, 2);
            }
        }
        at.first += pitch;
    } while (--depth > 0);
#pragma GCC unroll 2
    for (int w = 0; w < width; w++) {
        move_sums(sums + w * planes, held[w], LFFT_OWN_PLANES);
    }
}

LFFT_INLINE void add_mutual(vec *sums, couple a, couple b, size_t depth, size_t pitch) {
    vec held[LFFT_MUTUAL_PLANES];
    move_sums(held, sums, LFFT_MUTUAL_PLANES);
    do {
#pragma GCC unroll 4
        for (int pair = 0; pair < 4; pair++) {
            add_product(held + 2 * pair, (const vec *)(a.first + pair / 2 * a.apart),
                        (const vec *)(b.first + pair % 2 * b.apart));
        }
        a.first += pitch;
        b.first += pitch;
    } while (--depth > 0);
    move_sums(sums, held, LFFT_MUTUAL_PLANES);
}

LFFT_INLINE void add_couples(const lfft_cross_plan *plan, vec *sums, bin_block block, int width,
                             bool rows) {
    const size_t channels = plan->whole.channels, apart = plan->channel_pitch, pitch = plan->pitch;
    const size_t planes = plan->planes, ahead = sums_ahead(plan);
    for (size_t b = 0; b < lfft_couples(channels); b++) {
        const couple later = {block.bins + 2 * b * apart, 2 * b + 1 < channels ? apart : 0};
        add_own(plan, sums + lfft_couples_plane(b, b), later, block.depth, width, rows, true);
        for (size_t a = 0; a < b; a++) {
#pragma GCC unroll 2
            for (int w = 0; w < width; w++) {
                vec *mutual = sums + w * planes + lfft_couples_plane(a, b);
                prefetch_run(mutual + ahead, LFFT_MUTUAL_PLANES * sizeof(vec));
                add_mutual(mutual, (couple){block.bins + 2 * a * apart + w * PLACE_BYTES, apart},
                           (couple){later.first + w * PLACE_BYTES, later.apart}, block.depth,
                           pitch);
            }
        }
    }
}

LFFT_INLINE void add_moments(const lfft_cross_plan *plan, vec *sums, const char *place,
                             size_t depth, bool rows) {
    const lfft_power_classes classes = lfft_power_classes_of(sizeof(real));
    const vec one = vec_splat(1), none = vec_zero();
    const vec up = vec_splat((real)classes.scale), down = vec_splat((real)(1 / classes.scale));
    vec held[LFFT_MOMENT_PLANES];
    move_sums(held, sums, LFFT_MOMENT_PLANES);
    for (; depth > 0; depth--, place += plan->pitch) {
        vec bin[2];
        load_place(bin, place, rows);
        const vec power = join_power(none, bin, JOIN_NOTHING);
        const vec_bits small = (vec_bits)(power < vec_splat((real)(1 / classes.limit)));
        const vec_bits large = (vec_bits)(power > vec_splat((real)classes.limit));
        /* Clang may compute every choice in every lane, so none of them may overflow. */
        const vec scaled = vec_mul(power, choose_lanes(small, up, choose_lanes(large, down, one)));
        const vec terms[LFFT_MOMENT_PLANES] = {
            [LFFT_POWERS] = power,
            [LFFT_SMALL_SQUARES] = choose_lanes(small, scaled, none),
            [LFFT_MIDDLE_SQUARES] = choose_lanes(small | large, none, scaled),
            [LFFT_LARGE_SQUARES] = choose_lanes(large, scaled, none)};
#pragma GCC unroll 4
        for (int i = 0; i < LFFT_MOMENT_PLANES; i++) {
            held[i] = vec_fmadd(terms[i], i == LFFT_POWERS ? one : terms[i], held[i]);
        }
    }
    move_sums(sums, held, LFFT_MOMENT_PLANES);
}

LFFT_INLINE void add_all_moments(const lfft_cross_plan *plan, vec *sums, bin_block block,
                                 bool rows) {
    for (size_t c = 0; c < plan->whole.channels; c++, block.bins += plan->channel_pitch) {
        for (size_t place = 0; place < plan->places; place++) {
            add_moments(plan, sums + place * plan->planes + c * LFFT_MOMENT_PLANES,
                        block.bins + place * PLACE_BYTES, block.depth, rows);
        }
    }
}

LFFT_INLINE void add_products(const lfft_cross_plan *plan, vec *sums, bin_block block, bool rows,
                              bool others) {
    for (size_t left = plan->places / PLACES_AT_ONCE; left > 0; left--) {
        if (others) {
            add_couples(plan, sums, block, PLACES_AT_ONCE, rows);
        } else {
            add_own(plan, sums, (couple){block.bins, plan->channel_pitch}, block.depth,
                    PLACES_AT_ONCE, rows, false);
        }
        sums += PLACES_AT_ONCE * plan->planes;
        block.bins += PLACES_AT_ONCE * PLACE_BYTES;
    }
    if (plan->places % PLACES_AT_ONCE != 0) {
        add_couples(plan, sums, block, 1, rows);
    }
}

/* A lone cross-spectrum needs no powers. */
LFFT_INLINE void add_pair(const lfft_cross_plan *plan, vec *sums, bin_block block, bool rows) {
    const size_t pitch = plan->pitch, apart = plan->channel_pitch;
    sums += lfft_product_plane(0, 1);
    for (size_t left = plan->places; left > 0; left--) {
        vec held[2];
        move_sums(held, sums, 2);
#pragma GCC unroll 4
        for (size_t frame = 0; frame < block.depth; frame++) {
            vec x[2], y[2];
            load_place(x, block.bins + frame * pitch, rows);
            load_place(y, block.bins + frame * pitch + apart, rows);
            add_product(held, x, y);
        }
        move_sums(sums, held, 2);
        sums += LFFT_OWN_PLANES;
        block.bins += PLACE_BYTES;
    }
}

LFFT_INLINE void add_block(const lfft_cross_plan *plan, vec *sums, bin_block block, bool rows) {
    if (plan->output == LFFT_CROSS_KURTOSIS) {
        add_all_moments(plan, sums, block, rows);
    } else if (plan->whole.channels == 2 && plan->output == LFFT_CROSS_SPECTRA) {
        add_pair(plan, sums, block, rows);
    } else if (plan->whole.channels == 2) {
        add_products(plan, sums, block, rows, false);
    } else if (!rows && block.depth == LFFT_LEAST_TILES) { /* so short a loop is best unrolled */
        add_products(plan, sums, (bin_block){block.bins, LFFT_LEAST_TILES}, rows, true);
    } else {
        add_products(plan, sums, block, rows, true);
    }
}

#endif
