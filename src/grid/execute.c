/* A call on a grid: check the buffers, find scratch, and turn the plan's loops. */
#include "execute/execute.h"

#include "execute/mirror.h"
#include "execute/walk.h"
#include "grid/meeting.h"
#include "grid/plan.h"
#include "machine/threads.h"

#include <stdlib.h>

/* Where each place's two arrays have got to. They are numbers because an absent one moves too. */
typedef struct {
    uintptr_t at[LFFT_PLACES][2];
} cursor;

typedef struct {
    const lfft_grid_plan *plan;
    const lfft_sweep *sweep;
    cursor start;
    char *scratch; /* of the first worker: for its passes, its tile, and perhaps its slice */
    size_t worker_bytes;
    bool in_place;
} job;

/* With so many slices for each worker, it takes whole ones. With so many signals for each, it takes
 * whole vectors and lines of them. */
enum { SLICES_PER_WORKER = 4, SIGNAL_GRAIN = 16 };

static inline void move(cursor *c, const lfft_nest *nest, size_t turn) {
    for (int i = 0; turn > 0; i++) {
        const lfft_loop *loop = &nest->loops[i];
        const size_t index = turn < loop->n ? turn : turn % loop->n;
        turn = turn < loop->n ? 0 : turn / loop->n;
        for (int place = 0; place < LFFT_PLACES; place++) {
            c->at[place][0] += index * (uintptr_t)loop->steps[place];
            c->at[place][1] += index * (uintptr_t)loop->steps[place];
        }
    }
}

static void run_signals(const job *j, const lfft_grid_pass *pass, const cursor *c, size_t first,
                        size_t count, char *scratch) {
    const lfft_plan *plan = pass->plan;
    lfft_block block = {.count = count, .batch_bytes = j->plan->bytes};
    for (int part = 0; part < 2; part++) {
        /* NOLINTBEGIN(performance-no-int-to-ptr): see the cursor. */
        block.arrays[LFFT_IN + part] =
            (char *)(c->at[pass->from][part] + first * (uintptr_t)plan->in.dist);
        block.arrays[LFFT_OUT + part] =
            (char *)(c->at[pass->to][part] + first * (uintptr_t)plan->out.dist);
        /* NOLINTEND(performance-no-int-to-ptr) */
    }
    block.arrays[LFFT_SCRATCH] = scratch;
    const bool in_place = pass->from == pass->to ||
                          (j->in_place && pass->from == LFFT_AT_IN && pass->to == LFFT_AT_OUT);
    lfft_walk(plan, lfft_route_for(plan->routes, count), &block, in_place);
}

/* The signals [begin, end) of a pass, counted through all its runs. */
static void run_pass(const job *j, const lfft_grid_pass *pass, const cursor *tile, size_t begin,
                     size_t end, char *scratch) {
    size_t run = begin == 0 ? 0 : begin / pass->signals;
    for (size_t first = begin - run * pass->signals; begin < end; first = 0, run++) {
        const size_t count = lfft_least(end - begin, pass->signals - first);
        cursor c = *tile;
        move(&c, &pass->runs, run);
        run_signals(j, pass, &c, first, count, scratch);
        begin += count;
    }
}

static char *scratch_of(const job *j, int worker) {
    return j->scratch + (size_t)worker * j->worker_bytes;
}

static void place_scratch(cursor *c, lfft_place place, const char *memory, size_t array_bytes) {
    c->at[place][0] = (uintptr_t)memory;
    c->at[place][1] = (uintptr_t)memory + array_bytes;
}

static void run_lone_pass(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    run_pass(j, j->sweep->passes, &j->start, begin, end, scratch_of(j, worker));
}

static void run_tiles(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    const lfft_sweep *sweep = j->sweep;
    char *scratch = scratch_of(j, worker);
    for (size_t tile = begin; tile < end; tile++) {
        cursor c = j->start;
        move(&c, &sweep->tiles, tile);
        place_scratch(&c, LFFT_AT_TILE, scratch + j->plan->pass_bytes, j->plan->tile_bytes);
        for (const lfft_grid_pass *pass = sweep->passes; pass < sweep->passes + sweep->count;
             pass++) {
            run_pass(j, pass, &c, 0, pass->runs.turns * pass->signals, scratch);
        }
    }
}

static void run_sweep(job *j, int team) {
    if (j->sweep->count > 1) {
        lfft_run_ranges(team, j->sweep->tiles.turns, 0, 1, run_tiles, j);
        return;
    }
    const size_t signals = j->sweep->passes->runs.turns * j->sweep->passes->signals;
    const size_t grain = signals >= (size_t)team * SIGNAL_GRAIN ? SIGNAL_GRAIN : 1;
    lfft_run_ranges(team, signals, 0, grain, run_lone_pass, j);
}

static size_t bytes_before_slice(const lfft_grid_plan *plan) {
    return plan->pass_bytes + (size_t)plan->arrays[LFFT_AT_TILE] * plan->tile_bytes;
}

/* A team, from the given worker on, shares each slice and the scratch that follows its own. */
static void run_slices(const job *whole, size_t begin, size_t end, int worker, int team) {
    const lfft_grid_plan *plan = whole->plan;
    for (size_t slice = begin; slice < end; slice++) {
        job j = *whole;
        j.scratch = scratch_of(whole, worker);
        move(&j.start, &plan->slices, slice);
        place_scratch(&j.start, LFFT_AT_SLICE, scratch_of(&j, team - 1) + bytes_before_slice(plan),
                      plan->slice_bytes);
        for (j.sweep = plan->sweeps; j.sweep < plan->sweeps + plan->sweep_count; j.sweep++) {
            run_sweep(&j, team);
        }
    }
}

static void run_own_slices(void *context, size_t begin, size_t end, int worker) {
    run_slices(context, begin, end, worker, 1);
}

static lfft_status run(const lfft_grid_plan *plan, const lfft_buffers *b, bool in_place) {
    const int team = lfft_team_size(plan->threads, plan->bytes);
    const bool own_slices = plan->slices.turns >= (size_t)team * SLICES_PER_WORKER;
    const size_t slice_bytes = (size_t)plan->arrays[LFFT_AT_SLICE] * plan->slice_bytes;
    job j = {.plan = plan,
             .start = {{{(uintptr_t)b->in[0], (uintptr_t)b->in[1]},
                        {(uintptr_t)b->out[0], (uintptr_t)b->out[1]}}},
             .worker_bytes = bytes_before_slice(plan) + (own_slices ? slice_bytes : 0),
             .in_place = in_place};
    const size_t bytes = (size_t)team * j.worker_bytes + (own_slices ? 0 : slice_bytes);
    char *heap = bytes > LFFT_STACK_SCRATCH_BYTES ? malloc(bytes + LFFT_LINE_BYTES) : NULL;
    if (bytes > LFFT_STACK_SCRATCH_BYTES && heap == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    j.scratch = lfft_align_to_line(heap != NULL ? heap : __builtin_alloca(bytes + LFFT_LINE_BYTES));
    if (own_slices) {
        lfft_run_ranges(team, plan->slices.turns, 0, 1, run_own_slices, &j);
    } else {
        run_slices(&j, 0, plan->slices.turns, 0, team);
    }
    if (heap != NULL) {
        free(heap);
    }
    return LFFT_OK;
}

static lfft_status run_mirrored(const lfft_grid_plan *plan, lfft_buffers buffers) {
    void *mirror = lfft_mirror(&buffers, &plan->sides[LFFT_AT_IN].bytes, 1);
    const lfft_status status = mirror == NULL ? LFFT_ERROR_MEMORY : run(plan, &buffers, false);
    free(mirror);
    return status;
}

static inline bool is_addressable(const void *array, const lfft_grid_side *side) {
    return array == NULL ||
           ((uintptr_t)array >= side->below && (uintptr_t)array <= UINTPTR_MAX - side->above);
}

static inline lfft_hull hull_of(const void *array, const lfft_grid_side *side) {
    return (lfft_hull){(uintptr_t)array - side->below, (uintptr_t)array + side->above};
}

static inline bool meet(const void *a, const lfft_grid_side *a_side, const void *b,
                        const lfft_grid_side *b_side) {
    return a != NULL && b != NULL && lfft_hulls_meet(hull_of(a, a_side), hull_of(b, b_side)) &&
           lfft_footprints_meet(a, &a_side->bytes, b, &b_side->bytes);
}

/* LFFT_ERROR_OVERLAP means that the passes would overwrite input before they had read it. */
static inline lfft_status check_buffers(const lfft_grid_plan *plan, const lfft_buffers *b) {
    const lfft_grid_side *in = &plan->sides[LFFT_AT_IN], *out = &plan->sides[LFFT_AT_OUT];
    for (int part = 0; part < 2; part++) {
        if (!is_addressable(b->in[part], in) || !is_addressable(b->out[part], out)) {
            return LFFT_ERROR_OVERFLOW;
        }
    }
    if (meet(b->out[0], out, b->out[1], out)) {
        return LFFT_ERROR_COLLISION;
    }
    for (int i = 0; i < plan->arrays[LFFT_AT_IN]; i++) {
        for (int o = 0; o < plan->arrays[LFFT_AT_OUT]; o++) {
            if (b->in[i] == b->out[o] ? !plan->works_in_place
                                      : meet(b->in[i], in, b->out[o], out)) {
                return LFFT_ERROR_OVERLAP;
            }
        }
    }
    return LFFT_OK;
}

__attribute__((noinline)) static lfft_status execute(const lfft_grid_plan *plan,
                                                     lfft_precision precision, bool split,
                                                     const lfft_buffers *buffers) {
    lfft_status status = plan == NULL                   ? LFFT_ERROR_NULL_POINTER
                         : plan->precision != precision ? LFFT_ERROR_WRONG_PRECISION
                         : plan->split != split         ? LFFT_ERROR_WRONG_SPLIT
                                                        : LFFT_OK;
    if (status != LFFT_OK || plan->is_empty) {
        return status;
    }
    status = lfft_pointers_check(buffers, plan->arrays[LFFT_AT_IN], plan->arrays[LFFT_AT_OUT],
                                 plan->real_bytes);
    if (status == LFFT_OK) {
        status = check_buffers(plan, buffers);
    }
    const bool in_place = lfft_shares_an_array(buffers);
    if (status == LFFT_ERROR_OVERLAP && in_place) {
        return run_mirrored(plan, *buffers);
    }
    return status == LFFT_OK ? run(plan, buffers, in_place) : status;
}

static inline bool is_batch(const lfft_grid_plan *plan) {
    return plan != NULL && plan->batch != NULL;
}

lfft_status lfft_grid_execute_f32(const lfft_grid_plan *plan, const float *in, float *out) {
    return is_batch(plan)
               ? lfft_execute_f32(plan->batch, plan->batch_count, in, out)
               : execute(plan, LFFT_F32, false, &(lfft_buffers){{(const char *)in}, {(char *)out}});
}

lfft_status lfft_grid_execute_f64(const lfft_grid_plan *plan, const double *in, double *out) {
    return is_batch(plan)
               ? lfft_execute_f64(plan->batch, plan->batch_count, in, out)
               : execute(plan, LFFT_F64, false, &(lfft_buffers){{(const char *)in}, {(char *)out}});
}

lfft_status lfft_grid_execute_split_f32(const lfft_grid_plan *plan, const float *in_re,
                                        const float *in_im, float *out_re, float *out_im) {
    return is_batch(plan) ? lfft_execute_split_f32(plan->batch, plan->batch_count, in_re, in_im,
                                                   out_re, out_im)
                          : execute(plan, LFFT_F32, true,
                                    &(lfft_buffers){{(const char *)in_re, (const char *)in_im},
                                                    {(char *)out_re, (char *)out_im}});
}

lfft_status lfft_grid_execute_split_f64(const lfft_grid_plan *plan, const double *in_re,
                                        const double *in_im, double *out_re, double *out_im) {
    return is_batch(plan) ? lfft_execute_split_f64(plan->batch, plan->batch_count, in_re, in_im,
                                                   out_re, out_im)
                          : execute(plan, LFFT_F64, true,
                                    &(lfft_buffers){{(const char *)in_re, (const char *)in_im},
                                                    {(char *)out_re, (char *)out_im}});
}
