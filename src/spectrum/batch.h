/* One call's work, divided among threads. */
#ifndef LFFT_SPECTRUM_BATCH_H
#define LFFT_SPECTRUM_BATCH_H

#include "spectrum/total.h"

typedef struct {
    const lfft_spectrum_plan *plan;
    int team;
    size_t round_chunks; /* the chunks that a team reduces before they are joined */
    char *heap;          /* the workers' scratch, then a round's results; NULL if stacks suffice */
} lfft_batch;

/* Points `frames` at each channel, `offset` bytes on. A missing list is one of missing channels. */
static inline const lfft_frames *lfft_aim_frames(lfft_frames *frames, size_t channels,
                                                 const void *const *starts, ptrdiff_t offset,
                                                 const lfft_side *side) {
    for (size_t c = 0; c < channels; c++) {
        const char *start = starts != NULL ? starts[c] : NULL;
        frames[c] = (lfft_frames){offset != 0 ? start + offset : start, side};
    }
    return frames;
}

/* Refuses misaligned, overflowing, colliding or overlapping buffers. A count may be 0. */
lfft_status lfft_batch_check(const lfft_spectrum_plan *plan, const lfft_frames *frames,
                             size_t frame_count, const void *out, size_t row_count);

/* Takes all that `frames` frames need, so that nothing can fail once output is being written. */
lfft_status lfft_batch_open(lfft_batch *batch, const lfft_spectrum_plan *plan, size_t frames);
void lfft_batch_close(lfft_batch *batch);

/* Returns how many frames were left out. */
size_t lfft_batch_write_rows(const lfft_batch *batch, const lfft_rows *rows, size_t count);

/* Joins frames to a total that has had only whole chunks so far. */
void lfft_batch_reduce(const lfft_batch *batch, lfft_total *total, const lfft_frames *frames,
                       size_t first, size_t count);

#endif
