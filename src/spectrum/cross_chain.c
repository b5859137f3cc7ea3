/* The chain between channels: transform a block of frames of each, and add up their products. A
 * template, compiled for each back end and precision. */
#include "layout/lines.h"
#include "spectrum/cross_sums.h"

/* Where each buffer starts, after the scratch of the channel's own chain. */
typedef struct {
    size_t bins, slots, end;
} space_offsets;

/* The vectors of sums for one vector of slots. */
LFFT_INLINE size_t slot_sums(const lfft_cross_plan *plan) {
    return lfft_is_tiled(plan->channel) ? plan->whole.padded_bins : 0;
}

LFFT_INLINE space_offsets offsets_of(const lfft_cross_plan *plan) {
    const size_t channels = plan->whole.channels;
    space_offsets at = {.bins = lfft_odd_lines(plan->channel->scratch_bytes)};
    at.slots = at.bins + channels * plan->channel_pitch;
    at.end = at.slots + slot_sums(plan) * sizeof(vec);
    return at;
}

static size_t scratch_bytes(const lfft_spectrum_plan *whole) {
    return offsets_of(lfft_cross_of(whole)).end;
}

LFFT_INLINE char *bins_at(const lfft_cross_plan *plan, const bin_block *block, size_t channel,
                          size_t frame) {
    return block->bins + channel * plan->channel_pitch + frame * plan->pitch;
}

/* No transform writes the end of a row's last place, which is computed on with the rest. */
static void clear_row_ends(const lfft_cross_plan *plan, const bin_block *block) {
    for (size_t c = 0; c < plan->whole.channels; c++) {
        for (size_t frame = 0; frame < block->depth; frame++) {
            memset(bins_at(plan, block, c, frame) + (plan->places - 1) * PLACE_BYTES, 0,
                   PLACE_BYTES);
        }
    }
}

/* Zeroes the frames that are not finite in every channel, and returns their number. Every sample
 * reaches DC, even under a weight of 0. */
static size_t leave_out_rows(const lfft_cross_plan *plan, const bin_block *block) {
    size_t count = 0;
    for (size_t frame = 0; frame < block->depth; frame++) {
        bool finite = true;
        for (size_t c = 0; c < plan->whole.channels; c++) {
            const real *dc = (const real *)bins_at(plan, block, c, frame);
            finite = finite && isfinite(dc[0]) && isfinite(dc[1]);
        }
        for (size_t c = 0; !finite && c < plan->whole.channels; c++) {
            memset(bins_at(plan, block, c, frame), 0, plan->places * PLACE_BYTES);
        }
        count += !finite;
    }
    return count;
}

static size_t reduce_rows(const lfft_cross_plan *plan, char *scratch, const lfft_frames *frames,
                          size_t first, size_t count, vec *sums) {
    bin_block block = {scratch + offsets_of(plan).bins, lfft_least(count, plan->depth)};
    clear_row_ends(plan, &block);
    size_t skipped = 0;
    for (size_t done = 0; done < count; done += block.depth) {
        block.depth = lfft_least(count - done, plan->depth);
        for (size_t c = 0; c < plan->whole.channels; c++) {
            INSTANCE(rows_of_bins)
            (plan->channel, scratch, frames + c, first + done, block.depth,
             (real *)bins_at(plan, &block, c, 0));
        }
        skipped += plan->channel->stays_finite ? 0 : leave_out_rows(plan, &block);
        add_block(plan, sums, block, true);
    }
    return skipped;
}

#if LFFT_PRECISION == 32

/* As leave_out_rows, for one tile of each channel, whose unused lanes are zeroed too. */
static size_t leave_out_lanes(const lfft_cross_plan *plan, const bin_block *block, size_t tile,
                              size_t lanes) {
    unsigned good = (1U << lanes) - 1;
    for (size_t c = 0; c < plan->whole.channels; c++) {
        const vec *dc = (const vec *)bins_at(plan, block, c, tile);
        good &= vec_finite_lanes(dc[0]) & vec_finite_lanes(dc[1]);
    }
    if (good == ALL_LANES) {
        return 0;
    }
    for (size_t c = 0; c < plan->whole.channels; c++) {
        vec *parts = (vec *)bins_at(plan, block, c, tile);
        for (size_t i = 0; i < 2 * plan->places; i++) {
            parts[i] = vec_keep_lanes(parts[i], good);
        }
    }
    return lanes - (size_t)__builtin_popcount(good);
}

/* Joins a vector of slots, in order, to each of `count` sums. */
static void join_slots(real *sums, const vec *slots, size_t count) {
    for (size_t i = 0; i < count; i += VEC_LANES) {
        vec joined = vec_load(sums + i);
#pragma GCC unroll 8
        for (ptrdiff_t slot = 0; slot < VEC_LANES; slot += VEC_REAL_PIECE) {
            vec piece[VEC_REAL_PIECE];
            vec_load_real_rows(piece, VEC_REAL_PIECE, (const char *)(slots + i), sizeof(vec), slot);
#pragma GCC unroll 8
            for (int lane = 0; lane < VEC_REAL_PIECE; lane++) {
                joined = vec_add(joined, piece[lane]);
            }
        }
        vec_store(sums + i, joined);
    }
}

/* Tile t takes frames from first + t * LFFT_SLOTS on. A step prefetches only for the next step, as
 * more would push the sums out of the cache. */
static void transform_tiles(const lfft_cross_plan *plan, char *scratch, const lfft_frames *frames,
                            size_t first, size_t last_lanes, const bin_block *block) {
    const size_t step = (plan->channel->tiles.at_once + 1) / 2;
    for (size_t c = 0; c < plan->whole.channels; c++) {
        frame_block some = {.lane_step = 1, .tile_step = LFFT_SLOTS, .last_lanes = VEC_LANES};
        for (size_t t = 0; t < block->depth; t += step) {
            some.first = first + t * LFFT_SLOTS;
            some.tiles = lfft_least(block->depth - t, step);
            some.next = some.first + some.tiles * LFFT_SLOTS;
            if (t + step >= block->depth) {
                const size_t next = c + 1 < plan->whole.channels ? c + 1 : 0;
                some.last_lanes = last_lanes;
                some.next = next != 0 ? first : some.next;
                some.next_channel = (intptr_t)frames[next].base - (intptr_t)frames[c].base;
            }
            INSTANCE(tiles_of_bins)
            (plan->channel, scratch, frames + c, &some, bins_at(plan, block, c, t));
        }
    }
}

/* Adds those of `count` frames that share the slots of the first VEC_LANES, as far as a block goes.
 */
static size_t add_tiles(const lfft_cross_plan *plan, char *scratch, const lfft_frames *frames,
                        size_t first, size_t count, vec *sums) {
    const size_t last = lfft_least(count, LFFT_SLOTS * plan->depth) - 1;
    const size_t last_lanes = lfft_least(last % LFFT_SLOTS + 1, VEC_LANES);
    const bin_block block = {scratch + offsets_of(plan).bins, last / LFFT_SLOTS + 1};
    transform_tiles(plan, scratch, frames, first, last_lanes, &block);
    size_t skipped = 0;
    for (size_t t = plan->channel->stays_finite ? block.depth - 1 : 0; t < block.depth; t++) {
        skipped += leave_out_lanes(plan, &block, t, t + 1 < block.depth ? VEC_LANES : last_lanes);
    }
    add_block(plan, sums, block, false);
    return skipped;
}

/* One vector of slots at a time goes through the whole chunk, so that the cache holds its sums. */
static size_t reduce_tiles(const lfft_cross_plan *plan, char *scratch, const lfft_frames *frames,
                           size_t first, size_t count, real *sums) {
    vec *slots = (vec *)(scratch + offsets_of(plan).slots);
    size_t skipped = 0;
    for (size_t slot = 0; slot < LFFT_SLOTS && slot < count; slot += VEC_LANES) {
        memset(slots, 0, slot_sums(plan) * sizeof(vec));
        for (size_t at = slot; at < count; at += LFFT_SLOTS * plan->depth) {
            skipped += add_tiles(plan, scratch, frames, first + at, count - at, slots);
        }
        join_slots(sums, slots, slot_sums(plan));
    }
    return skipped;
}

#endif

static size_t reduce_chunk(const lfft_spectrum_plan *whole, char *scratch,
                           const lfft_frames *frames, size_t first, size_t count, void *result) {
    const lfft_cross_plan *plan = lfft_cross_of(whole);
    memset(result, 0, whole->padded_bins * sizeof(real));
#if LFFT_PRECISION == 32
    if (lfft_is_tiled(plan->channel)) {
        return reduce_tiles(plan, scratch, frames, first, count, result);
    }
#endif
    return reduce_rows(plan, scratch, frames, first, count, result);
}

const lfft_chain INSTANCE(cross_chain) = {.scratch_bytes = scratch_bytes,
                                          .reduce_chunk = reduce_chunk,
                                          .write_total = lfft_cross_write,
                                          .copy_elements = copy_elements};
