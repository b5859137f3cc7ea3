/* Writes a kernel's loads and stores, and the pointers that they need. */
#ifndef LFFT_CODEGEN_MOVES_H
#define LFFT_CODEGEN_MOVES_H

#include "codegen/program.h"
#include "codegen/recipe.h"

enum { COLUMN_BLOCK = 8, MAX_COLUMN_BLOCKS = 16 };

/* One side of a kernel. Its addresses are declared at their first use, so that the input's and the
 * output's need not share the general registers. */
typedef struct {
    FILE *file;
    const recipe *recipe;
    bool output;
    bool begun;
    bool block_begun[2][MAX_COLUMN_BLOCKS]; /* by part, and block of samples */
} side_writer;

/* Before the loop, at the start of its body, and at the end. */
void emit_side_start(const side_writer *side);
void emit_side_round(const side_writer *side);
void emit_side_advance(const side_writer *side);

/* Steps a pipelined kernel's input on. The prefetches take their address before this, so that those
 * of the last round lead into the signals of the next call. */
void emit_side_load_next(const side_writer *side);

void emit_move(side_writer *side, const instruction *in);

/* What runs ahead has its variables already. */
static inline const char *declaration_of(const instruction *in) {
    return in->runs_ahead ? "" : "const vec ";
}

static inline void emit_uses(FILE *file, const instruction *in) {
    for (int u = 0; u < in->use_count; u++) {
        print(file, "%sv%d", u == 0 ? "" : ", ", in->uses[u]);
    }
}

/* Names the results that an instruction left in an array. c2r ignores two of its loads' results. */
static inline void emit_unpacking(FILE *file, const instruction *in) {
    for (int d = 0; d < in->def_count; d++) {
        print(file, "        %sv%d = piece%d[%d];\n",
              in->runs_ahead ? "" : "__attribute__((unused)) const vec ", in->defs[d], in->defs[0],
              d);
    }
}

/* Of a kernel that converts them. */
int sample_bytes_of(const recipe *r);

#endif
