/* A real-to-real transform's steps in a plan, and the numbers that it needs beside its DFT's. */
#ifndef LFFT_ALGORITHM_REAL_TO_REAL_H
#define LFFT_ALGORITHM_REAL_TO_REAL_H

#include "algorithm/methods.h"
#include "algorithm/roots.h"
#include "kernels/real_to_real.h"
#include "layout/arena.h"

#include <lfft/lfft.h>

lfft_real_to_real lfft_real_to_real_steps(const lfft_dft *dft);

/* What any kind multiplies a lone sample by. */
double lfft_gain_at_length_one(lfft_kind kind);

/* The table for that reordering; or NULL if it has none, or without memory. */
const void *lfft_reordering_twiddles(const lfft_real_to_real *transform, int index,
                                     const lfft_backend *backend, lfft_arena *arena);

#endif
