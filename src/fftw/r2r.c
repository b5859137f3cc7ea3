/* The real-to-real planners, which are all passed on. */
#include "instance.h"
#include "report.h"

/* Returns what FFTW's planner of that name does, or NULL. */
#define PASS_ON(caller, planner, ...)                                                              \
    __extension__({                                                                                \
        __typeof__(&API(planner)) theirs = HEIR(caller, planner);                                  \
        handle plan = NULL;                                                                        \
        lfft_report_passed_on("a " PRECISION_NAME " r2r plan", "lfft has no such transforms",      \
                              theirs != NULL);                                                     \
        if (theirs != NULL) {                                                                      \
            ALONE(plan = theirs(__VA_ARGS__));                                                     \
        }                                                                                          \
        plan;                                                                                      \
    })

handle API(plan_many_r2r)(int rank, const int *n, int howmany, real *in, const int *inembed,
                          int istride, int idist, real *out, const int *onembed, int ostride,
                          int odist, const fftw_r2r_kind *kind, unsigned flags) {
    return PASS_ON(CALLER, plan_many_r2r, rank, n, howmany, in, inembed, istride, idist, out,
                   onembed, ostride, odist, kind, flags);
}

handle API(plan_guru_r2r)(int rank, const fftw_iodim *dims, int howmany_rank,
                          const fftw_iodim *howmany_dims, real *in, real *out,
                          const fftw_r2r_kind *kind, unsigned flags) {
    return PASS_ON(CALLER, plan_guru_r2r, rank, dims, howmany_rank, howmany_dims, in, out, kind,
                   flags);
}

handle API(plan_guru64_r2r)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                            const fftw_iodim64 *howmany_dims, real *in, real *out,
                            const fftw_r2r_kind *kind, unsigned flags) {
    return PASS_ON(CALLER, plan_guru64_r2r, rank, dims, howmany_rank, howmany_dims, in, out, kind,
                   flags);
}

/* oneMKL's advanced planner refuses what its basic one takes. */
static handle plan_packed(const void *caller, int rank, const int *n, real *in, real *out,
                          const fftw_r2r_kind *kind, unsigned flags) {
    __typeof__(&API(plan_r2r)) basic = CALLERS(caller, plan_r2r);
    if (basic != NULL) {
        return basic(rank, n, in, out, kind, flags);
    }
    return PASS_ON(caller, plan_many_r2r, rank, n, 1, in, NULL, 1, 1, out, NULL, 1, 1, kind, flags);
}

handle API(plan_r2r)(int rank, const int *n, real *in, real *out, const fftw_r2r_kind *kind,
                     unsigned flags) {
    return plan_packed(CALLER, rank, n, in, out, kind, flags);
}

handle API(plan_r2r_1d)(int n0, real *in, real *out, fftw_r2r_kind kind0, unsigned flags) {
    return plan_packed(CALLER, 1, &n0, in, out, &kind0, flags);
}

handle API(plan_r2r_2d)(int n0, int n1, real *in, real *out, fftw_r2r_kind kind0,
                        fftw_r2r_kind kind1, unsigned flags) {
    return plan_packed(CALLER, 2, (int[]){n0, n1}, in, out, (fftw_r2r_kind[]){kind0, kind1}, flags);
}

handle API(plan_r2r_3d)(int n0, int n1, int n2, real *in, real *out, fftw_r2r_kind kind0,
                        fftw_r2r_kind kind1, fftw_r2r_kind kind2, unsigned flags) {
    return plan_packed(CALLER, 3, (int[]){n0, n1, n2}, in, out,
                       (fftw_r2r_kind[]){kind0, kind1, kind2}, flags);
}
