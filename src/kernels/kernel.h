/* The generated kernels, as the generator writes them and as plans find them. */
#ifndef LFFT_KERNELS_KERNEL_H
#define LFFT_KERNELS_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LFFT_KERNEL_MAX_LENGTH = 64,
    LFFT_KERNEL_MAX_STAGE = 16 /* every length up to this has twiddled, first and last kernels */
};

typedef enum {
    LFFT_KERNEL_C2C,
    LFFT_KERNEL_R2C,
    LFFT_KERNEL_C2R,
    LFFT_KERNEL_TWIDDLED /* c2c, after multiplying samples 1 ... n-1 by the plan's twiddles */
} lfft_kernel_kind;

/* A staged transform's first and last passes can work on the caller's pairs, which saves the moves
 * into and out of the tile. */
typedef enum {
    LFFT_KERNEL_WHOLE, /* the layout describes both sides */
    LFFT_KERNEL_TILE,  /* both sides are a tile's vectors in order, which saves the addressing */
    LFFT_KERNEL_POWER, /* as that, but it adds the power of bin k to vector k of the output */
    LFFT_KERNEL_FIRST, /* from that layout to a tile */
    LFFT_KERNEL_LAST   /* from a tile to that layout */
} lfft_kernel_role;
typedef enum {
    LFFT_KERNEL_ROWS,    /* a signal's samples are adjacent; complex ones are (re, im) pairs */
    LFFT_KERNEL_COLUMNS, /* the signals are adjacent; complex samples are (re, im) pairs */
    LFFT_KERNEL_SPLIT    /* the signals are adjacent; re and im lie in separate arrays */
} lfft_kernel_layout;

/* A run of whole vectors of signals. Distances are in bytes. */
typedef struct {
    const char *in[2]; /* the second holds a split side's imaginary parts */
    char *out[2];
    ptrdiff_t in_pitch, out_pitch; /* from row to row, or from sample to sample in columns */
    ptrdiff_t in_step, out_step;   /* from one vector of signals to the next */
    size_t vectors;
    bool backward;

    /* A first or last pass goes over the vectors once for each round. On rows it takes only one. A
     * round has its own places: where each copy starts in the tile, then where each sample lies in
     * memory (in pairs for rows). A first pass writes adjacent vectors. */
    size_t rounds;
    const int32_t *places;

    const void *twiddles; /* (n-1) * copies pairs for each vector, or for each round */
} lfft_kernel_args;

/* It reads all of a vector of signals before it writes any, so it may work in place. */
typedef void lfft_kernel_fn(const lfft_kernel_args *args);

typedef struct {
    int n;
    lfft_kernel_kind kind;
    lfft_kernel_layout layout;
    lfft_kernel_role role;
    int copies;      /* transforms at once: one for each sample in a transposed piece, or else 1 */
    bool rotated;    /* for Good-Thomas: piece i of a row holds sample i + c of copy c, modulo n */
    bool is_default; /* what LFFT_ALGORITHM_AUTO takes */
    bool is_direct;  /* the paper's single-level form */
    const char *factors;
    lfft_kernel_fn *run;
} lfft_kernel;

#endif
