/* From transformed tiles to power, in the transform's order of bins. */
#ifndef LFFT_SPECTRUM_TILE_POWER_H
#define LFFT_SPECTRUM_TILE_POWER_H

#include "spectrum/tile_load.h"

/* Zeroes the bins of unused lanes and of frames with a NaN or an infinity, so that they change no
 * sum or maximum. Adds each lane's bad frames to `bad`, and returns their number. */
LFFT_INLINE size_t leave_out_bad_frames(const lfft_spectrum_plan *plan, char *tiles,
                                        const frame_block *block, size_t *bad) {
    const bool checks = !plan->stays_finite;
    size_t count = 0;
    for (size_t t = checks ? 0 : block->tiles - 1; t < block->tiles; t++) {
        vec *tile = (vec *)(tiles + t * plan->tiles.bytes);
        const size_t lanes = t + 1 < block->tiles ? VEC_LANES : block->last_lanes;
        /* Every sample reaches DC, even under a weight of 0. */
        const unsigned finite =
            checks ? vec_finite_lanes(tile[0]) & vec_finite_lanes(tile[1]) : ALL_LANES;
        const unsigned good = finite & ((1U << lanes) - 1);
        if (good == ALL_LANES) {
            continue;
        }
        for (size_t i = 0, parts = 2 * plan->out.length; i < parts; i++) {
            tile[i] = vec_keep_lanes(tile[i], good);
        }
        for (size_t lane = 0; lane < lanes; lane++) {
            bad[lane] += ~good >> lane & 1U;
            count += ~good >> lane & 1U;
        }
    }
    return count;
}

static void set_power(const lfft_spectrum_plan *plan, vec *power, const char *tile) {
    const size_t bins = plan->out.length;
#pragma GCC unroll 4
    for (size_t k = 0; k < bins; k++) {
        power[k] = join_power(vec_zero(), (const vec *)tile + 2 * k, JOIN_NOTHING);
    }
}

LFFT_INLINE vec join(vec a, vec b, bool maximum) {
    return maximum ? vec_max(a, b) : vec_add(a, b);
}

/* Enough sums to hide the latency of a multiply-add. */
enum { BINS_AT_ONCE = 8 };

/* Takes `width` adjacent bins through all the tiles. */
LFFT_INLINE void join_bins(vec *power, int width, const char *first, size_t count,
                           size_t tile_bytes, join_method method) {
    vec joined[BINS_AT_ONCE];
#pragma GCC unroll 8
    for (int k = 0; k < width; k++) {
        joined[k] = power[k];
    }
    do {
#pragma GCC unroll 8
        for (int k = 0; k < width; k++) {
            joined[k] = join_power(joined[k], (const vec *)first + 2 * k, method);
        }
        first += tile_bytes;
    } while (--count > 0);
#pragma GCC unroll 8
    for (int k = 0; k < width; k++) {
        power[k] = joined[k];
    }
}

LFFT_INLINE void join_all_bins(const lfft_spectrum_plan *plan, vec *power, const char *tiles,
                               size_t count, join_method method) {
    const size_t bins = plan->out.length, tile_bytes = plan->tiles.bytes;
    size_t k = 0;
#pragma GCC unroll 4
    for (int width = BINS_AT_ONCE; width > 0; width /= 2) {
        for (; k + width <= bins; k += width) {
            join_bins(power + k, width, tiles + 2 * k * sizeof(vec), count, tile_bytes, method);
        }
    }
}

/* Joins the power of `count` tiles, in order, to `power`. */
static void join_tiles(const lfft_spectrum_plan *plan, vec *power, const char *tiles, size_t count,
                       bool fused) {
    if (plan->reduction == LFFT_REDUCE_MAX) {
        join_all_bins(plan, power, tiles, count, JOIN_MAXIMUM);
    } else if (fused) {
        join_all_bins(plan, power, tiles, count, JOIN_FUSED_SUM);
    } else {
        join_all_bins(plan, power, tiles, count, JOIN_SUM);
    }
}

#endif
