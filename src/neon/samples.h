/* NEON: the vocabulary of spectrum/vocabulary.h. */
#ifndef LFFT_NEON_SAMPLES_H
#define LFFT_NEON_SAMPLES_H

#include <sleef.h>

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

#endif
