#include "grid/run.h"

#include "execute/batch.h"
#include "execute/walk.h"
#include "machine/threads.h"

#include <stdlib.h>

/* With so many slices for each worker, it takes whole ones. With so many signals for each, it takes
 * whole vectors and lines of them. */
enum { SLICES_PER_WORKER = 4, SIGNAL_GRAIN = 16 };

typedef struct {
    const lfft_grid_plan *plan;
    bool in_place;
    lfft_places places;
    char *scratch;       /* for the passes of the first worker */
    size_t worker_bytes; /* from there to the next worker's */
} job;

/* One sweep of one slice, for a team. */
typedef struct {
    const job *job;
    const lfft_sweep *sweep;
    lfft_cursor slice;
    int helpers; /* on each long signal, if the team does not share them out */
} shared_sweep;

static inline void run_signals(const job *j, const lfft_grid_pass *pass, ptrdiff_t from,
                               ptrdiff_t to, size_t count, char *scratch, int helpers) {
    lfft_block block = {.count = count, .batch_bytes = pass->batch_bytes, .helpers = helpers};
    lfft_block_place(&block, &j->places, pass->from, from, pass->to, to, true);
    block.arrays[LFFT_SCRATCH] = scratch;
    const bool in_place = lfft_pass_is_in_place(pass, j->in_place);
    const lfft_route *route = lfft_route_for(in_place ? pass->plan->routes : pass->routes, count);
    if (lfft_is_one_kernel(route, &block)) {
        route->steps->pass.run(&route->steps->pass, &block);
        return;
    }
    lfft_walk(pass->plan, route, &block, in_place);
}

/* At iterations [begin, end) of a nest. */
static inline void repeat_fast_path(const job *j, const lfft_fast_path *path, lfft_cursor start,
                                    const lfft_nest *nest, size_t begin, size_t end,
                                    char *scratch) {
    for (size_t index = begin; index < end; index++) {
        const lfft_cursor c = lfft_at_iteration(start, nest, index);
        if (j->plan->split) {
            lfft_run_segments(path, &j->places, c.at, scratch, true);
        } else {
            lfft_run_segments(path, &j->places, c.at, scratch, false);
        }
    }
}

static inline void run_tile(const job *j, const lfft_sweep *sweep, lfft_cursor tile, size_t slices,
                            char *scratch) {
    for (const lfft_grid_pass *pass = sweep->passes; pass < sweep->passes + sweep->count; pass++) {
        if (pass->fast_runs[j->in_place] != NULL) {
            repeat_fast_path(j, pass->fast_runs[j->in_place], tile, &pass->runs, 0,
                             pass->runs.iterations, scratch);
            continue;
        }
        for (size_t run = 0; run < pass->runs.iterations; run++) {
            const lfft_cursor c = lfft_at_iteration(tile, &pass->runs, run);
            run_signals(j, pass, c.at[pass->from], c.at[pass->to], slices * pass->signals, scratch,
                        0);
        }
    }
}

static size_t signals_of(const lfft_grid_pass *pass) {
    return pass->runs.iterations * pass->signals;
}

static char *scratch_of(const job *j, int worker) {
    return j->scratch + (size_t)worker * j->worker_bytes;
}

/* Where a worker that takes whole slices has its own in scratch. */
static lfft_cursor start_for(const job *j, int worker) {
    return (lfft_cursor){.at[LFFT_AT_SCRATCH] =
                             (ptrdiff_t)((size_t)worker * lfft_grid_slice_bytes(j->plan))};
}

static void run_own_slices(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    const lfft_grid_plan *plan = j->plan;
    const lfft_cursor start = start_for(j, worker);
    for (size_t index = begin; index < end; index++) {
        const lfft_cursor slice = lfft_at_iteration(start, &plan->slices, index);
        for (const lfft_sweep *s = plan->sweeps; s < plan->sweeps + plan->sweep_count; s++) {
            for (size_t tile = 0; tile < s->tiles.iterations; tile++) {
                run_tile(j, s, lfft_at_iteration(slice, &s->tiles, tile), 1, scratch_of(j, worker));
            }
        }
    }
}

/* A bunch ends where the innermost loop of the slices does. */
static void run_bunches(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    const lfft_grid_plan *plan = j->plan;
    const size_t n = plan->slices.loops->n;
    for (size_t count; begin < end; begin += count) {
        count = lfft_least(plan->bunch, lfft_least(end - begin, n - begin % n));
        run_tile(j, plan->sweeps, lfft_at_iteration(start_for(j, worker), &plan->slices, begin),
                 count, scratch_of(j, worker));
    }
}

static void run_fast_slices(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    repeat_fast_path(j, j->plan->fast_slices[j->in_place], start_for(j, worker), &j->plan->slices,
                     begin, end, scratch_of(j, worker));
}

static lfft_range_fn *way_through_slices(const lfft_grid_plan *plan, bool in_place) {
    return plan->bunch > 1                       ? run_bunches
           : plan->fast_slices[in_place] != NULL ? run_fast_slices
                                                 : run_own_slices;
}

static void run_some_tiles(void *context, size_t begin, size_t end, int worker) {
    const shared_sweep *s = context;
    for (size_t tile = begin; tile < end; tile++) {
        run_tile(s->job, s->sweep, lfft_at_iteration(s->slice, &s->sweep->tiles, tile), 1,
                 scratch_of(s->job, worker));
    }
}

/* Of a sweep's only pass, counted through all its runs. */
static void run_some_signals(void *context, size_t begin, size_t end, int worker) {
    const shared_sweep *s = context;
    const lfft_grid_pass *pass = s->sweep->passes;
    for (size_t count; begin < end; begin += count) {
        const lfft_cursor c = lfft_at_iteration(s->slice, &pass->runs, begin / pass->signals);
        const size_t first = begin % pass->signals;
        count = lfft_least(end - begin, pass->signals - first);
        run_signals(s->job, pass, c.at[pass->from] + (ptrdiff_t)first * pass->plan->in.dist,
                    c.at[pass->to] + (ptrdiff_t)first * pass->plan->out.dist, count,
                    scratch_of(s->job, worker), s->helpers);
    }
}

static void share_sweep(shared_sweep *s, int team) {
    const lfft_grid_pass *pass = s->sweep->passes;
    if (s->sweep->count > 1) {
        lfft_run_ranges(team, s->sweep->tiles.iterations, 0, 1, run_some_tiles, s);
        return;
    }
    const size_t signals = signals_of(pass);
    const size_t grain = signals >= (size_t)team * SIGNAL_GRAIN ? SIGNAL_GRAIN : 1;
    s->helpers = lfft_helpers_for(pass->plan, signals, team);
    lfft_run_ranges(team - s->helpers, signals, 0, grain, run_some_signals, s);
}

static void share_slices(const job *j, int team) {
    const lfft_grid_plan *plan = j->plan;
    for (size_t index = 0; index < plan->slices.iterations; index++) {
        shared_sweep s = {j, plan->sweeps,
                          lfft_at_iteration((lfft_cursor){{0}}, &plan->slices, index), 0};
        for (; s.sweep < plan->sweeps + plan->sweep_count; s.sweep++) {
            share_sweep(&s, team);
        }
    }
}

/* The scratch for all the passes of a team that shares slices. A pass with helpers takes it as one
 * piece, and so has no say in *worker_bytes. */
static size_t shared_bytes(const lfft_grid_plan *plan, int team, size_t *worker_bytes) {
    size_t helped_bytes = 0;
    *worker_bytes = 0;
    for (const lfft_sweep *s = plan->sweeps; s < plan->sweeps + plan->sweep_count; s++) {
        const int helpers =
            s->count > 1 ? 0 : lfft_helpers_for(s->passes->plan, signals_of(s->passes), team);
        size_t *most = helpers > 0 ? &helped_bytes : worker_bytes;
        for (const lfft_grid_pass *pass = s->passes; pass < s->passes + s->count; pass++) {
            *most = lfft_most(*most, pass->routes->scratch_bytes +
                                         (size_t)helpers * pass->plan->helper_bytes);
        }
    }
    return lfft_round_up(lfft_most(helped_bytes, (size_t)team * *worker_bytes), LFFT_LINE_BYTES);
}

lfft_grid_call lfft_grid_prepare(const lfft_grid_plan *plan) {
    lfft_grid_call call = {.team = lfft_team_size(plan->threads, plan->bytes),
                           .worker_bytes = plan->pass_bytes};
    const size_t team = (size_t)call.team;
    if (plan->moves != NULL) {
        return call;
    }
    call.shares =
        team > 1 && plan->bunch == 1 && plan->slices.iterations < team * SLICES_PER_WORKER;
    call.pass_bytes =
        call.shares ? shared_bytes(plan, call.team, &call.worker_bytes) : team * call.worker_bytes;
    call.bytes = call.pass_bytes + (call.shares ? 1 : team) * lfft_grid_slice_bytes(plan);
    return call;
}

void lfft_grid_run_in(const lfft_grid_plan *plan, const lfft_grid_call *call,
                      const lfft_buffers *buffers, bool in_place, char *scratch) {
    if (plan->moves != NULL) {
        lfft_moves_run(plan->moves, buffers->in[0], buffers->out[0], call->team);
        return;
    }
    const uintptr_t slice = (uintptr_t)scratch + call->pass_bytes;
    job j = {.plan = plan,
             .in_place = in_place,
             .places = {{(uintptr_t)buffers->in[0], (uintptr_t)buffers->out[0], slice},
                        {(uintptr_t)buffers->in[1], (uintptr_t)buffers->out[1],
                         slice + plan->slice_bytes}},
             .scratch = scratch,
             .worker_bytes = call->worker_bytes};
    if (call->shares) {
        share_slices(&j, call->team);
    } else {
        lfft_run_ranges(call->team, plan->slices.iterations, 0, plan->bunch,
                        way_through_slices(plan, in_place), &j);
    }
}

lfft_status lfft_grid_run(const lfft_grid_plan *plan, const lfft_buffers *buffers, bool in_place) {
    const lfft_grid_call call = lfft_grid_prepare(plan);
    const bool fits_stack = call.bytes <= LFFT_STACK_SCRATCH_BYTES;
    char *memory = fits_stack ? __builtin_alloca(call.bytes + LFFT_LINE_BYTES)
                              : lfft_scratch_allocate(call.bytes);
    if (memory == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    lfft_grid_run_in(plan, &call, buffers, in_place, lfft_align_to_line(memory));
    if (!fits_stack) {
        free(memory);
    }
    return LFFT_OK;
}
