/* A step before or after the DFT that computes a real-to-real transform. It reads pairs of reals,
 * may twiddle each as a complex number, and writes them elsewhere. */
#ifndef LFFT_KERNELS_REORDERING_H
#define LFFT_KERNELS_REORDERING_H

#include <stdbool.h>
#include <stddef.h>

/* One part of pair i is real origin + step * i, for first <= i < end. The other pairs lack it: it
 * is read as zero, and is not written. The step is 1 or -1; 2 for both parts, which then take
 * turns, or 2 and -2, where they cross; or 0 for a part that is never written. */
typedef struct {
    int origin, step, first, end;
} lfft_strand;

static inline bool lfft_strand_has(const lfft_strand *strand, ptrdiff_t pair) {
    return pair >= strand->first && pair < strand->end;
}

static inline ptrdiff_t lfft_strand_real(const lfft_strand *strand, ptrdiff_t pair) {
    return strand->origin + strand->step * pair;
}

/* The `details` of such a pass. Its `twiddles` are NULL, or a row of each pair's re and one of im.
 *
 * A step that `untangles` also joins a real signal's bins to those of a complex one of half the
 * length. Pair i then becomes A times itself, plus B times the conjugate of its mirror, which is as
 * far from the last pair. The rows are A's and B's, and then the same for the mirrors. */
typedef struct {
    int pairs;
    lfft_strand from[2], to[2];
    bool negates; /* the second part: as it is read if the step collects, else as it is written */
    bool untangles;
    int first, end; /* between these, each strand that has any pair has them all */
} lfft_reordering;

/* Whether it writes the parts in turns. */
static inline bool lfft_collects(const lfft_reordering *r) {
    return r->to[1].step == 2;
}

/* From row to row of the twiddles. A vector of pairs may pass the middle. */
static inline ptrdiff_t lfft_twiddle_pitch(const lfft_reordering *r) {
    enum { MOST_LANES = 16 };
    return r->untangles ? (r->pairs / (2 * MOST_LANES) + 2) * MOST_LANES : r->pairs;
}

#endif
