/* Folds products into fused multiply-adds. */
#ifndef LFFT_CODEGEN_FOLDING_H
#define LFFT_CODEGEN_FOLDING_H

#include "codegen/network.h"

/* An equal network in which every sum's first weight is 1 or -1, so that a node is one
 * instruction. Since a*x + b*y = a * (x + (b/a)*y), the factor a is passed on to the node's users,
 * until it meets an unweighted term or, rarely, an output. Release it with free(). */
network *fold_products(const network *net);

#endif
