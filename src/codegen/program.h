/* A kernel's loop body: straight-line vector instructions, each value defined once. */
#ifndef LFFT_CODEGEN_PROGRAM_H
#define LFFT_CODEGEN_PROGRAM_H

#include "codegen/support.h"

enum { PROGRAM_MAX_LENGTH = 4096, PROGRAM_MAX_VALUES = 4096, PROGRAM_MAX_PIECE = 8 };

/* With uses a, b, c. */
typedef enum {
    OP_ADD,      /* a + b */
    OP_SUB,      /* a - b */
    OP_MUL,      /* a * b */
    OP_FMADD,    /* a * b + c */
    OP_FNMADD,   /* c - a * b */
    OP_FMSUB,    /* a * b - c */
    OP_SWAP,     /* a, with re and im exchanged */
    OP_TWIDDLE,  /* a, or the parts a and b, times the plan's twiddle `index` */
    OP_ZERO,     /* 0 */
    OP_CONSTANT, /* `constant` in every lane, or (-constant, constant) pairs if `alternating` */
    OP_LOAD,     /* the ports from `index` on */
    OP_STORE,
    OP_SPILL, /* a, to slot `index` of the kernel's own tile */
    OP_RELOAD
} opcode;

typedef struct {
    opcode op;
    int use_count, def_count;
    int uses[PROGRAM_MAX_PIECE], defs[PROGRAM_MAX_PIECE];
    int index;
    bool alternating;
    long double constant;
} instruction;

typedef struct {
    int length;
    int value_count;
    instruction at[PROGRAM_MAX_LENGTH];
} program;

/* Appends an instruction, and gives new values to its definitions. */
static inline const instruction *program_append(program *code, instruction next) {
    require(code->length < PROGRAM_MAX_LENGTH &&
                code->value_count + next.def_count <= PROGRAM_MAX_VALUES,
            "a program is too long");
    for (int d = 0; d < next.def_count; d++) {
        next.defs[d] = code->value_count++;
    }
    code->at[code->length] = next;
    return &code->at[code->length++];
}

/* How many instructions have an opcode from `first` to `last`. */
static inline int program_count(const program *code, opcode first, opcode last) {
    int count = 0;
    for (int i = 0; i < code->length; i++) {
        count += code->at[i].op >= first && code->at[i].op <= last;
    }
    return count;
}

#endif
