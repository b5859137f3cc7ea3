/* The steps of a rival's chain, each by the kernel of VOLK's that runs fastest here. */
#ifndef BENCH_VOLK_STEPS_H
#define BENCH_VOLK_STEPS_H

#include "race.h"

enum { VOLK_CONVERT, VOLK_MULTIPLY, VOLK_SQUARE, VOLK_ADD, VOLK_STEPS };

/* VOLK's name for each step's kernel; NULL is its dispatcher's choice. */
typedef struct volk_steps {
    const char *kernels[VOLK_STEPS];
} volk_steps;

/* What volk_profile does, but for so many reals, which may or may not start a cache line. */
volk_steps choose_volk_steps(size_t reals, bool aligned);

/* `reals` counts those of the input. */
void volk_convert(const volk_steps *k, float *out, const int16_t *in, size_t reals);
void volk_multiply(const volk_steps *k, float *out, const float *a, const float *b, size_t reals);
void volk_square(const volk_steps *k, float *out, const float *pairs, size_t reals);
void volk_add(const volk_steps *k, float *sums, const float *terms, size_t reals);

/* Zeros, each array on a line of its own after a header, in one allocation for free(); or NULL. */
void *allocate_arrays(size_t header, int count, const size_t *floats, float **arrays);

/* A contender's `release`, for such a state. */
void release_state(contender *c);

/* A periodic Hann window's weight. They sum to n / 2. */
double hann_weight(size_t i, size_t n);

/* Fills in the contender's state, its peer's plan and its `run`. False if the peer cannot. */
typedef bool chain_builder(contender *c, const peer *library, size_t variant, planning effort);

/* Adds the fastest of a chain's three variants on each peer. */
void add_fastest_chains(race *r, const problem *p, size_t items, chain_builder *make);

/* Fails the race unless each contender writes the first one's floats to the output buffer, to
 * within `tolerance` of their root mean square. `adjust`, if set, first brings an output to lfft's
 * form. */
void check_chains(race *r, size_t floats, double tolerance, void (*adjust)(const contender *c));

#endif
