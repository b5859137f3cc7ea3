/* Orders a program block by block, and depth first within a block. */
#ifndef LFFT_CODEGEN_ORDERING_H
#define LFFT_CODEGEN_ORDERING_H

#include "codegen/blocks.h"

/* Instructions in running order, without the constants. Every load comes before any store, which
 * is what lets a kernel work in place. */
typedef struct {
    int length;
    int at[PROGRAM_MAX_LENGTH];
} ordering;

void order_blocks(const graph *g, strategy plan, ordering *order);

#endif
