#include "plan/plan.h"

#include "algorithm/lengths.h"
#include "kernels/joined.h"
#include "machine/dispatch.h"
#include "machine/threads.h"
#include "plan/fast_paths.h"
#include "plan/reserved.h"
#include "plan/rules.h"
#include "routes/composed.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

lfft_status lfft_spec_check_options(const lfft_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if ((unsigned)spec->kind > LFFT_DHT) {
        return LFFT_ERROR_KIND;
    }
    if ((unsigned)spec->precision > LFFT_F64) {
        return LFFT_ERROR_PRECISION;
    }
    if ((unsigned)spec->algorithm >
        (lfft_is_real_to_real(spec->kind) ? LFFT_ALGORITHM_AUTO : LFFT_ALGORITHM_DIRECT)) {
        return LFFT_ERROR_ALGORITHM;
    }
    if (!(fabs(spec->scale) <= (spec->precision == LFFT_F32 ? FLT_MAX : DBL_MAX)) ||
        (spec->precision == LFFT_F32 && spec->scale != 0 && fabs(spec->scale) < FLT_TRUE_MIN)) {
        return LFFT_ERROR_SCALE;
    }
    return spec->threads < 0 ? LFFT_ERROR_THREADS : LFFT_OK;
}

static lfft_status check_spec(const lfft_spec *spec) {
    lfft_status status = lfft_spec_check_options(spec);
    if (status == LFFT_OK) {
        status = lfft_length_check_for(spec->kind, spec->n);
    }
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
    const bool real = spec->kind == real_kind || lfft_is_real_to_real(spec->kind);
    const bool half = !real && (spec->kind == LFFT_R2C || spec->kind == LFFT_C2R);
    const size_t real_bytes = lfft_real_bytes(spec->precision);
    *arrays = spec->split && !real ? 2 : 1;
    return lfft_side_resolve(side, layout, half ? spec->n / 2 + 1 : spec->n,
                             real || spec->split ? real_bytes : 2 * real_bytes);
}

static lfft_view view_of(const lfft_plan *plan, const lfft_side *side, int array, int arrays) {
    const lfft_address im = arrays == 2 ? (lfft_address){array + 1, 0}
                                        : (lfft_address){array, (ptrdiff_t)plan->real_bytes};
    return (lfft_view){.parts = {{array, 0}, im}, .stride = side->stride, .dist = side->dist};
}

static void start_planner(lfft_planner *planner, lfft_plan *plan) {
    const lfft_spec *spec = &plan->spec;
    const lfft_backend *backend = lfft_backend_of(spec->isa, spec->precision);
    const double gain = spec->n == 1 ? lfft_gain_at_length_one(spec->kind) : 1;
    *planner =
        (lfft_planner){.plan = plan,
                       .arena = &plan->memory,
                       .backend = backend,
                       .tuning = lfft_machine_tuning(),
                       .dft = lfft_choose_dft(spec),
                       .tables = {.dft = &planner->dft, .backend = backend, .arena = &plan->memory},
                       .scale = (spec->scale == 0 ? 1 : spec->scale) * gain,
                       .in = view_of(plan, &plan->in, LFFT_IN, plan->in_arrays),
                       .out = view_of(plan, &plan->out, LFFT_OUT, plan->out_arrays),
                       .make_plan = lfft_plan_make};
}

static void describe_form(lfft_plan_info *info, const lfft_planner *planner) {
    const lfft_radices *radices = &planner->dft.radices;
    info->form = LFFT_FORM_STAGED;
    if (planner->dft.method == LFFT_BY_REORDERING && planner->plan->inner != NULL) {
        memcpy(info->factors, planner->plan->inner->info.factors, sizeof info->factors);
        return;
    }
    if (planner->dft.method == LFFT_BY_KERNEL && lfft_length_has_kernel(planner->dft.n)) {
        const lfft_kernel *kernel =
            lfft_whole_kernel(planner, planner->backend, LFFT_KERNEL_SPLIT, false);
        (void)snprintf(info->factors, sizeof info->factors, "%s", kernel->factors);
        if (lfft_length_is_direct((size_t)planner->dft.n)) {
            info->form = kernel->is_direct ? LFFT_FORM_DIRECT : LFFT_FORM_NESTED;
        }
        return;
    }
    /* Untangling a packed real signal is a last pass of radix 2. */
    for (int i = 0; i < radices->count + planner->dft.packed; i++) {
        const size_t used = strlen(info->factors);
        (void)snprintf(info->factors + used, sizeof info->factors - used, "%s%d", i > 0 ? "x" : "",
                       i < radices->count ? radices->at[i] : 2);
    }
}

typedef enum { FOR_CALLS, FOR_A_PLAN, FOR_FUSING } purpose;

/* Short rows go depth first only for the sake of a chain's fused ends. */
static void add_passes_to_fuse(lfft_planner *planner) {
    if (planner->plan->depth_first == NULL && planner->dft.n > LFFT_LONGEST_JOINED &&
        lfft_can_go_depth_first(&planner->dft, planner->backend)) {
        planner->plan->depth_first =
            lfft_make_depth_first(planner, planner->backend, &(lfft_pass){0}, false);
    }
}

static lfft_status fill(lfft_plan *plan, const lfft_spec *spec, purpose use) {
    plan->info.isa = spec->isa;
    lfft_status status = lfft_isa_resolve(&plan->info.isa);
    if (status == LFFT_OK) {
        status = resolve_side(&plan->in, &plan->in_arrays, spec, &spec->in, LFFT_R2C);
    }
    if (status == LFFT_OK) {
        status = resolve_side(&plan->out, &plan->out_arrays, spec, &spec->out, LFFT_C2R);
    }
    if (status != LFFT_OK) {
        return status;
    }
    plan->spec = *spec;
    plan->spec.isa = plan->info.isa;
    plan->precision = spec->precision;
    plan->real_bytes = lfft_real_bytes(spec->precision);
    plan->split = spec->split;
    plan->threads = spec->threads;
    plan->signal_bytes = plan->in_arrays * plan->in.length * plan->in.element +
                         plan->out_arrays * plan->out.length * plan->out.element;
    plan->small_count = lfft_least((LFFT_SMALL_BATCH_BYTES - 1) / plan->signal_bytes,
                                   lfft_least(plan->in.group, plan->out.group));
    lfft_planner planner;
    start_planner(&planner, plan);
    lfft_choose_routes(&planner);
    describe_form(&plan->info, &planner);
    if (use == FOR_FUSING) {
        add_passes_to_fuse(&planner);
    }
    free(planner.tables.roots);
    if (use == FOR_CALLS && !plan->memory.ran_out) {
        lfft_add_fast_paths(plan);
    }
    return plan->memory.ran_out ? LFFT_ERROR_MEMORY : LFFT_OK;
}

static lfft_status make(lfft_plan **plan, const lfft_spec *spec, purpose use) {
    lfft_plan *made = calloc(1, sizeof *made);
    const lfft_status status = made == NULL ? LFFT_ERROR_MEMORY : fill(made, spec, use);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_plan_destroy(made);
    }
    return status;
}

lfft_status lfft_plan_make(lfft_plan **plan, const lfft_spec *spec) {
    return make(plan, spec, FOR_A_PLAN);
}

lfft_status lfft_plan_make_fusable(lfft_plan **plan, const lfft_spec *spec) {
    return make(plan, spec, FOR_FUSING);
}

lfft_status lfft_plan_create(lfft_plan **plan, const lfft_spec *spec) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *plan = NULL;
    const lfft_status status = spec == NULL ? LFFT_ERROR_NULL_POINTER : check_spec(spec);
    return status == LFFT_OK ? make(plan, spec, FOR_CALLS) : status;
}
