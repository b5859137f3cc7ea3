/* Every C function that takes a plan. Each gives FFTW's plans back to FFTW, and never one of ours.
 */
#include "copies.h"
#include "instance.h"
#include "plan_cache.h"
#include "report.h"
#include "run.h"

#include <stdlib.h>

static lfft_host_function for_foreign(handle plan, lfft_host_function function) {
    if (plan == NULL) {
        lfft_report_fatal("the plan is NULL; LFFT_FFTW_LOG=1 shows what could not be planned");
    }
    if (function == NULL) {
        lfft_report_fatal("the plan is not lfft's, and no FFTW is loaded");
    }
    return function;
}

/* FFTW's function of that name, for `plan`, which is not ours. */
#define FOREIGN(name) ((__typeof__(&API(name)))for_foreign(plan, (lfft_host_function)THEIRS(name)))

static const lfft_served *served(handle plan) {
    return (const lfft_served *)plan;
}

/* A short transform takes tens of nanoseconds, so the usual one goes straight to lfft. If lfft
 * refuses the arrays it has written nothing, and the long way finds out why. */
static inline void run_interleaved(handle plan, lfft_kind kind, void *in, void *out) {
    const lfft_served *own = served(plan);
    const unsigned call = lfft_call_bit(PRECISION, kind);
    if (__builtin_expect(own->direct != call || EXECUTE(own->line, own->count, in, out) != LFFT_OK,
                         false)) {
        lfft_run_interleaved(own, call, in, out);
    }
}

static inline bool split_line_takes(const lfft_served *own, const lfft_arrays *a) {
    return EXECUTE_SPLIT(own->line, own->count, a->in[0], a->in[1], a->out[0], a->out[1]) ==
           LFFT_OK;
}

static inline void run_split(handle plan, lfft_kind kind, lfft_arrays arrays) {
    const lfft_served *own = served(plan);
    const unsigned call = lfft_call_bit(PRECISION, kind);
    if (own->direct_split != call || !split_line_takes(own, &arrays)) {
        lfft_run_split(own, call, &arrays);
    }
}

void API(execute)(handle plan) {
    if (!lfft_is_served(plan)) {
        FOREIGN(execute)(plan);
        return;
    }
    const lfft_served *own = served(plan);
    const lfft_arrays *arrays = &own->problem.arrays;
    const bool done = own->direct != 0
                          ? EXECUTE(own->line, own->count, arrays->in[0], arrays->out[0]) == LFFT_OK
                          : own->direct_split != 0 && split_line_takes(own, arrays);
    if (!done) {
        lfft_run(own, arrays);
    }
}

void API(execute_dft)(handle plan, pair *in, pair *out) {
    if (lfft_is_served(plan)) {
        run_interleaved(plan, LFFT_C2C_FORWARD, in, out);
    } else {
        FOREIGN(execute_dft)(plan, in, out);
    }
}

void API(execute_dft_r2c)(handle plan, real *in, pair *out) {
    if (lfft_is_served(plan)) {
        run_interleaved(plan, LFFT_R2C, in, out);
    } else {
        FOREIGN(execute_dft_r2c)(plan, in, out);
    }
}

void API(execute_dft_c2r)(handle plan, pair *in, real *out) {
    if (lfft_is_served(plan)) {
        run_interleaved(plan, LFFT_C2R, in, out);
    } else {
        FOREIGN(execute_dft_c2r)(plan, in, out);
    }
}

void API(execute_split_dft)(handle plan, real *ri, real *ii, real *ro, real *io) {
    if (lfft_is_served(plan)) {
        run_split(plan, LFFT_C2C_FORWARD, (lfft_arrays){{ri, ii}, {ro, io}});
    } else {
        FOREIGN(execute_split_dft)(plan, ri, ii, ro, io);
    }
}

void API(execute_split_dft_r2c)(handle plan, real *in, real *ro, real *io) {
    if (lfft_is_served(plan)) {
        run_split(plan, LFFT_R2C, (lfft_arrays){{in}, {ro, io}});
    } else {
        FOREIGN(execute_split_dft_r2c)(plan, in, ro, io);
    }
}

void API(execute_split_dft_c2r)(handle plan, real *ri, real *ii, real *out) {
    if (lfft_is_served(plan)) {
        run_split(plan, LFFT_C2R, (lfft_arrays){{ri, ii}, {out}});
    } else {
        FOREIGN(execute_split_dft_c2r)(plan, ri, ii, out);
    }
}

/* FFTW's MPI library executes its plans of every kind through this one. */
void API(execute_r2r)(handle plan, real *in, real *out) {
    if (lfft_is_served(plan)) {
        run_interleaved(plan, LFFT_REAL_TO_REAL, in, out);
    } else {
        FOREIGN(execute_r2r)(plan, in, out);
    }
}

/* Nothing in a plan changes, so a copy is the plan itself, to be destroyed once more. */
handle API(copy_plan)(handle plan) {
    if (lfft_is_served(plan)) {
        ((lfft_served *)plan)->copies++;
    } else if (plan != NULL) {
        handle (*theirs)(handle) = THEIRS(copy_plan);
        ALONE(plan = theirs != NULL ? theirs(plan) : lfft_copies_add(plan) ? plan : NULL);
    }
    return plan;
}

void API(destroy_plan)(handle plan) {
    if (lfft_is_served(plan)) {
        if (((lfft_served *)plan)->copies-- == 0) {
            lfft_plan_cache_put((lfft_served *)plan);
        }
    } else if (plan != NULL) {
        void (*theirs)(handle) = FOREIGN(destroy_plan);
        ALONE(if (!lfft_copies_remove(plan)) { theirs(plan); });
    }
}

void API(flops)(handle plan, double *add, double *mul, double *fma) {
    if (lfft_is_served(plan)) {
        *add = lfft_problem_flops(&served(plan)->problem);
        *mul = *fma = 0;
    } else {
        FOREIGN(flops)(plan, add, mul, fma);
    }
}

/* The manual gives a cost of 0 to a plan that took no measurement. */
double API(cost)(handle plan) {
    return lfft_is_served(plan) ? 0 : FOREIGN(cost)(plan);
}

double API(estimate_cost)(handle plan) {
    if (lfft_is_served(plan)) {
        return lfft_problem_flops(&served(plan)->problem);
    }
    double cost;
    ALONE(cost = FOREIGN(estimate_cost)(plan));
    return cost;
}

#define PLAN_FORMAT "(lfft %s)"

char *API(sprint_plan)(handle plan) {
    if (!lfft_is_served(plan)) {
        return FOREIGN(sprint_plan)(plan);
    }
    char problem[LFFT_PROBLEM_TEXT_SIZE], *text;
    lfft_problem_describe(&served(plan)->problem, problem);
    return asprintf(&text, PLAN_FORMAT, problem) < 0 ? NULL : text;
}

void API(fprint_plan)(handle plan, FILE *file) {
    if (!lfft_is_served(plan)) {
        FOREIGN(fprint_plan)(plan, file);
        return;
    }
    char problem[LFFT_PROBLEM_TEXT_SIZE];
    lfft_problem_describe(&served(plan)->problem, problem);
    fprintf(file, PLAN_FORMAT, problem);
}

void API(print_plan)(handle plan) {
    API(fprint_plan)(plan, stdout);
}
