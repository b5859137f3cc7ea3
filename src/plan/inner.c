#include "plan/inner.h"

const lfft_plan *lfft_inner_plan(lfft_planner *planner, lfft_spec spec) {
    lfft_plan *plan = planner->plan, *inner = NULL;
    spec.precision = plan->precision;
    spec.isa = plan->info.isa;
    if (planner->out_of_memory || lfft_plan_make(&inner, &spec) != LFFT_OK) {
        planner->out_of_memory = true;
        return NULL;
    }
    inner->sibling = plan->inner;
    plan->inner = inner;
    return inner;
}

void lfft_draft_inner(lfft_draft *draft, lfft_inner inner, lfft_view in, lfft_view out) {
    lfft_inner *kept = lfft_planner_allocate(draft->planner, sizeof *kept);
    if (draft->planner->out_of_memory) {
        return;
    }
    *kept = inner;
    kept->worker_bytes = inner.buffer_bytes + inner.plan->routes->scratch_bytes;
    lfft_step *step = lfft_draft_step(draft, lfft_run_inner, in, out);
    step->pass.details = kept;
}

/* A pass with one band leaves the helpers to its plan. */
void lfft_place_workers(lfft_draft *draft) {
    lfft_plan *plan = draft->planner->plan;
    size_t most = 0;
    for (lfft_step *step = draft->steps; step < draft->steps + draft->step_count; step++) {
        if (step->pass.run == lfft_run_inner) {
            lfft_inner *inner = (lfft_inner *)step->pass.details;
            inner->scratch = (ptrdiff_t)draft->scratch_bytes;
            most = lfft_most(most, inner->worker_bytes);
            plan->helper_bytes =
                lfft_most(plan->helper_bytes, inner->count > inner->band
                                                  ? lfft_most(inner->worker_bytes, LFFT_LINE_BYTES)
                                                  : inner->plan->helper_bytes);
        }
    }
    draft->scratch_bytes += most;
}
