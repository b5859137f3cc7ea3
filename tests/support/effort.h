/* LFFT_TEST_EFFORT: the percentage of their cases that sweeps run, 100 unless set. Emulated and
 * sanitized builds lower it. */
#ifndef LFFT_TESTS_SUPPORT_EFFORT_H
#define LFFT_TESTS_SUPPORT_EFFORT_H

#include "support/random.h"

/* That share of `cases`, and at least one. */
size_t effort_scaled(size_t cases);

/* Whether to run one case of a sweep: true for that share of calls. */
bool effort_includes(rng *random);

#endif
