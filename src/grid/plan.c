#include "grid/plan.h"

#include "grid/meeting.h"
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

static lfft_status fill(lfft_grid_plan *plan, const lfft_grid_spec *spec, const lfft_spec *model) {
    lfft_shape shape;
    const lfft_status status = lfft_shape_resolve(&shape, spec);
    plan->precision = spec->precision;
    plan->split = spec->split;
    plan->is_empty = shape.is_empty;
    if (status != LFFT_OK || shape.is_empty) {
        return status;
    }
    if (lfft_outputs_collide(&shape)) {
        return LFFT_ERROR_COLLISION;
    }
    plan->works_in_place = lfft_signals_replace_themselves(&shape);
    plan->threads = spec->threads;
    plan->real_bytes = shape.real_bytes;
    memcpy(plan->arrays, shape.arrays, sizeof plan->arrays);
    add_side(plan, &shape, LFFT_AT_IN);
    add_side(plan, &shape, LFFT_AT_OUT);
    return lfft_grid_schedule(plan, &shape, model);
}

lfft_status lfft_grid_plan_create(lfft_grid_plan **plan, const lfft_grid_spec *spec) {
    if (plan != NULL) {
        *plan = NULL;
    }
    if (plan == NULL || spec == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_spec model = model_of(spec);
    lfft_status status = check_spec(spec, &model);
    if (status == LFFT_OK) {
        *plan = calloc(1, sizeof **plan);
        status = *plan == NULL ? LFFT_ERROR_MEMORY : fill(*plan, spec, &model);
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
    }
    free(plan->loops);
    free(plan->passes);
    free(plan->sweeps);
    free(plan);
}
