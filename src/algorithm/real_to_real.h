/* The numbers that a real-to-real transform needs beside its DFT's. */
#ifndef LFFT_ALGORITHM_REAL_TO_REAL_H
#define LFFT_ALGORITHM_REAL_TO_REAL_H

#include "algorithm/roots.h"
#include "kernels/real_to_real.h"
#include "layout/arena.h"

#include <lfft/lfft.h>

/* What any kind multiplies a lone sample by. */
double lfft_gain_at_length_one(lfft_kind kind);

/* The table for that reordering; or NULL if it has none, or without memory. */
const void *lfft_reordering_twiddles(const lfft_real_to_real *transform, int index,
                                     const lfft_backend *backend, lfft_arena *arena);

#endif
