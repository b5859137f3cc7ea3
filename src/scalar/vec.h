/* The vocabulary of kernels/instance.h without intrinsics, for any CPU. A vector is two reals,
 * which the compiler handles with whatever instructions every CPU of the family has.
 *
 * It rounds a multiply-add twice, as an exact one is a library call on CPUs without FMA, so its
 * last bits differ from those of the other back ends. */
#ifndef LFFT_SCALAR_VEC_H
#define LFFT_SCALAR_VEC_H

typedef real vec __attribute__((vector_size(2 * sizeof(real))));

enum { VEC_LANES = 2, VEC_REAL_PIECE = 2, VEC_PAIR_PIECE = 2 };

LFFT_INLINE vec vec_splat(real x) {
    return (vec){x, x};
}

LFFT_INLINE vec vec_zero(void) {
    return vec_splat(0);
}

LFFT_INLINE vec vec_load(const real *p) {
    return (vec){p[0], p[1]};
}

LFFT_INLINE void vec_store(real *p, vec v) {
    p[0] = v[0];
    p[1] = v[1];
}

LFFT_INLINE vec vec_load_first(const real *p, int n) {
    return (vec){p[0], n == 2 ? p[1] : 0};
}

LFFT_INLINE void vec_store_first(real *p, vec v, int n) {
    p[0] = v[0];
    if (n == 2) {
        p[1] = v[1];
    }
}

LFFT_INLINE void vec_stream(real *p, vec v) {
    vec_store(p, v);
}

LFFT_INLINE void vec_stream_fence(void) {}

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
    return a * b + c;
}

LFFT_INLINE vec vec_fnmadd(vec a, vec b, vec c) {
    return c - a * b;
}

LFFT_INLINE vec vec_fmsub(vec a, vec b, vec c) {
    return a * b - c;
}

LFFT_INLINE vec vec_fmaddsub(vec a, vec b, vec c) {
    return a * b + (vec){-c[0], c[1]};
}

LFFT_INLINE vec vec_reverse(vec v) {
    return v;
}

LFFT_INLINE vec vec_reverse_after(vec v, vec before) {
    (void)before;
    return v;
}

LFFT_INLINE vec vec_flip(vec v) {
    return (vec){v[1], v[0]};
}

LFFT_INLINE vec vec_swap(vec v) {
    return (vec){v[1], v[0]};
}

LFFT_INLINE vec vec_twiddle(vec v, const real *w) {
    return (vec){v[0] * w[0] - v[1] * w[1], v[1] * w[0] + v[0] * w[1]};
}

LFFT_INLINE vec vec_twiddle_lanes(vec v, const real *w) {
    return vec_twiddle(v, w);
}

LFFT_INLINE void vec_load_real_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    for (int i = 0; i < width; i++) {
        v[i] = (vec){*row_at(rows, pitch, 0, at + i), *row_at(rows, pitch, 1, at + i)};
    }
}

LFFT_INLINE void vec_store_real_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    for (int i = 0; i < width; i++) {
        *row_at(rows, pitch, 0, at + i) = v[i][0];
        *row_at(rows, pitch, 1, at + i) = v[i][1];
    }
}

LFFT_INLINE void vec_load_unzipped(vec *v, const real *p) {
    vec_load_real_rows(v, 2, (const char *)p, sizeof(vec), 0);
}

LFFT_INLINE void vec_store_zipped(const vec *v, real *p) {
    vec_store_real_rows(v, 2, (char *)p, sizeof(vec), 0);
}

LFFT_INLINE void vec_load_pair_rows(vec *v, int width, const char *rows, ptrdiff_t pitch,
                                    ptrdiff_t at) {
    for (int i = 0; i < width; i++) {
        v[i] = vec_load(row_at(rows, pitch, 0, 2 * (at + i)));
    }
}

LFFT_INLINE void vec_store_pair_rows(const vec *v, int width, char *rows, ptrdiff_t pitch,
                                     ptrdiff_t at) {
    for (int i = 0; i < width; i++) {
        vec_store(row_at(rows, pitch, 0, 2 * (at + i)), v[i]);
    }
}

#endif
