/* This compiles only if our prototypes agree with those of FFTW's header. */
#include <fftw3.h>

#define LFFT_FFTW(name) fftw_##name
#define LFFT_FFTW_REAL double
#define LFFT_FFTW_COMPLEX fftw_complex
#define LFFT_FFTW_PLAN fftw_plan
#include <lfft/fftw/fftw3_functions.h>
