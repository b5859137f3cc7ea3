/* AVX-512: the vocabulary of frames/vocabulary.h. */
#ifndef LFFT_AVX512_SAMPLES_H
#define LFFT_AVX512_SAMPLES_H

#include <sleef.h>

#if LFFT_PRECISION == 32

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return _mm512_cvtepi32_ps(_mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)p)));
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    return _mm512_cvtepi32_ps(_mm512_cvtepi8_epi32(_mm_loadu_si128((const void *)p)));
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return _mm512_cvtepi32_ps(_mm512_cvtepi16_epi32(_mm256_loadu_si256((const void *)p)));
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return vec_load((const real *)p);
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    v = vec_add(v, _mm512_shuffle_f32x4(v, v, 0x4e));
    v = vec_add(v, _mm512_shuffle_f32x4(v, v, 0xb1));
    return vec_add(v, _mm512_permute_ps(v, 0x4e));
}

typedef vec words;

LFFT_INLINE void words_load_rows(words *w, const char *rows, ptrdiff_t pitch) {
    vec_load_real_rows(w, 4, rows, pitch, 0);
}

LFFT_INLINE void words_load_adjacent(words *w, const char *p, int bytes) {
    if (bytes == 2) {
        w[0] = _mm512_castsi512_ps(_mm512_cvtepu16_epi32(_mm256_loadu_si256((const void *)p)));
    } else if (bytes == 4) {
        w[0] = vec_load((const real *)p);
    } else {
        vec_load_unzipped(w, (const real *)p);
    }
}

LFFT_INLINE vec words_as_reals(words w) {
    return w;
}

/* Byte `from` of each word at byte `to`, among zeros. */
LFFT_INLINE __m512i move_byte(__m512i w, int from, int to) {
    const int first = from << 8 * to;
    const int step = 4 << 8 * to;
    const __m512i picks =
        _mm512_set4_epi32(first + 3 * step, first + 2 * step, first + step, first);
    return _mm512_maskz_shuffle_epi8(0x1111111111111111U << to, w, picks);
}

/* One instruction isolates any field. Only those in mid-word need the busy shuffle port. */
LFFT_INLINE vec words_signed(words w, int at, int bytes) {
    const __m512i bits = _mm512_castps_si512(w);
    const int low_bits = 32 - 8 * bytes;
    if (at + bytes == 4) {
        return _mm512_cvtepi32_ps(_mm512_and_si512(bits, _mm512_set1_epi32(-(1 << low_bits))));
    }
    return _mm512_cvtepi32_ps(at == 0 ? _mm512_slli_epi32(bits, low_bits) : move_byte(bits, at, 3));
}

LFFT_INLINE vec words_unsigned_byte(words w, int at) {
    const __m512i bits = _mm512_castps_si512(w);
    if (at == 0) {
        return _mm512_cvtepi32_ps(_mm512_and_si512(bits, _mm512_set1_epi32(0xff)));
    }
    return _mm512_cvtepi32_ps(at == 3 ? _mm512_srli_epi32(bits, 24) : move_byte(bits, at, 0));
}

LFFT_INLINE vec vec_max(vec a, vec b) {
    return _mm512_max_ps(a, b);
}

LFFT_INLINE vec vec_load_doubled(const real *p, bool odd) {
    return odd ? load_odd_lanes(p) : load_even_lanes(p);
}

LFFT_INLINE vec vec_mix(vec a, vec b, int part) {
    return part == 0 ? _mm512_shuffle_ps(a, b, 0x88) : _mm512_shuffle_ps(a, b, 0xdd);
}

LFFT_INLINE void vec_unmix(vec *v, vec low, vec high) {
    v[0] = VEC_SHUFFLE(low, high, 0, 2, 4, 6, 8, 10, 12, 14);
    v[1] = VEC_SHUFFLE(low, high, 1, 3, 5, 7, 9, 11, 13, 15);
}

LFFT_INLINE unsigned vec_finite_lanes(vec v) {
    enum { NAN_OR_INFINITY = 0x99 };
    return _mm512_fpclass_ps_mask(v, NAN_OR_INFINITY) ^ 0xffffU;
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    return _mm512_maskz_mov_ps((__mmask16)lanes, v);
}

LFFT_INLINE vec vec_log10(vec v) {
    return Sleef_log10f16_u10avx512f(v);
}

#else

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return _mm512_cvtepi64_pd(_mm512_cvtepu8_epi64(_mm_loadu_si64(p)));
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    return _mm512_cvtepi64_pd(_mm512_cvtepi8_epi64(_mm_loadu_si64(p)));
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return _mm512_cvtepi64_pd(_mm512_cvtepi16_epi64(_mm_loadu_si128((const void *)p)));
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return _mm512_cvtps_pd(_mm256_loadu_ps((const float *)p));
}

LFFT_INLINE void vec_unzip_floats(vec *v, const char *p) {
    const vec low = vec_from_floats(p), high = vec_from_floats(p + sizeof(vec) / 2);
    v[0] = VEC_SHUFFLE_REALS(low, high, 0, 2, 4, 6, 8, 10, 12, 14);
    v[1] = VEC_SHUFFLE_REALS(low, high, 1, 3, 5, 7, 9, 11, 13, 15);
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    v = vec_add(v, _mm512_shuffle_f64x2(v, v, 0x4e));
    return vec_add(v, _mm512_shuffle_f64x2(v, v, 0xb1));
}

LFFT_INLINE vec vec_max(vec a, vec b) {
    return _mm512_max_pd(a, b);
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    return _mm512_maskz_mov_pd((__mmask8)lanes, v);
}

LFFT_INLINE vec vec_log10(vec v) {
    return Sleef_log10d8_u10avx512f(v);
}

#endif

#endif
