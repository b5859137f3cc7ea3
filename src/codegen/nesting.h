/* Whole transforms, made of one direct network or of several smaller ones: Good-Thomas where the
 * lengths are coprime, and Cooley-Tukey with constant twiddles elsewhere. */
#ifndef LFFT_CODEGEN_NESTING_H
#define LFFT_CODEGEN_NESTING_H

#include "codegen/network.h"

enum { NESTING_MAX_FACTORS = 3 };

/* The lengths of the direct networks, first to last. Unused places are 0. */
typedef struct {
    int factors[NESTING_MAX_FACTORS];
} nesting;

int nesting_depth(nesting form);
int nesting_length(nesting form);

/* The last level of a nesting: `radix` transforms of length `inner`, then `inner` of `radix`. */
typedef struct {
    int n, inner, radix;
    bool coprime;
} level;

/* Takes the last level off `form`. */
level nesting_peel(nesting *form);

/* The sample that is input i of inner transform q. */
int level_sample(level l, int q, int i);

/* The bin that is output t of the outer transform of the inner bins k. */
int level_bin(level l, int k, int t);

/* Release the networks with free(). */
network *c2c_network(nesting form);
network *r2c_network(nesting form);

/* The transpose of r2c, with the bins that stand for a conjugate pair counted twice. */
network *c2r_network(nesting form);

#endif
