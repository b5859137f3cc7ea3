/* What the C and the Fortran planners of one precision share. */
#ifndef LFFT_FFTW_PLANNING_H
#define LFFT_FFTW_PLANNING_H

#include "instance.h"
#include "problem.h"

/* A problem with no axes yet. Inlined into an entry point, these note who called it. */
__attribute__((always_inline)) static inline lfft_problem interleaved(lfft_kind kind, void *in,
                                                                      void *out, unsigned flags) {
    return (lfft_problem){.kind = kind,
                          .precision = PRECISION,
                          .arrays = {{in}, {out}},
                          .flags = flags,
                          .caller = CALLER};
}

__attribute__((always_inline)) static inline lfft_problem split(lfft_kind kind, lfft_arrays arrays,
                                                                unsigned flags) {
    return (lfft_problem){.kind = kind,
                          .precision = PRECISION,
                          .split = true,
                          .arrays = arrays,
                          .flags = flags,
                          .caller = CALLER};
}

static inline lfft_dims narrow(int count, const fftw_iodim *dims) {
    return (lfft_dims){.count = count, .narrow = dims};
}

static inline lfft_dims wide(int count, const fftw_iodim64 *dims) {
    return (lfft_dims){.count = count, .wide = dims};
}

static inline lfft_kind direction(int sign) {
    return sign == FFTW_FORWARD ? LFFT_C2C_FORWARD : LFFT_C2C_BACKWARD;
}

/* Serves the problem if lfft can, and otherwise passes it on. */
handle API(lfft_plan)(const lfft_problem *problem);

static inline handle plan_many(lfft_problem problem, lfft_order order, int rank, const int *n,
                               int howmany, lfft_embedding in, lfft_embedding out) {
    lfft_problem_set_many(&problem, order, rank, n, howmany, in, out);
    return API(lfft_plan)(&problem);
}

static inline handle plan_basic(lfft_problem problem, lfft_order order, int rank, const int *n) {
    const lfft_embedding packed = {.stride = 1};
    return plan_many(problem, order, rank, n, 1, packed, packed);
}

static inline handle plan_guru(lfft_problem problem, lfft_dims dims, lfft_dims loops) {
    lfft_problem_set_guru(&problem, dims, loops);
    lfft_problem_join_parts(&problem);
    return API(lfft_plan)(&problem);
}

#endif
