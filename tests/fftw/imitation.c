/* Stands for a library such as oneMKL, which has FFTW's names and plans of its own. Nothing that is
 * meant for FFTW may reach it, although it is loaded first. */
#include "imitation.h"

#include <stdlib.h>

/* Naming FFTW's internals does not make it FFTW. */
extern const char fftw_the_planner __attribute__((weak));
const char *const hallmark = &fftw_the_planner;

void fftw_execute(fftw_plan plan) {
    (void)plan;
    abort();
}

void fftwf_destroy_plan(fftwf_plan plan) {
    (void)plan;
    abort();
}

int fftw_init_threads(void) {
    abort();
}

/* It mentions the whole interface. */
__typeof__(&fftw_plan_guru64_split_dft_c2r) const rarest = fftw_plan_guru64_split_dft_c2r;

/* As with oneMKL, its simpler planners call others by their public names, and its guru planner
 * takes no rank of 0. Its plans are their output arrays. */
fftw_plan fftw_plan_dft_1d(int n0, fftw_complex *in, fftw_complex *out, int sign, unsigned flags) {
    return fftw_plan_dft(1, &n0, in, out, sign, flags);
}

fftw_plan fftw_plan_guru64_dft(int rank, const fftw_iodim64 *dims, int howmany_rank,
                               const fftw_iodim64 *howmany_dims, fftw_complex *in,
                               fftw_complex *out, int sign, unsigned flags) {
    (void)dims, (void)howmany_rank, (void)howmany_dims, (void)in, (void)sign, (void)flags;
    return rank > 0 ? (fftw_plan)out : NULL;
}

fftw_plan fftw_plan_r2r_1d(int n0, double *in, double *out, fftw_r2r_kind kind0, unsigned flags) {
    return fftw_plan_r2r(1, &n0, in, out, &kind0, flags);
}

fftw_plan fftw_plan_r2r(int rank, const int *n, double *in, double *out, const fftw_r2r_kind *kind,
                        unsigned flags) {
    (void)rank, (void)n, (void)in, (void)kind, (void)flags;
    return (fftw_plan)out;
}

fftw_plan client_in_imitation(double *data) {
    return fftw_plan_dft_r2c(1, &(int){2}, data, (fftw_complex *)data, FFTW_ESTIMATE);
}

fftw_plan dfftw_plan_of_imitation_(double *data) {
    return fftw_plan_dft_r2c(1, &(int){4}, data, (fftw_complex *)data, FFTW_ESTIMATE);
}
