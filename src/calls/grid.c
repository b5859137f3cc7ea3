/* The public calls on a grid: take a fast path, or else check the buffers and choose a way. */
#include "execute/input_copy.h"
#include "grid/in_place.h"
#include "grid/run.h"

#include <stdlib.h>

/* A call in place that would otherwise need a copy of its input: a whole one if its passes would
 * overwrite input before they had read it, and if not, the slice of c2r in scratch. */
static lfft_status run_sparingly(const lfft_grid_plan *plan, lfft_buffers buffers, bool overlaps) {
    const struct lfft_grid_recipe *recipe = plan->recipe;
    lfft_status status = recipe != NULL
                             ? lfft_run_in_place(&recipe->shape, &recipe->model, &buffers)
                             : LFFT_ERROR_OVERLAP;
    if (status != LFFT_ERROR_OVERLAP) {
        return status;
    }
    if (!overlaps) {
        return lfft_grid_run(plan, &buffers, true);
    }
    void *copy = lfft_copy_input(&buffers, &plan->sides[LFFT_AT_IN]);
    status = copy != NULL ? lfft_grid_run(plan, &buffers, false) : LFFT_ERROR_MEMORY;
    free(copy);
    return status;
}

/* The two arrays of a split input may overlap, and then neither may be written. */
static bool may_overwrite_input(const lfft_grid_plan *plan, const lfft_buffers *b, bool in_place) {
    const lfft_extent *in = &plan->sides[LFFT_AT_IN];
    return plan->overwriting != NULL &&
           (in_place ? plan->overwriting->works_in_place : plan->destroys_input) &&
           !lfft_arrays_meet(b->in[0], in, b->in[1], in);
}

/* Out of line, so that a fast path keeps the arrays in registers. */
__attribute__((noinline)) static lfft_status check_and_run(const lfft_grid_plan *plan,
                                                           const char *in_re, const char *in_im,
                                                           char *out_re, char *out_im,
                                                           lfft_precision precision, bool split) {
    const lfft_buffers buffers = {{in_re, in_im}, {out_re, out_im}};
    lfft_status status = plan == NULL                   ? LFFT_ERROR_NULL_POINTER
                         : plan->precision != precision ? LFFT_ERROR_WRONG_PRECISION
                         : plan->split != split         ? LFFT_ERROR_WRONG_SPLIT
                                                        : LFFT_OK;
    if (status != LFFT_OK || plan->is_empty) {
        return status;
    }
    status = lfft_pointers_check(&buffers, plan->arrays[LFFT_AT_IN], plan->arrays[LFFT_AT_OUT],
                                 plan->real_bytes);
    if (status == LFFT_OK) {
        status = lfft_buffers_check(&buffers, &plan->sides[LFFT_AT_IN], &plan->sides[LFFT_AT_OUT],
                                    plan->works_in_place);
    }
    const bool in_place = lfft_shares_an_array(&buffers);
    if (status == LFFT_ERROR_OVERLAP && in_place) {
        return run_sparingly(plan, buffers, true);
    }
    if (status != LFFT_OK) {
        return status;
    }
    if (may_overwrite_input(plan, &buffers, in_place)) {
        return lfft_grid_run(plan->overwriting, &buffers, in_place);
    }
    return in_place && plan->slice_bytes > lfft_copied_bytes
               ? run_sparingly(plan, buffers, false)
               : lfft_grid_run(plan, &buffers, in_place);
}

__attribute__((always_inline)) static inline lfft_status
execute(const lfft_grid_plan *plan, lfft_buffers b, lfft_precision precision, bool split) {
    if (plan != NULL) {
        const lfft_fast_path *path = __builtin_expect(b.in[0] == b.out[0], false)
                                         ? plan->fast_calls[split][precision][true]
                                         : plan->fast_calls[split][precision][false];
        if (lfft_fast_path_admits(path, &b, split ? plan->arrays[LFFT_AT_IN] : 1,
                                  split ? plan->arrays[LFFT_AT_OUT] : 1, precision)) {
            return lfft_take_fast_path(path, &b, split);
        }
    }
    return check_and_run(plan, b.in[0], b.in[1], b.out[0], b.out[1], precision, split);
}

static inline bool is_batch(const lfft_grid_plan *plan) {
    return plan != NULL && plan->batch != NULL;
}

lfft_status lfft_grid_execute_f32(const lfft_grid_plan *plan, const float *in, float *out) {
    return is_batch(plan) ? lfft_execute_f32(plan->batch, plan->batch_count, in, out)
                          : execute(plan, lfft_buffers_of(in, NULL, out, NULL), LFFT_F32, false);
}

lfft_status lfft_grid_execute_f64(const lfft_grid_plan *plan, const double *in, double *out) {
    return is_batch(plan) ? lfft_execute_f64(plan->batch, plan->batch_count, in, out)
                          : execute(plan, lfft_buffers_of(in, NULL, out, NULL), LFFT_F64, false);
}

lfft_status lfft_grid_execute_split_f32(const lfft_grid_plan *plan, const float *in_re,
                                        const float *in_im, float *out_re, float *out_im) {
    return is_batch(plan)
               ? lfft_execute_split_f32(plan->batch, plan->batch_count, in_re, in_im, out_re,
                                        out_im)
               : execute(plan, lfft_buffers_of(in_re, in_im, out_re, out_im), LFFT_F32, true);
}

lfft_status lfft_grid_execute_split_f64(const lfft_grid_plan *plan, const double *in_re,
                                        const double *in_im, double *out_re, double *out_im) {
    return is_batch(plan)
               ? lfft_execute_split_f64(plan->batch, plan->batch_count, in_re, in_im, out_re,
                                        out_im)
               : execute(plan, lfft_buffers_of(in_re, in_im, out_re, out_im), LFFT_F64, true);
}
