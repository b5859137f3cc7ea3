#include "plan/plan.h"

#include "execute/routes.h"
#include "machine/dispatch.h"
#include "plan/reserved.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static lfft_status check_spec(const lfft_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if ((unsigned)spec->kind > LFFT_C2R) {
        return LFFT_ERROR_KIND;
    }
    if ((unsigned)spec->precision > LFFT_F64) {
        return LFFT_ERROR_PRECISION;
    }
    if ((unsigned)spec->algorithm > LFFT_ALGORITHM_DIRECT) {
        return LFFT_ERROR_ALGORITHM;
    }
    if (!(fabs(spec->scale) <= (spec->precision == LFFT_F32 ? FLT_MAX : DBL_MAX)) ||
        (spec->precision == LFFT_F32 && spec->scale != 0 && fabs(spec->scale) < FLT_TRUE_MIN)) {
        return LFFT_ERROR_SCALE;
    }
    if (spec->threads < 0) {
        return LFFT_ERROR_THREADS;
    }
    const lfft_status status = lfft_length_check(spec->n);
    if (status == LFFT_OK && spec->algorithm == LFFT_ALGORITHM_DIRECT &&
        !lfft_length_is_direct(spec->n)) {
        return LFFT_ERROR_LENGTH_DIRECT;
    }
    return status;
}

/* `real_kind` is the kind in which this side is real; in its inverse the side is half a spectrum.
 */
static lfft_status resolve_side(lfft_side *side, int *arrays, const lfft_spec *spec,
                                const lfft_layout *layout, lfft_kind real_kind) {
    const bool real = spec->kind == real_kind;
    const bool half = !real && (spec->kind == LFFT_R2C || spec->kind == LFFT_C2R);
    const size_t real_bytes = spec->precision == LFFT_F32 ? sizeof(float) : sizeof(double);
    *arrays = spec->split && !real ? 2 : 1;
    return lfft_side_resolve(side, layout, half ? spec->n / 2 + 1 : spec->n,
                             real || spec->split ? real_bytes : 2 * real_bytes);
}

static lfft_status fill(lfft_plan *plan, const lfft_spec *spec) {
    plan->isa = spec->isa;
    lfft_status status = lfft_isa_resolve(&plan->isa);
    if (status == LFFT_OK) {
        status = resolve_side(&plan->in, &plan->in_arrays, spec, &spec->in, LFFT_R2C);
    }
    if (status == LFFT_OK) {
        status = resolve_side(&plan->out, &plan->out_arrays, spec, &spec->out, LFFT_C2R);
    }
    if (status != LFFT_OK) {
        return status;
    }
    const lfft_engine_spec engine = {.n = (int)spec->n,
                                     .kind = spec->kind,
                                     .paired = !spec->split &&
                                               lfft_kernel_kind_of(spec->kind) == LFFT_KERNEL_C2C,
                                     .direct = spec->algorithm == LFFT_ALGORITHM_DIRECT};
    plan->backend = lfft_backend_of(plan->isa, spec->precision);
    plan->precision = spec->precision;
    plan->split = spec->split;
    plan->backward = spec->kind == LFFT_C2C_BACKWARD;
    plan->threads = spec->threads;
    plan->scale = spec->scale == 0 ? 1 : spec->scale;
    plan->lanes = (size_t)plan->backend->lanes / (engine.paired ? 2 : 1);
    plan->signal_bytes = plan->in_arrays * plan->in.length * plan->in.element +
                         plan->out_arrays * plan->out.length * plan->out.element;
    status = lfft_engine_create(&plan->engine, plan->backend, engine);
    if (status == LFFT_OK) {
        lfft_native_prepare(plan);
        status = lfft_tiled_prepare(plan);
    }
    return status;
}

lfft_status lfft_plan_create(lfft_plan **plan, const lfft_spec *spec) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *plan = NULL;
    lfft_status status = spec == NULL ? LFFT_ERROR_NULL_POINTER : check_spec(spec);
    if (status != LFFT_OK) {
        return status;
    }
    lfft_plan *made = calloc(1, sizeof *made);
    status = made == NULL ? LFFT_ERROR_MEMORY : fill(made, spec);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_plan_destroy(made);
    }
    return status;
}

void lfft_plan_destroy(lfft_plan *plan) {
    if (plan != NULL) {
        lfft_end_destroy(&plan->first);
        lfft_end_destroy(&plan->last);
        lfft_engine_destroy(&plan->engine);
        free(plan);
    }
}

lfft_status lfft_plan_get_info(const lfft_plan *plan, lfft_plan_info *info) {
    if (plan == NULL || info == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_engine_describe(&plan->engine, info);
    info->isa = plan->isa;
    return LFFT_OK;
}
