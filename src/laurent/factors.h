/* Step 5, the result: the DFT matrix factored into pre-additions, products and post-additions. */
#ifndef LFFT_LAURENT_FACTORS_H
#define LFFT_LAURENT_FACTORS_H

#include <stdbool.h>

#include "laurent/coupling.h"
#include "laurent/matrix.h"

enum { LAURENT_MAX_TERMS = LAURENT_MAX_N / 4 };

/* One term of the series: coupled * function(2*pi*m/n), where coupled = post * pre. The unpaired
 * class m = n/8 gives a cosine term alone. */
typedef struct {
    int m;
    laurent_function function;
    laurent_matrix coupled;        /* 2n x n */
    laurent_matrix pre_additions;  /* rank x n: the distinct rows of `coupled`, up to sign */
    laurent_matrix post_additions; /* 2n x rank, with at most one 1 or -1 in a row */
} laurent_term;

/* DFT = additive + the sum of the terms. It is large: keep it off the stack. */
typedef struct {
    int n;
    laurent_matrix additive; /* M_0, 2n x n */
    int term_count;
    laurent_term terms[LAURENT_MAX_TERMS];
} laurent_factors;

/* Whether n is one of 4, 8, ... 64. */
bool laurent_applies(int n);

/* Returns NULL if the paper does not apply to n or memory runs out. Release it with free(). */
laurent_factors *laurent_factor(int n);

/* Real multiplications for real input: the sum of the terms' ranks. */
int laurent_multiplications(const laurent_factors *factors);

#endif
