/* The dependences among a program's instructions, as the scheduler asks for them. */
#ifndef LFFT_CODEGEN_GRAPH_H
#define LFFT_CODEGEN_GRAPH_H

#include "codegen/program.h"

typedef struct {
    const program *code;
    int producer[PROGRAM_MAX_VALUES];
    int first_user[PROGRAM_MAX_VALUES + 1]; /* a value's users end where the next value's begin */
    int users[4 * PROGRAM_MAX_LENGTH];
    int support[PROGRAM_MAX_LENGTH]; /* how many input samples an instruction depends on */
    int height[PROGRAM_MAX_LENGTH];  /* its longest path of additions to a store, itself included */
} graph;

/* A sample is `ports_per_sample` adjacent ports. Release it with free(). */
graph *graph_create(const program *code, int ports_per_sample);

static inline bool graph_is_constant(const graph *g, int value) {
    return g->code->at[g->producer[value]].op == OP_CONSTANT;
}

#endif
