/* The public header, with all that it declares exported. */
#ifndef LFFT_FFTW_INTERFACE_H
#define LFFT_FFTW_INTERFACE_H

#include <stdio.h>

#pragma GCC visibility push(default)
#include <fftw3.h>
#pragma GCC visibility pop

#endif
