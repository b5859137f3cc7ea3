/* What the tables of one plan are made from, and those that its routes share. */
#ifndef LFFT_ALGORITHM_TABLES_H
#define LFFT_ALGORITHM_TABLES_H

#include "algorithm/methods.h"
#include "algorithm/real_to_real.h"
#include "algorithm/roots.h"
#include "kernels/primes.h"
#include "layout/arena.h"

typedef struct {
    const lfft_dft *dft;
    const lfft_backend *backend; /* for its sines, which a narrower one shares */
    lfft_arena *arena;
    lfft_root *roots; /* of order n, once they are wanted; to free() when all tables are made */
    const void *twiddles[2][LFFT_MAX_RADICES], *real_twiddles, *matrix_twiddles;
    const void *reordering_twiddles[LFFT_MAX_REORDERINGS];
    lfft_prime loop;
} lfft_tables;

#endif
