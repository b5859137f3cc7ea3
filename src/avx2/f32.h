/* AVX2, single precision. */
#ifndef LFFT_AVX2_F32_H
#define LFFT_AVX2_F32_H

#include "avx2/halves.h"

typedef __m256 vec;

enum { VEC_LANES = 8, VEC_REAL_PIECE = 4, VEC_PAIR_PIECE = 4 };

LFFT_INLINE vec vec_zero(void) {
    return _mm256_setzero_ps();
}

LFFT_INLINE vec vec_splat(real x) {
    return _mm256_set1_ps(x);
}

LFFT_INLINE vec vec_load(const real *p) {
    return _mm256_loadu_ps(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    _mm256_storeu_ps(p, v);
}

LFFT_INLINE void vec_stream(real *p, vec v) {
    _mm256_stream_ps(p, v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return _mm256_add_ps(a, b);
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return _mm256_sub_ps(a, b);
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return _mm256_mul_ps(a, b);
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return _mm256_fmadd_ps(a, b, c);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return _mm256_fnmadd_ps(a, b, c);
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return _mm256_fmsub_ps(a, b, c);
}

LFFT_INLINE vec vec_fmadd_rest(vec a, vec b, vec c, int rows) {
    (void)rows;
    return _mm256_blend_ps(vec_fmadd(a, b, c), c, 3);
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    return _mm256_fmaddsub_ps(a, b, c);
}

LFFT_INLINE vec vec_reverse(vec v) {
    return VEC_SHUFFLE(v, v, 3, 2, 1, 0);
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    return VEC_SHUFFLE(_mm256_blend_ps(before, v, 3), v, 0, 3, 2, 1);
}

/* On Zen 3, these two are quicker than one shuffle of 8-byte words. */
LFFT_INLINE vec vec_flip(vec v) {
    const __m256i halves = _mm256_castps_si256(_mm256_permute2f128_ps(v, v, 1));
    return _mm256_castsi256_ps(_mm256_shuffle_epi32(halves, 0x1b));
}

LFFT_INLINE vec vec_swap(vec v) {
    return _mm256_castsi256_ps(_mm256_shuffle_epi32(_mm256_castps_si256(v), 0xb1));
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

/* Tails move in pieces of 4, 2 and 1. Masked stores take tens of cycles on AMD cores, and masked
 * loads may fault there beyond the mask. */
LFFT_INLINE __m128 load_up_to_four(const real *p, int n) {
    if (n == 4) {
        return _mm_loadu_ps(p);
    }
    if (n == 1) {
        return _mm_load_ss(p);
    }
    const __m128 two = _mm_castsi128_ps(_mm_loadu_si64(p));
    return n == 2 ? two : _mm_movelh_ps(two, _mm_load_ss(p + 2));
}

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return n <= 4 ? _mm256_set_m128(_mm_setzero_ps(), load_up_to_four(p, n))
                  : _mm256_set_m128(load_up_to_four(p + 4, n - 4), _mm_loadu_ps(p));
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    if (n == VEC_LANES) {
        vec_store(p, v);
        return;
    }
    __m128 rest = _mm256_castps256_ps128(v);
    if (n & 4) {
        _mm_storeu_ps(p, rest);
        rest = _mm256_extractf128_ps(v, 1);
    }
    if (n & 2) {
        _mm_storeu_si64(p + (n & 4), _mm_castps_si128(rest));
        rest = _mm_movehl_ps(rest, rest);
    }
    if (n & 1) {
        _mm_store_ss(p + (n & 6), rest);
    }
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    const vec a = load_halves(p, p + 8);
    const vec b = load_halves(p + 4, p + 12);
    v[0] = _mm256_shuffle_ps(a, b, 0x88);
    v[1] = _mm256_shuffle_ps(a, b, 0xdd);
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    store_wholes(p, p + 8, _mm256_unpacklo_ps(v[0], v[1]), _mm256_unpackhi_ps(v[0], v[1]));
}

/* Transposes the 4x4 block in each half. */
LFFT_INLINE void transpose_4x4(vec *v, vec a, vec b, vec c, vec d) {
    const vec low_ab = firsts(a, b);
    const vec low_cd = firsts(c, d);
    const vec high_ab = seconds(a, b);
    const vec high_cd = seconds(c, d);
    v[0] = _mm256_shuffle_ps(low_ab, low_cd, 0x88);
    v[1] = _mm256_shuffle_ps(low_ab, low_cd, 0xdd);
    v[2] = _mm256_shuffle_ps(high_ab, high_cd, 0x88);
    v[3] = _mm256_shuffle_ps(high_ab, high_cd, 0xdd);
}

/* Two reals from each of rows `row` and `row` + 1. */
LFFT_INLINE __m128 load_two_twos(const char *rows, ptrdiff_t pitch, int row, ptrdiff_t at) {
    return _mm_castsi128_ps(_mm_unpacklo_epi64(_mm_loadu_si64(row_at(rows, pitch, row, at)),
                                               _mm_loadu_si64(row_at(rows, pitch, row + 1, at))));
}

LFFT_INLINE void store_two_twos(__m128 v, char *rows, ptrdiff_t pitch, int row, ptrdiff_t at) {
    _mm_storeu_si64(row_at(rows, pitch, row, at), _mm_castps_si128(v));
    _mm_storeu_si64(row_at(rows, pitch, row + 1, at), _mm_castps_si128(_mm_movehl_ps(v, v)));
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    if (width == 4) {
        transpose_4x4(v, load_halves(row_at(rows, pitch, 0, at), row_at(rows, pitch, 4, at)),
                      load_halves(row_at(rows, pitch, 1, at), row_at(rows, pitch, 5, at)),
                      load_halves(row_at(rows, pitch, 2, at), row_at(rows, pitch, 6, at)),
                      load_halves(row_at(rows, pitch, 3, at), row_at(rows, pitch, 7, at)));
        return;
    }
    const vec a =
        _mm256_set_m128(load_two_twos(rows, pitch, 4, at), load_two_twos(rows, pitch, 0, at));
    const vec b =
        _mm256_set_m128(load_two_twos(rows, pitch, 6, at), load_two_twos(rows, pitch, 2, at));
    v[0] = _mm256_shuffle_ps(a, b, 0x88);
    v[1] = _mm256_shuffle_ps(a, b, 0xdd);
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    if (width == 4) {
        vec t[4];
        transpose_4x4(t, v[0], v[1], v[2], v[3]);
        store_halves(row_at(rows, pitch, 0, at), row_at(rows, pitch, 4, at), t[0]);
        store_halves(row_at(rows, pitch, 1, at), row_at(rows, pitch, 5, at), t[1]);
        store_halves(row_at(rows, pitch, 2, at), row_at(rows, pitch, 6, at), t[2]);
        store_halves(row_at(rows, pitch, 3, at), row_at(rows, pitch, 7, at), t[3]);
        return;
    }
    const vec a = _mm256_unpacklo_ps(v[0], v[1]);
    const vec b = _mm256_unpackhi_ps(v[0], v[1]);
    store_two_twos(_mm256_castps256_ps128(a), rows, pitch, 0, at);
    store_two_twos(_mm256_castps256_ps128(b), rows, pitch, 2, at);
    store_two_twos(_mm256_extractf128_ps(a, 1), rows, pitch, 4, at);
    store_two_twos(_mm256_extractf128_ps(b, 1), rows, pitch, 6, at);
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    load_4x2(v, rows, pitch, 2 * at);
    if (width == 4) {
        load_4x2(v + 2, rows, pitch, 2 * at + 4);
    }
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    if (width == 4) {
        store_4x4(v[0], v[1], v[2], v[3], rows, pitch, 2 * at);
    } else {
        store_4x2(v[0], v[1], rows, pitch, 2 * at);
    }
}

/* The last lane repeats the second. */
LFFT_INLINE void vec_load_three_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    (void)width;
    const vec even = load_halves(row_at(rows, pitch, 0, 2 * at), row_at(rows, pitch, 2, 2 * at));
    const vec odd = _mm256_broadcast_ps((const void *)row_at(rows, pitch, 1, 2 * at));
    v[0] = firsts(even, odd);
    v[1] = seconds(even, odd);
}

LFFT_INLINE void vec_store_three_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                      ptrdiff_t at) {
    (void)width;
    store_wholes(row_at(rows, pitch, 0, 2 * at), row_at(rows, pitch, 2, 2 * at), firsts(v[0], v[1]),
                 firsts(v[2], v[3]));
    vec_store(
        row_at(rows, pitch, 1, 2 * at),
        _mm256_insertf128_ps(seconds(v[0], v[1]), _mm256_castps256_ps128(seconds(v[2], v[3])), 1));
}

#endif
