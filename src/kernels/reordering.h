/* A step before or after the DFT that computes a real-to-real transform. It reads pairs of reals,
 * may twiddle each as a complex number, and writes them elsewhere. */
#ifndef LFFT_KERNELS_REORDERING_H
#define LFFT_KERNELS_REORDERING_H

#include <stdbool.h>
#include <stddef.h>

/* One part of pair i is real origin + step * i, for first <= i < end. The other pairs lack it: it
 * is read as zero, and is not written. The step is 1 or -1; 2 for both parts, which then take
 * turns; or 0 for a part that is never written. */
typedef struct {
    int origin, step, first, end;
} lfft_strand;

static inline bool lfft_strand_has(const lfft_strand *strand, ptrdiff_t pair) {
    return pair >= strand->first && pair < strand->end;
}

static inline ptrdiff_t lfft_strand_real(const lfft_strand *strand, ptrdiff_t pair) {
    return strand->origin + strand->step * pair;
}

/* The `details` of such a pass. Its `twiddles` are NULL, or the re of each pair's and then the im.
 */
typedef struct {
    int pairs;
    lfft_strand from[2], to[2];
    bool negates;   /* the second part: as it is read if the step collects, else as it is written */
    int first, end; /* between these, each strand that has any pair has them all */
} lfft_reordering;

/* Whether it writes the parts in turns. */
static inline bool lfft_collects(const lfft_reordering *r) {
    return r->to->step == 2;
}

#endif
