/* A pass that runs another plan on the parts of one signal. A team can share it. */
#ifndef LFFT_PLAN_INNER_H
#define LFFT_PLAN_INNER_H

#include "plan/draft.h"

/* The `details` of such a pass. */
typedef struct {
    const lfft_plan *plan;
    size_t count; /* of that plan's signals; 0 for the block's own */
    size_t band;  /* a worker takes a multiple of so many */
    /* If it has a .run, each band is transformed into a buffer, and turned from there. */
    lfft_pass turn;
    size_t buffer_bytes;
    /* Each worker has a buffer and then the plan's scratch. They come last in the call's. */
    size_t worker_bytes;
    ptrdiff_t scratch;
} lfft_inner;

/* In execute/inner.c. */
lfft_pass_fn lfft_run_inner;

/* A plan that the planner's own will keep, in its precision and on its back end; or NULL. */
const lfft_plan *lfft_inner_plan(lfft_planner *planner, lfft_spec spec);

/* Adds the pass, and works out its scratch. */
void lfft_draft_inner(lfft_draft *draft, lfft_inner inner, lfft_view in, lfft_view out);

/* Once a draft has all its other scratch. */
void lfft_place_workers(lfft_draft *draft);

#endif
