/* The check that contenders agree, before any is timed. */
#ifndef BENCH_CHECK_H
#define BENCH_CHECK_H

#include "race.h"

/* Fails the race unless every transform added so far writes the same whole output as the system's
 * FFTW. Call it after all planning, which overwrites the buffers: it leaves noise in the input. */
void check_transforms(race *r);

#endif
