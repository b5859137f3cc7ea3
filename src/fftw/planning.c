#include "planning.h"

#include "report.h"
#include "served.h"

/* Calls a guru64 planner of FFTW's, if there is one. Its simpler planners would not do: they call
 * one another by their public names, which lead back here. */
#define ASK(planner, ...)                                                                          \
    __extension__({                                                                                \
        __typeof__(&API(planner)) theirs = THEIRS(planner);                                        \
        theirs == NULL ? NULL                                                                      \
                       : theirs(problem->rank, loops + problem->loops, problem->loops, loops,      \
                                __VA_ARGS__, problem->flags);                                      \
    })

static handle ask_fftw(const lfft_problem *problem) {
    const fftw_iodim64 *loops = lfft_problem_axes(problem);
    void *const *in = problem->arrays.in, *const *out = problem->arrays.out;
    switch (problem->kind) {
    case LFFT_R2C:
        return problem->split ? ASK(plan_guru64_split_dft_r2c, in[0], out[0], out[1])
                              : ASK(plan_guru64_dft_r2c, in[0], out[0]);
    case LFFT_C2R:
        return problem->split ? ASK(plan_guru64_split_dft_c2r, in[0], in[1], out[0])
                              : ASK(plan_guru64_dft_c2r, in[0], out[0]);
    default:
        return problem->split
                   ? ASK(plan_guru64_split_dft, in[0], in[1], out[0], out[1])
                   : ASK(plan_guru64_dft, in[0], out[0],
                         problem->kind == LFFT_C2C_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD);
    }
}

static handle pass_on(const lfft_problem *problem, lfft_status cause) {
    char text[LFFT_PROBLEM_TEXT_SIZE];
    lfft_problem_describe(problem, text);
    lfft_report_passed_on(text, lfft_status_string(cause), THEIRS(execute) != NULL);
    handle plan;
    ALONE(plan = ask_fftw(problem));
    return plan;
}

handle API(lfft_plan)(const lfft_problem *problem) {
    if (problem->invalid) {
        return NULL;
    }
    lfft_served *plan;
    const lfft_status status = lfft_served_create(&plan, problem, API(planner_nthreads)());
    if (status == LFFT_OK) {
        lfft_report_served();
        return (handle)plan;
    }
    /* No library can transform arrays that do not fit in the address space. */
    return status == LFFT_ERROR_OVERFLOW ? NULL : pass_on(problem, status);
}
