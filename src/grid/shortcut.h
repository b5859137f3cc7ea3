/* A small slice, or a run, as a list of kernel calls. Loops and walks would take longer than they.
 */
#ifndef LFFT_GRID_SHORTCUT_H
#define LFFT_GRID_SHORTCUT_H

#include "grid/plan.h"

/* For a plan that is scheduled. What needs more than kernels gets none. */
lfft_status lfft_grid_add_shortcuts(lfft_grid_plan *plan);

/* Runs it at turns [begin, end) of a nest, which starts at these addresses. */
void lfft_grid_run_shortcut(const lfft_grid_shortcut *shortcut, char *const arrays[LFFT_PLACES],
                            const lfft_nest *nest, size_t begin, size_t end);

/* A whole call, for a plan that is brief and arrays that are checked. It cannot fail. */
lfft_status lfft_grid_run_briefly(const lfft_grid_plan *plan, const lfft_grid_shortcut *shortcut,
                                  const char *in, char *out);

#endif
