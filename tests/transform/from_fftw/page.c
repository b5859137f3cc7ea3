/* This file is compiled as C++20 too. */
#include "page.h"

#include <lfft/lfft.h>

const char *with_fftw(int n, int howmany, fftwf_complex *in, int istride, int idist,
                      fftwf_complex *out, int ostride, int odist, void (*fill)(fftwf_complex *)) {
#include "with_fftw.inc"
    return NULL;
}

const char *with_lfft(int n, int howmany, fftwf_complex *in, int istride, int idist,
                      fftwf_complex *out, int ostride, int odist, void (*fill)(fftwf_complex *)) {
#include "with_lfft.inc"
    return status == LFFT_OK ? NULL : lfft_status_string(status);
}
