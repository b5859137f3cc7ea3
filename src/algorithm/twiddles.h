/* A plan's tables of twiddles, as pairs in its precision. Each is NULL without memory. */
#ifndef LFFT_ALGORITHM_TWIDDLES_H
#define LFFT_ALGORITHM_TWIDDLES_H

#include "algorithm/tables.h"

char *lfft_new_table(lfft_tables *tables, int pairs);

/* The roots that most tables are filled from, and their order. */
const lfft_root *lfft_table_roots(lfft_tables *tables);
int lfft_roots_order(const lfft_dft *dft);

/* For the pass at this level: radix - 1 for each place in a sub-transform. Split kernels go
 * backward by exchanging the parts, which conjugates for them. */
const char *lfft_stage_twiddles(lfft_tables *tables, int level, bool paired);

/* For a first pass along a row: radix - 1 vectors for each vector of places. For a kernel that
 * takes them spread, for one or two `rows`, each becomes two: its real parts, each twice, and then
 * its imaginary parts likewise. Otherwise `rows` is 0. */
const char *lfft_lane_twiddles(lfft_tables *tables, int lanes, int rows);

/* Likewise where the places come in rounds of so many, each with its own last vector. */
const char *lfft_round_twiddles(lfft_tables *tables, int places, int lanes);

/* For a matrix: as kernels/matrices.h lays them out. */
const char *lfft_matrix_twiddles(lfft_tables *tables, int columns, int bins);

/* For a packed real transform: one for each of the bins 0 ... n/4, and for two lines more. */
const char *lfft_real_twiddles(lfft_tables *tables);

#endif
