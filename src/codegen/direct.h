/* The paper's single-level form as a network: pre-additions, products, post-additions. */
#ifndef LFFT_CODEGEN_DIRECT_H
#define LFFT_CODEGEN_DIRECT_H

#include "codegen/network.h"

/* The real network from n samples to bins 0 ... n/2, built once and kept. A length that 4 does not
 * divide takes its coupled pairs from the length lcm(n, 4), whose DFT matrix contains its own. */
const network *direct_network(int n);

#endif
