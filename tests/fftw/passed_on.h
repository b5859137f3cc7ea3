/* A plan that is FFTW's, for tests of those. */
#ifndef LFFT_TESTS_FFTW_PASSED_ON_H
#define LFFT_TESTS_FFTW_PASSED_ON_H

#include "precision.h"

/* Hartley transforms of packed rows. A loop that writes each output twice makes lfft refuse them.
 */
static inline handle plan_passed_on(int n, int rows, real *in, real *out) {
    const fftw_iodim loops[] = {{rows, n, n}, {2, 0, 0}};
    return API(plan_guru_r2r)(1, &(fftw_iodim){n, 1, 1}, 2, loops, in, out,
                              &(fftw_r2r_kind){FFTW_DHT}, FFTW_ESTIMATE);
}

#endif
