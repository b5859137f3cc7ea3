/* What the runtime can ask of one back end in one precision. */
#ifndef LFFT_KERNELS_BACKEND_H
#define LFFT_KERNELS_BACKEND_H

#include "kernels/kernel.h"

#include <stdint.h>

enum { LFFT_LINE_BYTES = 64 };

/* A tile holds one vector of signals, a sample to a vector. */
typedef enum {
    LFFT_TILE_REALS, /* reals, in memory and in the tile */
    LFFT_TILE_PAIRS, /* (re, im) pairs, in memory and in the tile */
    LFFT_TILE_PARTS  /* pairs in memory; in the tile, a vector of re and a vector of im */
} lfft_tile_shape;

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

/* Evenly spaced runs of adjacent reals. Distances are in bytes. */
typedef struct {
    char *start;
    ptrdiff_t pitch;
    size_t count, bytes;
} lfft_spans;

/* A copy from a buffer to the caller's spans. */
typedef struct {
    lfft_spans to;
    const char *from;
    ptrdiff_t from_pitch;
    double scale;
    bool stream;      /* bypass the cache, until the next fence */
    lfft_spans ahead; /* what is read next: prefetched between the streaming stores */
} lfft_write;

/* The step between a real transform's bins and the complex transform that computes it. */
typedef struct {
    int n;
    const uint32_t *bins; /* offsets of Re and Im, as in lfft_transfer's map */
    const void *twiddles; /* for even n, a pair for each of the bins 0 ... n/4 */
} lfft_real_step;

typedef struct {
    int lanes; /* reals in a vector */
    size_t real_bytes;
    const lfft_kernel *kernels; /* shortest first, ending with n = 0 */

    /* Lanes past the last signal become zeros. */
    void (*load_tiles)(const lfft_transfer *transfer, char *tiles, const char *from, size_t count);
    void (*store_tiles)(const lfft_transfer *transfer, char *tiles, char *to, size_t count);

    /* Pads each span with zeros up to `pitch`, which is whole vectors. */
    void (*read_spans)(const lfft_spans *from, char *to, ptrdiff_t pitch);
    void (*write_spans)(const lfft_write *write);
    void (*fence)(void);

    void (*before_r2c)(const lfft_real_step *step, char *tile);
    void (*after_r2c)(const lfft_real_step *step, char *tile);
    void (*before_c2r)(const lfft_real_step *step, char *tile);
} lfft_backend;

static inline size_t lfft_vector_bytes(const lfft_backend *backend) {
    return (size_t)backend->lanes * backend->real_bytes;
}

#endif
