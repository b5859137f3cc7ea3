/* The passes of a long row that is transformed inside its output. Their arithmetic is that of the
 * staged passes, but each value lies where its bin will.
 *
 * The opening pass takes vectors of places along the input. It transposes each place's bins into a
 * run, at that place's digit-reversed position. A later pass then finds its samples in adjacent
 * runs of columns, and a group of such runs shares one set of twiddles. */
#ifndef LFFT_KERNELS_DEPTH_FIRST_H
#define LFFT_KERNELS_DEPTH_FIRST_H

#include "kernels/pass.h"

/* What such a kernel gets as its block. Of the pass it reads the strides, direction and scale. */
typedef struct {
    lfft_block block; /* .count is of places or columns, in whole vectors */
    const void *twiddles;
    size_t groups; /* of an inner pass, one after another */

    /* For an opening pass: each place's offset in the output. */
    const uint32_t *places;
    /* A long one multiplies by these too, and prefetches its next call's lines, so far away. */
    const void *coarse;
    ptrdiff_t in_ahead, out_ahead;

    /* For one that converts samples. Each vector of the window serves two of a network's samples,
     * with its even and its odd lanes. One that scales then multiplies by its row's weight. */
    const float *window, *weights;
    float zero_level;
    const char *later_samples; /* as many as it reads, which a short opening prefetches */
} lfft_stretch;

/* The block of LFFT_TANGLE_PLACES, which prepares .count places of a c2r's opening from `first` on,
 * and as many that mirror them. The pass's width is the radix, and its output has that many rows
 * for each of the two sets, with a vector to spare at both ends of a row. */
typedef struct {
    lfft_block block;
    size_t first;
} lfft_places;

#endif
