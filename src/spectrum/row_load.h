/* From frames of samples to converted, windowed and padded reals: rows of them, or a band. */
#ifndef LFFT_SPECTRUM_ROW_LOAD_H
#define LFFT_SPECTRUM_ROW_LOAD_H

#include "spectrum/row_mean.h"

#include <string.h>

/* One frame of adjacent samples, under the window unless that is NULL. The last vector steps back
 * to end with the frame, unless the frame is shorter, and so has been staged. */
LFFT_INLINE void convert_frame(real *to, const char *from, const char *ahead, size_t reals,
                               const real *window, vec zero_level, lfft_sample_type type) {
    enum { RUN = 4 * VEC_LANES };
    const size_t bytes = lfft_sample_formats[type].part_bytes;
    size_t at = 0;
    for (; at + RUN <= reals; at += RUN) {
#pragma GCC unroll 4
        for (size_t line = 0; line < RUN * bytes; line += LFFT_LINE_BYTES) {
            __builtin_prefetch(ahead + at * bytes + line);
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < RUN; i += VEC_LANES) {
            const vec v = widen(from + (at + i) * bytes, zero_level, type);
            vec_store(to + at + i, window != NULL ? vec_mul(v, vec_load(window + at + i)) : v);
        }
    }
    for (const size_t last = reals > VEC_LANES ? reals - VEC_LANES : 0; at < reals;
         at += VEC_LANES) {
        const size_t i = lfft_least(at, last);
        const vec v = widen(from + i * bytes, zero_level, type);
        vec_store(to + i, window != NULL ? vec_mul(v, vec_load(window + i)) : v);
    }
}

/* Frames `dist` bytes apart. As many that follow them are prefetched. */
LFFT_INLINE void convert_along(const lfft_spectrum_plan *plan, real *rows, const char *from,
                               ptrdiff_t dist, ptrdiff_t count, lfft_sample_type type) {
    const size_t reals = plan->in.length * parts_of(plan), pitch = plan->blocks.sample_pitch;
    const vec zero_level = vec_splat((real)plan->zero_level);
    const real *window = plan->remove_mean ? NULL : plan->window;
    for (ptrdiff_t frame = 0; frame < count; frame++, rows += pitch) {
        const char *samples = from + frame * dist, *ahead = samples + count * dist;
        if (window != NULL) {
            convert_frame(rows, samples, ahead, reals, window, zero_level, type);
        } else {
            convert_frame(rows, samples, ahead, reals, NULL, zero_level, type);
        }
    }
}

/* A band of adjacent frames. */
LFFT_INLINE void convert_across(const lfft_spectrum_plan *plan, vec *band, const char *from,
                                lfft_sample_type type) {
    const size_t bytes = VEC_LANES * lfft_sample_formats[type].part_bytes, parts = parts_of(plan);
    const vec zero_level = vec_splat((real)plan->zero_level);
    const real *window = plan->remove_mean ? NULL : plan->window;
    const ptrdiff_t stride = plan->in.stride, length = (ptrdiff_t)plan->in.length;
    for (ptrdiff_t i = 0; i < length; i++) {
        const char *samples = from + i * stride;
        for (size_t part = 0; part < parts; part++) {
            __builtin_prefetch(samples + parts * BAND_VECTORS * bytes, 0, 2); /* the next band */
            const vec weight = window != NULL ? vec_splat(window[i * parts]) : vec_zero();
#pragma GCC unroll 8
            for (size_t v = 0; v < BAND_VECTORS; v++, samples += bytes) {
                const vec value = widen(samples, zero_level, type);
                *band++ = window != NULL ? vec_mul(value, weight) : value;
            }
        }
    }
}

typedef struct {
    void (*along)(const lfft_spectrum_plan *plan, real *rows, const char *from, ptrdiff_t dist,
                  ptrdiff_t count);
    void (*across)(const lfft_spectrum_plan *plan, vec *band, const char *from);
} converter;

#define DEFINE_CONVERTER(TYPE)                                                                     \
    static void along_##TYPE(const lfft_spectrum_plan *plan, real *rows, const char *from,         \
                             ptrdiff_t dist, ptrdiff_t count) {                                    \
        convert_along(plan, rows, from, dist, count, LFFT_SAMPLE_##TYPE);                          \
    }                                                                                              \
    static void across_##TYPE(const lfft_spectrum_plan *plan, vec *band, const char *from) {       \
        convert_across(plan, band, from, LFFT_SAMPLE_##TYPE);                                      \
    }

DEFINE_CONVERTER(CF32)
DEFINE_CONVERTER(CI16)
DEFINE_CONVERTER(CI8)
DEFINE_CONVERTER(CU8)
#if LFFT_PRECISION == 64
DEFINE_CONVERTER(CF64)
#endif

static const converter converters[] = {
    [LFFT_SAMPLE_CF32] = {along_CF32, across_CF32}, [LFFT_SAMPLE_RF32] = {along_CF32, across_CF32},
    [LFFT_SAMPLE_CI16] = {along_CI16, across_CI16}, [LFFT_SAMPLE_RI16] = {along_CI16, across_CI16},
    [LFFT_SAMPLE_CI8] = {along_CI8, across_CI8},    [LFFT_SAMPLE_CU8] = {along_CU8, across_CU8},
#if LFFT_PRECISION == 64
    [LFFT_SAMPLE_CF64] = {along_CF64, across_CF64}, [LFFT_SAMPLE_RF64] = {along_CF64, across_CF64},
#endif
};

static void swap_parts(vec *pairs, size_t vectors) {
#pragma GCC unroll 4
    for (size_t i = 0; i < vectors; i++) {
        pairs[i] = vec_swap(pairs[i]);
    }
}

/* Whether frames must be copied before vectors can read them. */
LFFT_INLINE bool needs_staging(const lfft_spectrum_plan *plan, const lfft_side *side) {
    return side->stride != (ptrdiff_t)side->element || side->length * parts_of(plan) < VEC_LANES;
}

static void convert_staged(const lfft_spectrum_plan *plan, real *to, char *staging,
                           const char *from, const lfft_side *side) {
    vec_store((real *)staging, vec_zero());
    copy_elements(staging, (ptrdiff_t)side->element, from, side->stride, side->length,
                  side->element);
    converters[plan->sample_type].along(plan, to, staging, 0, 1);
}

/* A filter bank's frame is added up in pieces of one transform's length, onto the first. */
static void fold_frame(real *frame, size_t period, size_t pieces) {
    for (size_t i = 0; i < period; i += VEC_LANES) {
        const int lanes = (int)lfft_least(period - i, VEC_LANES);
        vec sum = vec_load(frame + i);
        for (size_t piece = 1; piece < pieces; piece++) {
            const real *next = frame + piece * period + i;
            sum = vec_add(sum, lanes == VEC_LANES ? vec_load(next) : vec_load_first(next, lanes));
        }
        if (lanes == VEC_LANES) {
            vec_store(frame + i, sum);
        } else {
            vec_store_first(frame + i, sum, lanes);
        }
    }
}

/* Any layout. `staging` holds a frame, and at least a vector. */
static void load_rows(const lfft_spectrum_plan *plan, real *rows, char *staging,
                      const lfft_frames *frames, size_t first, size_t count) {
    const lfft_side *side = frames->side;
    const size_t pitch = plan->blocks.sample_pitch, reals = side->length * parts_of(plan);
    for (size_t frame = 0, run = 1; frame < count; frame += run) {
        const char *from = frames->base + lfft_side_offset(side, first + frame);
        if (needs_staging(plan, side)) {
            convert_staged(plan, rows + frame * pitch, staging, from, side);
        } else {
            run = lfft_least(count - frame, lfft_side_run(side, first + frame));
            converters[plan->sample_type].along(plan, rows + frame * pitch, from, side->dist,
                                                (ptrdiff_t)run);
        }
    }
    if (plan->remove_mean && parts_of(plan) == 1) {
        remove_mean_along(plan, (vec *)rows, count, 1);
    } else if (plan->remove_mean) {
        remove_mean_along(plan, (vec *)rows, count, 2);
    }
    for (size_t frame = 0; plan->taps_per_bin > 1 && frame < count; frame++) {
        fold_frame(rows + frame * pitch, plan->n * parts_of(plan), plan->taps_per_bin);
    }
    for (size_t frame = 0; side->length < plan->n && frame < count; frame++) {
        memset(rows + frame * pitch + reals, 0, (pitch - reals) * sizeof(real));
    }
    if (plan->blocks.swap_iq) {
        swap_parts((vec *)rows, count * pitch / VEC_LANES);
    }
}

static void load_band(const lfft_spectrum_plan *plan, vec *band, const char *from) {
    const size_t step = parts_of(plan) * BAND_VECTORS, length = plan->in.length;
    converters[plan->sample_type].across(plan, band, from);
    if (plan->remove_mean && parts_of(plan) == 1) {
        remove_mean_across(plan, band, 1);
    } else if (plan->remove_mean) {
        remove_mean_across(plan, band, 2);
    }
    memset(band + length * step, 0, (plan->n - length) * step * sizeof(vec));
    if (plan->blocks.swap_iq) {
        swap_parts(band, length * step);
    }
}

#endif
