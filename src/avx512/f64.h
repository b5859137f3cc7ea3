/* AVX-512, double precision. */
#ifndef LFFT_AVX512_F64_H
#define LFFT_AVX512_F64_H

#include "avx512/quarters.h"

enum { VEC_LANES = 8, VEC_REAL_PIECE = 4, VEC_PAIR_PIECE = 4 };

LFFT_INLINE vec vec_zero(void) {
    return _mm512_setzero_pd();
}

LFFT_INLINE vec vec_splat(real x) {
    return _mm512_set1_pd(x);
}

LFFT_INLINE vec vec_load(const real *p) {
    return _mm512_loadu_pd(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    _mm512_storeu_pd(p, v);
}

LFFT_INLINE void vec_stream(real *p, vec v) {
    _mm512_stream_pd(p, v);
}

LFFT_INLINE __mmask8 first_lanes(int n) {
    return (__mmask8)((1U << n) - 1);
}

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return _mm512_maskz_loadu_pd(first_lanes(n), p);
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    _mm512_mask_storeu_pd(p, first_lanes(n), v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return _mm512_add_pd(a, b);
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return _mm512_sub_pd(a, b);
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return _mm512_mul_pd(a, b);
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return _mm512_fmadd_pd(a, b, c);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return _mm512_fnmadd_pd(a, b, c);
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return _mm512_fmsub_pd(a, b, c);
}

LFFT_INLINE vec vec_fmadd_rest(vec a, vec b, vec c, int rows) {
    (void)rows;
    return _mm512_mask3_fmadd_pd(a, b, c, 0xfc);
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    return _mm512_fmaddsub_pd(a, b, c);
}

LFFT_INLINE vec vec_reverse(vec v) {
    return _mm512_shuffle_f64x2(v, v, 0x1b);
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    return VEC_SHUFFLE(v, before, 0, 1, 14, 15, 12, 13, 10, 11);
}

LFFT_INLINE vec vec_flip(vec v) {
    return VEC_SHUFFLE_REALS(v, v, 7, 6, 5, 4, 3, 2, 1, 0);
}

LFFT_INLINE vec vec_swap(vec v) {
    return _mm512_permute_pd(v, 0x55);
}

LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    return vec_fmaddsub(v, vec_splat(w[0]), vec_mul(vec_swap(v), vec_splat(w[1])));
}

LFFT_INLINE vec vec_twiddle_lanes(vec v, const real *w) {
    const vec re = _mm512_movedup_pd(vec_load(w));
    const vec im = _mm512_movedup_pd(vec_load(w + 1));
    return vec_fmaddsub(v, re, vec_mul(vec_swap(v), im));
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    const vec a = vec_load(p);
    const vec b = vec_load(p + VEC_LANES);
    v[0] = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
    v[1] = _mm512_permutex2var_pd(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    const __m512i low = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
    const __m512i high = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
    vec_store(p, _mm512_permutex2var_pd(v[0], low, v[1]));
    vec_store(p + VEC_LANES, _mm512_permutex2var_pd(v[0], high, v[1]));
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    load_eight_rows(v, width, rows, pitch, at);
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    store_eight_rows(v, width, rows, pitch, at);
}

/* Transposes four vectors of four pairs. */
LFFT_INLINE void transpose_pairs(vec *v, vec a, vec b, vec c, vec d) {
    const vec low_ab = _mm512_shuffle_f64x2(a, b, 0x44);
    const vec high_ab = _mm512_shuffle_f64x2(a, b, 0xee);
    const vec low_cd = _mm512_shuffle_f64x2(c, d, 0x44);
    const vec high_cd = _mm512_shuffle_f64x2(c, d, 0xee);
    v[0] = _mm512_shuffle_f64x2(low_ab, low_cd, 0x88);
    v[1] = _mm512_shuffle_f64x2(low_ab, low_cd, 0xdd);
    v[2] = _mm512_shuffle_f64x2(high_ab, high_cd, 0x88);
    v[3] = _mm512_shuffle_f64x2(high_ab, high_cd, 0xdd);
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    const four_rows from = rows_from(rows, pitch, 0, 1, 2 * at);
    if (width < 4) {
        load_quarters(v, width, from);
        return;
    }
    transpose_pairs(v, vec_load(from.at[0]), vec_load(from.at[1]), vec_load(from.at[2]),
                    vec_load(from.at[3]));
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    const four_rows to = rows_from(rows, pitch, 0, 1, 2 * at);
    if (width < 4) {
        store_quarters(v[0], v[width - 1], width, to);
        return;
    }
    vec turned[4];
    transpose_pairs(turned, v[0], v[1], v[2], v[3]);
    vec_store(to.at[0], turned[0]);
    vec_store(to.at[1], turned[1]);
    vec_store(to.at[2], turned[2]);
    vec_store(to.at[3], turned[3]);
}

#endif
