#include "served.h"

#include "plan_cache.h"
#include "side.h"

#include <math.h>
#include <stdlib.h>

const char lfft_served_mark = 0;

static ptrdiff_t magnitude(ptrdiff_t value) {
    return value < 0 ? -value : value;
}

/* Whether this is a batch of 1-D signals that lfft_execute takes as it is. That call costs less
 * than a grid's, but would find colliding outputs too late. */
static bool is_line(const lfft_problem *problem, const lfft_fftw_side *out) {
    if (problem->rank != 1 || problem->loops > 1) {
        return false;
    }
    if (problem->loops == 0) {
        return true;
    }
    const ptrdiff_t dist = magnitude(out->axes[0].stride), stride = magnitude(out->axes[1].stride);
    return dist > (out->axes[1].n - 1) * stride || stride > (out->axes[0].n - 1) * dist;
}

static lfft_layout layout_of(const lfft_fftw_side *side) {
    return (lfft_layout){.stride = side->axes[side->count - 1].stride,
                         .dist = side->count > 1 ? side->axes[0].stride : 0};
}

static lfft_status plan_line(lfft_served *plan, const lfft_fftw_side *in,
                             const lfft_fftw_side *out) {
    const lfft_problem *problem = &plan->problem;
    const fftw_iodim64 *axes = lfft_problem_axes(problem);
    plan->count = problem->loops > 0 ? axes[0].n : 1;
    if (!plan->gathers) {
        *(problem->split ? &plan->direct_split : &plan->direct) =
            lfft_call_bit(problem->precision, problem->kind);
    }
    return lfft_plan_create(&plan->line, &(lfft_spec){.n = axes[problem->loops].n,
                                                      .kind = lfft_problem_axis_kind(problem, 0),
                                                      .precision = problem->precision,
                                                      .in = layout_of(in),
                                                      .out = layout_of(out),
                                                      .threads = plan->settings.threads,
                                                      .split = problem->split});
}

static lfft_status plan_grid(lfft_served *plan, const lfft_fftw_side *in,
                             const lfft_fftw_side *out) {
    const lfft_problem *problem = &plan->problem;
    lfft_axis axes[LFFT_MAX_RANK];
    for (int i = 0; i < in->count; i++) {
        axes[i] = (lfft_axis){.n = lfft_problem_axes(problem)[i].n,
                              .in_stride = in->axes[i].stride,
                              .out_stride = out->axes[i].stride,
                              .batch = i < problem->loops};
        if (!axes[i].batch) {
            axes[i].kind = lfft_problem_axis_kind(problem, i - problem->loops);
        }
    }
    const lfft_grid_spec spec = {.rank = in->count,
                                 .axes = axes,
                                 .kind = problem->kind,
                                 .precision = problem->precision,
                                 .threads = plan->settings.threads,
                                 .split = problem->split,
                                 .destroy_input = lfft_problem_may_destroy(problem)};
    return lfft_grid_plan_create(&plan->grid, &spec);
}

/* Asks lfft to plan a copy to that side, with one more axis if its parts lie `gap` elements apart.
 */
static lfft_status check_distinct(const lfft_fftw_side *out, ptrdiff_t gap) {
    lfft_axis axes[LFFT_MAX_RANK + 1] = {{.n = 2, .out_stride = gap, .batch = true}};
    for (int i = 0; i < out->count; i++) {
        axes[i + 1] =
            (lfft_axis){.n = out->axes[i].n, .out_stride = out->axes[i].stride, .batch = true};
    }
    lfft_grid_plan *copy;
    const lfft_status status = lfft_grid_plan_create(
        &copy, &(lfft_grid_spec){.rank = out->count + (gap != 0), .axes = axes + (gap == 0)});
    lfft_grid_plan_destroy(copy);
    return status;
}

/* lfft would see only at execution that the two parts of a split output collide. Arrays that are
 * NULL tell nothing yet. */
static lfft_status check_parts(const lfft_problem *problem, const lfft_fftw_side *out,
                               lfft_side_span extent) {
    const uintptr_t re = (uintptr_t)problem->arrays.out[0], im = (uintptr_t)problem->arrays.out[1];
    const uintptr_t gap = re < im ? im - re : re - im;
    if (out->arrays == 1 || re == 0 || gap >= (uintptr_t)extent.size) {
        return LFFT_OK;
    }
    return gap == 0 || gap % out->element != 0 ? LFFT_ERROR_COLLISION
                                               : check_distinct(out, (ptrdiff_t)gap / out->element);
}

/* All that depends on the arrays is here, as the plan cache does not compare them. */
static lfft_status check_sides(const lfft_problem *problem) {
    const lfft_fftw_side in = lfft_input_of(problem), out = lfft_output_of(problem);
    lfft_side_span read, written;
    if (!lfft_side_measure(&in, &read) || !lfft_side_measure(&out, &written)) {
        return LFFT_ERROR_OVERFLOW;
    }
    return lfft_side_repeats(&out) ? LFFT_ERROR_COLLISION : check_parts(problem, &out, written);
}

static lfft_status make(lfft_served **plan, const lfft_problem *problem, lfft_settings settings);

/* Returns whether it had any such loops. */
static bool drop_repeating_loops(lfft_problem *problem) {
    fftw_iodim64 *loops = problem->room + LFFT_MAX_RANK - lfft_problem_axis_count(problem);
    const int count = problem->loops;
    problem->loops = 0;
    for (int i = count - 1; i >= 0; i--) {
        if (loops[i].is != 0) {
            loops[count - ++problem->loops] = loops[i];
        }
    }
    return problem->loops < count;
}

static lfft_status plan_transform(lfft_served *plan) {
    lfft_fftw_side in = lfft_input_of(&plan->problem);
    const lfft_fftw_side out = lfft_output_of(&plan->problem);
    lfft_problem once = plan->problem;
    if (drop_repeating_loops(&once)) {
        const lfft_status status = check_distinct(&out, 0);
        return status == LFFT_OK ? make(&plan->once, &once, plan->settings) : status;
    }
    plan->gathers = lfft_side_repeats(&in);
    if (plan->gathers) {
        in = lfft_side_packed(&in);
    }
    return is_line(&plan->problem, &out) ? plan_line(plan, &in, &out) : plan_grid(plan, &in, &out);
}

static lfft_status make(lfft_served **plan, const lfft_problem *problem, lfft_settings settings) {
    *plan = malloc(sizeof **plan);
    if (*plan == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    **plan = (lfft_served){.mark = &lfft_served_mark, .settings = settings, .problem = *problem};
    const lfft_status status = problem->empty ? LFFT_OK : plan_transform(*plan);
    if (status != LFFT_OK) {
        lfft_served_destroy(*plan);
        *plan = NULL;
    }
    return status;
}

/* A number for each mode. On x86-64 fegetround() reads the x87 unit's, which may differ. */
static int rounding_now(void) {
    volatile double tie = 1.5;
    return (int)(2 * nearbyint(tie) + nearbyint(-tie));
}

static lfft_settings settings_now(int threads) {
    lfft_settings settings = {.threads = threads, .rounding = rounding_now()};
    const char *isa = getenv("LFFT_ISA");
    if (isa != NULL) {
        memcpy(settings.isa, isa, strnlen(isa, sizeof settings.isa - 1));
    }
    return settings;
}

lfft_status lfft_served_create(lfft_served **plan, const lfft_problem *problem, int threads) {
    const lfft_settings settings = settings_now(threads);
    const lfft_status status = problem->empty ? LFFT_OK : check_sides(problem);
    *plan = status == LFFT_OK && !problem->empty ? lfft_plan_cache_take(problem, &settings) : NULL;
    if (*plan == NULL) {
        return status == LFFT_OK ? make(plan, problem, settings) : status;
    }
    (*plan)->mark = &lfft_served_mark;
    (*plan)->copies = 0;
    (*plan)->problem = *problem;
    return LFFT_OK;
}

void lfft_served_destroy(lfft_served *plan) {
    if (plan->once != NULL) {
        lfft_served_destroy(plan->once);
    }
    if (plan->composite != NULL) {
        plan->composite->destroy(plan->composite);
    }
    lfft_plan_destroy(plan->line);
    lfft_grid_plan_destroy(plan->grid);
    free(plan);
}
