/* What the fused kernels do with their samples and their bins. */
#ifndef LFFT_FRAMES_ENDS_H
#define LFFT_FRAMES_ENDS_H

#include "frames/steps.h"
#include "kernels/addressing.h"

#if LFFT_PRECISION == 32

/* Sample `port` of a vector of networks. */
LFFT_INLINE vec vec_load_windowed(const void *from, const real *window, int port,
                                  const lfft_stretch *stretch, lfft_sample_type type,
                                  const real *weight) {
    const vec v = vec_mul(widen(from, vec_splat(stretch->zero_level), type),
                          vec_load_doubled(window + port / 2 * VEC_LANES, port % 2));
    return weight != NULL ? vec_mul(v, vec_splat(*weight)) : v;
}

/* Adds the power of two vectors of bins to one of sums, in the order that is cheapest. */
LFFT_INLINE void vec_store_paired_power(const vec *bins, real *p) {
    const vec parts[] = {vec_mix(bins[0], bins[1], 0), vec_mix(bins[0], bins[1], 1)};
    vec_store_added_power(parts, p);
}

/* Puts such sums in order, for `count` bins of `width` columns whose partners lie `apart`. */
LFFT_INLINE void unpair_power(real *to, const real *sums, size_t count, size_t width,
                              size_t apart) {
    const size_t run = apart * width;
    for (const real *end = sums + count * width; sums < end; to += 2 * run) {
        for (size_t i = 0; i < run; i += VEC_LANES, sums += 2 * VEC_LANES) {
            vec power[2];
            vec_unmix(power, vec_load(sums), vec_load(sums + VEC_LANES));
            vec_store(to + i, power[0]);
            vec_store(to + run + i, power[1]);
        }
    }
}

#endif

#endif
