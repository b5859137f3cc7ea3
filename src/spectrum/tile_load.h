/* From frames of samples to a tile of converted, windowed vectors, one frame to a lane. */
#ifndef LFFT_SPECTRUM_TILE_LOAD_H
#define LFFT_SPECTRUM_TILE_LOAD_H

#include "spectrum/steps.h"

#include <string.h>

/* Whole tiles in memory. Distances are in bytes. */
typedef struct {
    const char *first;
    ptrdiff_t pitch; /* from row to row, or from sample to sample in columns */
    ptrdiff_t step;  /* from tile to tile */
    size_t tiles;
    const char *ahead; /* prefetched along the way */
} tile_source;

/* The window, or ones if the mean must go first. */
LFFT_INLINE const real *load_weights(const lfft_spectrum_plan *plan) {
    return (const real *)plan->window + (plan->remove_mean ? plan->in.length : 0);
}

/* Converts the sample that starts `offset` bytes into the words. */
LFFT_INLINE void convert(char *place, const words *w, int offset, vec weight, vec zero_level,
                         lfft_sample_type type) {
    const lfft_sample_format format = lfft_sample_formats[type];
#pragma GCC unroll 2
    for (int part = 0; part < format.parts; part++) {
        const int at = offset + part * format.part_bytes;
        const vec value =
            type == LFFT_SAMPLE_CU8  ? vec_sub(words_unsigned_byte(w[at / 4], at % 4), zero_level)
            : format.part_bytes == 4 ? words_as_reals(w[at / 4])
                                     : words_signed(w[at / 4], at % 4, format.part_bytes);
        ((vec *)place)[part] = vec_mul(value, weight);
    }
}

/* Frames of adjacent samples. A piece goes to every tile while its weights are in registers, and
 * the last piece steps back to end with the frame. */
LFFT_INLINE void load_rows(const lfft_spectrum_plan *plan, char *tiles, tile_source from,
                           lfft_sample_type type) {
    const int bytes = lfft_sample_bytes(type), parts = lfft_sample_formats[type].parts;
    const int piece = LFFT_PIECE_BYTES / bytes;
    const size_t last = plan->in.length - piece, tile_bytes = plan->tiles.bytes;
    const size_t ahead_step = plan->tiles.ahead_step;
    const real *window = load_weights(plan);
    const vec zero_level = vec_splat((real)plan->zero_level);
    for (size_t first = 0;; first = lfft_least(first + piece, last)) {
        vec weights[LFFT_PIECE_BYTES / 2];
#pragma GCC unroll 8
        for (int i = 0; i < piece; i++) {
            weights[i] = vec_splat(window[first + i]);
        }
        const char *rows = from.first + first * bytes;
        char *tile = tiles + first * parts * sizeof(vec);
        const char *end = tile + from.tiles * tile_bytes;
        do {
            words w[4];
            words_load_rows(w, rows, from.pitch);
#pragma GCC unroll 4
            for (int line = 0; line < VEC_LANES * LFFT_PIECE_BYTES; line += LFFT_LINE_BYTES) {
                __builtin_prefetch(from.ahead + line);
            }
#pragma GCC unroll 8
            for (int i = 0; i < piece; i++) {
                convert(tile + i * parts * sizeof(vec), w, i * bytes, weights[i], zero_level, type);
            }
            rows += from.step;
            from.ahead += ahead_step;
            tile += tile_bytes;
        } while (tile != end);
        if (first == last) {
            break;
        }
    }
}

/* Adjacent frames. */
LFFT_INLINE void load_columns(const lfft_spectrum_plan *plan, char *tiles, tile_source from,
                              lfft_sample_type type) {
    const size_t length = plan->in.length, tile_bytes = plan->tiles.bytes;
    const real *window = load_weights(plan);
    const vec zero_level = vec_splat((real)plan->zero_level);
    for (size_t i = 0; i < length; i++) {
        const vec weight = vec_splat(window[i]);
        const char *samples = from.first + (ptrdiff_t)i * from.pitch;
        char *place = tiles + i * lfft_sample_formats[type].parts * sizeof(vec);
        for (size_t left = from.tiles; left > 0;
             left--, samples += from.step, place += tile_bytes) {
            words w[2];
            words_load_adjacent(w, samples, lfft_sample_bytes(type));
            convert(place, w, 0, weight, zero_level, type);
        }
    }
}

typedef void load_fn(const lfft_spectrum_plan *plan, char *tiles, const tile_source *from);

#define DEFINE_LOADS(TYPE)                                                                         \
    static void load_rows_##TYPE(const lfft_spectrum_plan *plan, char *tiles,                      \
                                 const tile_source *from) {                                        \
        load_rows(plan, tiles, *from, LFFT_SAMPLE_##TYPE);                                         \
    }                                                                                              \
    static void load_columns_##TYPE(const lfft_spectrum_plan *plan, char *tiles,                   \
                                    const tile_source *from) {                                     \
        load_columns(plan, tiles, *from, LFFT_SAMPLE_##TYPE);                                      \
    }

DEFINE_LOADS(CF32)
DEFINE_LOADS(CI16)
DEFINE_LOADS(CI8)
DEFINE_LOADS(CU8)
DEFINE_LOADS(RF32)
DEFINE_LOADS(RI16)

static const struct {
    load_fn *rows, *columns;
} loads[] = {[LFFT_SAMPLE_CF32] = {load_rows_CF32, load_columns_CF32},
             [LFFT_SAMPLE_CI16] = {load_rows_CI16, load_columns_CI16},
             [LFFT_SAMPLE_CI8] = {load_rows_CI8, load_columns_CI8},
             [LFFT_SAMPLE_CU8] = {load_rows_CU8, load_columns_CU8},
             [LFFT_SAMPLE_RF32] = {load_rows_RF32, load_columns_RF32},
             [LFFT_SAMPLE_RI16] = {load_rows_RI16, load_columns_RI16}};

LFFT_INLINE bool has_rows(const lfft_side *side) {
    return side->stride == (ptrdiff_t)side->element &&
           side->length * side->element >= LFFT_PIECE_BYTES;
}

/* Any layout, and any number of lanes: the frames are first copied to `staging`. */
static void load_staged(const lfft_spectrum_plan *plan, char *tile, char *staging,
                        const lfft_frames *frames, size_t first, size_t step, size_t lanes) {
    const lfft_side *side = frames->side;
    const size_t bytes = side->element, frame_bytes = side->length * bytes;
    const bool rows = has_rows(side);
    if (lanes < VEC_LANES) {
        memset(staging, 0, VEC_LANES * frame_bytes);
    }
    for (size_t lane = 0; lane < lanes; lane++) {
        const char *from = frames->base + lfft_side_offset(side, first + lane * step);
        copy_elements(staging + lane * (rows ? frame_bytes : bytes),
                      (ptrdiff_t)(rows ? bytes : VEC_LANES * bytes), from, side->stride,
                      side->length, bytes);
    }
    const tile_source staged = {.first = staging,
                                .pitch = (ptrdiff_t)(rows ? frame_bytes : VEC_LANES * bytes),
                                .tiles = 1,
                                .ahead = staging};
    (rows ? loads[plan->sample_type].rows : loads[plan->sample_type].columns)(plan, tile, &staged);
}

/* One part of each sample in a tile. */
typedef struct {
    vec *first;
    size_t step, count;
} tile_part;

LFFT_INLINE vec *value_at(tile_part part, size_t i) {
    return part.first + i * part.step;
}

/* The mean's distance from `origin`. Four sums hide the latency of the additions. */
LFFT_INLINE vec mean_from(vec origin, tile_part part) {
    vec sums[4] = {vec_zero(), vec_zero(), vec_zero(), vec_zero()};
    size_t i = 0;
    for (; i + 4 <= part.count; i += 4) {
#pragma GCC unroll 4
        for (size_t s = 0; s < 4; s++) {
            sums[s] = vec_add(sums[s], vec_sub(*value_at(part, i + s), origin));
        }
    }
    for (; i < part.count; i++) {
        sums[0] = vec_add(sums[0], vec_sub(*value_at(part, i), origin));
    }
    const vec sum = vec_add(vec_add(sums[0], sums[1]), vec_add(sums[2], sums[3]));
    return vec_mul(sum, vec_splat(1 / (real)part.count));
}

static void remove_mean_and_window(const lfft_spectrum_plan *plan, char *tile) {
    const size_t parts = parts_of(plan);
    const real *window = plan->window;
    for (size_t p = 0; p < parts; p++) {
        const tile_part part = {(vec *)tile + p, parts, plan->in.length};
        const vec mean = coarsened(mean_from(vec_zero(), part), *part.first);
        const vec rest = mean_from(mean, part);
        for (size_t i = 0; i < part.count; i++) {
            vec *value = value_at(part, i);
            *value = vec_mul(vec_sub(vec_sub(*value, mean), rest), vec_splat(window[i]));
        }
    }
}

static void pad_with_zeros(const lfft_spectrum_plan *plan, char *tile) {
    const size_t parts = parts_of(plan);
    for (size_t i = plan->in.length * parts, end = plan->n * parts; i < end; i++) {
        ((vec *)tile)[i] = vec_zero();
    }
}

/* Loads as many of the block's tiles, from `tile` on, as lie evenly in one group, or else one. */
LFFT_INLINE size_t load_some(const lfft_spectrum_plan *plan, char *tiles, char *staging,
                             const lfft_frames *frames, const frame_block *block, size_t tile) {
    const lfft_side *side = frames->side;
    const size_t first = block->first + tile * block->tile_step;
    const size_t reach = (VEC_LANES - 1) * block->lane_step, run = lfft_side_run(side, first);
    const bool columns = block->lane_step == 1 && side->dist == (ptrdiff_t)side->element;
    size_t count = block->tiles - tile - (block->last_lanes < VEC_LANES);
    while (count > 0 && (count - 1) * block->tile_step + reach >= run) {
        count--;
    }
    tiles += tile * plan->tiles.bytes;
    if (count == 0 || !(columns || has_rows(side))) {
        load_staged(plan, tiles, staging, frames, first, block->lane_step,
                    tile + 1 < block->tiles ? VEC_LANES : block->last_lanes);
        return 1;
    }
    const char *start = frames->base + lfft_side_offset(side, first);
    const tile_source from = {
        .first = start,
        .pitch = columns ? side->stride : side->dist * (ptrdiff_t)block->lane_step,
        .step = side->dist * (ptrdiff_t)block->tile_step,
        .tiles = count,
        .ahead =
            start + side->dist * (ptrdiff_t)(block->next - block->first) + block->next_channel};
    (columns ? loads[plan->sample_type].columns : loads[plan->sample_type].rows)(plan, tiles,
                                                                                 &from);
    return count;
}

/* Lanes without a frame get finite values. */
LFFT_INLINE void load_block(const lfft_spectrum_plan *plan, char *tiles, char *staging,
                            const lfft_frames *frames, const frame_block *block) {
    for (size_t tile = 0; tile < block->tiles;) {
        tile += load_some(plan, tiles, staging, frames, block, tile);
    }
    for (size_t tile = 0; plan->remove_mean && tile < block->tiles; tile++) {
        remove_mean_and_window(plan, tiles + tile * plan->tiles.bytes);
    }
    for (size_t tile = 0; plan->in.length < plan->n && tile < block->tiles; tile++) {
        pad_with_zeros(plan, tiles + tile * plan->tiles.bytes);
    }
}

#endif
