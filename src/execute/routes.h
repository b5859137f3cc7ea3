/* The ways that a run of evenly spaced signals can take to the kernels and back. */
#ifndef LFFT_EXECUTE_ROUTES_H
#define LFFT_EXECUTE_ROUTES_H

#include "execute/overlap.h"
#include "plan/plan.h"

/* The most scratch that a route takes from the stack. It holds the tiles of any N <= 64. */
enum { LFFT_STACK_SCRATCH_BYTES = 72 * 1024 };

typedef struct {
    lfft_buffers buffers; /* at the first signal */
    size_t count;
    bool in_place;
    bool stream; /* the batch is too large for the caches */
} lfft_run;

/* The buffers moved on by so many bytes on each side. */
static inline lfft_buffers lfft_buffers_offset(const lfft_buffers *b, ptrdiff_t in, ptrdiff_t out) {
    return (lfft_buffers){{b->in[0] + in, b->in[1] == NULL ? NULL : b->in[1] + in},
                          {b->out[0] + out, b->out[1] == NULL ? NULL : b->out[1] + out}};
}

/* The part of a run that starts at signal `first`. */
static inline lfft_run lfft_run_slice(const lfft_plan *plan, const lfft_run *run, size_t first,
                                      size_t count) {
    return (lfft_run){lfft_buffers_offset(&run->buffers, (ptrdiff_t)first * plan->in.dist,
                                          (ptrdiff_t)first * plan->out.dist),
                      count, run->in_place, run->stream};
}

/* A part that is less than a vector. Out of place it grows to a whole one, where the run has room:
 * a signal gives the same bits in any lane, so writing it twice is harmless. */
static inline lfft_run lfft_run_fringe(const lfft_plan *plan, const lfft_run *run, size_t first,
                                       size_t count) {
    if (run->in_place || run->count < plan->lanes) {
        return lfft_run_slice(plan, run, first, count);
    }
    return lfft_run_slice(plan, run, lfft_least(first, run->count - plan->lanes), plan->lanes);
}

/* The native kernel's arguments for the whole vectors at the start of a run. */
static inline lfft_kernel_args lfft_native_args(const lfft_plan *plan, const lfft_run *run) {
    const bool rows = plan->native->layout == LFFT_KERNEL_ROWS;
    return (lfft_kernel_args){.in = {run->buffers.in[0], run->buffers.in[1]},
                              .out = {run->buffers.out[0], run->buffers.out[1]},
                              .in_pitch = rows ? plan->in.dist : plan->in.stride,
                              .out_pitch = rows ? plan->out.dist : plan->out.stride,
                              .in_step = (ptrdiff_t)plan->lanes * plan->in.dist,
                              .out_step = (ptrdiff_t)plan->lanes * plan->out.dist,
                              .vectors = run->count >> __builtin_ctzll(plan->lanes),
                              .backward = plan->backward};
}

/* Rows and columns: a kernel reads and writes the caller's memory. */
void lfft_native_prepare(lfft_plan *plan);
void lfft_native_run(const lfft_plan *plan, const lfft_run *run);

/* The same kernel, with a buffer on one side or both. */
void lfft_buffered_run(const lfft_plan *plan, const lfft_run *run);

/* Any layout and length. `scratch` holds lfft_tiled_scratch bytes, or is NULL to use the stack. */
lfft_status lfft_tiled_prepare(lfft_plan *plan);
void lfft_tiled_run(const lfft_plan *plan, const lfft_run *run, char *scratch);

static inline size_t lfft_tiled_scratch(const lfft_plan *plan) {
    return plan->tiles_at_once * plan->engine.tile_bytes;
}

#endif
