/* Which distributed plans are served, and the passing on of the rest. */
#include "report.h"
#include "slabs.h"

#include <dlfcn.h>

#define MANY_PARAMETERS                                                                            \
    int rank, const ptrdiff_t *n, ptrdiff_t howmany, ptrdiff_t iblock, ptrdiff_t oblock, void *in, \
        void *out, MPI_Comm comm
typedef handle complex_planner(MANY_PARAMETERS, int sign, unsigned flags);
typedef handle real_planner(MANY_PARAMETERS, unsigned flags);
typedef handle r2r_planner(MANY_PARAMETERS, const fftw_r2r_kind *kinds, unsigned flags);

/* Only these planners of FFTW-MPI's call no other by a name that leads back here. */
#define ASK(type, name, ...)                                                                       \
    THEIR(type, API_PREFIX "mpi_plan_many_" name)                                                  \
    (r->rank, r->n, r->howmany, r->in_block, r->out_block, r->in, r->out, r->comm, __VA_ARGS__)

static handle ask_fftw(const request *r) {
    if (r->only_transposes) {
        return their_transposer()(r->n[0], r->n[1], r->howmany, r->in_block, r->out_block, r->in,
                                  r->out, r->comm, r->flags);
    }
    switch (r->kind) {
    case LFFT_REAL_TO_REAL:
        return ASK(r2r_planner, "r2r", r->kinds, r->flags);
    case LFFT_R2C:
        return ASK(real_planner, "dft_r2c", r->flags);
    case LFFT_C2R:
        return ASK(real_planner, "dft_c2r", r->flags);
    default:
        return ASK(complex_planner, "dft",
                   r->kind == LFFT_C2C_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, r->flags);
    }
}

/* Measured transpositions can be twice as fast, but measuring overwrites the arrays. FFTW does not
 * do that if it has wisdom for the whole transform, and a program may rely on it. */
static unsigned choose_rigour(const request *r) {
    request probe = *r;
    probe.flags |= FFTW_WISDOM_ONLY;
    handle known = NULL;
    if ((r->flags & FFTW_ESTIMATE) == 0) {
        ALONE(known = ask_fftw(&probe));
    }
    API(destroy_plan)(known);
    return known != NULL
               ? FFTW_ESTIMATE
               : r->flags & (FFTW_ESTIMATE | FFTW_PATIENT | FFTW_EXHAUSTIVE | FFTW_WISDOM_ONLY);
}

static bool share_an_object(const void *a, const void *b) {
    Dl_info first, second;
    return dladdr(a, &first) != 0 && dladdr(b, &second) != 0 && first.dli_fbase == second.dli_fbase;
}

/* A plan of ours must never reach another library's executor. */
static const char *find_stranger(const request *r) {
    static const char here = 0;
    transposer *theirs = their_transposer();
    const void *there;
    memcpy(&there, &theirs, sizeof there);
    if (share_an_object(r->caller, there)) {
        return "the program calls FFTW directly, as through dlsym";
    }
    return share_an_object(dlsym(RTLD_DEFAULT, API_PREFIX "execute_r2r"), &here)
               ? NULL
               : "another library comes before liblfft_fftw_mpi";
}

/* The whole transform as one process would do it, but with no strides. */
static lfft_problem outline(const request *r) {
    lfft_problem problem = {.kind = r->kind,
                            .precision = PRECISION,
                            .arrays = {{r->in}, {r->out}},
                            .listed_kinds = r->kinds};
    fftw_iodim64 axes[LFFT_MAX_RANK] = {{0}};
    const int rank = r->rank < LFFT_MAX_RANK ? r->rank : LFFT_MAX_RANK;
    for (int i = 0; i < rank; i++) {
        axes[i].n = r->n[i];
    }
    lfft_problem_set_guru(&problem, (lfft_dims){.count = rank, .wide = axes},
                          (lfft_dims){.count = 1, .wide = &(fftw_iodim64){.n = r->howmany}});
    return problem;
}

static handle pass_on(const request *r, const lfft_problem *problem, const char *reason) {
    char text[LFFT_PROBLEM_TEXT_SIZE], distributed[sizeof text + 16];
    lfft_problem_describe(problem, text);
    (void)snprintf(distributed, sizeof distributed, "distributed %s",
                   r->only_transposes ? "transposition" : text);
    lfft_report_passed_on(distributed, reason, their_transposer() != NULL);
    handle plan = NULL;
    if (their_transposer() != NULL) {
        ALONE(plan = ask_fftw(r));
    }
    return plan;
}

handle API(lfft_plan_distributed)(const request *r) {
    const lfft_problem problem = outline(r);
    const char *reason = their_transposer() == NULL ? "it needs FFTW-MPI" : find_stranger(r);
    lfft_served *plan = NULL;
    if (reason == NULL) {
        reason = API(lfft_plan_slabs)(&plan, r, &problem, choose_rigour(r));
    }
    if (reason != NULL) {
        return pass_on(r, &problem, reason);
    }
    lfft_report_served();
    return (handle)plan;
}
