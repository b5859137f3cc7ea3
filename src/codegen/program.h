/* A kernel's loop body: straight-line vector instructions, each value defined once. */
#ifndef LFFT_CODEGEN_PROGRAM_H
#define LFFT_CODEGEN_PROGRAM_H

#include "codegen/support.h"

#include <math.h>
#include <string.h>

enum {
    PROGRAM_MAX_LENGTH = 4096,
    PROGRAM_MAX_VALUES = 4096,
    PROGRAM_MAX_PIECE = 8,
    PROGRAM_PACKED_LANES = 4,
    PROGRAM_MAX_PAIRS = 8 /* in a vector */
};

/* With uses a, b, c. */
typedef enum {
    OP_ADD,        /* a + b */
    OP_SUB,        /* a - b */
    OP_MUL,        /* a * b */
    OP_FMADD,      /* a * b + c */
    OP_FNMADD,     /* c - a * b */
    OP_FMADD_REST, /* a * b + c, but just c in the first pair */
    OP_FMSUB,      /* a * b - c */
    OP_SWAP,       /* a, with re and im exchanged */
    OP_SHUFFLE,    /* pair p is pair `lanes[p]` of a, followed by b; if packed, reals */
    OP_TWIDDLE,    /* a, or the parts a and b, times the plan's twiddle `index` */
    OP_ZERO,       /* 0 */
    OP_CONSTANT,   /* see constant_kind */
    OP_LOAD,       /* the ports from `index` on; along a row, the samples from `place` on; along a
                    * lone signal, sample `lanes[p]` in pair p, for the pairs from `place` on */
    OP_STORE,
    OP_SPILL, /* a, to slot `index` of the kernel's own tile */
    OP_RELOAD
} opcode;

/* An alternating constant holds each of its values as the pair (-value, value). */
typedef enum {
    CONSTANT_NUMBER, /* `constant` in every lane */
    CONSTANT_ROOTS,  /* for pair p, the cosine of lanes[p] * constant; the sine if alternating */
    CONSTANT_REALS,  /* `reals`, in a packed kernel */
    CONSTANT_SCALE   /* the plan's */
} constant_kind;

typedef struct {
    opcode op;
    int use_count, def_count;
    int uses[PROGRAM_MAX_PIECE], defs[PROGRAM_MAX_PIECE];
    int index, place;
    constant_kind kind;
    bool alternating;
    bool runs_ahead; /* in a pipelined kernel, it works on the signals of the next round */
    unsigned char lanes[PROGRAM_MAX_PAIRS];
    long double constant, reals[PROGRAM_PACKED_LANES];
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

/* Whether two constants differ at most in their `constant`. */
static inline bool constants_are_alike(const instruction *a, const instruction *b) {
    bool same_reals = true;
    for (int lane = 0; lane < PROGRAM_PACKED_LANES; lane++) {
        same_reals &= a->reals[lane] == b->reals[lane];
    }
    return same_reals && a->kind == b->kind && a->alternating == b->alternating &&
           memcmp(a->lanes, b->lanes, sizeof a->lanes) == 0;
}

/* A number's or a root's value in one real lane. */
static inline long double constant_in_lane(const instruction *in, int lane) {
    long double value = in->kind == CONSTANT_REALS ? in->reals[lane] : in->constant;
    if (in->kind == CONSTANT_ROOTS) {
        const int multiple = in->lanes[lane / 2];
        value = (in->alternating ? sinl : cosl)(value * multiple);
    }
    return fabsl(value) < 1e-13L ? 0 : in->alternating && lane % 2 == 0 ? -value : value;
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
