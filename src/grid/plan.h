/* A grid plan: nested loops around one-dimensional plans. Nothing in it changes once it is made.
 *
 *     for each slice        the batch axes that lie outside all the transformed ones
 *       for each sweep      one visit to the slice's memory
 *         for each tile     a piece that stays in cache, such as a plane
 *           for each pass   the transforms along one axis
 *             for each run  a batch of evenly spaced signals
 *
 * A tiny slice's own runs would be a few signals long, so many such go in a *bunch*. */
#ifndef LFFT_GRID_PLAN_H
#define LFFT_GRID_PLAN_H

#include "grid/moves.h"

typedef struct {
    lfft_plan *plan;
    const lfft_route *routes; /* the plan's, from the streaming one if that pays out of place */
    lfft_place from, to;
    size_t signals;     /* in a run, for each slice of a bunch */
    size_t batch_bytes; /* see lfft_block */
    lfft_nest runs;
    const lfft_fast_path *fast_runs[2]; /* for one run, out of place and in place; or NULL */
} lfft_grid_pass;

/* Whether it overwrites what it reads, in a call that is in place or not. */
static inline bool lfft_pass_is_in_place(const lfft_grid_pass *pass, bool in_place) {
    return pass->from == pass->to ||
           (in_place && pass->from != LFFT_AT_SCRATCH && pass->to != LFFT_AT_SCRATCH);
}

typedef struct {
    const lfft_grid_pass *passes;
    int count;
    lfft_nest tiles;
} lfft_sweep;

struct lfft_grid_plan {
    /* If the grid is an ordinary batch, the plan that does it all, and its count; or NULL. */
    const lfft_plan *batch;
    size_t batch_count;

    /* By whether the call is split, its precision, and whether it is in place; or NULL. */
    const lfft_fast_path *fast_calls[2][2][2];
    const lfft_fast_path *fast_slices[2]; /* for one slice, out of place and in place; or NULL */

    lfft_precision precision;
    bool split, is_empty;
    bool works_in_place; /* with no copy of the input */
    int threads;
    size_t real_bytes;
    int arrays[LFFT_PLACES];
    size_t bytes; /* that a call reads and writes */

    /* Scratch, in whole lines: for one array of a slice, and for any pass. */
    size_t slice_bytes, pass_bytes;

    /* A plan for c2r whose complex passes overwrite the input, and so need no scratch; or NULL. */
    lfft_grid_plan *overwriting;
    bool destroys_input; /* that one serves calls out of place too */

    /* What a call in place needs to do without a copy of its input; or NULL. */
    struct lfft_grid_recipe {
        lfft_shape shape;
        lfft_spec model;
    } * recipe;

    const lfft_moves *moves; /* in place of all the loops below; or NULL */
    lfft_nest slices;
    size_t bunch; /* the most slices that a run goes through; above 1, they are one tile */
    int sweep_count, pass_count;
    lfft_sweep *sweeps;
    lfft_grid_pass *passes;
    lfft_loop *loops;  /* of every nest */
    lfft_arena memory; /* for those, and the fast paths */
    lfft_extent sides[2];
};

/* The scratch for all the arrays of one slice. */
static inline size_t lfft_grid_slice_bytes(const lfft_grid_plan *plan) {
    return (size_t)plan->arrays[LFFT_AT_SCRATCH] * plan->slice_bytes;
}

/* A plan for lfft_grid_run() alone. `model` has the fields that it shares with its passes. What it
 * leaves in *plan is for lfft_grid_plan_destroy(), also after an error. */
lfft_status lfft_grid_plan_make(lfft_grid_plan **plan, lfft_shape *shape, const lfft_spec *model);

/* Decides on the loops and makes the passes' plans, which are like `model` but for their axis. The
 * values rest at `home` between passes. A bunch, which never has a second plan, is added to the
 * shape. */
lfft_status lfft_grid_schedule(lfft_grid_plan *plan, lfft_shape *shape, const lfft_spec *model,
                               lfft_place home);

#endif
