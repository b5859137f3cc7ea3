/* A transform plan. Nothing in it changes after lfft_plan_create. */
#ifndef LFFT_PLAN_PLAN_H
#define LFFT_PLAN_PLAN_H

#include "plan/ends.h"

struct lfft_plan {
    const lfft_backend *backend;
    lfft_isa isa;
    lfft_precision precision;
    bool split;
    bool backward;
    int threads;
    double scale;
    lfft_side in, out;
    int in_arrays, out_arrays; /* 2 for a split complex side, otherwise 1 */
    size_t lanes;              /* signals in a vector: a power of two */
    size_t signal_bytes;       /* read and written for one signal */

    /* The kernel that works on the caller's own layout, or NULL if signals go through tiles. */
    const lfft_kernel *native;
    bool crowded; /* its columns' samples fall into few cache sets */

    lfft_engine engine;
    lfft_end first, last;
    size_t tiles_at_once;
};

#endif
