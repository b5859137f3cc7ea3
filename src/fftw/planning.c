#include "planning.h"

#include "report.h"
#include "run.h"

#include <errno.h>

/* Calls a guru64 planner of FFTW's, if there is one. Its simpler planners would not do: they call
 * one another by their public names, which lead back here. */
#define ASK(planner, ...)                                                                          \
    __extension__({                                                                                \
        __typeof__(&API(planner)) theirs = HEIR(problem->caller, planner);                         \
        handle plan = NULL;                                                                        \
        if (theirs != NULL) {                                                                      \
            ALONE(plan = theirs(rank, dims, problem->loops, loops, __VA_ARGS__, problem->flags));  \
        }                                                                                          \
        plan;                                                                                      \
    })

static handle ask_fftw(const lfft_problem *problem) {
    const fftw_iodim64 *loops = lfft_problem_axes(problem);
    /* oneMKL refuses a rank of 0, which is what axes of length 1 leave. */
    static const fftw_iodim64 point = {1, 1, 1};
    const fftw_iodim64 *dims = problem->rank > 0 ? loops + problem->loops : &point;
    const int rank = problem->rank > 0 ? problem->rank : 1;
    void *const *in = problem->arrays.in, *const *out = problem->arrays.out;
    switch (problem->kind) {
    case LFFT_REAL_TO_REAL:
        return ASK(plan_guru64_r2r, in[0], out[0],
                   problem->rank > 0 ? lfft_problem_kinds(problem) : &(fftw_r2r_kind){FFTW_DHT});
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

static handle pass_on(const lfft_problem *problem, const char *reason) {
    char text[LFFT_PROBLEM_TEXT_SIZE];
    lfft_problem_describe(problem, text);
    lfft_report_passed_on(text, reason, HEIR(problem->caller, execute) != NULL);
    return ask_fftw(problem);
}

/* It exists to make FFTW's wisdom, which served plans would not. */
static bool is_fftw_wisdom(void) {
    static const char *const tools[] = {[LFFT_F32] = "fftwf-wisdom", [LFFT_F64] = "fftw-wisdom"};
    return strstr(program_invocation_short_name, tools[PRECISION]) != NULL &&
           THEIRS(execute) != NULL;
}

handle API(lfft_plan)(const lfft_problem *problem) {
    if (problem->invalid) {
        return NULL;
    }
    if (CALLERS(problem->caller, execute) != NULL) {
        return pass_on(problem, "the program calls the other library directly, as through dlsym");
    }
    if (is_fftw_wisdom()) {
        return pass_on(problem, "the program makes wisdom");
    }
    lfft_served *plan;
    const lfft_status status = lfft_served_create(&plan, problem, API(planner_nthreads)());
    if (status == LFFT_OK) {
        lfft_report_served();
        return (handle)plan;
    }
    /* No library can transform arrays that do not fit in the address space. */
    return status == LFFT_ERROR_OVERFLOW ? NULL : pass_on(problem, lfft_status_string(status));
}

/* An estimate touches no array. */
bool API(lfft_run_on_fftw)(lfft_problem problem) {
    problem.flags = FFTW_ESTIMATE | (problem.flags & FFTW_PRESERVE_INPUT);
    problem.caller = NULL;
    handle plan = THEIRS(execute) != NULL ? ask_fftw(&problem) : NULL;
    if (plan != NULL) {
        API(execute)(plan);
        API(destroy_plan)(plan);
    }
    return plan != NULL;
}
