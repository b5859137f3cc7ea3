/* The legacy Fortran real-to-real planners, which put their lists in C's order. */
#include "legacy.h"
#include "report.h"

#include <stdlib.h>

_Static_assert(sizeof(fftw_r2r_kind) == sizeof(int), "a list of kinds is reversed as integers");

static void *allocate_list(int count, size_t size) {
    void *list = calloc(count > 0 ? count : 1, size);
    if (list == NULL) {
        lfft_report_fatal(lfft_status_string(LFFT_ERROR_MEMORY));
    }
    return list;
}

/* For free(), as is the next. */
static void *reversed(int count, const int *values) {
    int *list = allocate_list(count, sizeof *list);
    for (int i = 0; i < count; i++) {
        list[i] = values[count - 1 - i];
    }
    return list;
}

static fftw_iodim *zipped(int count, const int *n, const int *is, const int *os) {
    fftw_iodim *dims = allocate_list(count, sizeof *dims);
    for (int i = 0; i < count; i++) {
        dims[i] = (fftw_iodim){n[i], is[i], os[i]};
    }
    return dims;
}

LEGACY(plan_many_r2r, handle *plan, const int *rank, const int *n, const int *howmany, real *in,
       const int *inembed, const int *istride, const int *idist, real *out, const int *onembed,
       const int *ostride, const int *odist, const int *kind, const int *flags) {
    int *lengths = reversed(*rank, n);
    int *in_lengths = reversed(*rank, inembed), *out_lengths = reversed(*rank, onembed);
    fftw_r2r_kind *kinds = reversed(*rank, kind);
    *plan = API(plan_many_r2r)(*rank, lengths, *howmany, in, in_lengths, *istride, *idist, out,
                               out_lengths, *ostride, *odist, kinds, *flags);
    free(lengths);
    free(in_lengths);
    free(out_lengths);
    free(kinds);
}

/* The manual has it that this one reverses its kinds, though not its axes. */
LEGACY(plan_guru_r2r, handle *plan, const int *rank, const int *n, const int *is, const int *os,
       const int *loops, const int *loop_n, const int *loop_is, const int *loop_os, real *in,
       real *out, const int *kind, const int *flags) {
    fftw_iodim *dims = zipped(*rank, n, is, os);
    fftw_iodim *loop_dims = zipped(*loops, loop_n, loop_is, loop_os);
    fftw_r2r_kind *kinds = reversed(*rank, kind);
    *plan = API(plan_guru_r2r)(*rank, dims, *loops, loop_dims, in, out, kinds, *flags);
    free(dims);
    free(loop_dims);
    free(kinds);
}

LEGACY(plan_r2r, handle *plan, const int *rank, const int *n, real *in, real *out, const int *kind,
       const int *flags) {
    const int one = 1;
    legacy_plan_many_r2r(plan, rank, n, &one, in, n, &one, &one, out, n, &one, &one, kind, flags);
}

LEGACY(plan_r2r_1d, handle *plan, const int *n, real *in, real *out, const int *kind,
       const int *flags) {
    *plan = API(plan_r2r_1d)(*n, in, out, *kind, *flags);
}

LEGACY(plan_r2r_2d, handle *plan, const int *nx, const int *ny, real *in, real *out,
       const int *kind_x, const int *kind_y, const int *flags) {
    *plan = API(plan_r2r_2d)(*ny, *nx, in, out, *kind_y, *kind_x, *flags);
}

LEGACY(plan_r2r_3d, handle *plan, const int *nx, const int *ny, const int *nz, real *in, real *out,
       const int *kind_x, const int *kind_y, const int *kind_z, const int *flags) {
    *plan = API(plan_r2r_3d)(*nz, *ny, *nx, in, out, *kind_z, *kind_y, *kind_x, *flags);
}
