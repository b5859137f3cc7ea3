/* The specs that the library supports, worked out from the header's words. */
#ifndef LFFT_TESTS_TRANSFORM_SPECS_H
#define LFFT_TESTS_TRANSFORM_SPECS_H

#include "support/random.h"

#include <lfft/lfft.h>

/* The longest length that has a direct form, and that must execute without allocating. */
enum { SHORT_LENGTH = 64 };

/* Sweeps take every length up to the first, and the fast ones up to the second. */
enum { DENSE_LENGTH = 80, SWEPT_LENGTH = 4096 };

/* Whether it has no prime factor above 13. */
bool is_fast_length(size_t n);

static inline bool has_direct_form(size_t n) {
    return n % 4 == 0 && n <= SHORT_LENGTH;
}

static inline bool is_complex(const lfft_spec *spec) {
    return spec->kind == LFFT_C2C_FORWARD || spec->kind == LFFT_C2C_BACKWARD;
}

static inline size_t scalar_bytes(const lfft_spec *spec) {
    return spec->precision == LFFT_F32 ? sizeof(float) : sizeof(double);
}

typedef enum { INPUT, OUTPUT } side;

/* Scalars in an element: 1 on a real side, otherwise 2. */
static inline size_t side_parts(const lfft_spec *spec, side which) {
    return spec->kind >= LFFT_DCT1 || spec->kind == (which == INPUT ? LFFT_R2C : LFFT_C2R) ? 1 : 2;
}

/* Elements in a signal. */
static inline size_t side_length(const lfft_spec *spec, side which) {
    return is_complex(spec) || side_parts(spec, which) == 1 ? spec->n : spec->n / 2 + 1;
}

/* Scalars in a signal. */
static inline size_t side_width(const lfft_spec *spec, side which) {
    return side_length(spec, which) * side_parts(spec, which);
}

/* The fewest signals whose input and output together fill more than `bytes`. */
size_t count_exceeding(const lfft_spec *spec, size_t bytes);

/* Gets rows on one thread, and a random sequence that depends only on the seed and on the spec
 * apart from its back end. */
typedef void spec_check(const lfft_spec *spec, rng *random);

/* Every available back end, kind, precision and algorithm, at one length or those of a sweep. */
void for_each_spec(size_t shortest, size_t longest, spec_check *check);

/* The share of those that LFFT_TEST_EFFORT asks for, and at least the first. */
void for_sampled_specs(size_t shortest, size_t longest, spec_check *check);

/* The same for a handful of lengths that span the forms and the range. */
void for_typical_specs(spec_check *check);

/* One of the specs of for_each_spec(), at any length. */
lfft_spec random_spec(rng *random, size_t longest);

/* These fail the test on an error. */
lfft_plan *must_plan(const lfft_spec *spec);
lfft_machine_info machine_info(void);

void print_spec(const lfft_spec *spec);

#endif
