/* FFTW's answer to a spec. */
#ifndef LFFT_TESTS_TRANSFORM_FFTW_PEER_H
#define LFFT_TESTS_TRANSFORM_FFTW_PEER_H

#include "transform/harness/signals.h"

/* Unscaled, computed in `precision`. */
signals peer_transform(const lfft_spec *spec, lfft_precision precision, signals input);

#endif
