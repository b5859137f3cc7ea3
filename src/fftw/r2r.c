/* The C planners of real-to-real transforms. */
#include "planning.h"

__attribute__((always_inline)) static inline lfft_problem
real_to_real(real *in, real *out, const fftw_r2r_kind *kinds, unsigned flags) {
    lfft_problem problem = interleaved(LFFT_REAL_TO_REAL, in, out, flags);
    problem.listed_kinds = kinds;
    return problem;
}

handle API(plan_many_r2r)(int rank, const int *n, int howmany, real *in, const int *inembed,
                          int istride, int idist, real *out, const int *onembed, int ostride,
                          int odist, const fftw_r2r_kind *kind, unsigned flags) {
    return plan_many(real_to_real(in, out, kind, flags), LFFT_ROW_MAJOR, rank, n, howmany,
                     (lfft_embedding){inembed, istride, idist},
                     (lfft_embedding){onembed, ostride, odist});
}

handle API(plan_guru_r2r)(int rank, const fftw_iodim *dims, int howmany_rank,
                          const fftw_iodim *howmany_dims, real *in, real *out,
                          const fftw_r2r_kind *kind, unsigned flags) {
    return plan_guru(real_to_real(in, out, kind, flags), narrow(rank, dims),
                     narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru64_r2r)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                            const fftw_iodim64 *howmany_dims, real *in, real *out,
                            const fftw_r2r_kind *kind, unsigned flags) {
    return plan_guru(real_to_real(in, out, kind, flags), wide(rank, dims),
                     wide(howmany_rank, howmany_dims));
}

/* A plan that is passed on goes to a guru planner, but oneMKL has only the basic one. */
static handle plan_packed(const void *caller, int rank, const int *n, real *in, real *out,
                          const fftw_r2r_kind *kind, unsigned flags) {
    __typeof__(&API(plan_r2r)) basic = CALLERS(caller, plan_r2r);
    if (basic != NULL) {
        return basic(rank, n, in, out, kind, flags);
    }
    lfft_problem problem = real_to_real(in, out, kind, flags);
    problem.caller = caller;
    return plan_basic(problem, LFFT_ROW_MAJOR, rank, n);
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
