/* Cuts a grid into slices, sweeps, tiles and passes. The order of the passes is given, since it
 * decides the bits. All that is chosen here is how they meet the memory. */
#include "execute/batch.h"
#include "grid/plan.h"
#include "machine/threads.h"
#include "machine/tuning.h"
#include "plan/plan.h"

/* A tile of this size that has two passes gains nothing by growing. */
enum { AMPLE_TILE_BYTES = 2048 };

/* Padding a smaller plane would waste too much of the scratch. */
enum { PADDED_PLANE_BYTES = 1024 };

/* So many signals are worth a run: they fill a vector. */
enum { FEWEST_SIGNALS = 4 };

/* Bit i stands for the shape's axis i. No grid that fits the address space has more. */
typedef uint64_t axis_set;

typedef struct {
    lfft_grid_plan *plan;
    lfft_shape *shape;
    const lfft_spec *model;
    lfft_place model_side;    /* the caller's complex side, whose order of axes scratch follows */
    lfft_place home;          /* where values rest between passes */
    int order[LFFT_MAX_RANK]; /* the axes, by rising step on that side */
    lfft_loop *free_loops;
} scheduler;

static bool has(axis_set axes, int axis) {
    return (axes >> axis & 1) != 0;
}

static axis_set axes_between(int first, int end) {
    return ((axis_set)1 << end) - ((axis_set)1 << first);
}

static size_t spacing(const scheduler *s, int axis) {
    return lfft_magnitude(s->shape->axes[axis].steps[s->model_side]);
}

static void sort_axes(scheduler *s) {
    for (int axis = 0; axis < s->shape->count; axis++) {
        int at = axis;
        for (; at > 0 && spacing(s, s->order[at - 1]) > spacing(s, axis); at--) {
            s->order[at] = s->order[at - 1];
        }
        s->order[at] = axis;
    }
}

/* These axes, and every other that lies within one of them. */
static axis_set enclosed_by(const scheduler *s, axis_set axes) {
    axis_set inner = 0;
    for (int i = 0; (axes & ~inner) != 0; i++) {
        inner |= (axis_set)1 << s->order[i];
    }
    return inner;
}

static size_t bytes_of(const scheduler *s, axis_set axes) {
    size_t bytes = (lfft_is_real_to_real(s->shape->kind) ? 1 : 2) * s->shape->real_bytes;
    for (int axis = 0; axis < s->shape->count; axis++) {
        bytes *= has(axes, axis) ? s->shape->axes[axis].n : 1;
    }
    return bytes;
}

/* Gives a slice's axes their steps in scratch, and returns the bytes of one array. Rows are packed,
 * so that a plane is one run of columns. Planes start lines of different cache sets. */
static size_t lay_out_scratch(const scheduler *s, axis_set slice) {
    size_t bytes = s->shape->elements[LFFT_AT_SCRATCH];
    for (int i = 0; i < s->shape->count && has(slice, s->order[i]); i++) {
        lfft_loop *axis = &s->shape->axes[s->order[i]];
        bytes = i == 2 && bytes >= PADDED_PLANE_BYTES ? lfft_odd_lines(bytes) : bytes;
        axis->steps[LFFT_AT_SCRATCH] = (ptrdiff_t)bytes;
        bytes *= axis->n;
    }
    return lfft_odd_lines(bytes);
}

/* Whether `outer` goes on where `inner` ends, in each of a set of places. */
static bool continues(const lfft_loop *outer, const lfft_loop *inner, unsigned places) {
    for (int place = 0; place < LFFT_PLACES; place++) {
        if (has(places, place) &&
            outer->steps[place] != inner->steps[place] * (ptrdiff_t)inner->n) {
            return false;
        }
    }
    return true;
}

/* As few loops as will walk these axes in those places. */
static lfft_nest add_nest(scheduler *s, axis_set axes, unsigned places) {
    lfft_loop *loops = s->free_loops;
    lfft_nest nest = {loops, 0, 1};
    for (int i = 0; i < s->shape->count; i++) {
        const lfft_loop *axis = &s->shape->axes[s->order[i]];
        if (!has(axes, s->order[i]) || axis->n == 1) {
            continue;
        }
        nest.iterations *= axis->n;
        if (nest.count > 0 && continues(axis, &loops[nest.count - 1], places)) {
            loops[nest.count - 1].n *= axis->n;
        } else {
            loops[nest.count++] = *axis;
        }
    }
    s->free_loops += nest.count;
    return nest;
}

static bool makes_columns(const scheduler *s, const lfft_loop *loop, lfft_place place) {
    return loop->n >= FEWEST_SIGNALS && loop->steps[place] == (ptrdiff_t)s->shape->elements[place];
}

/* Takes one loop out of the nest that was added last, for a plan's own batch: one that makes
 * columns of either side, or the innermost that is worth it, or else the longest. Runs through a
 * bunch take the outermost. */
static lfft_loop take_run(scheduler *s, lfft_nest *nest, lfft_place from, lfft_place to) {
    if (nest->count == 0) {
        return (lfft_loop){.n = 1};
    }
    lfft_loop *loops = s->free_loops - nest->count;
    int best = s->plan->bunch > 1 ? nest->count - 1 : 0;
    for (int i = best + 1; i < nest->count && loops[best].n < FEWEST_SIGNALS; i++) {
        best = loops[i].n > loops[best].n ? i : best;
    }
    for (int i = nest->count - 1; s->plan->bunch == 1 && i >= 0; i--) {
        best = makes_columns(s, &loops[i], from) || makes_columns(s, &loops[i], to) ? i : best;
    }
    const lfft_loop run = loops[best];
    nest->count--;
    nest->iterations /= run.n;
    for (int i = best; i < nest->count; i++) {
        loops[i] = loops[i + 1];
    }
    return run;
}

static lfft_layout layout_of(const scheduler *s, int axis, const lfft_loop *run, lfft_place place) {
    const ptrdiff_t element = (ptrdiff_t)s->shape->elements[place];
    return (lfft_layout){.stride = s->shape->axes[axis].steps[place] / element,
                         .dist = run->steps[place] / element};
}

/* For a pass that covers these axes before any other reads its output. Each run ends with a fence,
 * which short ones do not repay. */
static bool should_stream(const scheduler *s, const lfft_grid_pass *pass, axis_set axes) {
    enum { LEAST_RUN_BYTES = 64 * 1024 };
    return pass->plan->streaming != NULL && pass->from != pass->to &&
           pass->signals * pass->plan->signal_bytes >= LEAST_RUN_BYTES &&
           lfft_should_stream(2 * bytes_of(s, axes));
}

/* The transforms along one axis, for every index of the `others`. Only the last pass scales. */
static lfft_status add_pass(scheduler *s, int axis, axis_set others, const lfft_sweep *sweep) {
    const bool opens_sweep = sweep->passes == s->plan->passes + axis, is_alone = sweep->count == 1;
    const lfft_shape *shape = s->shape;
    const lfft_place from = axis == 0 ? LFFT_AT_IN : s->home;
    const lfft_place to = axis == shape->passes - 1 ? LFFT_AT_OUT : s->home;
    /* A slice in scratch competes for the caches with the caller's arrays. */
    const size_t bytes = s->plan->bytes + lfft_grid_slice_bytes(s->plan);
    lfft_grid_pass *pass = &s->plan->passes[s->plan->pass_count++];
    *pass = (lfft_grid_pass){.from = from,
                             .to = to,
                             .batch_bytes = opens_sweep || from != to ? bytes : 0,
                             .runs = add_nest(s, others, 1U << from | 1U << to)};
    const lfft_loop run = take_run(s, &pass->runs, from, to);
    pass->signals = run.n / s->plan->bunch;

    lfft_spec spec = *s->model;
    spec.n = axis == shape->halved ? shape->length : shape->axes[axis].n;
    if (shape->halved >= 0 && axis != shape->halved) {
        spec.kind = shape->kind == LFFT_R2C ? LFFT_C2C_FORWARD : LFFT_C2C_BACKWARD;
    } else if (lfft_is_real_to_real(shape->kind)) {
        spec.kind = shape->kinds[axis];
    }
    spec.scale = axis == shape->passes - 1 ? (spec.scale != 0 ? spec.scale : 1) * shape->gain : 1;
    spec.in = layout_of(s, axis, &run, from);
    spec.out = layout_of(s, axis, &run, to);
    const bool is_batch = shape->passes == 1 && pass->runs.count == 0;
    const lfft_status status =
        is_batch ? lfft_plan_create(&pass->plan, &spec) : lfft_plan_make(&pass->plan, &spec);
    if (is_batch) {
        s->plan->batch = pass->plan;
        s->plan->batch_count = pass->signals;
    }
    if (status == LFFT_OK) {
        const bool streams =
            is_alone && should_stream(s, pass, others | axes_between(axis, axis + 1));
        pass->routes = streams ? pass->plan->streaming : pass->plan->routes;
        s->plan->pass_bytes = lfft_most(s->plan->pass_bytes, pass->routes->scratch_bytes);
    }
    return status;
}

/* The pass after the last that can share a tile with the pass `first`. */
static int end_of_sweep(const scheduler *s, int first) {
    const size_t room = lfft_machine_tuning()->l2_tile_bytes;
    int end = s->plan->bunch > 1 ? s->shape->passes : first + 1;
    while (end < s->shape->passes &&
           bytes_of(s, enclosed_by(s, axes_between(first, end + 1))) <= room &&
           (end == first + 1 ||
            bytes_of(s, enclosed_by(s, axes_between(first, end))) < AMPLE_TILE_BYTES)) {
        end++;
    }
    return end;
}

/* A sweep of one pass has no tiles: its runs cover the slice. */
static lfft_status add_sweep(scheduler *s, axis_set slice, int first, int end) {
    lfft_grid_plan *plan = s->plan;
    const axis_set tile =
        end - first > 1 && plan->bunch == 1 ? enclosed_by(s, axes_between(first, end)) : slice;
    const unsigned places = (first == 0 ? 1U << LFFT_AT_IN : 0) | 1U << s->home |
                            (end == s->shape->passes ? 1U << LFFT_AT_OUT : 0);
    lfft_sweep *sweep = &plan->sweeps[plan->sweep_count++];
    *sweep = (lfft_sweep){.passes = plan->passes + first,
                          .count = end - first,
                          .tiles = add_nest(s, slice & ~tile, places)};
    lfft_status status = LFFT_OK;
    for (int axis = first; axis < end && status == LFFT_OK; axis++) {
        status = add_pass(s, axis, tile & ~axes_between(axis, axis + 1), sweep);
    }
    return status;
}

static bool allocate(lfft_grid_plan *plan, const lfft_shape *shape) {
    const size_t passes = (size_t)shape->passes;
    plan->sweeps = lfft_allocate(&plan->memory, passes * sizeof *plan->sweeps);
    plan->passes = lfft_allocate(&plan->memory, passes * sizeof *plan->passes);
    /* For each pass, an axis or the bunch is a loop of the slices, of the tiles or of the runs. */
    plan->loops =
        lfft_allocate(&plan->memory, passes * (size_t)(shape->count + 1) * sizeof *plan->loops);
    return !plan->memory.ran_out;
}

/* Slices are quicker one by one if they are few, if a row fills the vectors, or if they have so
 * many lines that a run through them would outpace the prefetchers. */
static size_t bunch_for(const scheduler *s, axis_set slice) {
    enum {
        FEWEST_SLICES = 8,
        MOST_BYTES = 7 * LFFT_LINE_BYTES,
        LONGEST_ROW = 15,
        LONGEST_REAL_ROW = 7
    };
    const lfft_loop *loop = s->plan->slices.loops;
    if (s->plan->slices.count == 0 || loop->n < FEWEST_SLICES ||
        s->shape->axes[s->order[0]].n >
            (lfft_is_real_to_real(s->shape->kind) ? LONGEST_REAL_ROW : LONGEST_ROW)) {
        return 1;
    }
    const size_t bytes = lfft_most(bytes_of(s, slice), lfft_magnitude(loop->steps[s->model_side]));
    const size_t room = lfft_machine_tuning()->l1_tile_bytes / 3; /* for each of its places */
    size_t bunch = 1; /* a power of two, which leaves no tails */
    while (bytes <= MOST_BYTES && 2 * bunch * bytes <= room) {
        bunch *= 2;
    }
    return lfft_least(loop->n, bunch);
}

/* Makes the bunch one more axis, just outside those of the slice, and returns them all. */
static axis_set with_bunch(scheduler *s, axis_set slice) {
    const int axis = s->shape->count++;
    s->shape->axes[axis] = *s->plan->slices.loops;
    s->shape->axes[axis].n = s->plan->bunch;
    int at = axis;
    for (; !has(slice, s->order[at - 1]); at--) {
        s->order[at] = s->order[at - 1];
    }
    s->order[at] = axis;
    return slice | axes_between(axis, axis + 1);
}

/* A single pass gains nothing from slices, and would lose its long runs. */
static lfft_status add_slices(scheduler *s) {
    lfft_grid_plan *plan = s->plan;
    const int passes = s->shape->passes;
    const axis_set all = axes_between(0, s->shape->count);
    axis_set slice = passes == 1 ? all : enclosed_by(s, axes_between(0, passes));
    plan->slices = add_nest(s, all & ~slice, 1U << LFFT_AT_IN | 1U << LFFT_AT_OUT);
    plan->bunch = bunch_for(s, slice);
    slice = plan->bunch > 1 ? with_bunch(s, slice) : slice;
    if (s->home == LFFT_AT_SCRATCH && passes > 1) {
        plan->slice_bytes = lay_out_scratch(s, slice);
        plan->works_in_place |=
            plan->slices.iterations == 1; /* it is all read before any is written */
    }
    lfft_status status = LFFT_OK;
    while (plan->pass_count < passes && status == LFFT_OK) {
        status = add_sweep(s, slice, plan->pass_count, end_of_sweep(s, plan->pass_count));
    }
    return status;
}

lfft_status lfft_grid_schedule(lfft_grid_plan *plan, lfft_shape *shape, const lfft_spec *model,
                               lfft_place home) {
    if (!allocate(plan, shape)) {
        return LFFT_ERROR_MEMORY;
    }
    scheduler s = {.plan = plan,
                   .shape = shape,
                   .model = model,
                   .model_side = shape->kind == LFFT_C2R ? LFFT_AT_IN : LFFT_AT_OUT,
                   .home = home,
                   .free_loops = plan->loops};
    sort_axes(&s);
    return add_slices(&s);
}
