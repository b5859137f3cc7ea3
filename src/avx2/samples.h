/* AVX2: the vocabulary of frames/vocabulary.h. */
#ifndef LFFT_AVX2_SAMPLES_H
#define LFFT_AVX2_SAMPLES_H

#include <sleef.h>
#include <string.h>

#if LFFT_PRECISION == 32

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadu_si64(p)));
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    return _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadu_si64(p)));
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128((const void *)p)));
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return vec_load((const real *)p);
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    v = vec_add(v, _mm256_permute2f128_ps(v, v, 1));
    return vec_add(v, _mm256_permute_ps(v, 0x4e));
}

typedef __m256i words;

LFFT_INLINE void words_load_rows(words *w, const char *rows, ptrdiff_t pitch) {
    /* Two bases and three offsets reach all the rows; left alone, GCC computes each address. */
    const char *high = rows + 4 * pitch;
    ptrdiff_t by3 = 3 * pitch;
    __asm__("" : "+r"(high));
    __asm__("" : "+r"(by3));
    vec v[4];
    transpose_4x4(v, load_halves(rows, high), load_halves(rows + pitch, high + pitch),
                  load_halves(rows + 2 * pitch, high + 2 * pitch),
                  load_halves(rows + by3, high + by3));
    w[0] = _mm256_castps_si256(v[0]);
    w[1] = _mm256_castps_si256(v[1]);
    w[2] = _mm256_castps_si256(v[2]);
    w[3] = _mm256_castps_si256(v[3]);
}

LFFT_INLINE void words_load_adjacent(words *w, const char *p, int bytes) {
    if (bytes == 2) {
        w[0] = _mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)p));
    } else if (bytes == 4) {
        w[0] = _mm256_loadu_si256((const void *)p);
    } else {
        vec v[2];
        vec_load_unzipped(v, (const real *)p);
        w[0] = _mm256_castps_si256(v[0]);
        w[1] = _mm256_castps_si256(v[1]);
    }
}

LFFT_INLINE vec words_as_reals(words w) {
    return _mm256_castsi256_ps(w);
}

/* Byte `from` of each word at byte `to`, among zeros. */
LFFT_INLINE words move_byte(words w, int from, int to) {
    const unsigned first = (0x80808080U & ~(0xffU << 8 * to)) | (unsigned)from << 8 * to;
    const unsigned step = 4U << 8 * to;
    const __m128i picks = _mm_setr_epi32((int)first, (int)(first + step), (int)(first + 2 * step),
                                         (int)(first + 3 * step));
    return _mm256_shuffle_epi8(w, _mm256_set_m128i(picks, picks));
}

/* A mask is preferred to a shift or shuffle, as any vector port can apply it. */
LFFT_INLINE vec words_signed(words w, int at, int bytes) {
    const int low_bits = 32 - 8 * bytes;
    return _mm256_cvtepi32_ps(at == 0 ? _mm256_slli_epi32(w, low_bits)
                              : at + bytes == 4
                                  ? _mm256_and_si256(w, _mm256_set1_epi32(-(1 << low_bits)))
                                  : move_byte(w, at, 3));
}

LFFT_INLINE vec words_unsigned_byte(words w, int at) {
    return _mm256_cvtepi32_ps(at == 0   ? _mm256_and_si256(w, _mm256_set1_epi32(0xff))
                              : at == 3 ? _mm256_srli_epi32(w, 24)
                                        : move_byte(w, at, 0));
}

LFFT_INLINE vec vec_max(vec a, vec b) {
    return _mm256_max_ps(a, b);
}

LFFT_INLINE vec vec_load_doubled(const real *p, bool odd) {
    return odd ? load_odd_lanes(p) : load_even_lanes(p);
}

LFFT_INLINE vec vec_mix(vec a, vec b, int part) {
    return part == 0 ? _mm256_shuffle_ps(a, b, 0x88) : _mm256_shuffle_ps(a, b, 0xdd);
}

LFFT_INLINE void vec_unmix(vec *v, vec low, vec high) {
    v[0] = VEC_SHUFFLE(low, high, 0, 2, 4, 6);
    v[1] = VEC_SHUFFLE(low, high, 1, 3, 5, 7);
}

LFFT_INLINE unsigned vec_finite_lanes(vec v) {
    const vec exponent = _mm256_castsi256_ps(_mm256_set1_epi32(0x7f800000));
    return (unsigned)_mm256_movemask_ps(
        _mm256_cmp_ps(_mm256_and_ps(v, exponent), exponent, _CMP_NEQ_OQ));
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    const __m256i bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    const __m256i kept = _mm256_and_si256(_mm256_set1_epi32((int)lanes), bits);
    return _mm256_and_ps(v, _mm256_castsi256_ps(_mm256_cmpeq_epi32(kept, bits)));
}

LFFT_INLINE vec vec_log10(vec v) {
    return Sleef_log10f8_u10avx2(v);
}

#else

/* GCC 11's _mm_loadu_si32 fills the wrong lane. */
LFFT_INLINE __m128i load_four_bytes(const char *p) {
    int bytes;
    memcpy(&bytes, p, sizeof bytes);
    return _mm_cvtsi32_si128(bytes);
}

LFFT_INLINE vec vec_from_uint8(const char *p) {
    return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(load_four_bytes(p)));
}

LFFT_INLINE vec vec_from_int8(const char *p) {
    return _mm256_cvtepi32_pd(_mm_cvtepi8_epi32(load_four_bytes(p)));
}

LFFT_INLINE vec vec_from_int16(const char *p) {
    return _mm256_cvtepi32_pd(_mm_cvtepi16_epi32(_mm_loadu_si64(p)));
}

LFFT_INLINE vec vec_from_floats(const char *p) {
    return _mm256_cvtps_pd(_mm_loadu_ps((const float *)p));
}

LFFT_INLINE void vec_unzip_floats(vec *v, const char *p) {
    const __m128 a = _mm_loadu_ps((const float *)p), b = _mm_loadu_ps((const float *)p + 4);
    v[0] = _mm256_cvtps_pd(_mm_shuffle_ps(a, b, 0x88));
    v[1] = _mm256_cvtps_pd(_mm_shuffle_ps(a, b, 0xdd));
}

LFFT_INLINE vec vec_sum_pairs(vec v) {
    return vec_add(v, _mm256_permute2f128_pd(v, v, 1));
}

LFFT_INLINE vec vec_max(vec a, vec b) {
    return _mm256_max_pd(a, b);
}

LFFT_INLINE vec vec_keep_lanes(vec v, unsigned lanes) {
    const __m256i bits = _mm256_setr_epi64x(1, 2, 4, 8);
    const __m256i kept = _mm256_and_si256(_mm256_set1_epi64x(lanes), bits);
    return _mm256_and_pd(v, _mm256_castsi256_pd(_mm256_cmpeq_epi64(kept, bits)));
}

LFFT_INLINE vec vec_log10(vec v) {
    return Sleef_log10d4_u10avx2(v);
}

#endif

#endif
