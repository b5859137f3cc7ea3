/* Seeded random numbers, the same on every platform. */
#ifndef LFFT_TESTS_SUPPORT_RANDOM_H
#define LFFT_TESTS_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

/* LFFT_TEST_SEED, or 1. */
uint64_t rng_seed(void);

/* One of that seed's independent sequences. */
rng rng_stream(uint64_t stream);

/* SplitMix64. */
static inline uint64_t rng_next(rng *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* From 0 to limit - 1. */
static inline size_t rng_below(rng *random, size_t limit) {
    return (size_t)(rng_next(random) % limit);
}

static inline bool rng_one_in(rng *random, size_t chances) {
    return rng_below(random, chances) == 0;
}

/* Uniform on [-1, 1). */
static inline double rng_uniform(rng *random) {
    return (double)(int64_t)(rng_next(random) >> 11) * 0x1p-52 - 1;
}

#endif
