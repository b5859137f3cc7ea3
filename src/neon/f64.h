/* NEON, double precision. A pair fills a vector, so rows of pairs need no transpose. */
#ifndef LFFT_NEON_F64_H
#define LFFT_NEON_F64_H

#include "neon/halves.h"

enum { VEC_LANES = 2, VEC_REAL_PIECE = 4, VEC_PAIR_PIECE = 2 };

LFFT_INLINE vec vec_splat(real x) {
    return vdupq_n_f64(x);
}

LFFT_INLINE vec vec_zero(void) {
    return vec_splat(0);
}

LFFT_INLINE vec vec_load(const real *p) {
    return vld1q_f64(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    vst1q_f64(p, v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return vaddq_f64(a, b);
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return vsubq_f64(a, b);
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return vmulq_f64(a, b);
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return vfmaq_f64(c, a, b);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return vfmsq_f64(c, a, b);
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return vfmaq_f64(vnegq_f64(c), a, b);
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    const uint64x2_t re_sign = {UINT64_C(1) << 63, 0};
    return vfmaq_f64(vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(c), re_sign)), a, b);
}

LFFT_INLINE vec vec_reverse(vec v) {
    return v;
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    (void)before;
    return v;
}

LFFT_INLINE vec vec_flip(vec v) {
    return vextq_f64(v, v, 1);
}

LFFT_INLINE vec vec_swap(vec v) {
    return vextq_f64(v, v, 1);
}

LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    const vec parts = vec_load(w);
    const uint64x2_t cross = vreinterpretq_u64_f64(vmulq_laneq_f64(vec_swap(v), parts, 1));
    const uint64x2_t re_sign = {UINT64_C(1) << 63, 0};
    return vfmaq_laneq_f64(vreinterpretq_f64_u64(veorq_u64(cross, re_sign)), v, parts, 0);
}

LFFT_INLINE vec vec_twiddle_lanes(vec v, const real *w) {
    return vec_twiddle(v, w);
}

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return n == VEC_LANES ? vec_load(p) : vcombine_f64(vld1_f64(p), vdup_n_f64(0));
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    if (n == VEC_LANES) {
        vec_store(p, v);
    } else {
        vst1q_lane_f64(p, v, 0);
    }
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    load_two_rows(v, 2, (const char *)p, sizeof(vec), 0);
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    store_two_rows(v, 2, (char *)p, sizeof(vec), 0);
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    load_two_rows(v, width, rows, pitch, at);
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    store_two_rows(v, width, rows, pitch, at);
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    v[0] = vec_load(row_at(rows, pitch, 0, 2 * at));
    if (width == 2) {
        v[1] = vec_load(row_at(rows, pitch, 0, 2 * at + 2));
    }
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    vec_store(row_at(rows, pitch, 0, 2 * at), v[0]);
    if (width == 2) {
        vec_store(row_at(rows, pitch, 0, 2 * at + 2), v[1]);
    }
}

#endif
