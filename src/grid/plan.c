#include "grid/plan.h"

#include "execute/batch.h"
#include "execute/input_copy.h"
#include "grid/collisions.h"
#include "grid/fast_paths.h"
#include "grid/in_place.h"
#include "machine/dispatch.h"
#include "plan/plan.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(lfft_grid_spec) == 112 || sizeof(void *) != 8,
               "built programs know its size");

/* The fields that a grid shares with its passes. */
static lfft_spec model_of(const lfft_grid_spec *spec) {
    lfft_spec model = {.kind = spec->kind,
                       .precision = spec->precision,
                       .scale = spec->scale,
                       .threads = spec->threads,
                       .isa = spec->isa,
                       .split = spec->split};
    memcpy(model.reserved, spec->reserved, sizeof spec->reserved);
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
    lfft_shape_extent(shape, place, &plan->sides[place]);
    plan->bytes += lfft_shape_bytes(shape, place);
}

static lfft_status fill(lfft_grid_plan *plan, lfft_shape *shape, const lfft_spec *model,
                        lfft_place home) {
    plan->works_in_place = lfft_signals_replace_themselves(shape);
    plan->threads = model->threads;
    plan->real_bytes = shape->real_bytes;
    memcpy(plan->arrays, shape->arrays, sizeof plan->arrays);
    add_side(plan, shape, LFFT_AT_IN);
    add_side(plan, shape, LFFT_AT_OUT);
    /* In place, split arrays may change roles, which only a pass on both parts can take. */
    if (lfft_only_moves(shape, model) && !model->split) {
        plan->moves = lfft_moves_plan(shape, &plan->memory);
        return plan->moves != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    }
    const lfft_status status = lfft_grid_schedule(plan, shape, model, home);
    if (status == LFFT_OK) {
        lfft_grid_add_fast_paths(plan);
    }
    return plan->memory.ran_out ? LFFT_ERROR_MEMORY : status;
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

/* The complex passes of c2r have no room in its output. */
lfft_status lfft_grid_plan_make(lfft_grid_plan **plan, lfft_shape *shape, const lfft_spec *model) {
    return make(plan, shape, model, shape->kind == LFFT_C2R ? LFFT_AT_SCRATCH : LFFT_AT_OUT);
}

/* Using the input instead is worth a second plan where it saves an allocation. */
static lfft_status add_overwriting(lfft_grid_plan *plan, lfft_shape *shape, const lfft_spec *model,
                                   bool may_destroy) {
    if (lfft_grid_slice_bytes(plan) <= LFFT_STACK_SCRATCH_BYTES) {
        return LFFT_OK;
    }
    plan->destroys_input = may_destroy && !lfft_elements_collide(shape, LFFT_AT_IN);
    return plan->destroys_input || lfft_signals_replace_themselves(shape)
               ? make(&plan->overwriting, shape, model, LFFT_AT_IN)
               : LFFT_OK;
}

static lfft_status add_recipe(lfft_grid_plan *plan, const lfft_shape *shape,
                              const lfft_spec *model) {
    if (plan->is_empty || plan->batch != NULL ||
        (lfft_shape_bytes(shape, LFFT_AT_IN) <= lfft_copied_bytes &&
         !lfft_only_moves(shape, model))) {
        return LFFT_OK;
    }
    plan->recipe = lfft_allocate(&plan->memory, sizeof *plan->recipe);
    if (plan->recipe == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    *plan->recipe = (struct lfft_grid_recipe){*shape, *model};
    return LFFT_OK;
}

static lfft_status make_all(lfft_grid_plan **plan, lfft_shape *shape, const lfft_spec *model,
                            bool may_destroy) {
    const int count = shape->count;
    lfft_status status = lfft_grid_plan_make(plan, shape, model);
    shape->count = count; /* without a bunch */
    status = status == LFFT_OK ? add_recipe(*plan, shape, model) : status;
    return status == LFFT_OK ? add_overwriting(*plan, shape, model, may_destroy) : status;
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
        status = lfft_elements_collide(&shape, LFFT_AT_OUT)
                     ? LFFT_ERROR_COLLISION
                     : make_all(plan, &shape, &model, spec->destroy_input);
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
    lfft_grid_plan_destroy(plan->overwriting);
    lfft_arena_release(&plan->memory);
    free(plan);
}
