/* Transposes of 16-byte quarters and 8-byte elements, which serve both precisions. */
#ifndef LFFT_AVX512_QUARTERS_H
#define LFFT_AVX512_QUARTERS_H

#include <immintrin.h>

#if LFFT_PRECISION == 32
typedef __m512 vec;
#else
typedef __m512d vec;
#endif

/* One place in each of the four rows that a vector's quarters belong to. */
typedef struct {
    void *at[4];
} four_rows;

/* One base, and scaled indices from it. With a register for each row's start, as row_at has it,
 * sixteen rows would spill. */
LFFT_INLINE four_rows rows_from(const char *rows, ptrdiff_t pitch, int first, int step,
                                ptrdiff_t at) {
    char *base = (char *)row_at(rows, pitch, first, 0);
    const ptrdiff_t apart = step * pitch;
    ptrdiff_t to_last = 3 * apart;
    __asm__("" : "+r"(to_last));
    return (four_rows){{(real *)base + at, (real *)(base + apart) + at,
                        (real *)(base + 2 * apart) + at, (real *)(base + to_last) + at}};
}

LFFT_INLINE __m512 join_halves(__m256 low, __m256 high) {
    return _mm512_insertf32x8(_mm512_castps256_ps512(low), high, 1);
}

LFFT_INLINE __m512 load_halves(const void *low, const void *high) {
    return join_halves(_mm256_loadu_ps(low), _mm256_loadu_ps(high));
}

LFFT_INLINE void store_halves(void *low, void *high, __m512 v) {
    _mm256_storeu_ps(low, _mm512_castps512_ps256(v));
    _mm256_storeu_ps(high, _mm512_extractf32x8_ps(v, 1));
}

/* Quarter q of v[i] is piece i of row q, for one or two 16-byte pieces. */
LFFT_INLINE void load_quarters(vec *v, int pieces, four_rows rows) {
    if (pieces == 1) {
        __m512 whole = _mm512_castps128_ps512(_mm_loadu_ps(rows.at[0]));
        whole = _mm512_insertf32x4(whole, _mm_loadu_ps(rows.at[1]), 1);
        whole = _mm512_insertf32x4(whole, _mm_loadu_ps(rows.at[2]), 2);
        v[0] = (vec)_mm512_insertf32x4(whole, _mm_loadu_ps(rows.at[3]), 3);
        return;
    }
    const __m512 low = load_halves(rows.at[0], rows.at[1]);
    const __m512 high = load_halves(rows.at[2], rows.at[3]);
    v[0] = (vec)_mm512_shuffle_f32x4(low, high, 0x88);
    v[1] = (vec)_mm512_shuffle_f32x4(low, high, 0xdd);
}

/* Merging shuffles join the two pieces of each row, where a two-source one would tie up a register
 * for its indices. */
LFFT_INLINE void store_quarters(vec first, vec last, int pieces, four_rows rows) {
    const __m512 a = (__m512)first;
    const __m512 b = (__m512)last;
    if (pieces == 1) {
        _mm_storeu_ps(rows.at[0], _mm512_castps512_ps128(a));
        _mm_storeu_ps(rows.at[1], _mm512_extractf32x4_ps(a, 1));
        _mm_storeu_ps(rows.at[2], _mm512_extractf32x4_ps(a, 2));
        _mm_storeu_ps(rows.at[3], _mm512_extractf32x4_ps(a, 3));
        return;
    }
    store_halves(rows.at[0], rows.at[2], _mm512_mask_shuffle_f32x4(a, 0xf0f0, b, b, 0xa0));
    store_halves(rows.at[1], rows.at[3], _mm512_mask_shuffle_f32x4(b, 0x0f0f, a, a, 0xf5));
}

/* The first, or second, 8-byte elements of each quarter of a and b. */
LFFT_INLINE vec firsts(vec a, vec b) {
    return (vec)_mm512_shuffle_ps((__m512)a, (__m512)b, 0x44);
}

LFFT_INLINE vec seconds(vec a, vec b) {
    return (vec)_mm512_shuffle_ps((__m512)a, (__m512)b, 0xee);
}

/* Transposes `width`, two or four, 8-byte elements of each of eight rows. */
LFFT_INLINE void load_eight_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                 ptrdiff_t at) {
    vec even[2], odd[2];
    load_quarters(even, width / 2, rows_from(rows, pitch, 0, 2, at));
    load_quarters(odd, width / 2, rows_from(rows, pitch, 1, 2, at));
    v[0] = firsts(even[0], odd[0]);
    v[1] = seconds(even[0], odd[0]);
    if (width == 4) {
        v[2] = firsts(even[1], odd[1]);
        v[3] = seconds(even[1], odd[1]);
    }
}

LFFT_INLINE void store_eight_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                  ptrdiff_t at) {
    const vec *last = v + width - 2;
    store_quarters(firsts(v[0], v[1]), firsts(last[0], last[1]), width / 2,
                   rows_from(rows, pitch, 0, 2, at));
    store_quarters(seconds(v[0], v[1]), seconds(last[0], last[1]), width / 2,
                   rows_from(rows, pitch, 1, 2, at));
}

#endif
