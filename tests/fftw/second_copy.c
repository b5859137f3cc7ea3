/* Stands for a plug-in with an FFTW of its own inside, and which is linked to liblfft_fftw too. */
#include <fftw3.h>
#include <stdlib.h>

const char fftw_the_planner = 0;

int fftw_init_threads(void) {
    abort();
}
