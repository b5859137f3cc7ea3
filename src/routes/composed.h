/* The passes that run others: inner plans, or the levels of a long row. */
#ifndef LFFT_ROUTES_COMPOSED_H
#define LFFT_ROUTES_COMPOSED_H

#include "routes/builder.h"

/* These add the passes that take one signal from `in` to `out`. A complex matrix needs rows of
 * pairs on both sides. The others take any layout. */
void lfft_add_matrix(lfft_builder *builder, lfft_view in, lfft_view out);
void lfft_add_rader(lfft_builder *builder, lfft_view in, lfft_view out);

/* For rows of pairs, as many as the block has. A c2r's input is its bins. */
void lfft_add_depth_first(lfft_builder *builder, lfft_view in, lfft_view out);

/* Whether the back end has those kernels for the radices. */
bool lfft_can_go_depth_first(const lfft_dft *dft, const lfft_backend *backend);

/* Its levels alone, as passes like `model`. NULL without memory. */
struct lfft_depth_first *lfft_make_depth_first(lfft_planner *planner, const lfft_backend *backend,
                                               const lfft_pass *model, bool scales);

#endif
