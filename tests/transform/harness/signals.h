/* A batch's values apart from any layout. Doubles hold floats exactly, so one type serves both. */
#ifndef LFFT_TESTS_TRANSFORM_SIGNALS_H
#define LFFT_TESTS_TRANSFORM_SIGNALS_H

#include "transform/harness/specs.h"

typedef struct {
    size_t count;
    size_t width;   /* scalars in a signal; complex ones are (re, im) pairs */
    double *values; /* for free() */
} signals;

signals zero_signals(const lfft_spec *spec, side which, size_t count);

/* Uniform on [-1, 1), in the spec's precision. */
signals random_input(const lfft_spec *spec, size_t count, rng *random);

static inline double *signal_at(signals all, size_t index) {
    return all.values + index * all.width;
}

/* A view that shares the values. */
static inline signals signal_range(signals all, size_t first, size_t count) {
    return (signals){count, all.width, signal_at(all, first)};
}

/* Prints the first difference, if there is one. */
bool same_bits(signals actual, signals expected);

#endif
