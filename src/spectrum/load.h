/* From frames of samples to a tile of converted, windowed vectors, one frame to a lane.
 *
 * The engine's map places each sample in the tile; an imaginary part follows its real part. */
#ifndef LFFT_SPECTRUM_LOAD_H
#define LFFT_SPECTRUM_LOAD_H

#include "spectrum/plan.h"
#include "spectrum/vocabulary.h"

#include <string.h>

/* Rows of samples are loaded this many bytes at a time. */
enum { PIECE_BYTES = 16 };

/* Where the parts of each sample go, in the order in which they come, and what they undergo. */
typedef struct {
    char *parts[2];
    const uint32_t *map;
    const float *weights;
    vec zero_level;
} conversion;

LFFT_INLINE conversion conversion_for(const lfft_spectrum_plan *plan, char *tile) {
    return (conversion){
        .parts = {tile + plan->swap_iq * sizeof(vec), tile + !plan->swap_iq * sizeof(vec)},
        .map = plan->engine.in_map,
        .weights = plan->load_weights,
        .zero_level = vec_splat(plan->zero_level)};
}

/* Converts the sample that starts `offset` bytes into the words, as sample `i` of the tile. */
LFFT_INLINE void convert(const conversion *to, size_t i, const words *w, int offset,
                         lfft_sample_type type) {
    const lfft_sample_format format = lfft_sample_formats[type];
    const vec weight = vec_splat(to->weights[i]);
    const size_t place = to->map[i * format.parts];
#pragma GCC unroll 2
    for (int part = 0; part < format.parts; part++) {
        const int at = offset + part * format.part_bytes;
        const vec value = type == LFFT_SAMPLE_CU8
                              ? vec_sub(words_unsigned_byte(w[at / 4], at % 4), to->zero_level)
                          : format.part_bytes == 4
                              ? words_as_reals(w[at / 4])
                              : words_signed(w[at / 4], at % 4, format.part_bytes);
        *(vec *)(to->parts[part] + place) = vec_mul(value, weight);
    }
}

LFFT_INLINE void convert_piece(const conversion *to, size_t first, const char *rows,
                               ptrdiff_t pitch, lfft_sample_type type) {
    const int bytes = lfft_sample_bytes(type);
    words w[4];
    words_load_rows(w, rows + first * bytes, pitch);
#pragma GCC unroll 8
    for (int i = 0; i < PIECE_BYTES / bytes; i++) {
        convert(to, first + i, w, i * bytes, type);
    }
}

/* Frames of adjacent samples, `pitch` bytes apart. The last piece steps back to end with the frame.
 */
LFFT_INLINE void load_rows(const lfft_spectrum_plan *plan, char *tile, const char *rows,
                           ptrdiff_t pitch, lfft_sample_type type) {
    const conversion to = conversion_for(plan, tile);
    const size_t piece = PIECE_BYTES / lfft_sample_bytes(type);
    const size_t last = plan->in.length - piece;
    for (size_t first = 0;; first = first + piece < last ? first + piece : last) {
        convert_piece(&to, first, rows, pitch, type);
        if (first == last) {
            break;
        }
    }
}

/* Adjacent frames, whose samples are `pitch` bytes apart. */
LFFT_INLINE void load_columns(const lfft_spectrum_plan *plan, char *tile, const char *columns,
                              ptrdiff_t pitch, lfft_sample_type type) {
    const conversion to = conversion_for(plan, tile);
    const size_t length = plan->in.length;
    for (size_t i = 0; i < length; i++) {
        words w[2];
        words_load_adjacent(w, columns + (ptrdiff_t)i * pitch, lfft_sample_bytes(type));
        convert(&to, i, w, 0, type);
    }
}

typedef void load_fn(const lfft_spectrum_plan *plan, char *tile, const char *first,
                     ptrdiff_t pitch);

#define DEFINE_LOADS(TYPE)                                                                         \
    static void load_rows_##TYPE(const lfft_spectrum_plan *plan, char *tile, const char *first,    \
                                 ptrdiff_t pitch) {                                                \
        load_rows(plan, tile, first, pitch, LFFT_SAMPLE_##TYPE);                                   \
    }                                                                                              \
    static void load_columns_##TYPE(const lfft_spectrum_plan *plan, char *tile, const char *first, \
                                    ptrdiff_t pitch) {                                             \
        load_columns(plan, tile, first, pitch, LFFT_SAMPLE_##TYPE);                                \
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
    return side->stride == (ptrdiff_t)side->element && side->length * side->element >= PIECE_BYTES;
}

LFFT_INLINE void copy_to_column(char *column, const char *from, const lfft_side *side,
                                size_t bytes) {
    const ptrdiff_t stride = side->stride, length = (ptrdiff_t)side->length;
    for (ptrdiff_t i = 0; i < length; i++) {
        memcpy(column + i * VEC_LANES * bytes, from + i * stride, bytes);
    }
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
        if (rows) {
            memcpy(staging + lane * frame_bytes, from, frame_bytes);
        } else if (bytes == 2) { /* a constant size makes each copy one move */
            copy_to_column(staging + lane * 2, from, side, 2);
        } else if (bytes == 4) {
            copy_to_column(staging + lane * 4, from, side, 4);
        } else {
            copy_to_column(staging + lane * 8, from, side, 8);
        }
    }
    if (rows) {
        loads[plan->sample_type].rows(plan, tile, staging, (ptrdiff_t)frame_bytes);
    } else {
        loads[plan->sample_type].columns(plan, tile, staging, (ptrdiff_t)(VEC_LANES * bytes));
    }
}

/* One part of each sample in a tile. */
typedef struct {
    char *tile;
    const uint32_t *map;
    size_t step, count;
} tile_part;

LFFT_INLINE vec *value_at(tile_part part, size_t i) {
    return (vec *)(part.tile + part.map[i * part.step]);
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

/* Clutter can be thousands of times the signal, so the first mean's own error is removed too. */
static void remove_mean_and_window(const lfft_spectrum_plan *plan, char *tile) {
    const size_t parts = lfft_sample_formats[plan->sample_type].parts;
    for (size_t p = 0; p < parts; p++) {
        const tile_part part = {tile, plan->engine.in_map + p, parts, plan->in.length};
        const vec mean = mean_from(vec_zero(), part), rest = mean_from(mean, part);
        for (size_t i = 0; i < part.count; i++) {
            vec *value = value_at(part, i);
            *value = vec_mul(vec_sub(vec_sub(*value, mean), rest), vec_splat(plan->window[i]));
        }
    }
}

static void pad_with_zeros(const lfft_spectrum_plan *plan, char *tile) {
    const size_t parts = lfft_sample_formats[plan->sample_type].parts;
    const tile_part all = {tile, plan->engine.in_map, 1, plan->n * parts};
    for (size_t i = plan->in.length * parts; i < all.count; i++) {
        *value_at(all, i) = vec_zero();
    }
}

/* Lane r, below `lanes`, takes frame first + r * step. The other lanes hold finite values. */
LFFT_INLINE void load_tile(const lfft_spectrum_plan *plan, char *tile, char *staging,
                           const lfft_frames *frames, size_t first, size_t step, size_t lanes) {
    const lfft_side *side = frames->side;
    const bool even = lanes == VEC_LANES && lfft_side_run(side, first) > (VEC_LANES - 1) * step;
    const char *start = frames->base + lfft_side_offset(side, first);
    if (even && step == 1 && side->dist == (ptrdiff_t)side->element) {
        loads[plan->sample_type].columns(plan, tile, start, side->stride);
    } else if (even && has_rows(side)) {
        loads[plan->sample_type].rows(plan, tile, start, side->dist * (ptrdiff_t)step);
    } else {
        load_staged(plan, tile, staging, frames, first, step, lanes);
    }
    if (plan->remove_mean) {
        remove_mean_and_window(plan, tile);
    }
    if (side->length < plan->n) {
        pad_with_zeros(plan, tile);
    }
}

#endif
