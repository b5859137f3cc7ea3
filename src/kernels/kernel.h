/* The generated kernels, as the generator writes them and as plans find them. */
#ifndef LFFT_KERNELS_KERNEL_H
#define LFFT_KERNELS_KERNEL_H

#include "kernels/pass.h"

enum {
    LFFT_KERNEL_MAX_LENGTH = 64,
    LFFT_KERNEL_MAX_TWIDDLED = 32,
    LFFT_ODD_RADIX = 25, /* it has only the passes' kernels, for powers of ten */
    LFFT_SHORTEST_OPENING = 4,
    LFFT_KERNEL_FACTORS_BYTES = 6,
    LFFT_KERNEL_MAX_SMALL = 16 /* every length up to this has kernels, in every role */
};

typedef enum __attribute__((packed)) {
    LFFT_KERNEL_C2C,
    LFFT_KERNEL_R2C,
    LFFT_KERNEL_C2R,
    /* The real-to-real kinds, in the order of lfft_kind. */
    LFFT_KERNEL_DCT1,
    LFFT_KERNEL_DCT2,
    LFFT_KERNEL_DCT3,
    LFFT_KERNEL_DCT4,
    LFFT_KERNEL_DST1,
    LFFT_KERNEL_DST2,
    LFFT_KERNEL_DST3,
    LFFT_KERNEL_DST4,
    LFFT_KERNEL_R2HC,
    LFFT_KERNEL_HC2R,
    LFFT_KERNEL_DHT,
    LFFT_KERNEL_KINDS
} lfft_kernel_kind;

static inline bool lfft_has_real_side(lfft_kernel_kind kind, bool output) {
    return kind >= LFFT_KERNEL_DCT1 || kind == (output ? LFFT_KERNEL_C2R : LFFT_KERNEL_R2C);
}

/* From FIRST to LAST they are the passes of a staged transform, which decimates in frequency. They
 * run the plan's rounds, and all but the last multiply outputs 1 ... n-1 by the round's twiddles.
 */
typedef enum __attribute__((packed)) {
    LFFT_KERNEL_WHOLE,  /* the layout describes both sides */
    LFFT_KERNEL_TILE,   /* both sides are a tile's vectors in order, which saves the addressing */
    LFFT_KERNEL_POWER,  /* as that, but it adds the power of bin k to vector k of the output */
    LFFT_KERNEL_FIRST,  /* from memory to a tile */
    LFFT_KERNEL_MIDDLE, /* in place in a tile */
    LFFT_KERNEL_LAST,   /* from adjacent vectors of a tile, to memory or back to the same */
    /* The same passes, as kernels/depth_first.h has them. */
    LFFT_KERNEL_OPENING,
    LFFT_KERNEL_LONG_OPENING,
    LFFT_KERNEL_INNER,
    LFFT_KERNEL_CLOSING,
    LFFT_KERNEL_ROLES
} lfft_kernel_role;

/* What the lanes hold. Complex samples are (re, im) pairs, except in the split layouts. */
typedef enum __attribute__((packed)) {
    LFFT_KERNEL_ROWS,        /* a signal each; its samples are adjacent */
    LFFT_KERNEL_THREE_ROWS,  /* likewise, for a tail that leaves one of four lanes idle */
    LFFT_KERNEL_TO_COLUMNS,  /* a signal each, from rows to columns */
    LFFT_KERNEL_TO_ROWS,     /* and from columns to rows */
    LFFT_KERNEL_COLUMNS,     /* a signal each; the signals are adjacent */
    LFFT_KERNEL_SPLIT,       /* as columns, with re and im apart */
    LFFT_KERNEL_ALONG,       /* adjacent samples of one row; as a first pass, it transposes them */
    LFFT_KERNEL_ALONG_TWO,   /* likewise, with a row in each half of the vector */
    LFFT_KERNEL_LONE,        /* one signal, of any stride */
    LFFT_KERNEL_LONE_SPLIT,  /* likewise, with re and im anywhere */
    LFFT_KERNEL_TWO_SIGNALS, /* two signals, of any stride and distance */
    LFFT_KERNEL_LONE_ALONG   /* two samples of one signal, of any stride */
} lfft_kernel_layout;

/* What a chain's kernel does besides. An opening converts and windows complex samples. A last pass
 * on columns adds the power of bins 2i and 2i + 1 to one vector of sums, at the place of the
 * former. */
typedef enum __attribute__((packed)) {
    LFFT_FUSES_NOTHING,
    LFFT_FUSES_CF32,
    LFFT_FUSES_CI16,
    LFFT_FUSES_CI8,
    LFFT_FUSES_CU8,
    LFFT_FUSES_POWER,
    LFFT_FUSIONS
} lfft_fusion;

/* Each family is a generated file. */
typedef enum {
    LFFT_FAMILY_COMPLEX,
    LFFT_FAMILY_REAL,
    LFFT_FAMILY_REAL_TO_REAL,
    LFFT_FAMILY_STAGES, /* and whole rows */
    LFFT_FAMILY_DEPTH_FIRST,
    LFFT_FAMILY_FUSED,
    LFFT_FAMILY_FEW, /* on vectors of 128 bits */
    LFFT_FAMILIES
} lfft_family;

/* A kernel reads all of a vector of signals before it writes any, so it may work in place.
 * One that is pipelined reads the next vector too, if the block has one. There are thousands, so
 * the fields are small. */
typedef struct {
    int n;
    lfft_kernel_kind kind;
    lfft_kernel_layout layout;
    lfft_kernel_role role;
    lfft_fusion fusion;
    bool scales : 1;       /* it multiplies what it stores by the pass's scale */
    bool is_default : 1;   /* what LFFT_ALGORITHM_AUTO takes */
    bool is_direct : 1;    /* the paper's single-level form */
    bool is_pipelined : 1; /* it loads each vector of signals while it finishes the one before */
    char factors[LFFT_KERNEL_FACTORS_BYTES];
    unsigned char lanes; /* the signals in a vector, or the samples along a row */
    lfft_pass_fn *run;
} lfft_kernel;

/* A family, sorted by length. */
typedef struct {
    const lfft_kernel *kernels;
    size_t count;
} lfft_kernel_table;

/* Two pairs of doubles are too wide for the few's vectors. */
static inline lfft_family lfft_family_of(lfft_kernel_kind kind, lfft_kernel_layout layout,
                                         lfft_kernel_role role, lfft_fusion fusion,
                                         bool is_double) {
    return fusion != LFFT_FUSES_NOTHING  ? LFFT_FAMILY_FUSED
           : role >= LFFT_KERNEL_OPENING ? LFFT_FAMILY_DEPTH_FIRST
           : layout >= LFFT_KERNEL_LONE && !(layout >= LFFT_KERNEL_TWO_SIGNALS && is_double)
               ? LFFT_FAMILY_FEW
           : role >= LFFT_KERNEL_FIRST || layout >= LFFT_KERNEL_ALONG ? LFFT_FAMILY_STAGES
           : kind == LFFT_KERNEL_C2C                                  ? LFFT_FAMILY_COMPLEX
           : kind >= LFFT_KERNEL_DCT1                                 ? LFFT_FAMILY_REAL_TO_REAL
                                                                      : LFFT_FAMILY_REAL;
}

/* The layout of one side: a transposing kernel has rows on one, and columns on the other. */
static inline lfft_kernel_layout lfft_side_layout(lfft_kernel_layout layout, bool output) {
    if (layout != LFFT_KERNEL_TO_COLUMNS && layout != LFFT_KERNEL_TO_ROWS) {
        return layout;
    }
    return output == (layout == LFFT_KERNEL_TO_ROWS) ? LFFT_KERNEL_ROWS : LFFT_KERNEL_COLUMNS;
}

/* The signals that a whole kernel takes at a time. */
static inline int lfft_kernel_width(lfft_kernel_layout layout, int lanes) {
    return layout == LFFT_KERNEL_ALONG || layout == LFFT_KERNEL_LONE_ALONG ? 1
           : layout == LFFT_KERNEL_ALONG_TWO                               ? 2
                                                                           : lanes;
}

/* Whether a first pass along a row takes its twiddles spread, at twice the memory. With 256 bits
 * that saves two instructions for each, which outweighs the longer table up to this radix. */
static inline bool lfft_spreads_twiddles(int radix, size_t vector_bytes) {
    return vector_bytes == 32 && radix <= 24;
}

/* `count` things, at least `lanes`, fill this many vectors. */
static inline int lfft_vectors_for(int count, int lanes) {
    return (count + lanes - 1) / lanes;
}

/* The first thing in each of them. The last steps back to end with the things, so none is masked.
 */
static inline int lfft_vector_start(int vector, int count, int lanes) {
    return vector * lanes + lanes <= count ? vector * lanes : count - lanes;
}

#endif
