/* Cuts a program into blocks that are each small enough for the registers.
 *
 * A network is one connected graph. Cut where its nodes come to depend on more than a few samples,
 * it falls apart: for N = 4p, into p four-point butterflies and then a few independent blocks of
 * products. A nested network falls into its parts the same way. */
#ifndef LFFT_CODEGEN_BLOCKS_H
#define LFFT_CODEGEN_BLOCKS_H

#include "codegen/graph.h"

enum {
    BLOCK_SOURCE = -1, /* loads and constants: issued when first needed */
    BLOCK_CLOSING = -2 /* stores and the last additions: issued as soon as they can be */
};

typedef struct {
    int cuts[2];        /* a phase ends where the support passes each of these */
    int closing_height; /* instructions up to this height belong to no block */
    uint32_t seed;      /* breaks ties at random, unless it is 0 */
} strategy;

typedef struct {
    int count;
    int of[PROGRAM_MAX_LENGTH]; /* by instruction; blocks are numbered in running order */
} block_map;

void find_blocks(const graph *g, strategy plan, block_map *blocks);

#endif
