#include "grid/in_place.h"

#include "execute/batch.h"
#include "execute/input_copy.h"
#include "grid/blocks.h"
#include "grid/collisions.h"
#include "grid/permutation.h"
#include "grid/run.h"
#include "machine/threads.h"
#include "plan/plan.h"

#include <stdlib.h>

/* A plan's tables, and the time to make them, are those of several signals. */
enum { FEWEST_SIGNALS = 16 };

static bool repays_a_plan(const lfft_shape *shape) {
    size_t elements = 1, longest = 1;
    for (int axis = 0; axis < shape->count; axis++) {
        elements *= shape->axes[axis].n;
        longest = axis < shape->passes ? lfft_most(longest, shape->axes[axis].n) : longest;
    }
    return elements >= FEWEST_SIGNALS * longest;
}

/* The elements move once, by a permutation or in blocks. Complex passes that are not part of that
 * work where the values lie: on the input before it, or on the output after it. */
typedef struct {
    const lfft_shape *permuted; /* or NULL */
    const lfft_blocks *blocks;  /* or NULL */
    lfft_grid_plan *passes;     /* or NULL */
    lfft_place side;
} steps;

/* The shape's transformed axes, but for the one that it halves. */
static lfft_status plan_passes(steps *s, lfft_shape shape, lfft_spec model) {
    if (shape.halved >= 0) {
        const lfft_loop halved = shape.axes[shape.halved];
        shape.passes--;
        for (int axis = shape.halved; axis < shape.passes; axis++) {
            shape.axes[axis] = shape.axes[axis + 1];
        }
        shape.axes[shape.passes] = halved;
        shape.halved = -1;
        model.scale = shape.kind == LFFT_R2C ? model.scale : 1;
        model.kind = shape.kind = shape.kind == LFFT_R2C ? LFFT_C2C_FORWARD : LFFT_C2C_BACKWARD;
    }
    shape.elements[LFFT_AT_IN] = shape.elements[LFFT_AT_OUT] = shape.elements[s->side];
    shape.arrays[LFFT_AT_IN] = shape.arrays[LFFT_AT_OUT] = shape.arrays[s->side];
    for (lfft_loop *axis = shape.axes; axis < shape.axes + shape.count; axis++) {
        axis->steps[LFFT_AT_IN] = axis->steps[LFFT_AT_OUT] = axis->steps[s->side];
    }
    return lfft_grid_plan_make(&s->passes, &shape, &model);
}

static void run_passes(const steps *s, const lfft_grid_call *call, const lfft_buffers *b,
                       lfft_place side, char *scratch) {
    if (s->passes != NULL && s->side == side) {
        char *const *arrays = side == LFFT_AT_IN ? (char *const *)b->in : b->out;
        const lfft_buffers both = {{arrays[0], arrays[1]}, {arrays[0], arrays[1]}};
        lfft_grid_run_in(s->passes, call, &both, true, scratch);
    }
}

static lfft_status run_steps(const steps *s, int threads, const lfft_buffers *buffers) {
    const lfft_shape *permuted = s->permuted;
    lfft_grid_call call = {0};
    if (s->passes != NULL) {
        call = lfft_grid_prepare(s->passes);
    } else if (permuted != NULL) {
        call.team = lfft_team_size(threads, 2 * lfft_shape_bytes(permuted, LFFT_AT_IN));
    }
    char *memory = lfft_scratch_allocate(
        lfft_most(call.bytes, permuted != NULL ? lfft_permutation_scratch_bytes(permuted, call.team)
                                               : s->blocks->scratch_bytes));
    if (memory == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    char *scratch = lfft_align_to_line(memory);
    run_passes(s, &call, buffers, LFFT_AT_IN, scratch);
    for (int array = 0; permuted != NULL && array < permuted->arrays[LFFT_AT_OUT]; array++) {
        lfft_permute(permuted, buffers->out[array], call.team, scratch);
    }
    if (s->blocks != NULL) {
        lfft_blocks_run(s->blocks, buffers, scratch);
    }
    run_passes(s, &call, buffers, LFFT_AT_OUT, scratch);
    free(memory);
    return LFFT_OK;
}

/* The passes take the side on which the first has the shorter step. */
static lfft_status run_permuted(const lfft_shape *shape, const lfft_spec *model,
                                const lfft_buffers *buffers) {
    const ptrdiff_t *first = shape->axes[0].steps;
    const bool before = lfft_magnitude(first[LFFT_AT_IN]) <= lfft_magnitude(first[LFFT_AT_OUT]);
    steps s = {.permuted = shape, .side = before ? LFFT_AT_IN : LFFT_AT_OUT};
    lfft_status status = lfft_only_moves(shape, model) ? LFFT_OK : plan_passes(&s, *shape, *model);
    status = status == LFFT_OK ? run_steps(&s, model->threads, buffers) : status;
    lfft_grid_plan_destroy(s.passes);
    return status;
}

/* Those of c2r write its input, whose elements must then be distinct. */
static bool passes_can_part(const lfft_shape *shape, const lfft_buffers *b) {
    if (shape->halved < 0 || shape->passes == 1) {
        return false;
    }
    lfft_extent in;
    lfft_shape_extent(shape, LFFT_AT_IN, &in);
    return shape->kind == LFFT_R2C ||
           (!lfft_elements_collide(shape, LFFT_AT_IN) &&
            (b->in[1] == NULL ||
             lfft_magnitude((ptrdiff_t)((uintptr_t)b->in[1] - (uintptr_t)b->in[0])) >=
                 in.reach.below + in.reach.above));
}

static size_t divide_real_pass(lfft_blocks *blocks, lfft_shape shape, const lfft_buffers *buffers) {
    const lfft_loop halved = shape.axes[shape.halved];
    shape.axes[shape.halved] = shape.axes[0];
    shape.axes[0] = halved;
    shape.halved = 0;
    shape.passes = 1;
    return lfft_blocks_divide(blocks, &shape, buffers);
}

/* Where whole slices are too large for blocks, a real transform's rows may not be. */
static lfft_status run_in_blocks(const lfft_shape *shape, const lfft_spec *model,
                                 const lfft_buffers *buffers) {
    lfft_blocks blocks;
    const size_t bytes = lfft_blocks_divide(&blocks, shape, buffers);
    bool parts = bytes > lfft_copied_bytes && passes_can_part(shape, buffers);
    if (parts && divide_real_pass(&blocks, *shape, buffers) >= bytes) {
        parts = false;
        (void)lfft_blocks_divide(&blocks, shape, buffers);
    }
    steps s = {.blocks = &blocks, .side = shape->kind == LFFT_C2R ? LFFT_AT_IN : LFFT_AT_OUT};
    lfft_spec moving = *model;
    moving.scale = parts && shape->kind == LFFT_R2C ? 1 : model->scale;
    lfft_status status =
        blocks.count > 0 ? lfft_blocks_plan(&blocks, &moving, buffers) : LFFT_ERROR_OVERLAP;
    status = status == LFFT_OK && parts ? plan_passes(&s, *shape, *model) : status;
    status = status == LFFT_OK ? run_steps(&s, model->threads, buffers) : status;
    lfft_grid_plan_destroy(s.passes);
    lfft_blocks_release(&blocks);
    return status;
}

lfft_status lfft_run_in_place(const lfft_shape *shape, const lfft_spec *model,
                              const lfft_buffers *buffers) {
    if (!lfft_only_moves(shape, model) && !repays_a_plan(shape)) {
        return LFFT_ERROR_OVERLAP;
    }
    if (buffers->in[0] == buffers->out[0] && buffers->in[1] == buffers->out[1] &&
        lfft_is_permutation(shape)) {
        return run_permuted(shape, model, buffers);
    }
    return lfft_shape_bytes(shape, LFFT_AT_IN) > lfft_copied_bytes
               ? run_in_blocks(shape, model, buffers)
               : LFFT_ERROR_OVERLAP;
}

static lfft_axis axis_of(const lfft_plan *plan, size_t n, ptrdiff_t in, ptrdiff_t out, bool batch) {
    return (lfft_axis){.n = n,
                       .in_stride = in / (ptrdiff_t)plan->in.element,
                       .out_stride = out / (ptrdiff_t)plan->out.element,
                       .batch = batch};
}

/* From one run of `group` signals to the next, or 0 if the side's own groups are others. */
static ptrdiff_t group_step(const lfft_side *side, size_t group, size_t count) {
    return side->group == group   ? side->group_dist
           : side->group >= count ? side->dist * (ptrdiff_t)group
                                  : 0;
}

/* A batch is a grid if it has whole groups, which are the same on both sides. */
lfft_status lfft_run_batch_in_place(const lfft_plan *plan, size_t count,
                                    const lfft_buffers *buffers) {
    const lfft_side *in = &plan->in, *out = &plan->out;
    const size_t group = lfft_least(count, lfft_least(in->group, out->group));
    const ptrdiff_t in_step = group_step(in, group, count),
                    out_step = group_step(out, group, count);
    if (count * in->length * in->element * (size_t)plan->in_arrays <= lfft_copied_bytes ||
        count % group != 0 || in_step == 0 || out_step == 0) {
        return LFFT_ERROR_OVERLAP;
    }
    const lfft_spec *model = &plan->spec;
    const lfft_axis axes[] = {axis_of(plan, count / group, in_step, out_step, true),
                              axis_of(plan, group, in->dist, out->dist, true),
                              axis_of(plan, model->n, in->stride, out->stride, false)};
    lfft_shape shape;
    const lfft_status status =
        lfft_shape_resolve(&shape, &(lfft_grid_spec){.rank = 3,
                                                     .axes = axes,
                                                     .kind = model->kind,
                                                     .precision = model->precision,
                                                     .split = model->split});
    return status == LFFT_OK ? lfft_run_in_place(&shape, model, buffers) : LFFT_ERROR_OVERLAP;
}
