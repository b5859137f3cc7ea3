/* A pass that transforms long rows of pairs by the kernels of kernels/depth_first.h. It finishes
 * each part of a row while that is in cache, and a team can share it. */
#ifndef LFFT_EXECUTE_DEPTH_FIRST_H
#define LFFT_EXECUTE_DEPTH_FIRST_H

#include "algorithm/radices.h"
#include "kernels/backend.h"
#include "kernels/depth_first.h"

#include <string.h>

/* The spare row starts where it shares no cache sets with the output, within so many bytes. */
enum { LFFT_SPARE_SLACK = 4096 };

/* One radix. After the opening, it works on `groups` groups of `radix` runs. */
typedef struct {
    lfft_pass kernel;
    size_t radix, groups;
    size_t columns; /* in a run; of the opening, the places in a round */
    const char *twiddles;
} lfft_level;

/* The `details` of the pass. */
typedef struct lfft_depth_first {
    const lfft_backend *backend;
    int level_count;
    int cached_level; /* the last whose groups fit the first-level cache */
    size_t pair, lanes;

    /* The offsets of the runs of the opening's rounds, and of a round's places from there. */
    const uint32_t *rounds, *places;
    size_t round_count;
    size_t twiddles_step; /* from round to round; 0 if they have coarse twiddles instead */
    const char *coarse;

    bool gathers; /* the opening's samples, in one round. They lie a multiple of 256 bytes apart */
    lfft_pass tangle; /* its .run is NULL unless the input is a real signal's bins */
    /* A call in place has the spare row there. Each worker's tangled places follow. */
    ptrdiff_t scratch;
    size_t spare_bytes, worker_bytes;
    lfft_level levels[];
} lfft_depth_first;

lfft_pass_fn lfft_run_depth_first;

static inline const lfft_level *lfft_closing_of(const lfft_depth_first *d) {
    return d->levels + d->level_count - 1;
}

static inline void lfft_copy_each(char *to, size_t to_stride, const char *from, size_t from_stride,
                                  size_t count, size_t bytes) {
    for (size_t i = 0; i < count; i++) {
        memcpy(to + i * to_stride, from + i * from_stride, bytes);
    }
}

/* Sets an opening's twiddles and output for that round, which `next` will follow. */
static inline void lfft_aim_round(lfft_stretch *s, const lfft_depth_first *d, char *work,
                                  size_t round, size_t next) {
    s->block.arrays[LFFT_OUT] = work + d->rounds[round];
    s->out_ahead = (ptrdiff_t)d->rounds[next] - (ptrdiff_t)d->rounds[round];
    s->twiddles = d->levels->twiddles + round * d->twiddles_step;
    s->coarse = d->coarse != NULL ? d->coarse + round * (d->levels->radix - 1) * d->pair : NULL;
}

/* For a chain that has its own opening and closing: the levels between them. */
void lfft_run_inner_levels(const lfft_depth_first *d, char *row);

/* One row under way. */
typedef struct {
    const lfft_depth_first *d;
    const char *in;
    char *work, *out, *scratch;
    /* A misaligned output is worked in from the start of its first whole line, so the last line of
     * the work lies here. Otherwise NULL. */
    char *last_line;
    int level; /* that a team is sharing */
} lfft_row_job;

/* The opening's work: its rounds, or with a tangle the pairs of those that mirror each other. */
static inline size_t lfft_opening_items(const lfft_depth_first *d) {
    return d->tangle.run != NULL ? (d->round_count + 1) / 2 : d->round_count;
}

void lfft_open_row(void *job, size_t begin, size_t end, int worker);

#endif
