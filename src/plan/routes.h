/* The kinds of route. Each function adds one to the plan, or returns false if it does not apply. */
#ifndef LFFT_PLAN_ROUTES_H
#define LFFT_PLAN_ROUTES_H

#include "plan/draft.h"

/* Decides on all of them. */
void lfft_plan_routes(lfft_planner *planner);

/* One kernel of this layout reads and writes the caller's memory. */
bool lfft_route_native(lfft_planner *planner, const lfft_backend *backend,
                       lfft_kernel_layout layout);

/* The same for a long run of rows or twins, where a kernel that loads ahead is quicker. */
void lfft_route_rolling(lfft_planner *planner, lfft_kernel_layout layout);

/* The same for rows or columns, but it writes a buffer, which `operation` copies out. */
bool lfft_route_buffered(lfft_planner *planner, const lfft_backend *backend,
                         lfft_kernel_layout layout, lfft_operation operation);

/* Rows against columns, in one kernel. A buffer takes crowded columns, or an output that is scaled
 * or streamed. */
bool lfft_route_turning(lfft_planner *planner, const lfft_backend *backend,
                        lfft_operation operation);

/* A buffered route for many columns, if storing them directly would flood the cache. */
void lfft_route_flooded(lfft_planner *planner, lfft_kernel_layout layout);

/* Half a vector of rows or more, which go through buffers that are padded with zeros. */
void lfft_route_padded(lfft_planner *planner, const lfft_backend *backend);

/* What a route for four rows at a time leaves, if that is three. */
void lfft_route_three_rows(lfft_planner *planner, const lfft_backend *backend);

/* Many signals of pairs, one at a time, if two would crowd the cache. */
void lfft_route_singly(lfft_planner *planner);

/* How a route across the signals fills its vectors. */
typedef enum {
    LFFT_FILL_LINES,      /* whole cache lines of columns: vectors abreast, or moves if they jam */
    LFFT_FILL_BY_KERNELS, /* wholly; its kernels read or write columns, on one side or both */
    LFFT_FILL_WHOLE,      /* wholly, through tiles */
    LFFT_FILL_SOME,       /* through tiles; the last may be partly filled, but not by very few */
    LFFT_FILL_ANY
} lfft_filling;

/* Any layout, a signal to a lane. */
bool lfft_route_across(lfft_planner *planner, const lfft_backend *backend, lfft_filling filling);

/* Any layout of a staged length, a signal at a time, with the vectors along it. */
void lfft_route_along(lfft_planner *planner);

/* Likewise for split rows, as pairs, at a length with a kernel that lies along one. */
bool lfft_route_split_rows(lfft_planner *planner);

/* Likewise for a matrix, or Rader's method. */
void lfft_route_composed(lfft_planner *planner);

/* A matrix with a signal to a lane, where that is quicker. */
void lfft_route_matrix_tiles(lfft_planner *planner);

#endif
