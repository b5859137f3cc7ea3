/* Callers in the imitation that can take any library's plan. */
#ifndef LFFT_TESTS_FFTW_IMITATION_H
#define LFFT_TESTS_FFTW_IMITATION_H

#include <fftw3.h>

fftw_plan client_in_imitation(double *data);
fftw_plan dfftw_plan_of_imitation_(double *data);

#endif
