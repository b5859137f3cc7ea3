/* The steps that spectra, the channelizer and range-Doppler maps share. */
#ifndef LFFT_FRAMES_STEPS_H
#define LFFT_FRAMES_STEPS_H

#include "frames/formats.h"
#include "frames/vocabulary.h"

#include <math.h>
#include <string.h>

LFFT_INLINE size_t vectors_for(size_t reals) {
    return (reals + VEC_LANES - 1) / VEC_LANES;
}

/* A vector of adjacent scalars. The real types go by the names of the complex ones. */
LFFT_INLINE vec widen(const char *from, vec zero_level, lfft_sample_type type) {
    return type == LFFT_SAMPLE_CU8    ? vec_sub(vec_from_uint8(from), zero_level)
           : type == LFFT_SAMPLE_CI8  ? vec_from_int8(from)
           : type == LFFT_SAMPLE_CI16 ? vec_from_int16(from)
           : type == LFFT_SAMPLE_CF32 ? vec_from_floats(from)
                                      : vec_load((const real *)from);
}

LFFT_INLINE void copy_each(char *to, ptrdiff_t to_stride, const char *from, ptrdiff_t from_stride,
                           size_t count, size_t bytes) {
    for (ptrdiff_t i = 0; i < (ptrdiff_t)count; i++) {
        memcpy(to + i * to_stride, from + i * from_stride, bytes);
    }
}

/* Samples or bins. A constant size makes each copy one move. */
static inline void copy_elements(char *to, ptrdiff_t to_stride, const char *from,
                                 ptrdiff_t from_stride, size_t count, size_t bytes) {
    if (to_stride == (ptrdiff_t)bytes && from_stride == (ptrdiff_t)bytes) {
        memcpy(to, from, count * bytes);
    } else if (bytes == 2) {
        copy_each(to, to_stride, from, from_stride, count, 2);
    } else if (bytes == 4) {
        copy_each(to, to_stride, from, from_stride, count, 4);
    } else if (bytes == 8) {
        copy_each(to, to_stride, from, from_stride, count, 8);
    } else {
        copy_each(to, to_stride, from, from_stride, count, 16);
    }
}

/* Clutter can be thousands of times the signal, so a mean is removed in two parts. The first is
 * rounded to half a sample's precision: low bits that all terms shared would bias the next sum. */
LFFT_INLINE vec coarsened(vec mean, vec sample) {
    const vec coarse = vec_mul(sample, vec_splat(LFFT_PRECISION == 32 ? 0x1p12F : 0x1p26F));
    return vec_sub(vec_add(mean, coarse), coarse);
}

/* A fused sum saves a rounding and an instruction. Onto zero it gives the bits of the plain one. */
typedef enum { JOIN_NOTHING, JOIN_MAXIMUM, JOIN_SUM, JOIN_FUSED_SUM } join_method;

/* `bin` is a vector of real parts, and then one of imaginary parts. */
LFFT_INLINE vec join_power(vec joined, const vec *bin, join_method method) {
    if (method == JOIN_FUSED_SUM) {
        return vec_fmadd(bin[0], bin[0], vec_fmadd(bin[1], bin[1], joined));
    }
    const vec power = vec_fmadd(bin[0], bin[0], vec_mul(bin[1], bin[1]));
    return method == JOIN_SUM       ? vec_add(joined, power)
           : method == JOIN_MAXIMUM ? vec_max(joined, power)
                                    : power;
}

/* Turns sums of power into means. False if one of floats was infinite. */
LFFT_INLINE bool scale_sums(vec *sums, size_t count, vec factor) {
    vec largest = vec_zero();
    for (size_t i = 0; i < count; i++) {
        largest = vec_max(largest, sums[i]);
        sums[i] = vec_mul(sums[i], factor);
    }
#if LFFT_PRECISION == 32
    return vec_finite_lanes(largest) == ALL_LANES;
#else
    return true;
#endif
}

/* SLEEF's logarithm raises FE_INVALID on its way to that of 0. And it multiplies every lane by 2^64
 * in case it is denormal, which overflows beyond LARGE_POWER. */
typedef VEC_OF(real_bits) vec_bits;
#if LFFT_PRECISION == 32
#define LARGE_POWER 0x1p63F
#else
#define LARGE_POWER 0x1p959
#endif

/* Powers are in the order of their bits, and a comparison of those raises nothing. */
LFFT_INLINE bool has_extreme(const real *power, size_t count) {
    const vec_bits large = (vec_bits)vec_splat(LARGE_POWER);
    vec_bits found = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i += VEC_LANES) {
        const vec_bits bits = (vec_bits)vec_load(power + i);
        found |= (bits - 1) | (large - bits);
    }
    for (int lane = 1; lane < VEC_LANES; lane++) {
        found[0] |= found[lane];
    }
    return found[0] >> (LFFT_PRECISION - 1) != 0;
}

LFFT_INLINE vec decibels(vec power) {
    return vec_mul(vec_log10(power), vec_splat(10));
}

LFFT_INLINE vec choose_lanes(vec_bits lanes, vec chosen, vec others) {
    return (vec)(((vec_bits)chosen & lanes) | ((vec_bits)others & ~lanes));
}

LFFT_INLINE vec decibels_of_any(vec power) {
    const vec one = vec_splat(1), shrink = vec_splat((real)0x1p-65);
    const vec_bits zero = (vec_bits)((vec_bits)power == 0);
    const vec_bits large = (vec_bits)((vec_bits)power > (vec_bits)vec_splat(LARGE_POWER));
    const vec level =
        decibels(vec_mul(choose_lanes(zero, one, power), choose_lanes(large, shrink, one)));
    return choose_lanes(zero, vec_splat(-INFINITY),
                        choose_lanes(large, vec_sub(level, decibels(shrink)), level));
}

static inline void to_decibels(void *power, size_t count) {
    real *at = power, *end = at + count;
    if (has_extreme(at, count)) {
        for (; at < end; at += VEC_LANES) {
            vec_store(at, decibels_of_any(vec_load(at)));
        }
    }
    for (; at < end; at += VEC_LANES) {
        vec_store(at, decibels(vec_load(at)));
    }
}

#endif
