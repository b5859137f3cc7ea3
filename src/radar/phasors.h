/* Complex doubles, one at a time. */
#ifndef LFFT_RADAR_PHASORS_H
#define LFFT_RADAR_PHASORS_H

#include "algorithm/roots.h"
#include "layout/layout.h"

#include <math.h>
#include <sleef.h>

static inline lfft_root lfft_times(lfft_root a, lfft_root b) {
    return (lfft_root){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline void lfft_add_product(lfft_root *sum, lfft_root a, lfft_root b) {
    const lfft_root product = lfft_times(a, b);
    *sum = (lfft_root){sum->re + product.re, sum->im + product.im};
}

static inline double lfft_power_of(lfft_root a) {
    return a.re * a.re + a.im * a.im;
}

static inline double lfft_decibels(double power) {
    return power == 0 ? -INFINITY : 10 * Sleef_log10d1_u10purec(power);
}

/* exp(j pi x) for each x, with the same bits on every vector back end. */
static inline void lfft_phasors(const lfft_backend *backend, lfft_root *phasors,
                                const double *half_turns, size_t count) {
    enum { AT_ONCE = 8 };
    for (size_t first = 0; first < count; first += AT_ONCE) {
        const size_t used = lfft_least(AT_ONCE, count - first);
        double angles[AT_ONCE] = {0}, pairs[2 * AT_ONCE];
        for (size_t i = 0; i < used; i++) {
            angles[i] = half_turns[first + i];
        }
        backend->cos_sin_pi(pairs, angles, (int)used);
        for (size_t i = 0; i < used; i++) {
            phasors[first + i] = (lfft_root){pairs[2 * i], pairs[2 * i + 1]};
        }
    }
}

#endif
