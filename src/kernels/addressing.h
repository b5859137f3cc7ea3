/* What the generated kernels need beyond the vocabulary: chiefly addresses, in forms that the
 * compiler cannot undo. */
#ifndef LFFT_KERNELS_ADDRESSING_H
#define LFFT_KERNELS_ADDRESSING_H

#include "kernels/depth_first.h"
#include "kernels/instance.h"

/* Hides where a pointer came from. Through it the compiler can neither forward a spill to its
 * reload nor hoist constants out of the loop, either of which would undo the generator's fit. */
LFFT_INLINE char *opaque(const void *pointer) {
    __asm__ volatile("" : "+r"(pointer));
    return (char *)pointer;
}

LFFT_INLINE ptrdiff_t opaque_distance(ptrdiff_t distance) {
    __asm__ volatile("" : "+r"(distance));
    return distance;
}

/* The variable's value, as one that the compiler has not met. It would otherwise work out a
 * multiple that two addresses share, where each could scale its own index for nothing. Arm's
 * addresses cannot, so there the multiples are best shared. */
#ifdef __x86_64__
#define anew(distance)                                                                             \
    __extension__({                                                                                \
        __asm__ volatile("" : "+r"(distance));                                                     \
        distance;                                                                                  \
    })
#else
#define anew(distance) (distance)
#endif

/* A taken jump to the next instruction. AMD cores return to their cache of decoded instructions
 * only at a taken branch, so without these one miss leaves the rest of a long kernel to the
 * decoder. */
LFFT_INLINE void waypoint(void) {
#ifdef __x86_64__
    __asm__ volatile("jmp 1f\n1:");
#endif
}

/* The odd multiples of a column pitch. With scaled indexing they reach eight samples from one base;
 * left alone, a compiler keeps all 128 offsets on the stack. */
typedef struct {
    ptrdiff_t by1, by3, by5, by7;
} pitch_multiples;

LFFT_INLINE pitch_multiples multiples_of(ptrdiff_t pitch) {
    const ptrdiff_t by1 = opaque_distance(pitch);
    const ptrdiff_t by3 = opaque_distance(3 * by1);
    const ptrdiff_t by5 = opaque_distance(5 * by1);
    const ptrdiff_t by7 = opaque_distance(by3 + 4 * by1);
    return (pitch_multiples){opaque_distance(by1), by3, by5, by7};
}

LFFT_INLINE void prefetch(const char *line) {
    __builtin_prefetch(line);
}

/* Into the second-level cache, for a line that the first would not keep until its turn. */
LFFT_INLINE void prefetch_far(const char *line) {
    __builtin_prefetch(line, 0, 2);
}

LFFT_INLINE const lfft_round *rounds_end(const lfft_pass *pass, const lfft_block *block) {
    return pass->rounds + (((block->count - 1) >> pass->group_bits) + 1) * pass->round_count;
}

LFFT_INLINE real scale_of(const lfft_pass *pass) {
#if LFFT_PRECISION == 32
    return pass->scale.f32;
#else
    return pass->scale.f64;
#endif
}

/* Adds re^2 + im^2 to the vector at p. */
LFFT_INLINE void vec_store_added_power(const vec *parts, real *p) {
    vec_store(p, vec_fmadd(parts[0], parts[0], vec_fmadd(parts[1], parts[1], vec_load(p))));
}

/* As vec_twiddle_lanes, with a vector of the twiddles' re at w, and then one of their im. */
#define vec_twiddle_spread(v, w)                                                                   \
    vec_fmaddsub(v, vec_load(w), vec_swap(v) * vec_load((w) + VEC_LANES))

/* Multiplies split parts by w, rounding as vec_twiddle does. */
LFFT_INLINE void vec_twiddle_parts(vec *product, vec re, vec im, const real *w) {
    const vec w_re = vec_splat(w[0]);
    const vec w_im = vec_splat(w[1]);
    product[0] = vec_fmsub(re, w_re, vec_mul(im, w_im));
    product[1] = vec_fmadd(im, w_re, vec_mul(re, w_im));
}

#endif
