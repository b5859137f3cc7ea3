/* Noise as a receiver stores it, beside the values that it stands for. */
#ifndef LFFT_TESTS_SPECTRUM_STORED_H
#define LFFT_TESTS_SPECTRUM_STORED_H

#include "support/guarded.h"
#include "support/random.h"

#include <lfft/spectrum.h>

typedef struct {
    guarded memory; /* read-only */
    size_t parts, sample_bytes;
    double *values; /* each stored scalar's */
} stored;

/* Unsigned bytes have their zero at `zero_level`, or at 127.5 if that is 0. */
stored stored_noise(lfft_sample_type type, double zero_level, size_t samples, rng *random);

void stored_destroy(stored *samples);

/* One that this build and this CPU have. */
/* It takes one number, so that later draws are the same on every machine. */
lfft_isa random_isa(rng *random);

#endif
