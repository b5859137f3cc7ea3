/* A grid's transform from the definition, in long double. */
#ifndef LFFT_TESTS_GRID_EXACT_H
#define LFFT_TESTS_GRID_EXACT_H

#include "grid/grids.h"

/* Fails the test unless `output` is within the error bound of the transform of `input`. */
void assert_grid_is_exact(const grid *g, const double *input, const double *output);

#endif
