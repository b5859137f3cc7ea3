/* A complex transform of any supported length, as passes of kernels over a tile.
 *
 * Each stage joins `radix` transforms of the length reached so far: by Good-Thomas if the two are
 * coprime, and by Cooley-Tukey with twiddles if not. All work in place, and leave the permutations
 * that they need to the moves into and out of the tile, where they are free. */
#ifndef LFFT_PLAN_STAGES_H
#define LFFT_PLAN_STAGES_H

#include "kernels/backend.h"
#include "plan/lengths.h"

typedef struct {
    int n;
    bool paired;
    bool backward;
    /* Neighbours in a row take parallel paths, so that the first and last passes can transpose them
     * in pieces. For that, the last radix is a multiple of 4, which must divide n, and either it
     * takes twiddles or no stage does. */
    bool for_rows;
} lfft_stages_spec;

typedef struct {
    const lfft_kernel *kernel;
    int inner;       /* the length of the transforms that it joins */
    ptrdiff_t pitch; /* bytes from one of those to the next */
    void *twiddles;  /* NULL for Good-Thomas */
} lfft_stage;

typedef struct {
    int count;
    bool backward;
    bool for_rows;
    bool rotated; /* for rows, without twiddles: see lfft_kernel */
    lfft_stage at[LFFT_MAX_STAGES];
    size_t vector_bytes;
    size_t slot_bytes; /* a complex sample: one vector of pairs, or a vector each of re and im */
    size_t tile_bytes;
} lfft_stages;

/* Writes the offset in the tile of each sample and of each bin. Destroy it even after an error. */
lfft_status lfft_stages_create(lfft_stages *stages, const lfft_backend *backend,
                               lfft_stages_spec spec, uint32_t *samples, uint32_t *bins);
void lfft_stages_destroy(lfft_stages *stages);

/* Runs the stages from `begin` (0 or 1) up to, and without, `end`. */
void lfft_stages_run(const lfft_stages *stages, char *tile, int begin, int end);

#endif
