/* A pass: one loop over a block of signals. A plan fills in its passes once, and a call only runs
 * them. Distances are in bytes. */
#ifndef LFFT_KERNELS_PASS_H
#define LFFT_KERNELS_PASS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LFFT_LINE_BYTES = 64 };

/* The arrays of a call. Only a split side has one for its imaginary parts. */
enum { LFFT_IN, LFFT_IN_IM, LFFT_OUT, LFFT_OUT_IM, LFFT_SCRATCH, LFFT_ARRAYS };

/* Evenly spaced signals: all that changes from call to call. */
typedef struct {
    char *arrays[LFFT_ARRAYS]; /* at the first signal */
    size_t count;
    size_t batch_bytes; /* that the whole call reads and writes; 0 if it is sure to be cached */
    bool continues, is_continued; /* the same passes take the signals before it, and after it */
    int helpers;                  /* threads that may join the work on one long signal */
} lfft_block;

typedef struct {
    int array;
    ptrdiff_t offset;
} lfft_address;

/* Where a pass finds its signals, or leaves them. */
typedef struct {
    lfft_address parts[2]; /* the real and imaginary part of the first sample */
    ptrdiff_t stride, dist;
    ptrdiff_t ahead; /* from what a kernel moves to what it prefetches */
} lfft_view;

static inline char *lfft_view_start(const lfft_view *view, const lfft_block *block, int part) {
    return block->arrays[view->parts[part].array] + view->parts[part].offset;
}

/* One network of a pass of a staged transform: its offsets in the two views, and its twiddles. */
typedef struct {
    ptrdiff_t in, out;
    const void *twiddles;
} lfft_round;

/* A tile holds one vector of signals, a sample to a vector. */
typedef enum {
    LFFT_TILE_REALS, /* reals, in memory and in the tile */
    LFFT_TILE_PAIRS, /* (re, im) pairs, in memory and in the tile */
    LFFT_TILE_PARTS  /* pairs in memory; in the tile, a vector of re and a vector of im */
} lfft_tile_shape;

typedef struct lfft_pass lfft_pass;
typedef void lfft_pass_fn(const lfft_pass *pass, const lfft_block *block);

/* Each kind of pass reads the fields that it needs. */
struct lfft_pass {
    lfft_pass_fn *run;
    lfft_view in, out;
    size_t prefetch_bytes; /* a kernel prefetches in a batch of so many */
    bool backward;
    union {
        float f32;
        double f64;
    } scale;

    /* A block takes `round_count` rounds for every 2^group_bits signals, or part of that. */
    const lfft_round *rounds;
    size_t round_count;
    int group_bits;

    const void *twiddles;
    int length;     /* elements in a signal */
    size_t element; /* their bytes */
    bool on_rows;
    lfft_tile_shape shape;
    const uint32_t *map; /* each vector's offset in a tile; parts take two entries an element */
    int arrays; /* of the caller's that it moves: 2 for split parts, which take turns in a map */
    int width;  /* of a matrix, whose rows are `length` */
    const void *details; /* for a pass that needs more: its own header says what */
};

#endif
