/* ci16 to mean power as a careful user of VOLK and FFTW would write it: one pass for each step, a
 * block of frames at a time, so that only the samples come from beyond the cache. */
#ifndef BENCH_CHAIN_H
#define BENCH_CHAIN_H

#include "race.h"

/* The frames of a batch must be a multiple of this. */
size_t chain_frame_multiple(size_t n);

/* Adds the chain on this peer's transform, with the block size and the VOLK kernels that run
 * fastest here. It reads the input buffer and writes n floats to the output buffer. */
void add_chain(race *r, const peer *library, const problem *p);

#endif
