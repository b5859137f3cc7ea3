/* The order and the twiddles of a row that is transformed depth first. Each table is of pairs in
 * the plan's precision, and is NULL without memory.
 *
 * A pass has a network for each place, whose digits are those of the later radices. Its results lie
 * at the position that has those digits in reverse. */
#ifndef LFFT_ALGORITHM_REVERSAL_H
#define LFFT_ALGORITHM_REVERSAL_H

#include "algorithm/tables.h"

/* For the opening's places 0, step, 2 step and so on, each position times `unit`. The step is 1 or
 * a round's places. */
void lfft_list_positions(uint32_t *positions, size_t count, const lfft_radices *radices,
                         size_t step, size_t unit);

/* The opening takes so many adjacent places in a round. Beyond the staged lengths, its twiddles are
 * two factors: a fine one for the place within its round, and a coarse one for the round. */
int lfft_round_places(const lfft_dft *dft);

/* radix - 1 vectors for each vector of places: of one round if there are coarse twiddles, and
 * otherwise of each in turn. */
const char *lfft_fine_twiddles(lfft_tables *tables, int lanes);

/* radix - 1 for each round. */
const char *lfft_coarse_twiddles(lfft_tables *tables);

/* For a later pass: radix - 1 for each position. */
const char *lfft_group_twiddles(lfft_tables *tables, int level);

#endif
