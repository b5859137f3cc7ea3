/* The making of a plan's routes. A route is drafted pass by pass: each takes the view that the one
 * before it left. Running out of memory is noted, and looked at once, at the end. */
#ifndef LFFT_PLAN_DRAFT_H
#define LFFT_PLAN_DRAFT_H

#include "kernels/primes.h"
#include "plan/lines.h"
#include "plan/plan.h"
#include "plan/radices.h"
#include "plan/roots.h"

enum { LFFT_MAX_STEPS = LFFT_MAX_RADICES + 4, LFFT_MAX_ROUTES = 8 };

typedef enum {
    LFFT_BY_KERNEL, /* one generated kernel, or one loop */
    LFFT_BY_STAGES, /* passes of those, through a tile */
    LFFT_BY_MATRIX, /* two inner plans, for two factors */
    LFFT_BY_RADER   /* a large prime */
} lfft_method;

typedef struct {
    lfft_plan *plan;
    const lfft_backend *backend; /* the widest */
    int n;
    lfft_kernel_kind kind;
    bool direct;
    bool backward; /* so is the complex transform that computes c2r */
    double scale;
    lfft_view in, out;

    /* An even real length with no kernel of its own is packed into a complex one of half that. */
    bool packed;
    lfft_method method;
    lfft_radices radices; /* of that complex transform, if there is one */

    lfft_root *roots; /* of order n, once they are wanted */
    const void *twiddles[2][LFFT_MAX_RADICES], *real_twiddles, *matrix_twiddles;
    lfft_prime loop;
    lfft_route *routes[LFFT_MAX_ROUTES];
    int route_count;
    bool out_of_memory;
} lfft_planner;

typedef struct {
    lfft_planner *planner;
    const lfft_backend *backend;
    size_t least, width, block, aligned_bytes, scratch_bytes; /* see lfft_route */
    size_t worth; /* so many signals cost it less than one more vector costs the route before */
    int step_count;
    lfft_step steps[LFFT_MAX_STEPS];
} lfft_draft;

/* Memory that the plan will own, aligned to a cache line; or NULL. */
void *lfft_planner_allocate(lfft_planner *planner, size_t bytes);
void lfft_plan_release(lfft_plan *plan);

/* As lfft_kernel_find(), with the loops. */
const lfft_kernel *lfft_any_kernel(const lfft_backend *backend, const lfft_kernel *wanted);

/* A kernel for the whole transform, or for the complex one of a staged length; or NULL. */
const lfft_kernel *lfft_whole_kernel(const lfft_planner *planner, const lfft_backend *backend,
                                     lfft_kernel_layout layout, bool scales);

/* Starts a route that takes `width` signals at a time, as many times as it can. */
void lfft_draft_start(lfft_draft *draft, lfft_planner *planner, const lfft_backend *backend,
                      size_t width);

/* The offset of so much fresh scratch. */
ptrdiff_t lfft_draft_set_aside(lfft_draft *draft, size_t bytes);

/* Pairs in fresh scratch, with room for a block of signals `dist` apart. */
lfft_view lfft_draft_reserve(lfft_draft *draft, ptrdiff_t stride, ptrdiff_t dist);

lfft_step *lfft_draft_step(lfft_draft *draft, lfft_pass_fn *run, lfft_view in, lfft_view out);

/* These return the pass, for its other fields. */
lfft_pass *lfft_draft_kernel(lfft_draft *draft, const lfft_kernel *kernel, lfft_view in,
                             lfft_view out);
lfft_pass *lfft_draft_operation(lfft_draft *draft, lfft_operation operation, lfft_view in,
                                lfft_view out, size_t length);

/* Between one of the caller's sides and tiles, of pairs or of parts. */
void lfft_draft_move(lfft_draft *draft, lfft_view tiles, bool output, bool paired,
                     const uint32_t *map);

/* Strided signals are often an axis of a grid, whose rows come next. While narrow kernels take
 * them, some cores power their wide multipliers down, and those rows then start slowly. On such
 * cores this adds a pass that prevents it. */
void lfft_draft_wake(lfft_draft *draft);

/* Puts the route after the plan's others. */
void lfft_draft_finish(lfft_draft *draft);

static inline bool lfft_is_scaled(const lfft_planner *planner) {
    return planner->scale != 1;
}

static inline bool lfft_is_staged(const lfft_planner *planner) {
    return planner->method == LFFT_BY_STAGES;
}

/* For a length with no kernel of its own. */
static inline bool lfft_is_odd_real(const lfft_planner *planner) {
    return planner->kind != LFFT_KERNEL_C2C && !planner->packed;
}

/* Whether the kernels hold complex samples as pairs when each lane has a signal. */
static inline bool lfft_is_paired(const lfft_planner *planner) {
    return planner->kind == LFFT_KERNEL_C2C && !planner->plan->split;
}

static inline bool lfft_is_rows(const lfft_side *side) {
    return side->stride == (ptrdiff_t)side->element;
}

static inline bool lfft_is_columns(const lfft_side *side) {
    return side->dist == (ptrdiff_t)side->element;
}

/* Reals as the parts of half as many complex numbers, by turns. */
static inline lfft_view lfft_packed_view(lfft_view reals) {
    reals.parts[1] = (lfft_address){reals.parts[0].array, reals.stride};
    reals.stride *= 2;
    return reals;
}

#endif
