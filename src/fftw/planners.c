/* The C planners of complex and real DFTs. */
#include "planning.h"

handle API(plan_dft)(int rank, const int *n, pair *in, pair *out, int sign, unsigned flags) {
    return plan_basic(interleaved(direction(sign), in, out, flags), LFFT_ROW_MAJOR, rank, n);
}

handle API(plan_dft_1d)(int n0, pair *in, pair *out, int sign, unsigned flags) {
    return plan_basic(interleaved(direction(sign), in, out, flags), LFFT_ROW_MAJOR, 1, &n0);
}

handle API(plan_dft_2d)(int n0, int n1, pair *in, pair *out, int sign, unsigned flags) {
    return plan_basic(interleaved(direction(sign), in, out, flags), LFFT_ROW_MAJOR, 2,
                      (int[]){n0, n1});
}

handle API(plan_dft_3d)(int n0, int n1, int n2, pair *in, pair *out, int sign, unsigned flags) {
    return plan_basic(interleaved(direction(sign), in, out, flags), LFFT_ROW_MAJOR, 3,
                      (int[]){n0, n1, n2});
}

handle API(plan_dft_r2c)(int rank, const int *n, real *in, pair *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_R2C, in, out, flags), LFFT_ROW_MAJOR, rank, n);
}

handle API(plan_dft_r2c_1d)(int n0, real *in, pair *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_R2C, in, out, flags), LFFT_ROW_MAJOR, 1, &n0);
}

handle API(plan_dft_r2c_2d)(int n0, int n1, real *in, pair *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_R2C, in, out, flags), LFFT_ROW_MAJOR, 2, (int[]){n0, n1});
}

handle API(plan_dft_r2c_3d)(int n0, int n1, int n2, real *in, pair *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_R2C, in, out, flags), LFFT_ROW_MAJOR, 3,
                      (int[]){n0, n1, n2});
}

handle API(plan_dft_c2r)(int rank, const int *n, pair *in, real *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_C2R, in, out, flags), LFFT_ROW_MAJOR, rank, n);
}

handle API(plan_dft_c2r_1d)(int n0, pair *in, real *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_C2R, in, out, flags), LFFT_ROW_MAJOR, 1, &n0);
}

handle API(plan_dft_c2r_2d)(int n0, int n1, pair *in, real *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_C2R, in, out, flags), LFFT_ROW_MAJOR, 2, (int[]){n0, n1});
}

handle API(plan_dft_c2r_3d)(int n0, int n1, int n2, pair *in, real *out, unsigned flags) {
    return plan_basic(interleaved(LFFT_C2R, in, out, flags), LFFT_ROW_MAJOR, 3,
                      (int[]){n0, n1, n2});
}

handle API(plan_many_dft)(int rank, const int *n, int howmany, pair *in, const int *inembed,
                          int istride, int idist, pair *out, const int *onembed, int ostride,
                          int odist, int sign, unsigned flags) {
    return plan_many(interleaved(direction(sign), in, out, flags), LFFT_ROW_MAJOR, rank, n, howmany,
                     (lfft_embedding){inembed, istride, idist},
                     (lfft_embedding){onembed, ostride, odist});
}

handle API(plan_many_dft_r2c)(int rank, const int *n, int howmany, real *in, const int *inembed,
                              int istride, int idist, pair *out, const int *onembed, int ostride,
                              int odist, unsigned flags) {
    return plan_many(interleaved(LFFT_R2C, in, out, flags), LFFT_ROW_MAJOR, rank, n, howmany,
                     (lfft_embedding){inembed, istride, idist},
                     (lfft_embedding){onembed, ostride, odist});
}

handle API(plan_many_dft_c2r)(int rank, const int *n, int howmany, pair *in, const int *inembed,
                              int istride, int idist, real *out, const int *onembed, int ostride,
                              int odist, unsigned flags) {
    return plan_many(interleaved(LFFT_C2R, in, out, flags), LFFT_ROW_MAJOR, rank, n, howmany,
                     (lfft_embedding){inembed, istride, idist},
                     (lfft_embedding){onembed, ostride, odist});
}

handle API(plan_guru_dft)(int rank, const fftw_iodim *dims, int howmany_rank,
                          const fftw_iodim *howmany_dims, pair *in, pair *out, int sign,
                          unsigned flags) {
    return plan_guru(interleaved(direction(sign), in, out, flags), narrow(rank, dims),
                     narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru_dft_r2c)(int rank, const fftw_iodim *dims, int howmany_rank,
                              const fftw_iodim *howmany_dims, real *in, pair *out, unsigned flags) {
    return plan_guru(interleaved(LFFT_R2C, in, out, flags), narrow(rank, dims),
                     narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru_dft_c2r)(int rank, const fftw_iodim *dims, int howmany_rank,
                              const fftw_iodim *howmany_dims, pair *in, real *out, unsigned flags) {
    return plan_guru(interleaved(LFFT_C2R, in, out, flags), narrow(rank, dims),
                     narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru_split_dft)(int rank, const fftw_iodim *dims, int howmany_rank,
                                const fftw_iodim *howmany_dims, real *ri, real *ii, real *ro,
                                real *io, unsigned flags) {
    return plan_guru(split(LFFT_C2C_FORWARD, (lfft_arrays){{ri, ii}, {ro, io}}, flags),
                     narrow(rank, dims), narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru_split_dft_r2c)(int rank, const fftw_iodim *dims, int howmany_rank,
                                    const fftw_iodim *howmany_dims, real *in, real *ro, real *io,
                                    unsigned flags) {
    return plan_guru(split(LFFT_R2C, (lfft_arrays){{in}, {ro, io}}, flags), narrow(rank, dims),
                     narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru_split_dft_c2r)(int rank, const fftw_iodim *dims, int howmany_rank,
                                    const fftw_iodim *howmany_dims, real *ri, real *ii, real *out,
                                    unsigned flags) {
    return plan_guru(split(LFFT_C2R, (lfft_arrays){{ri, ii}, {out}}, flags), narrow(rank, dims),
                     narrow(howmany_rank, howmany_dims));
}

handle API(plan_guru64_dft)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                            const fftw_iodim64 *howmany_dims, pair *in, pair *out, int sign,
                            unsigned flags) {
    return plan_guru(interleaved(direction(sign), in, out, flags), wide(rank, dims),
                     wide(howmany_rank, howmany_dims));
}

handle API(plan_guru64_dft_r2c)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                                const fftw_iodim64 *howmany_dims, real *in, pair *out,
                                unsigned flags) {
    return plan_guru(interleaved(LFFT_R2C, in, out, flags), wide(rank, dims),
                     wide(howmany_rank, howmany_dims));
}

handle API(plan_guru64_dft_c2r)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                                const fftw_iodim64 *howmany_dims, pair *in, real *out,
                                unsigned flags) {
    return plan_guru(interleaved(LFFT_C2R, in, out, flags), wide(rank, dims),
                     wide(howmany_rank, howmany_dims));
}

handle API(plan_guru64_split_dft)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                                  const fftw_iodim64 *howmany_dims, real *ri, real *ii, real *ro,
                                  real *io, unsigned flags) {
    return plan_guru(split(LFFT_C2C_FORWARD, (lfft_arrays){{ri, ii}, {ro, io}}, flags),
                     wide(rank, dims), wide(howmany_rank, howmany_dims));
}

handle API(plan_guru64_split_dft_r2c)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                                      const fftw_iodim64 *howmany_dims, real *in, real *ro,
                                      real *io, unsigned flags) {
    return plan_guru(split(LFFT_R2C, (lfft_arrays){{in}, {ro, io}}, flags), wide(rank, dims),
                     wide(howmany_rank, howmany_dims));
}

handle API(plan_guru64_split_dft_c2r)(int rank, const fftw_iodim64 *dims, int howmany_rank,
                                      const fftw_iodim64 *howmany_dims, real *ri, real *ii,
                                      real *out, unsigned flags) {
    return plan_guru(split(LFFT_C2R, (lfft_arrays){{ri, ii}, {out}}, flags), wide(rank, dims),
                     wide(howmany_rank, howmany_dims));
}
