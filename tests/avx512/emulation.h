/* With LFFT_EMULATE_AVX512 this comes before each source of the AVX-512 back end, so that its logic
 * runs on an AVX2 CPU. SIMDe supplies most intrinsics; here are those that its 0.7.4 lacks. */
#ifndef LFFT_TESTS_AVX512_EMULATION_H
#define LFFT_TESTS_AVX512_EMULATION_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include <math.h>
#include <sleef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* With SIMDe inlined into them, the generated kernels take many minutes to compile. */
#define LFFT_INLINE static __attribute__((noinline, unused))

typedef union {
    __m512 ps;
    __m512d pd;
    __m512i si;
    __m256 ps_half[2];
    __m256d pd_half[2];
    __m256i si_half[2];
} emulated;

/* Like the real instructions, it touches no memory outside the mask. */
static inline void copy_masked(void *to, const void *from, unsigned mask, size_t bytes) {
    for (size_t at = 0; mask != 0; mask >>= 1, at += bytes) {
        if (mask & 1) {
            memcpy((char *)to + at, (const char *)from + at, bytes);
        }
    }
}

static inline emulated load_masked(unsigned mask, const void *p, size_t bytes) {
    emulated v = {0};
    copy_masked(&v, p, mask, bytes);
    return v;
}

/* The real instruction faults at an unaligned address. */
static inline void stream(void *p, emulated v) {
    if ((uintptr_t)p % sizeof v != 0) {
        abort();
    }
    memcpy(p, &v, sizeof v);
}

static inline __mmask16 classify(__m512 v, int classes) {
    enum { NAN_OR_INFINITY = 0x99 };
    if (classes != NAN_OR_INFINITY) {
        abort();
    }
    unsigned mask = 0;
    for (int lane = 0; lane < 16; lane++) {
        mask |= (unsigned)!isfinite(v[lane]) << lane;
    }
    return (__mmask16)mask;
}

#define HALF(type, v, half) ((emulated){.type = (v)}.type##_half[half])
#define JOIN(type, low, high) ((emulated){.type##_half = {low, high}}.type)

#define FMADDSUB(type, a, b, c, half)                                                              \
    _mm256_fmaddsub_##type(HALF(type, a, half), HALF(type, b, half), HALF(type, c, half))

/* NOLINTBEGIN(bugprone-reserved-identifier): they stand in for the compiler's own. */
#undef _mm512_permute_ps
#define _mm512_permute_ps(v, order)                                                                \
    JOIN(ps, _mm256_permute_ps(HALF(ps, v, 0), order), _mm256_permute_ps(HALF(ps, v, 1), order))
#undef _mm512_permute_pd
#define _mm512_permute_pd(v, order)                                                                \
    JOIN(pd, _mm256_permute_pd(HALF(pd, v, 0), (order) % 16),                                      \
         _mm256_permute_pd(HALF(pd, v, 1), (order) / 16))
#undef _mm512_fmaddsub_ps
#define _mm512_fmaddsub_ps(a, b, c) JOIN(ps, FMADDSUB(ps, a, b, c, 0), FMADDSUB(ps, a, b, c, 1))
#undef _mm512_fmaddsub_pd
#define _mm512_fmaddsub_pd(a, b, c) JOIN(pd, FMADDSUB(pd, a, b, c, 0), FMADDSUB(pd, a, b, c, 1))
#undef _mm512_cvtepi32_ps
#define _mm512_cvtepi32_ps(v)                                                                      \
    JOIN(ps, _mm256_cvtepi32_ps(HALF(si, v, 0)), _mm256_cvtepi32_ps(HALF(si, v, 1)))
#undef _mm512_cvtepu16_epi32
#define _mm512_cvtepu16_epi32(v)                                                                   \
    JOIN(si, _mm256_cvtepu16_epi32(_mm256_castsi256_si128(v)),                                     \
         _mm256_cvtepu16_epi32(_mm256_extracti128_si256(v, 1)))
#undef _mm512_extractf32x8_ps
#define _mm512_extractf32x8_ps(v, half) HALF(ps, v, half)
#undef _mm512_shuffle_f32x4
#define _mm512_shuffle_f32x4 simde_mm512_shuffle_f32x4
#undef _mm512_mask_shuffle_f32x4
#define _mm512_mask_shuffle_f32x4 simde_mm512_mask_shuffle_f32x4
#undef _mm512_fpclass_ps_mask
#define _mm512_fpclass_ps_mask classify
#undef _mm512_maskz_loadu_ps
#define _mm512_maskz_loadu_ps(mask, p) load_masked(mask, p, sizeof(float)).ps
#undef _mm512_maskz_loadu_pd
#define _mm512_maskz_loadu_pd(mask, p) load_masked(mask, p, sizeof(double)).pd
#undef _mm512_mask_storeu_ps
#define _mm512_mask_storeu_ps(p, mask, v)                                                          \
    copy_masked(p, &(emulated){.ps = (v)}, mask, sizeof(float))
#undef _mm512_mask_storeu_pd
#define _mm512_mask_storeu_pd(p, mask, v)                                                          \
    copy_masked(p, &(emulated){.pd = (v)}, mask, sizeof(double))
#undef _mm512_stream_ps
#define _mm512_stream_ps(p, v) stream(p, (emulated){.ps = (v)})
#undef _mm512_stream_pd
#define _mm512_stream_pd(p, v) stream(p, (emulated){.pd = (v)})
/* NOLINTEND(bugprone-reserved-identifier) */

#define Sleef_log10f16_u10avx512f(v)                                                               \
    JOIN(ps, Sleef_log10f8_u10avx2(HALF(ps, v, 0)), Sleef_log10f8_u10avx2(HALF(ps, v, 1)))

#endif
