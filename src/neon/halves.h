/* Moves of a vector's 8-byte halves, which serve both precisions. */
#ifndef LFFT_NEON_HALVES_H
#define LFFT_NEON_HALVES_H

#include <arm_neon.h>

#if LFFT_PRECISION == 32
typedef float32x4_t vec;
#else
typedef float64x2_t vec;
#endif

/* The first, or second, halves of a and b. */
LFFT_INLINE vec firsts(vec a, vec b) {
    return (vec)vzip1q_f64((float64x2_t)a, (float64x2_t)b);
}

LFFT_INLINE vec seconds(vec a, vec b) {
    return (vec)vzip2q_f64((float64x2_t)a, (float64x2_t)b);
}

/* Vector `index` from p on, at any alignment. */
LFFT_INLINE vec load_bytes(const void *p, ptrdiff_t index) {
    return (vec)vld1q_u8((const uint8_t *)p + index * sizeof(vec));
}

LFFT_INLINE void store_bytes(void *p, ptrdiff_t index, vec v) {
    vst1q_u8((uint8_t *)p + index * sizeof(vec), (uint8x16_t)v);
}

/* The only store that bypasses the cache takes a pair of registers, and has no intrinsic. */
LFFT_INLINE void vec_stream(real *p, vec v) {
    __asm__("stnp %d1, %d2, %0" : "=Q"(*(vec *)p) : "w"(v), "w"(seconds(v, v)));
}

/* Transposes `width`, two or four, 8-byte elements of each of two rows. */
LFFT_INLINE void load_two_rows(vec *v, int width, const char *rows, ptrdiff_t pitch, ptrdiff_t at) {
    const int last = width / 2 - 1;
    const vec a = load_bytes(row_at(rows, pitch, 0, at), 0);
    const vec a_last = load_bytes(row_at(rows, pitch, 0, at), last);
    const vec b = load_bytes(row_at(rows, pitch, 1, at), 0);
    const vec b_last = load_bytes(row_at(rows, pitch, 1, at), last);
    v[0] = firsts(a, b);
    v[1] = seconds(a, b);
    if (width == 4) {
        v[2] = firsts(a_last, b_last);
        v[3] = seconds(a_last, b_last);
    }
}

LFFT_INLINE void store_row(real *row, int width, vec first, vec last) {
    store_bytes(row, 0, first);
    if (width == 4) {
        store_bytes(row, 1, last);
    }
}

LFFT_INLINE void store_two_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                ptrdiff_t at) {
    const vec *last = v + width - 2;
    store_row(row_at(rows, pitch, 0, at), width, firsts(v[0], v[1]), firsts(last[0], last[1]));
    store_row(row_at(rows, pitch, 1, at), width, seconds(v[0], v[1]), seconds(last[0], last[1]));
}

#endif
