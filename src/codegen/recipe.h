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

static inline size_t vector_bytes_of(const target *machine) {
    return (size_t)(machine->lanes * machine->precision / 8);
}

typedef struct {
    lfft_kernel_kind kind;
    lfft_kernel_layout layout;
    lfft_kernel_role role;
    nesting form;
    int lanes; /* see lfft_kernel */
    bool scales;
    bool is_default;
    bool is_pipelined;
    lfft_fusion fusion;
} recipe;

/* A port is one vector that a kernel reads or writes. In a paired kernel it holds a complex sample
 * as (re, im) pairs. Elsewhere it holds reals: a real sample, or Re at 2i and Im at 2i + 1. */
static inline bool recipe_is_complex(const recipe *r) {
    return r->kind == LFFT_KERNEL_C2C;
}

static inline bool recipe_is_real_to_real(const recipe *r) {
    return r->kind >= LFFT_KERNEL_DCT1;
}

static inline bool recipe_is_split(const recipe *r) {
    return r->layout == LFFT_KERNEL_SPLIT || r->layout == LFFT_KERNEL_LONE_SPLIT;
}

static inline bool recipe_is_paired(const recipe *r) {
    return recipe_is_complex(r) && !recipe_is_split(r);
}

/* Whether each lane has a row on that side. */
static inline bool recipe_transposes_rows(const recipe *r, bool output) {
    return lfft_side_layout(r->layout, output) == LFFT_KERNEL_ROWS ||
           r->layout == LFFT_KERNEL_THREE_ROWS;
}

static inline bool recipe_takes_few(const recipe *r) {
    return r->layout >= LFFT_KERNEL_LONE || r->layout == LFFT_KERNEL_THREE_ROWS;
}

/* Whether a side's ports alternate between Re and Im. */
static inline bool recipe_has_parts(const recipe *r, bool output) {
    return !recipe_is_paired(r) && !lfft_has_real_side(r->kind, output);
}

static inline bool recipe_is_stage(const recipe *r) {
    return r->role >= LFFT_KERNEL_FIRST;
}

static inline bool recipe_is_depth_first(const recipe *r) {
    return r->role >= LFFT_KERNEL_OPENING;
}

static inline bool recipe_opens(const recipe *r) {
    return r->role == LFFT_KERNEL_OPENING || r->role == LFFT_KERNEL_LONG_OPENING;
}

static inline bool recipe_converts(const recipe *r) {
    return r->fusion != LFFT_FUSES_NOTHING && r->fusion != LFFT_FUSES_POWER;
}

/* One that converts weighs its samples instead. */
static inline bool recipe_scales_bins(const recipe *r) {
    return r->scales && !recipe_converts(r);
}

static inline bool recipe_is_twiddled(const recipe *r) {
    return recipe_is_stage(r) && r->role != LFFT_KERNEL_LAST && r->role != LFFT_KERNEL_CLOSING;
}

/* A whole row in one kernel, with the vectors along it. */
static inline bool recipe_is_whole_row(const recipe *r) {
    return (r->layout == LFFT_KERNEL_ALONG || r->layout == LFFT_KERNEL_ALONG_TWO) &&
           r->role == LFFT_KERNEL_WHOLE;
}

/* A spectrum's kernel for a whole row has both ends fused. */
static inline bool recipe_sums_power(const recipe *r) {
    return r->fusion == LFFT_FUSES_POWER ||
           (recipe_is_whole_row(r) && recipe_converts(r) && !r->scales);
}

/* A whole signal in one kernel, with the vectors along it. It need not be a row. */
static inline bool recipe_lies_along(const recipe *r) {
    return recipe_is_whole_row(r) || r->layout == LFFT_KERNEL_LONE_ALONG;
}

/* One real row, as codegen/packing.h lowers it. */
static inline bool recipe_is_packed(const recipe *r) {
    return r->layout == LFFT_KERNEL_LONE_ALONG && !recipe_is_complex(r);
}

static inline int recipe_width(const recipe *r) {
    return lfft_kernel_width(r->layout, r->lanes);
}

/* Such a kernel of a staged length is its two passes in one, with the first one's twiddles. */
static inline bool recipe_joins_stages(const recipe *r) {
    return nesting_length(r->form) > LFFT_KERNEL_MAX_LENGTH;
}

#endif
