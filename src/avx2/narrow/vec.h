/* What the kernels for few signals need of kernels/instance.h, on 128 bits with FMA. */
#ifndef LFFT_AVX2_NARROW_VEC_H
#define LFFT_AVX2_NARROW_VEC_H

#include <immintrin.h>

#if LFFT_PRECISION == 32
typedef __m128 vec;
#define INTRINSIC(name) _mm_##name##_ps

/* For one or two reals. */
LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return n == 1 ? _mm_load_ss(p) : _mm_castsi128_ps(_mm_loadu_si64(p));
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    if (n == 1) {
        _mm_store_ss(p, v);
    } else {
        _mm_storeu_si64(p, _mm_castps_si128(v));
    }
}

LFFT_INLINE vec vec_load_low(const real *p) {
    return vec_load_first(p, 2);
}

LFFT_INLINE vec vec_load_high(vec low, const real *p) {
    return _mm_loadh_pi(low, (const __m64 *)p);
}

LFFT_INLINE void vec_store_low(real *p, vec v) {
    vec_store_first(p, v, 2);
}

LFFT_INLINE void vec_store_high(real *p, vec v) {
    _mm_storeh_pi((__m64 *)p, v);
}

LFFT_INLINE vec vec_fmadd_rest(vec a, vec b, vec c, int rows) {
    (void)rows;
    return _mm_blend_ps(_mm_fmadd_ps(a, b, c), c, 3);
}

LFFT_INLINE vec vec_swap(vec v) {
    return _mm_castsi128_ps(_mm_shuffle_epi32(_mm_castps_si128(v), 0xb1));
}
#else
typedef __m128d vec;
#define INTRINSIC(name) _mm_##name##_pd

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return n == 1 ? _mm_load_sd(p) : _mm_loadu_pd(p);
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    if (n == 1) {
        _mm_store_sd(p, v);
    } else {
        _mm_storeu_pd(p, v);
    }
}

LFFT_INLINE vec vec_swap(vec v) {
    return _mm_castsi128_pd(_mm_shuffle_epi32(_mm_castpd_si128(v), 0x4e));
}
#endif

enum { VEC_LANES = sizeof(vec) / sizeof(real) };

LFFT_INLINE vec vec_zero(void) {
    return INTRINSIC(setzero)();
}

LFFT_INLINE vec vec_splat(real x) {
    return INTRINSIC(set1)(x);
}

LFFT_INLINE vec vec_load(const real *p) {
    return INTRINSIC(loadu)(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    INTRINSIC(storeu)(p, v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return a + b;
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return a - b;
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return a * b;
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return INTRINSIC(fmadd)(a, b, c);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return INTRINSIC(fnmadd)(a, b, c);
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return INTRINSIC(fmsub)(a, b, c);
}

LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    return INTRINSIC(fmaddsub)(v, vec_splat(w[0]), vec_swap(v) * vec_splat(w[1]));
}

#endif
