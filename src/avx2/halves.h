/* Moves of 16-byte halves and 8-byte elements, which serve both precisions. */
#ifndef LFFT_AVX2_HALVES_H
#define LFFT_AVX2_HALVES_H

#include <immintrin.h>

LFFT_INLINE __m256 load_halves(const void *low, const void *high) {
    return _mm256_blend_ps(_mm256_castps128_ps256(_mm_loadu_ps(low)), _mm256_broadcast_ps(high),
                           0xf0);
}

LFFT_INLINE void store_halves(void *low, void *high, __m256 v) {
    _mm_storeu_ps(low, _mm256_castps256_ps128(v));
    _mm_storeu_ps(high, _mm256_extractf128_ps(v, 1));
}

/* Stores the low halves of a and b at `low`, and their high halves at `high`. */
LFFT_INLINE void store_wholes(void *low, void *high, __m256 a, __m256 b) {
    _mm256_storeu_ps(low, _mm256_insertf128_ps(a, _mm256_castps256_ps128(b), 1));
    _mm256_storeu_ps(high, _mm256_permute2f128_ps(a, b, 0x31));
}

/* The first, or second, 8-byte elements of each half of a and b. */
LFFT_INLINE __m256 firsts(__m256 a, __m256 b) {
    return _mm256_shuffle_ps(a, b, 0x44);
}

LFFT_INLINE __m256 seconds(__m256 a, __m256 b) {
    return _mm256_shuffle_ps(a, b, 0xee);
}

/* Transposes two 8-byte elements of each of four rows. */
LFFT_INLINE void load_4x2(__m256 *v, const char *rows, ptrdiff_t pitch, ptrdiff_t at) {
    const __m256 even = load_halves(row_at(rows, pitch, 0, at), row_at(rows, pitch, 2, at));
    const __m256 odd = load_halves(row_at(rows, pitch, 1, at), row_at(rows, pitch, 3, at));
    v[0] = firsts(even, odd);
    v[1] = seconds(even, odd);
}

LFFT_INLINE void store_4x2(__m256 a, __m256 b, char *rows, ptrdiff_t pitch, ptrdiff_t at) {
    store_halves(row_at(rows, pitch, 0, at), row_at(rows, pitch, 2, at), firsts(a, b));
    store_halves(row_at(rows, pitch, 1, at), row_at(rows, pitch, 3, at), seconds(a, b));
}

LFFT_INLINE void store_4x4(__m256 a, __m256 b, __m256 c, __m256 d, char *rows, ptrdiff_t pitch,
                           ptrdiff_t at) {
    store_wholes(row_at(rows, pitch, 0, at), row_at(rows, pitch, 2, at), firsts(a, b),
                 firsts(c, d));
    store_wholes(row_at(rows, pitch, 1, at), row_at(rows, pitch, 3, at), seconds(a, b),
                 seconds(c, d));
}

#endif
