/* The coupled samples: those that the paper's pre-additions only ever use together. */
#ifndef LFFT_LAURENT_SAMPLES_H
#define LFFT_LAURENT_SAMPLES_H

#include "laurent/factors.h"

/* Each group is a row of ones over its samples, in the order of their first samples. A sample that
 * reaches no product is in no group. */
void laurent_coupled_samples(const laurent_factors *factors, laurent_matrix *groups);

#endif
