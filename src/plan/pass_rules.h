/* When each route applies whose passes go through tiles, or along rows. */
#ifndef LFFT_PLAN_PASS_RULES_H
#define LFFT_PLAN_PASS_RULES_H

#include "plan/rules.h"

/* See lfft_facts. For a plan with no native kernel. */
bool lfft_wants_tiles(const lfft_planner *planner);

/* The fewest signals that repay a tile which they do not fill. */
static inline size_t lfft_least_for_a_tile(size_t lanes) {
    return lanes / 4 + 2;
}

lfft_applies_fn lfft_when_tiles_conflict, lfft_when_unrolled_tiles, lfft_when_column_tiles,
    lfft_when_moved_columns, lfft_when_tiles, lfft_when_matrix_tiles;

lfft_applies_fn lfft_when_passes_on_two_rows, lfft_when_depth_first, lfft_when_passes_on_a_row,
    lfft_when_reordered_columns, lfft_when_reordered_rows, lfft_always;

#endif
