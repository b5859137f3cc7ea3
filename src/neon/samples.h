/* NEON: the vocabulary of frames/vocabulary.h. */
#ifndef LFFT_NEON_SAMPLES_H
#define LFFT_NEON_SAMPLES_H

#include <sleef.h>
#include <string.h>

/* Up to four, in the first lanes. */
LFFT_INLINE uint8x8_t load_few_bytes(const char *p, size_t count) {
    uint32_t bytes = 0;
    memcpy(&bytes, p, count);
    return vreinterpret_u8_u32(vdup_n_u32(bytes));
}

#if LFFT_PRECISION == 32

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return vcvtq_f32_u32(vmovl_u16(vget_low_u16(vmovl_u8(load_few_bytes(p, 4)))));
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    const int8x8_t bytes = vreinterpret_s8_u8(load_few_bytes(p, 4));
    return vcvtq_f32_s32(vmovl_s16(vget_low_s16(vmovl_s8(bytes))));
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return vcvtq_f32_s32(vmovl_s16(vld1_s16((const int16_t *)p)));
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return vec_load((const real *)p);
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    return vec_add(v, vextq_f32(v, v, 2));
}

typedef vec words;

LFFT_INLINE void words_load_rows(words *w, const char *rows, ptrdiff_t pitch) {
    transpose_4x4(w, load_bytes(rows, 0), load_bytes(rows + pitch, 0),
                  load_bytes(rows + 2 * pitch, 0), load_bytes(rows + 3 * pitch, 0));
}

LFFT_INLINE void words_load_adjacent(words *w, const char *p, int bytes) {
    if (bytes == 2) {
        w[0] = (words)vmovl_u16(vreinterpret_u16_u8(vld1_u8((const uint8_t *)p)));
    } else if (bytes == 4) {
        w[0] = load_bytes(p, 0);
    } else {
        vec_load_unzipped(w, (const real *)p);
    }
}

LFFT_INLINE vec words_as_reals(words w) {
    return w;
}

/* The `bytes` bytes from byte `from` of each word, at byte `to` among zeros, as a float. Any field
 * takes one instruction: a mask if it is in place, and otherwise a table lookup. */
LFFT_INLINE vec convert_field(words w, int from, int to, int bytes) {
    const uint32_t field = (bytes == 1 ? 0xffU : 0xffffU) << 8 * to;
    if (from == to) {
        return vcvtq_f32_s32((int32x4_t)vandq_u32((uint32x4_t)w, vdupq_n_u32(field)));
    }
    const uint32x4_t word_starts = {0, 4, 8, 12};
    const uint32x4_t picks =
        ((word_starts + (uint32_t)from) * 0x0101U + 0x0100U) << 8 * to | ~field;
    return vcvtq_f32_s32((int32x4_t)vqtbl1q_u8((uint8x16_t)w, (uint8x16_t)picks));
}

LFFT_INLINE vec words_signed(words w, int at, int bytes) {
    return convert_field(w, at, 4 - bytes, bytes);
}

LFFT_INLINE vec words_unsigned_byte(words w, int at) {
    return convert_field(w, at, 0, 1);
}

/* FMAX would treat a NaN otherwise than x86 does. */
LFFT_INLINE vec vec_max(vec a, vec b) {
    return vbslq_f32(vcgtq_f32(a, b), a, b);
}

LFFT_INLINE uint32x4_t lane_bits(void) {
    return (uint32x4_t){1, 2, 4, 8};
}

/* A finite value has a clear bit in its exponent. */
LFFT_INLINE vec vec_load_doubled(const real *p, bool odd) {
    const vec v = vec_load(p);
    return odd ? vtrn2q_f32(v, v) : vtrn1q_f32(v, v);
}

LFFT_INLINE vec vec_mix(vec a, vec b, int part) {
    return part == 0 ? vuzp1q_f32(a, b) : vuzp2q_f32(a, b);
}

LFFT_INLINE void vec_unmix(vec *v, vec low, vec high) {
    v[0] = VEC_SHUFFLE(low, high, 0, 2);
    v[1] = VEC_SHUFFLE(low, high, 1, 3);
}

LFFT_INLINE unsigned vec_finite_lanes(vec v) {
    const uint32x4_t finite = vtstq_u32(vmvnq_u32((uint32x4_t)v), vdupq_n_u32(0x7f800000));
    return vaddvq_u32(vandq_u32(finite, lane_bits()));
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    return (vec)vandq_u32((uint32x4_t)v, vtstq_u32(vdupq_n_u32(lanes), lane_bits()));
}

LFFT_INLINE vec vec_log10(vec v) {
    return Sleef_log10f4_u10advsimd(v);
}

#else

LFFT_INLINE vec widen_two(int16x4_t integers) {
    return vcvtq_f64_s64(vmovl_s32(vget_low_s32(vmovl_s16(integers))));
}

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return widen_two(vreinterpret_s16_u16(vget_low_u16(vmovl_u8(load_few_bytes(p, 2)))));
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    return widen_two(vget_low_s16(vmovl_s8(vreinterpret_s8_u8(load_few_bytes(p, 2)))));
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return widen_two(vreinterpret_s16_u8(load_few_bytes(p, 4)));
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return vcvt_f64_f32(vld1_f32((const float *)p));
}

LFFT_INLINE void vec_unzip_floats(vec *v, const char *p) {
    const float32x2x2_t parts = vld2_f32((const float *)p);
    v[0] = vcvt_f64_f32(parts.val[0]);
    v[1] = vcvt_f64_f32(parts.val[1]);
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    return v;
}

LFFT_INLINE vec vec_max(vec a, vec b) {
    return vbslq_f64(vcgtq_f64(a, b), a, b);
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    return (vec)vandq_u64((uint64x2_t)v, vtstq_u64(vdupq_n_u64(lanes), (uint64x2_t){1, 2}));
}

LFFT_INLINE vec vec_log10(vec v) {
    return Sleef_log10d2_u10advsimd(v);
}

#endif

#endif
