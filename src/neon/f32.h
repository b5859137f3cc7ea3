/* NEON, single precision. */
#ifndef LFFT_NEON_F32_H
#define LFFT_NEON_F32_H

#include "neon/halves.h"

enum { VEC_LANES = 4, VEC_REAL_PIECE = 4, VEC_PAIR_PIECE = 4 };

LFFT_INLINE vec vec_splat(real x) {
    return vdupq_n_f32(x);
}

LFFT_INLINE vec vec_zero(void) {
    return vec_splat(0);
}

LFFT_INLINE vec vec_load(const real *p) {
    return vld1q_f32(p);
}

LFFT_INLINE void vec_store(real *p, vec v) {
    vst1q_f32(p, v);
}

LFFT_INLINE vec vec_add(vec a, vec b) {
    return vaddq_f32(a, b);
}

LFFT_INLINE vec vec_sub(vec a, vec b) {
    return vsubq_f32(a, b);
}

LFFT_INLINE vec vec_mul(vec a, vec b) {
    return vmulq_f32(a, b);
}

LFFT_INLINE vec vec_fmadd(vec a, vec b, vec c) {
    return vfmaq_f32(c, a, b);
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return vfmsq_f32(c, a, b);
}

/* Negating c - a*b instead would give -0 where x86 gives +0. */
LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return vfmaq_f32(vnegq_f32(c), a, b);
}

LFFT_INLINE vec vec_fmadd_rest(vec a, vec b, vec c, int rows) {
    (void)rows;
    return VEC_SHUFFLE(c, vec_fmadd(a, b, c), 0, 3);
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    const uint64x2_t flipped = veorq_u64(vreinterpretq_u64_f32(c), vdupq_n_u64(UINT64_C(1) << 31));
    return vfmaq_f32(vreinterpretq_f32_u64(flipped), a, b);
}

LFFT_INLINE vec vec_reverse(vec v) {
    return vextq_f32(v, v, 2);
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    return vcombine_f32(vget_low_f32(v), vget_high_f32(before));
}

LFFT_INLINE vec vec_flip(vec v) {
    return vrev64q_f32(vec_reverse(v));
}

LFFT_INLINE vec vec_swap(vec v) {
    return vrev64q_f32(v);
}

/* Flipping the product's sign makes the multiply-add subtract in the real parts. */
LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    const float32x2_t parts = vld1_f32(w);
    const uint64x2_t cross = vreinterpretq_u64_f32(vmulq_lane_f32(vec_swap(v), parts, 1));
    const vec flipped = vreinterpretq_f32_u64(veorq_u64(cross, vdupq_n_u64(UINT64_C(1) << 31)));
    return vfmaq_lane_f32(flipped, v, parts, 0);
}

LFFT_INLINE vec vec_twiddle_lanes(vec v, const real *w) {
    const vec parts = vec_load(w);
    return vec_fmaddsub(v, vtrn1q_f32(parts, parts),
                        vec_mul(vec_swap(v), vtrn2q_f32(parts, parts)));
}

LFFT_INLINE vec load_two(const real *p) {
    return vcombine_f32(vld1_f32(p), vdup_n_f32(0));
}

LFFT_INLINE vec vec_load_low(const real *p) {
    return load_two(p);
}

LFFT_INLINE vec vec_load_high(vec low, const real *p) {
    return vcombine_f32(vget_low_f32(low), vld1_f32(p));
}

LFFT_INLINE void vec_store_low(real *p, vec v) {
    vst1_f32(p, vget_low_f32(v));
}

LFFT_INLINE void vec_store_high(real *p, vec v) {
    vst1_f32(p, vget_high_f32(v));
}

/* NEON has no masks: tails move in pieces of 2 and 1. */
LFFT_INLINE vec vec_load_first(const real *p, int n) {
    if (n == VEC_LANES) {
        return vec_load(p);
    }
    if (n == 1) {
        return vld1q_lane_f32(p, vec_zero(), 0);
    }
    const vec two = load_two(p);
    return n == 2 ? two : vld1q_lane_f32(p + 2, two, 2);
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    if (n == VEC_LANES) {
        vec_store(p, v);
        return;
    }
    float32x2_t rest = vget_low_f32(v);
    if (n & 2) {
        vst1_f32(p, rest);
        rest = vget_high_f32(v);
    }
    if (n & 1) {
        vst1_lane_f32(p + (n & 2), rest, 0);
    }
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    const vec a = vec_load(p);
    const vec b = vec_load(p + VEC_LANES);
    v[0] = vuzp1q_f32(a, b);
    v[1] = vuzp2q_f32(a, b);
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    const vec a = vzip1q_f32(v[0], v[1]);
    const vec b = vzip2q_f32(v[0], v[1]);
    vec_store(p, a);
    vec_store(p + VEC_LANES, b);
}

/* The first two columns of the 4x4 matrix whose rows are a, b, c and d. */
LFFT_INLINE void transpose_4x2(vec *v, vec a, vec b, vec c, vec d) {
    const vec ab = vzip1q_f32(a, b);
    const vec cd = vzip1q_f32(c, d);
    v[0] = firsts(ab, cd);
    v[1] = seconds(ab, cd);
}

LFFT_INLINE void transpose_4x4(vec *v, vec a, vec b, vec c, vec d) {
    const vec ab = vzip2q_f32(a, b);
    const vec cd = vzip2q_f32(c, d);
    transpose_4x2(v, a, b, c, d);
    v[2] = firsts(ab, cd);
    v[3] = seconds(ab, cd);
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    const real *a = row_at(rows, pitch, 0, at);
    const real *b = row_at(rows, pitch, 1, at);
    const real *c = row_at(rows, pitch, 2, at);
    const real *d = row_at(rows, pitch, 3, at);
    if (width == 4) {
        transpose_4x4(v, vec_load(a), vec_load(b), vec_load(c), vec_load(d));
    } else {
        transpose_4x2(v, load_two(a), load_two(b), load_two(c), load_two(d));
    }
}

LFFT_INLINE void store_two_twos(vec v, real *low, real *high) {
    vst1_f32(low, vget_low_f32(v));
    vst1_f32(high, vget_high_f32(v));
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    if (width == 2) {
        store_two_twos(vzip1q_f32(v[0], v[1]), row_at(rows, pitch, 0, at),
                       row_at(rows, pitch, 1, at));
        store_two_twos(vzip2q_f32(v[0], v[1]), row_at(rows, pitch, 2, at),
                       row_at(rows, pitch, 3, at));
        return;
    }
    vec t[4];
    transpose_4x4(t, v[0], v[1], v[2], v[3]);
    vec_store(row_at(rows, pitch, 0, at), t[0]);
    vec_store(row_at(rows, pitch, 1, at), t[1]);
    vec_store(row_at(rows, pitch, 2, at), t[2]);
    vec_store(row_at(rows, pitch, 3, at), t[3]);
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    load_two_rows(v, width, rows, pitch, 2 * at);
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    store_two_rows(v, width, rows, pitch, 2 * at);
}

#endif
