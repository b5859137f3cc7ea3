#include "grid/plan.h"

#include "execute/execute.h"
#include "grid/meeting.h"
#include "grid/shortcut.h"
#include "machine/dispatch.h"
#include "plan/plan.h"

#include <stdlib.h>
#include <string.h>

/* The fields that a grid shares with its passes. */
static lfft_spec model_of(const lfft_grid_spec *spec) {
    lfft_spec model = {.kind = spec->kind,
                       .precision = spec->precision,
                       .scale = spec->scale,
                       .threads = spec->threads,
                       .isa = spec->isa,
                       .split = spec->split};
    memcpy(model.reserved, spec->reserved, sizeof model.reserved);
    return model;
}

static lfft_status check_spec(const lfft_grid_spec *spec, lfft_spec *model) {
    const lfft_status status = lfft_spec_check_options(model);
    if (status != LFFT_OK) {
        return status;
    }
    if (spec->rank < 0 || spec->rank > LFFT_MAX_RANK) {
        return LFFT_ERROR_RANK;
    }
    return spec->rank > 0 && spec->axes == NULL ? LFFT_ERROR_NULL_POINTER
                                                : lfft_isa_resolve(&model->isa);
}

static void add_side(lfft_grid_plan *plan, const lfft_shape *shape, lfft_place place) {
    lfft_grid_side *side = &plan->sides[place];
    lfft_shape_footprint(shape, place, &side->bytes);
    side->below = (size_t)-side->bytes.least;
    side->above = lfft_footprint_span(&side->bytes) - side->below;
    size_t bytes = shape->elements[place] * (size_t)shape->arrays[place];
    for (int axis = 0; axis < shape->count; axis++) {
        bytes *= lfft_shape_length(shape, axis, place);
    }
    plan->bytes += bytes;
}

static lfft_status fill(lfft_grid_plan *plan, lfft_shape *shape, const lfft_spec *model,
                        lfft_place home) {
    plan->works_in_place = lfft_signals_replace_themselves(shape);
    plan->threads = model->threads;
    plan->real_bytes = shape->real_bytes;
    memcpy(plan->arrays, shape->arrays, sizeof plan->arrays);
    add_side(plan, shape, LFFT_AT_IN);
    add_side(plan, shape, LFFT_AT_OUT);
    const lfft_status status = lfft_grid_schedule(plan, shape, model, home);
    return status == LFFT_OK ? lfft_grid_add_shortcuts(plan) : status;
}

/* What it leaves in *plan is for lfft_grid_plan_destroy(), also after an error. */
static lfft_status make(lfft_grid_plan **plan, lfft_shape *shape, const lfft_spec *model,
                        lfft_place home) {
    *plan = calloc(1, sizeof **plan);
    if (*plan == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    (*plan)->precision = model->precision;
    (*plan)->split = model->split;
    (*plan)->is_empty = shape->is_empty;
    return shape->is_empty ? LFFT_OK : fill(*plan, shape, model, home);
}

/* The complex passes of c2r have no room in its output. Only in place may they use its input, which
 * is worth a second plan where it saves an allocation. */
static lfft_status make_all(lfft_grid_plan **plan, lfft_shape *shape, const lfft_spec *model) {
    const lfft_status status =
        make(plan, shape, model, shape->kind == LFFT_C2R ? LFFT_AT_SCRATCH : LFFT_AT_OUT);
    const bool wants_twin = status == LFFT_OK && (*plan)->slice_bytes > LFFT_STACK_SCRATCH_BYTES &&
                            !model->split && lfft_signals_replace_themselves(shape);
    return wants_twin ? make(&(*plan)->twin, shape, model, LFFT_AT_IN) : status;
}

lfft_status lfft_grid_plan_create(lfft_grid_plan **plan, const lfft_grid_spec *spec) {
    if (plan != NULL) {
        *plan = NULL;
    }
    if (plan == NULL || spec == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_spec model = model_of(spec);
    lfft_shape shape;
    lfft_status status = check_spec(spec, &model);
    if (status == LFFT_OK) {
        status = lfft_shape_resolve(&shape, spec);
    }
    if (status == LFFT_OK) {
        status =
            lfft_outputs_collide(&shape) ? LFFT_ERROR_COLLISION : make_all(plan, &shape, &model);
    }
    if (status != LFFT_OK) {
        lfft_grid_plan_destroy(*plan);
        *plan = NULL;
    }
    return status;
}

void lfft_grid_plan_destroy(lfft_grid_plan *plan) {
    if (plan == NULL) {
        return;
    }
    for (int pass = 0; pass < plan->pass_count; pass++) {
        lfft_plan_destroy(plan->passes[pass].plan);
        free(plan->passes[pass].shortcuts[false]);
        free(plan->passes[pass].shortcuts[true]);
    }
    lfft_grid_plan_destroy(plan->twin);
    free(plan->shortcuts[false]);
    free(plan->shortcuts[true]);
    free(plan->loops);
    free(plan->passes);
    free(plan->sweeps);
    free(plan);
}
