/* AVX-512, single precision. */
#ifndef LFFT_AVX512_F32_H
#define LFFT_AVX512_F32_H

#include "avx512/quarters.h"

enum { VEC_LANES = 16, VEC_REAL_PIECE = 8, VEC_PAIR_PIECE = 4 };

LFFT_INLINE vec vec_zero(void) {
    return _mm512_setzero_ps();
}

LFFT_INLINE vec vec_splat(real x) {
    return _mm512_set1_ps(x);
}

LFFT_INLINE vec vec_load(const real *p) {
    return _mm512_loadu_ps(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    _mm512_storeu_ps(p, v);
}

LFFT_INLINE void vec_stream(real *p, vec v) {
    _mm512_stream_ps(p, v);
}

/* Lanes outside a mask are never touched, and cannot fault. */
LFFT_INLINE __mmask16 first_lanes(int n) {
    return (__mmask16)((1U << n) - 1);
}

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return _mm512_maskz_loadu_ps(first_lanes(n), p);
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    _mm512_mask_storeu_ps(p, first_lanes(n), v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return _mm512_add_ps(a, b);
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return _mm512_sub_ps(a, b);
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return _mm512_mul_ps(a, b);
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return _mm512_fmadd_ps(a, b, c);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return _mm512_fnmadd_ps(a, b, c);
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return _mm512_fmsub_ps(a, b, c);
}

LFFT_INLINE vec vec_fmadd_rest(vec a, vec b, vec c, int rows) {
    return _mm512_mask3_fmadd_ps(a, b, c, rows == 1 ? 0xfffc : 0xfcfc);
}

LFFT_INLINE vec vec_load_low(const real *p) {
    return _mm512_castps256_ps512(_mm256_loadu_ps(p));
}

LFFT_INLINE vec vec_load_high(vec low, const real *p) {
    return _mm512_insertf32x8(low, _mm256_loadu_ps(p), 1);
}

LFFT_INLINE void vec_store_low(real *p, vec v) {
    _mm256_storeu_ps(p, _mm512_castps512_ps256(v));
}

LFFT_INLINE void vec_store_high(real *p, vec v) {
    _mm256_storeu_ps(p, _mm512_extractf32x8_ps(v, 1));
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    return _mm512_fmaddsub_ps(a, b, c);
}

LFFT_INLINE vec vec_reverse(vec v) {
    return VEC_SHUFFLE(v, v, 7, 6, 5, 4, 3, 2, 1, 0);
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    return VEC_SHUFFLE(v, before, 0, 15, 14, 13, 12, 11, 10, 9);
}

LFFT_INLINE vec vec_flip(vec v) {
    return VEC_SHUFFLE_REALS(v, v, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}

LFFT_INLINE vec vec_swap(vec v) {
    return _mm512_permute_ps(v, 0xb1);
}

LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    return vec_fmaddsub(v, vec_splat(w[0]), vec_mul(vec_swap(v), vec_splat(w[1])));
}

/* From memory these need no shuffle port. A compiler would load once, and shuffle twice. */
LFFT_INLINE vec load_even_lanes(const real *p) {
    vec v;
    __asm__("vmovsldup %1, %0" : "=v"(v) : "m"(*(const real(*)[VEC_LANES])p));
    return v;
}

LFFT_INLINE vec load_odd_lanes(const real *p) {
    vec v;
    __asm__("vmovshdup %1, %0" : "=v"(v) : "m"(*(const real(*)[VEC_LANES])p));
    return v;
}

LFFT_INLINE vec vec_twiddle_lanes(vec v, const real *w) {
    const vec re = load_even_lanes(w), im = load_odd_lanes(w);
    return vec_fmaddsub(v, re, vec_mul(vec_swap(v), im));
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    const __m512i re = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    const __m512i im = _mm512_setr_epi32(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
    const vec a = vec_load(p);
    const vec b = vec_load(p + VEC_LANES);
    v[0] = _mm512_permutex2var_ps(a, re, b);
    v[1] = _mm512_permutex2var_ps(a, im, b);
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    const __m512i low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const __m512i high =
        _mm512_setr_epi32(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    vec_store(p, _mm512_permutex2var_ps(v[0], low, v[1]));
    vec_store(p + VEC_LANES, _mm512_permutex2var_ps(v[0], high, v[1]));
}

/* Transposes the 4x4 block in each quarter. */
LFFT_INLINE void transpose_4x4(vec *v, vec a, vec b, vec c, vec d) {
    const vec low_ab = _mm512_unpacklo_ps(a, b);
    const vec low_cd = _mm512_unpacklo_ps(c, d);
    const vec high_ab = _mm512_unpackhi_ps(a, b);
    const vec high_cd = _mm512_unpackhi_ps(c, d);
    v[0] = firsts(low_ab, low_cd);
    v[1] = seconds(low_ab, low_cd);
    v[2] = firsts(high_ab, high_cd);
    v[3] = seconds(high_ab, high_cd);
}

LFFT_INLINE __m128 load_two_twos(const void *low, const void *high) {
    return _mm_castsi128_ps(_mm_unpacklo_epi64(_mm_loadu_si64(low), _mm_loadu_si64(high)));
}

/* Quarter q is two reals of row q of `low`, and then of `high`. */
LFFT_INLINE vec load_eight_twos(four_rows low, four_rows high) {
    return join_halves(
        _mm256_set_m128(load_two_twos(low.at[1], high.at[1]), load_two_twos(low.at[0], high.at[0])),
        _mm256_set_m128(load_two_twos(low.at[3], high.at[3]),
                        load_two_twos(low.at[2], high.at[2])));
}

LFFT_INLINE void store_two_twos(__m128 v, void *low, void *high) {
    _mm_storeu_si64(low, _mm_castps_si128(v));
    _mm_storeh_pi(high, v);
}

LFFT_INLINE void store_eight_twos(vec v, four_rows low, four_rows high) {
    store_two_twos(_mm512_castps512_ps128(v), low.at[0], high.at[0]);
    store_two_twos(_mm512_extractf32x4_ps(v, 1), low.at[1], high.at[1]);
    store_two_twos(_mm512_extractf32x4_ps(v, 2), low.at[2], high.at[2]);
    store_two_twos(_mm512_extractf32x4_ps(v, 3), low.at[3], high.at[3]);
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    if (width == 2) {
        const vec a =
            load_eight_twos(rows_from(rows, pitch, 0, 4, at), rows_from(rows, pitch, 1, 4, at));
        const vec b =
            load_eight_twos(rows_from(rows, pitch, 2, 4, at), rows_from(rows, pitch, 3, 4, at));
        v[0] = _mm512_shuffle_ps(a, b, 0x88);
        v[1] = _mm512_shuffle_ps(a, b, 0xdd);
        return;
    }
    vec a[2], b[2], c[2], d[2];
    load_quarters(a, width / 4, rows_from(rows, pitch, 0, 4, at));
    load_quarters(b, width / 4, rows_from(rows, pitch, 1, 4, at));
    load_quarters(c, width / 4, rows_from(rows, pitch, 2, 4, at));
    load_quarters(d, width / 4, rows_from(rows, pitch, 3, 4, at));
    transpose_4x4(v, a[0], b[0], c[0], d[0]);
    if (width == 8) {
        transpose_4x4(v + 4, a[1], b[1], c[1], d[1]);
    }
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    if (width == 2) {
        store_eight_twos(_mm512_unpacklo_ps(v[0], v[1]), rows_from(rows, pitch, 0, 4, at),
                         rows_from(rows, pitch, 1, 4, at));
        store_eight_twos(_mm512_unpackhi_ps(v[0], v[1]), rows_from(rows, pitch, 2, 4, at),
                         rows_from(rows, pitch, 3, 4, at));
        return;
    }
    vec first[4], last[4];
    transpose_4x4(first, v[0], v[1], v[2], v[3]);
    transpose_4x4(last, v[width - 4], v[width - 3], v[width - 2], v[width - 1]);
    store_quarters(first[0], last[0], width / 4, rows_from(rows, pitch, 0, 4, at));
    store_quarters(first[1], last[1], width / 4, rows_from(rows, pitch, 1, 4, at));
    store_quarters(first[2], last[2], width / 4, rows_from(rows, pitch, 2, 4, at));
    store_quarters(first[3], last[3], width / 4, rows_from(rows, pitch, 3, 4, at));
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    load_eight_rows(v, width, rows, pitch, 2 * at);
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    store_eight_rows(v, width, rows, pitch, 2 * at);
}

#endif
