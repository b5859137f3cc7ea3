/* This folder's sources, and the generated kernels, are templates. The build compiles each once for
 * every back end and precision, with LFFT_BACKEND and LFFT_PRECISION (32 or 64) defined and the
 * back end's folder on the include path.
 *
 * A back end's vec.h supplies this vocabulary. A vector holds VEC_LANES reals, each from its own
 * signal, or half as many (re, im) pairs. No address needs more than a real's alignment.
 *
 *   vec_zero(), vec_splat(x)
 *   vec_load(p), vec_store(p, v)
 *   vec_load_first(p, n)            n reals, 0 < n <= VEC_LANES, then zeros; nothing more is read
 *   vec_store_first(p, v, n)
 *   vec_stream(p, v)                a store that bypasses the cache; p is aligned to the vector
 *   vec_stream_fence()              orders such stores before later ones
 *   vec_add, vec_sub, vec_mul
 *   vec_fmadd(a, b, c)              a*b + c, rounded once; vec_fnmadd: c - a*b; vec_fmsub: a*b - c
 *   vec_fmadd_rest(a, b, c, rows)   fmadd, but just c in the first pair of each of `rows` rows;
 *                                   not needed where a vector is one pair
 *   vec_fmaddsub(a, b, c)           fmsub in each re, and fmadd in each im
 *   vec_reverse(v)                  the pairs in the opposite order
 *   vec_reverse_after(v, before)    the first pair of v, then the others of `before` in that order
 *   vec_flip(v)                     the reals in the opposite order
 *   vec_swap(v)                     re and im exchanged in each pair
 *   vec_twiddle(v, w)               each pair times (w[0], w[1]), rounded as
 *                                   (fmsub(re, w[0], im*w[1]), fmadd(im, w[0], re*w[1]))
 *   vec_twiddle_lanes(v, w)         likewise, pair p times (w[2p], w[2p + 1]); one more real may
 *                                   be read
 *   vec_load_unzipped(v, p)         VEC_LANES pairs: their re in v[0], and their im in v[1]
 *   vec_store_zipped(v, p)
 *   vec_load_real_rows(v, width, rows, pitch, at)
 *                                   a transpose: lane r of v[i] is real at + i of the row that
 *                                   starts at rows + r * pitch bytes, for i below width, which is a
 *                                   constant power of two from 2 to VEC_REAL_PIECE
 *   vec_load_pair_rows(...)         likewise for pairs, from 16 bytes to VEC_PAIR_PIECE pairs
 *   vec_store_real_rows(...), vec_store_pair_rows(...)
 *   vec_load_three_rows(...), vec_store_three_rows(...)
 *                                   only where a vector is four pairs of floats: as for pairs, with
 *                                   no fourth row. A load takes two pairs, and a store four
 *
 * The kernels for few signals are compiled against a vec.h of 128 bits, which may be another. It
 * needs only the loads, stores and arithmetic down to vec_twiddle, and in single precision
 * these, which a vector of eight such pairs, or of two in double, has too:
 *
 *   vec_load_low(p)                 half a vector; the high half is left unspecified
 *   vec_load_high(low, p)           that, with its high half from p
 *   vec_store_low(p, v), vec_store_high(p, v) */
#ifndef LFFT_KERNELS_INSTANCE_H
#define LFFT_KERNELS_INSTANCE_H

#include <stddef.h>
#include <stdint.h>

#if LFFT_PRECISION == 32
typedef float real;
typedef uint32_t real_bits;
#else
typedef double real;
typedef uint64_t real_bits;
#endif

/* Without optimisation no constant prunes a branch, and so inlining would multiply the code. */
#ifdef __OPTIMIZE__
#define LFFT_INLINE static inline __attribute__((always_inline))
#else
#define LFFT_INLINE static inline
#endif

/* INSTANCE(name) is lfft_name_avx2_f32, for example. */
#define INSTANCE_PASTE(name, backend, precision) lfft_##name##_##backend##_f##precision
#define INSTANCE_EXPAND(name, backend, precision) INSTANCE_PASTE(name, backend, precision)
#define INSTANCE(name) INSTANCE_EXPAND(name, LFFT_BACKEND, LFFT_PRECISION)

/* Real `at` of row `row`. Hiding the row's start makes the compiler keep it in a register, and not
 * work it out again for every piece. */
LFFT_INLINE real *row_at(const char *rows, ptrdiff_t pitch, int row, ptrdiff_t at) {
    const char *start = rows + row * pitch;
    __asm__("" : "+r"(start));
    return (real *)start + at;
}

/* These pick reals, or 8-byte words, of a followed by b. The compiler finds the instruction. */
#define VEC_OF(type) type __attribute__((vector_size(sizeof(vec))))
#ifdef __clang__
#define VEC_SHUFFLE_REALS __builtin_shufflevector
#define VEC_SHUFFLE(a, b, ...)                                                                     \
    (vec) __builtin_shufflevector((VEC_OF(double))(a), (VEC_OF(double))(b), __VA_ARGS__)
#else
#define VEC_SHUFFLE_REALS(a, b, ...) __builtin_shuffle(a, b, (VEC_OF(real_bits)){__VA_ARGS__})
#define VEC_SHUFFLE(a, b, ...)                                                                     \
    (vec) __builtin_shuffle((VEC_OF(double))(a), (VEC_OF(double))(b),                              \
                            (VEC_OF(long long)){__VA_ARGS__})
#endif

#include "vec.h"

#endif
