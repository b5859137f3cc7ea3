#include "run.h"

#include "buffered.h"
#include "report.h"

#include <stdlib.h>

static lfft_status run_line(const lfft_served *plan, const lfft_arrays *a) {
    const bool single = plan->problem.precision == LFFT_F32;
    if (plan->problem.split) {
        return single ? lfft_execute_split_f32(plan->line, plan->count, a->in[0], a->in[1],
                                               a->out[0], a->out[1])
                      : lfft_execute_split_f64(plan->line, plan->count, a->in[0], a->in[1],
                                               a->out[0], a->out[1]);
    }
    return single ? lfft_execute_f32(plan->line, plan->count, a->in[0], a->out[0])
                  : lfft_execute_f64(plan->line, plan->count, a->in[0], a->out[0]);
}

static lfft_status run_grid(const lfft_served *plan, const lfft_arrays *a) {
    const bool single = plan->problem.precision == LFFT_F32;
    if (plan->problem.split) {
        return single ? lfft_grid_execute_split_f32(plan->grid, a->in[0], a->in[1], a->out[0],
                                                    a->out[1])
                      : lfft_grid_execute_split_f64(plan->grid, a->in[0], a->in[1], a->out[0],
                                                    a->out[1]);
    }
    return single ? lfft_grid_execute_f32(plan->grid, a->in[0], a->out[0])
                  : lfft_grid_execute_f64(plan->grid, a->in[0], a->out[0]);
}

static lfft_status run_as_given(const lfft_served *plan, const lfft_arrays *arrays) {
    return plan->line != NULL ? run_line(plan, arrays) : run_grid(plan, arrays);
}

static bool lacks_array(void *const arrays[2], const lfft_fftw_side *side) {
    return arrays[0] == NULL || arrays[side->arrays - 1] == NULL;
}

/* Points `arrays` into new memory, which is returned for free(); or NULL. */
static void *allocate_side(void *arrays[2], const lfft_fftw_side *side) {
    lfft_side_span extent;
    lfft_side_measure(side, &extent);
    char *memory = malloc((size_t)extent.size * side->arrays);
    for (int i = 0; memory != NULL && i < side->arrays; i++) {
        arrays[i] = memory + i * extent.size + extent.origin;
    }
    return memory;
}

void lfft_must_succeed(lfft_status status) {
    if (status != LFFT_OK) {
        lfft_report_fatal(lfft_status_string(status));
    }
}

lfft_status lfft_run_on_copies(const lfft_served *plan, const lfft_arrays *arrays,
                               const lfft_fftw_side *in, const lfft_fftw_side *in_copy,
                               const lfft_fftw_side *out, const lfft_fftw_side *out_copy) {
    lfft_arrays copies = {0};
    void *input = allocate_side(copies.in, in_copy), *output = allocate_side(copies.out, out_copy);
    lfft_status status = input != NULL && output != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    for (int i = 0; status == LFFT_OK && i < in->arrays; i++) {
        lfft_side_copy(copies.in[i], in_copy, arrays->in[i], in);
    }
    status = status == LFFT_OK ? run_as_given(plan, &copies) : status;
    for (int i = 0; status == LFFT_OK && i < out->arrays; i++) {
        lfft_side_copy(arrays->out[i], out, copies.out[i], out_copy);
    }
    free(input);
    free(output);
    return status;
}

/* For what FFTW accepts and lfft does not. */
static lfft_status run_indirectly(const lfft_served *plan, const lfft_arrays *arrays) {
    lfft_problem problem = plan->problem;
    problem.arrays = *arrays;
    const lfft_fftw_side in = lfft_input_of(&problem), out = lfft_output_of(&problem);
    if (lacks_array(arrays->in, &in) || lacks_array(arrays->out, &out)) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if (lfft_has_parts(&problem)) {
        lfft_run_parts(&problem, plan->settings.threads);
        return LFFT_OK;
    }
    const lfft_fftw_side copied = plan->gathers ? lfft_side_packed(&in) : in;
    return lfft_run_on_copies(plan, arrays, &in, &copied, &out, &out);
}

/* A long signal, or a copy, takes more memory here than on FFTW. The refusal has left the data as
 * it was. */
static bool fftw_steps_in(const lfft_served *plan, const lfft_arrays *arrays) {
    lfft_problem problem = plan->problem;
    problem.arrays = *arrays;
    return (problem.precision == LFFT_F32 ? fftwf_lfft_run_on_fftw
                                          : fftw_lfft_run_on_fftw)(problem);
}

/* Fills the other turns of each loop that reads the same input, innermost first. */
static void repeat_output(const lfft_problem *problem, const lfft_arrays *arrays) {
    const lfft_fftw_side whole = lfft_output_of(problem);
    const fftw_iodim64 *loops = lfft_problem_axes(problem);
    lfft_fftw_side to = whole;
    for (int i = 0; i < problem->loops; i++) {
        to.axes[i].n = loops[i].is == 0 ? 1 : whole.axes[i].n;
    }
    for (int i = problem->loops - 1; i >= 0; i--) {
        if (loops[i].is != 0) {
            continue;
        }
        to.axes[i].n = whole.axes[i].n - 1;
        lfft_fftw_side from = to;
        from.axes[i].stride = 0;
        for (int array = 0; array < to.arrays; array++) {
            char *first = arrays->out[array];
            lfft_side_copy(first + to.axes[i].stride * to.element, &to, first, &from);
        }
        to.axes[i].n++;
    }
}

void lfft_run(const lfft_served *plan, const lfft_arrays *arrays) {
    if (plan->problem.empty) {
        return;
    }
    if (plan->composite != NULL) {
        plan->composite->run(plan->composite, arrays->in[0], arrays->out[0]);
        return;
    }
    if (plan->once != NULL) {
        lfft_run(plan->once, arrays);
        repeat_output(&plan->problem, arrays);
        return;
    }
    lfft_status status = plan->gathers ? LFFT_OK : run_as_given(plan, arrays);
    if (plan->gathers || status == LFFT_ERROR_OVERLAP || status == LFFT_ERROR_ALIGNMENT) {
        status = run_indirectly(plan, arrays);
    }
    if (status != LFFT_ERROR_MEMORY || !fftw_steps_in(plan, arrays)) {
        lfft_must_succeed(status);
    }
}

static void check_call(const lfft_problem *problem, unsigned call) {
    if (call != lfft_call_bit(problem->precision, problem->kind)) {
        lfft_report_fatal("the plan is for another precision or another kind of transform");
    }
}

/* Whether `second` is the scalar after `first`. */
static bool adjoin(const lfft_problem *problem, const void *first, const void *second) {
    return (uintptr_t)second - (uintptr_t)first == lfft_problem_scalar_size(problem);
}

static _Noreturn void refuse_parts(void) {
    lfft_report_fatal("the real and imaginary parts do not lie as they did for the planner");
}

/* A split plan serves interleaved arrays if it was made for the parts of such, in either order. */
static void split_side(const lfft_problem *problem, void *const planned[2], void *arrays[2]) {
    const bool swapped = adjoin(problem, planned[1], planned[0]);
    if (!swapped && !adjoin(problem, planned[0], planned[1])) {
        refuse_parts();
    }
    if (arrays[0] == NULL) {
        return; /* for lfft to refuse */
    }
    char *first = arrays[0];
    arrays[swapped] = first;
    arrays[!swapped] = first + lfft_problem_scalar_size(problem);
}

/* And the reverse. Split calls are always forward, and swap the parts to go backward. */
static void join_side(const lfft_problem *problem, void *arrays[2]) {
    const bool swapped = problem->kind == LFFT_C2C_BACKWARD;
    if (!adjoin(problem, arrays[swapped], arrays[!swapped])) {
        refuse_parts();
    }
    arrays[0] = arrays[swapped];
    arrays[1] = NULL;
}

void lfft_run_interleaved(const lfft_served *plan, unsigned call, void *in, void *out) {
    const lfft_problem *problem = &plan->problem;
    if (plan->composite == NULL) { /* FFTW-MPI executes every kind as real-to-real */
        check_call(problem, call);
    }
    lfft_arrays arrays = {{in}, {out}};
    if (problem->split && problem->kind != LFFT_R2C) {
        split_side(problem, problem->arrays.in, arrays.in);
    }
    if (problem->split && problem->kind != LFFT_C2R) {
        split_side(problem, problem->arrays.out, arrays.out);
    }
    lfft_run(plan, &arrays);
}

void lfft_run_split(const lfft_served *plan, unsigned call, const lfft_arrays *arrays) {
    const lfft_problem *problem = &plan->problem;
    check_call(problem, call);
    lfft_arrays own = *arrays;
    if (!problem->split && problem->kind != LFFT_R2C) {
        join_side(problem, own.in);
    }
    if (!problem->split && problem->kind != LFFT_C2R) {
        join_side(problem, own.out);
    }
    lfft_run(plan, &own);
}
