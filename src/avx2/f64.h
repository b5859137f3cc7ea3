/* AVX2, double precision. */
#ifndef LFFT_AVX2_F64_H
#define LFFT_AVX2_F64_H

#include "avx2/halves.h"

typedef __m256d vec;

enum { VEC_LANES = 4, VEC_REAL_PIECE = 4, VEC_PAIR_PIECE = 2 };

LFFT_INLINE __m256 as_bits(vec v) {
    return _mm256_castpd_ps(v);
}

LFFT_INLINE vec from_bits(__m256 v) {
    return _mm256_castps_pd(v);
}

LFFT_INLINE vec vec_zero(void) {
    return _mm256_setzero_pd();
}

LFFT_INLINE vec vec_splat(real x) {
    return _mm256_set1_pd(x);
}

LFFT_INLINE vec vec_load(const real *p) {
    return _mm256_loadu_pd(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    _mm256_storeu_pd(p, v);
}

LFFT_INLINE void vec_stream(real *p, vec v) {
    _mm256_stream_pd(p, v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return _mm256_add_pd(a, b);
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return _mm256_sub_pd(a, b);
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return _mm256_mul_pd(a, b);
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return _mm256_fmadd_pd(a, b, c);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return _mm256_fnmadd_pd(a, b, c);
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return _mm256_fmsub_pd(a, b, c);
}

LFFT_INLINE vec vec_fmadd_rest(vec a, vec b, vec c, int rows) {
    (void)rows;
    return _mm256_blend_pd(vec_fmadd(a, b, c), c, 3);
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    return _mm256_fmaddsub_pd(a, b, c);
}

LFFT_INLINE vec vec_reverse(vec v) {
    return _mm256_permute2f128_pd(v, v, 1);
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    return _mm256_blend_pd(before, v, 3);
}

LFFT_INLINE vec vec_flip(vec v) {
    return _mm256_permute_pd(vec_reverse(v), 5);
}

LFFT_INLINE vec vec_swap(vec v) {
    return _mm256_castsi256_pd(_mm256_shuffle_epi32(_mm256_castpd_si256(v), 0x4e));
}

LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    return vec_fmaddsub(v, vec_splat(w[0]), vec_mul(vec_swap(v), vec_splat(w[1])));
}

LFFT_INLINE vec vec_twiddle_lanes(vec v, const real *w) {
    const vec re = _mm256_movedup_pd(vec_load(w));
    const vec im = _mm256_movedup_pd(vec_load(w + 1));
    return vec_fmaddsub(v, re, vec_mul(vec_swap(v), im));
}

/* Tails move in pieces of 2 and 1, for the reasons given in f32.h. */
LFFT_INLINE __m128d load_up_to_two(const real *p, int n) {
    return n == 2 ? _mm_loadu_pd(p) : _mm_load_sd(p);
}

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return n <= 2 ? _mm256_set_m128d(_mm_setzero_pd(), load_up_to_two(p, n))
                  : _mm256_set_m128d(load_up_to_two(p + 2, n - 2), _mm_loadu_pd(p));
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    if (n == VEC_LANES) {
        vec_store(p, v);
        return;
    }
    __m128d rest = _mm256_castpd256_pd128(v);
    if (n & 2) {
        _mm_storeu_pd(p, rest);
        rest = _mm256_extractf128_pd(v, 1);
    }
    if (n & 1) {
        _mm_store_sd(p + (n & 2), rest);
    }
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    const __m256 a = load_halves(p, p + 4);
    const __m256 b = load_halves(p + 2, p + 6);
    v[0] = from_bits(firsts(a, b));
    v[1] = from_bits(seconds(a, b));
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    store_wholes(p, p + 4, firsts(as_bits(v[0]), as_bits(v[1])),
                 seconds(as_bits(v[0]), as_bits(v[1])));
}

LFFT_INLINE void load_two_reals(vec *v, const char *rows, ptrdiff_t pitch, ptrdiff_t at) {
    __m256 bits[2];
    load_4x2(bits, rows, pitch, at);
    v[0] = from_bits(bits[0]);
    v[1] = from_bits(bits[1]);
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    load_two_reals(v, rows, pitch, at);
    if (width == 4) {
        load_two_reals(v + 2, rows, pitch, at + 2);
    }
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    if (width == 4) {
        store_4x4(as_bits(v[0]), as_bits(v[1]), as_bits(v[2]), as_bits(v[3]), rows, pitch, at);
    } else {
        store_4x2(as_bits(v[0]), as_bits(v[1]), rows, pitch, at);
    }
}

LFFT_INLINE vec load_one_pair(const char *rows, ptrdiff_t pitch, ptrdiff_t at) {
    return from_bits(load_halves(row_at(rows, pitch, 0, 2 * at), row_at(rows, pitch, 1, 2 * at)));
}

LFFT_INLINE vec vec_load_low(const real *p) {
    return _mm256_castpd128_pd256(_mm_loadu_pd(p));
}

/* Beside their addresses, one instruction is quicker than the two of load_halves. */
LFFT_INLINE vec vec_load_high(vec low, const real *p) {
    return _mm256_insertf128_pd(low, _mm_loadu_pd(p), 1);
}

LFFT_INLINE void vec_store_low(real *p, vec v) {
    _mm_storeu_pd(p, _mm256_castpd256_pd128(v));
}

LFFT_INLINE void vec_store_high(real *p, vec v) {
    _mm_storeu_pd(p, _mm256_extractf128_pd(v, 1));
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    v[0] = load_one_pair(rows, pitch, at);
    if (width == 2) {
        v[1] = load_one_pair(rows, pitch, at + 1);
    }
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    real *first = row_at(rows, pitch, 0, 2 * at);
    real *second = row_at(rows, pitch, 1, 2 * at);
    if (width == 2) {
        store_wholes(first, second, as_bits(v[0]), as_bits(v[1]));
    } else {
        store_halves(first, second, as_bits(v[0]));
    }
}

#endif
