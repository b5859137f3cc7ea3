/* The two examples of docs/from-fftw.md, with the variables that a user of FFTW has. */
#ifndef LFFT_TESTS_TRANSFORM_PAGE_H
#define LFFT_TESTS_TRANSFORM_PAGE_H

#include <fftw3.h>

/* Returns NULL, or what went wrong. */
typedef const char *example(int n, int howmany, fftwf_complex *in, int istride, int idist,
                            fftwf_complex *out, int ostride, int odist,
                            void (*fill)(fftwf_complex *));

example with_fftw, with_lfft;

#endif
