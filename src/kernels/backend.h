/* What a plan can ask of one back end in one precision. */
#ifndef LFFT_KERNELS_BACKEND_H
#define LFFT_KERNELS_BACKEND_H

#include "kernels/kernel.h"

/* How evenly spaced signals in memory correspond to a row of tiles. Distances are in bytes. */
typedef struct {
    lfft_tile_shape shape;
    int length; /* elements in a signal */
    ptrdiff_t stride, dist;
    const uint32_t *map; /* each vector's offset in a tile; parts take two entries an element */
    int map_step;
    size_t tile_bytes;
    double scale; /* multiplies what is stored */
} lfft_transfer;

/* The hand-written passes. Those that write the caller's memory multiply by the scale. */
typedef enum {
    /* Between any layout and tiles, by the map. Lanes past the last signal become zeros. */
    LFFT_INTO_TILES,
    LFFT_OUT_OF_TILES,
    /* Likewise, for whole vectors of rows of two elements or more. */
    LFFT_ROWS_INTO_TILES,
    LFFT_ROWS_OUT_OF_TILES,
    /* Around the complex transform that computes a real one, in tiles of parts. */
    LFFT_AFTER_R2C,
    LFFT_BEFORE_C2R,
    /* Between any layout and rows of pairs. */
    LFFT_GATHER_PAIRS,
    LFFT_SCATTER_PAIRS,
    /* Around such a complex transform, along rows. */
    LFFT_UNTANGLE,
    LFFT_TANGLE,
    LFFT_TANGLE_PLACES, /* see kernels/depth_first.h */
    /* Between the caller's rows or columns and a buffer. Streaming goes past the cache. */
    LFFT_COPY_IN,
    LFFT_COPY_OUT,
    LFFT_STREAM_OUT,
    /* For a signal as a matrix: the twiddles and transpose between its two sets of transforms, and
     * the moves between a real signal's bins and the half of the matrix that holds them. */
    LFFT_TRANSPOSE,
    LFFT_FOLD,
    LFFT_UNFOLD,
    /* The same with a signal to a lane. */
    LFFT_TRANSPOSE_TILE,
    LFFT_CONJUGATE_TILE,
    /* Around and within the convolution of Rader's method. */
    LFFT_GATHER_POWERS,
    LFFT_FILTER,
    LFFT_SCATTER_POWERS,
    /* See kernels/reordering.h. They take whole vectors of columns, rows that fill a vector, or
       any. */
    LFFT_REORDER_COLUMNS,
    LFFT_REORDER_ROWS,
    LFFT_REORDER_SINGLY,
    /* One product, which reaches no signal. */
    LFFT_WAKE,
    LFFT_OPERATIONS
} lfft_operation;

/* Writes (cos, sin) of pi times each angle. Both arrays are padded to a multiple of eight angles.
 */
typedef void lfft_cos_sin_fn(double *pairs, const double *half_turns, int count);

typedef struct lfft_backend {
    const char *name;
    int lanes; /* reals in a vector */
    size_t real_bytes;
    const struct lfft_backend *narrower; /* one with the same bits and half the lanes, or NULL */
    const lfft_kernel_table *families[LFFT_FAMILIES];
    const lfft_kernel *loops; /* for any length that has them, in any role; ends with no .run */
    lfft_pass_fn *operations[LFFT_OPERATIONS];
    lfft_cos_sin_fn *cos_sin_pi; /* in double, whatever the precision */
} lfft_backend;

static inline size_t lfft_vector_bytes(const lfft_backend *backend) {
    return (size_t)backend->lanes * backend->real_bytes;
}

#endif
