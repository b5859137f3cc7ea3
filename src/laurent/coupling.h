/* Step 3: coupling M_m with M_-m turns the complex powers of W into real constants. With
 * W^m = cos - j*sin,
 *
 *     M_m * W^m + M_-m * W^-m = (M_m + M_-m) * cos - j * (M_m - M_-m) * sin. */
#ifndef LFFT_LAURENT_COUPLING_H
#define LFFT_LAURENT_COUPLING_H

#include "laurent/matrix.h"

typedef enum { LAURENT_COSINE, LAURENT_SINE } laurent_function;

/* The 2n x n matrix that multiplies function(2*pi*m/n), for m >= 1. The unpaired class has
 * cos = sin, so it has the cosine term (1 - j) * M_m alone. */
void laurent_couple(int n, int m, laurent_function function, laurent_matrix *coupled);

#endif
