/* The legacy Fortran planners. All but the guru's list their lengths in column-major order. */
#include "legacy.h"
#include "planning.h"

static lfft_dims listed(const int *count, const int *n, const int *is, const int *os) {
    return (lfft_dims){.count = *count, .n = n, .is = is, .os = os};
}

LEGACY(plan_dft, handle *plan, const int *rank, const int *n, pair *in, pair *out, const int *sign,
       const int *flags) {
    *plan = plan_basic(interleaved(direction(*sign), in, out, *flags), LFFT_COLUMN_MAJOR, *rank, n);
}

LEGACY(plan_dft_1d, handle *plan, const int *n, pair *in, pair *out, const int *sign,
       const int *flags) {
    *plan = API(plan_dft_1d)(*n, in, out, *sign, *flags);
}

LEGACY(plan_dft_2d, handle *plan, const int *nx, const int *ny, pair *in, pair *out,
       const int *sign, const int *flags) {
    *plan = API(plan_dft_2d)(*ny, *nx, in, out, *sign, *flags);
}

LEGACY(plan_dft_3d, handle *plan, const int *nx, const int *ny, const int *nz, pair *in, pair *out,
       const int *sign, const int *flags) {
    *plan = API(plan_dft_3d)(*nz, *ny, *nx, in, out, *sign, *flags);
}

LEGACY(plan_dft_r2c, handle *plan, const int *rank, const int *n, real *in, pair *out,
       const int *flags) {
    *plan = plan_basic(interleaved(LFFT_R2C, in, out, *flags), LFFT_COLUMN_MAJOR, *rank, n);
}

LEGACY(plan_dft_r2c_1d, handle *plan, const int *n, real *in, pair *out, const int *flags) {
    *plan = API(plan_dft_r2c_1d)(*n, in, out, *flags);
}

LEGACY(plan_dft_r2c_2d, handle *plan, const int *nx, const int *ny, real *in, pair *out,
       const int *flags) {
    *plan = API(plan_dft_r2c_2d)(*ny, *nx, in, out, *flags);
}

LEGACY(plan_dft_r2c_3d, handle *plan, const int *nx, const int *ny, const int *nz, real *in,
       pair *out, const int *flags) {
    *plan = API(plan_dft_r2c_3d)(*nz, *ny, *nx, in, out, *flags);
}

LEGACY(plan_dft_c2r, handle *plan, const int *rank, const int *n, pair *in, real *out,
       const int *flags) {
    *plan = plan_basic(interleaved(LFFT_C2R, in, out, *flags), LFFT_COLUMN_MAJOR, *rank, n);
}

LEGACY(plan_dft_c2r_1d, handle *plan, const int *n, pair *in, real *out, const int *flags) {
    *plan = API(plan_dft_c2r_1d)(*n, in, out, *flags);
}

LEGACY(plan_dft_c2r_2d, handle *plan, const int *nx, const int *ny, pair *in, real *out,
       const int *flags) {
    *plan = API(plan_dft_c2r_2d)(*ny, *nx, in, out, *flags);
}

LEGACY(plan_dft_c2r_3d, handle *plan, const int *nx, const int *ny, const int *nz, pair *in,
       real *out, const int *flags) {
    *plan = API(plan_dft_c2r_3d)(*nz, *ny, *nx, in, out, *flags);
}

LEGACY(plan_many_dft, handle *plan, const int *rank, const int *n, const int *howmany, pair *in,
       const int *inembed, const int *istride, const int *idist, pair *out, const int *onembed,
       const int *ostride, const int *odist, const int *sign, const int *flags) {
    *plan = plan_many(interleaved(direction(*sign), in, out, *flags), LFFT_COLUMN_MAJOR, *rank, n,
                      *howmany, (lfft_embedding){inembed, *istride, *idist},
                      (lfft_embedding){onembed, *ostride, *odist});
}

LEGACY(plan_many_dft_r2c, handle *plan, const int *rank, const int *n, const int *howmany, real *in,
       const int *inembed, const int *istride, const int *idist, pair *out, const int *onembed,
       const int *ostride, const int *odist, const int *flags) {
    *plan = plan_many(interleaved(LFFT_R2C, in, out, *flags), LFFT_COLUMN_MAJOR, *rank, n, *howmany,
                      (lfft_embedding){inembed, *istride, *idist},
                      (lfft_embedding){onembed, *ostride, *odist});
}

LEGACY(plan_many_dft_c2r, handle *plan, const int *rank, const int *n, const int *howmany, pair *in,
       const int *inembed, const int *istride, const int *idist, real *out, const int *onembed,
       const int *ostride, const int *odist, const int *flags) {
    *plan = plan_many(interleaved(LFFT_C2R, in, out, *flags), LFFT_COLUMN_MAJOR, *rank, n, *howmany,
                      (lfft_embedding){inembed, *istride, *idist},
                      (lfft_embedding){onembed, *ostride, *odist});
}

LEGACY(plan_guru_dft, handle *plan, const int *rank, const int *n, const int *is, const int *os,
       const int *loops, const int *loop_n, const int *loop_is, const int *loop_os, pair *in,
       pair *out, const int *sign, const int *flags) {
    *plan = plan_guru(interleaved(direction(*sign), in, out, *flags), listed(rank, n, is, os),
                      listed(loops, loop_n, loop_is, loop_os));
}

LEGACY(plan_guru_dft_r2c, handle *plan, const int *rank, const int *n, const int *is, const int *os,
       const int *loops, const int *loop_n, const int *loop_is, const int *loop_os, real *in,
       pair *out, const int *flags) {
    *plan = plan_guru(interleaved(LFFT_R2C, in, out, *flags), listed(rank, n, is, os),
                      listed(loops, loop_n, loop_is, loop_os));
}

LEGACY(plan_guru_dft_c2r, handle *plan, const int *rank, const int *n, const int *is, const int *os,
       const int *loops, const int *loop_n, const int *loop_is, const int *loop_os, pair *in,
       real *out, const int *flags) {
    *plan = plan_guru(interleaved(LFFT_C2R, in, out, *flags), listed(rank, n, is, os),
                      listed(loops, loop_n, loop_is, loop_os));
}

LEGACY(plan_guru_split_dft, handle *plan, const int *rank, const int *n, const int *is,
       const int *os, const int *loops, const int *loop_n, const int *loop_is, const int *loop_os,
       real *ri, real *ii, real *ro, real *io, const int *flags) {
    *plan = plan_guru(split(LFFT_C2C_FORWARD, (lfft_arrays){{ri, ii}, {ro, io}}, *flags),
                      listed(rank, n, is, os), listed(loops, loop_n, loop_is, loop_os));
}

LEGACY(plan_guru_split_dft_r2c, handle *plan, const int *rank, const int *n, const int *is,
       const int *os, const int *loops, const int *loop_n, const int *loop_is, const int *loop_os,
       real *in, real *ro, real *io, const int *flags) {
    *plan = plan_guru(split(LFFT_R2C, (lfft_arrays){{in}, {ro, io}}, *flags),
                      listed(rank, n, is, os), listed(loops, loop_n, loop_is, loop_os));
}

LEGACY(plan_guru_split_dft_c2r, handle *plan, const int *rank, const int *n, const int *is,
       const int *os, const int *loops, const int *loop_n, const int *loop_is, const int *loop_os,
       real *ri, real *ii, real *out, const int *flags) {
    *plan = plan_guru(split(LFFT_C2R, (lfft_arrays){{ri, ii}, {out}}, *flags),
                      listed(rank, n, is, os), listed(loops, loop_n, loop_is, loop_os));
}
