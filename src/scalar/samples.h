/* Plain C: the vocabulary of frames/vocabulary.h. */
#ifndef LFFT_SCALAR_SAMPLES_H
#define LFFT_SCALAR_SAMPLES_H

#include <math.h>
#include <sleef.h>
#include <stdint.h>

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return (vec){((const uint8_t *)p)[0], ((const uint8_t *)p)[1]};
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    return (vec){((const int8_t *)p)[0], ((const int8_t *)p)[1]};
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return (vec){((const int16_t *)p)[0], ((const int16_t *)p)[1]};
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return (vec){((const float *)p)[0], ((const float *)p)[1]};
}

LFFT_INLINE void vec_unzip_floats(vec *v, const char *p) {
    const float *x = (const float *)p;
    v[0] = (vec){x[0], x[2]};
    v[1] = (vec){x[1], x[3]};
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    return v;
}

LFFT_INLINE vec vec_max(vec a, vec b) {
    return (vec){a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]};
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    return (vec){lanes & 1U ? v[0] : 0, lanes & 2U ? v[1] : 0};
}

#if LFFT_PRECISION == 32

/* Where each lane's word lies. Its fields are read from there, so byte order plays no part. */
typedef struct {
    const char *first, *second;
} words;

LFFT_INLINE void words_load_rows(words *w, const char *rows, ptrdiff_t pitch) {
#pragma GCC unroll 4
    for (ptrdiff_t i = 0; i < 4; i++) {
        w[i] = (words){rows + 4 * i, rows + pitch + 4 * i};
    }
}

LFFT_INLINE void words_load_adjacent(words *w, const char *p, int bytes) {
    w[0] = (words){p, p + bytes};
    if (bytes == 8) {
        w[1] = (words){p + 4, p + 12};
    }
}

LFFT_INLINE vec words_as_reals(words w) {
    return (vec){*(const real *)w.first, *(const real *)w.second};
}

LFFT_INLINE real signed_field(const char *p, int bytes) {
    return bytes == 1 ? (real)(*(const int8_t *)p * (1 << 24))
                      : (real)(*(const int16_t *)p * (1 << 16));
}

LFFT_INLINE vec words_signed(words w, int at, int bytes) {
    return (vec){signed_field(w.first + at, bytes), signed_field(w.second + at, bytes)};
}

LFFT_INLINE vec words_unsigned_byte(words w, int at) {
    return (vec){(uint8_t)w.first[at], (uint8_t)w.second[at]};
}

LFFT_INLINE vec vec_load_doubled(const real *p, bool odd) {
    return vec_splat(p[odd]);
}

LFFT_INLINE vec vec_mix(vec a, vec b, int part) {
    return (vec){a[part], b[part]};
}

LFFT_INLINE void vec_unmix(vec *v, vec low, vec high) {
    v[0] = vec_mix(low, high, 0);
    v[1] = vec_mix(low, high, 1);
}

LFFT_INLINE unsigned vec_finite_lanes(vec v) {
    return (isfinite(v[0]) ? 1U : 0U) | (isfinite(v[1]) ? 2U : 0U);
}

LFFT_INLINE vec vec_log10(vec v) {
    return (vec){Sleef_log10f1_u10purec(v[0]), Sleef_log10f1_u10purec(v[1])};
}

#else

LFFT_INLINE vec vec_log10(vec v) {
    return (vec){Sleef_log10d1_u10purec(v[0]), Sleef_log10d1_u10purec(v[1])};
}

#endif

#endif
