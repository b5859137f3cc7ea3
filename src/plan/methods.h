/* How a length is computed. The choice depends on neither layout nor vector width, so that all give
 * the same bits. */
#ifndef LFFT_PLAN_METHODS_H
#define LFFT_PLAN_METHODS_H

#include "plan/draft.h"

/* Fills in the planner's method, and what goes with it, from its length and kind. */
void lfft_choose_method(lfft_planner *planner);

/* One of a matrix's two sets of transforms. */
typedef struct {
    lfft_kind kind;
    ptrdiff_t n, bins, count;
} lfft_columns;

/* Those that come first, or second. */
lfft_columns lfft_matrix_columns(const lfft_planner *planner, bool second);

/* These add the passes that take one signal from `in` to `out`. A complex matrix needs rows of
 * pairs on both sides. The others take any layout. */
void lfft_draft_matrix(lfft_draft *draft, lfft_view in, lfft_view out);
void lfft_draft_rader(lfft_draft *draft, lfft_view in, lfft_view out);

#endif
