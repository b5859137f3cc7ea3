/* What one kernel is to do, and on which machine. */
#ifndef LFFT_CODEGEN_RECIPE_H
#define LFFT_CODEGEN_RECIPE_H

#include "codegen/nesting.h"
#include "kernels/kernel.h"

/* How many samples of each row one transpose moves. */
typedef struct {
    int load, store;
} piece_widths;

typedef struct {
    const char *backend;
    int precision; /* 32 or 64 */
    int lanes;     /* reals in a vector */
    int registers;
    piece_widths real_piece, pair_piece; /* 0 where a back end has only the tiles' kernels */
} target;

typedef struct {
    lfft_kernel_kind kind;
    lfft_kernel_layout layout;
    lfft_kernel_role role;
    nesting form;
    int copies; /* transforms side by side, whose samples alternate: see lfft_kernel */
    bool rotated;
    bool is_default;
} recipe;

/* A port is one vector that a kernel reads or writes. In a paired kernel it holds a complex sample
 * as (re, im) pairs. Elsewhere it holds reals: a real sample, or Re at 2i and Im at 2i + 1. */
static inline bool recipe_is_complex(const recipe *r) {
    return r->kind == LFFT_KERNEL_C2C || r->kind == LFFT_KERNEL_TWIDDLED;
}

static inline bool recipe_is_paired(const recipe *r) {
    return recipe_is_complex(r) && r->layout != LFFT_KERNEL_SPLIT;
}

/* Whether a side's ports alternate between Re and Im. */
static inline bool recipe_has_parts(const recipe *r, bool output) {
    return !recipe_is_paired(r) && r->kind != (output ? LFFT_KERNEL_C2R : LFFT_KERNEL_R2C);
}

static inline bool recipe_is_end(const recipe *r) {
    return r->role == LFFT_KERNEL_FIRST || r->role == LFFT_KERNEL_LAST;
}

/* Whether a first or last pass has its tile on this side. */
static inline bool recipe_is_tile_side(const recipe *r, bool output) {
    return r->role == (output ? LFFT_KERNEL_FIRST : LFFT_KERNEL_LAST);
}

/* Which sample of its copy a port holds. */
static inline int recipe_sample(const recipe *r, bool output, int port) {
    const int piece = port / r->copies;
    return r->rotated && !recipe_is_tile_side(r, output)
               ? (piece + port % r->copies) % nesting_length(r->form)
               : piece;
}

#endif
