/* Frames of complex floats whose first pass converts and windows their samples, and whose last may
 * add up their power. The bits are those of the separate steps. */
#ifndef LFFT_FRAMES_FUSED_H
#define LFFT_FRAMES_FUSED_H

#include "execute/depth_first.h"
#include "execute/plan.h"
#include "frames/formats.h"

typedef struct {
    bool transforms; /* lfft_fused_transform() may be called */
    /* If it is not 0, lfft_fused_sum() may be, and pairs the bins that lie so far apart. */
    size_t pairing;

    const lfft_depth_first *passes; /* NULL for a short frame, whose first kernel does it all */
    lfft_pass first, summing;
    float *window; /* in the first kernel's order; for free() */
    lfft_sample_type type;
    float zero_level;
} lfft_fused;

typedef struct {
    const char *samples;
    ptrdiff_t dist;
    size_t count;
    const float *weights; /* one for each; or NULL */
} lfft_frame_run;

/* For a plan from lfft_plan_make_fusable(), and a window with a weight for each part. If `weighs`,
 * each frame also has a weight of its own. */
lfft_status lfft_fused_prepare(lfft_fused *fused, const lfft_plan *plan,
                               const lfft_conversion *conversion, const float *window, bool weighs);

/* Into rows of bins, each of which starts a line. */
void lfft_fused_transform(const lfft_fused *fused, lfft_frame_run frames, float *rows,
                          size_t pitch);

/* Adds their power to sums as frames/ends.h pairs them, by way of one such row. Returns how many
 * frames it left out, as they are not finite. Integers are taken to be. */
size_t lfft_fused_sum(const lfft_fused *fused, lfft_frame_run frames, float *row, float *sums);

/* Makes a plan add the power of a strip of columns to such sums, in place of writing their bins.
 * Returns how far apart the paired bins lie; or 0, with the plan unchanged, if it cannot. */
size_t lfft_fuse_power(lfft_plan *plan, size_t columns);

#endif
