/* Cache-set conflicts: samples at a critical stride compete for a few sets of the first-level
 * cache. That matters to vectors narrower than a line, whose other part is then evicted before its
 * turn. Some cores also store whole lines slowly, once there are several times more than a set
 * holds. */
#ifndef LFFT_ROUTES_CONFLICTS_H
#define LFFT_ROUTES_CONFLICTS_H

#include "routes/planner.h"

typedef enum {
    LFFT_NO_CONFLICT,
    LFFT_MILD_CONFLICT,  /* a signal's lines do not all stay */
    LFFT_SEVERE_CONFLICT /* nor do those of one round of a pass */
} lfft_conflict;

/* The largest power of two in a stride, as far as the sets can tell. */
size_t lfft_alignment_of(const lfft_planner *planner, ptrdiff_t stride);

/* How many lines the cache holds, if they are a stride apart. */
size_t lfft_lines_held(const lfft_planner *planner, ptrdiff_t stride);

/* Whether one signal's lines fill more than half of their sets, on either side. */
bool lfft_signal_conflicts(const lfft_planner *planner);

/* Whether that slows one kernel with columns on both sides. */
bool lfft_columns_conflict(const lfft_planner *planner);

/* Whether the output is columns whose stores of whole lines are slowed. */
bool lfft_stores_conflict(const lfft_planner *planner);

/* Whether a depth-first opening gains by gathering its samples. A long one prefetches instead. */
bool lfft_opening_conflicts(const lfft_planner *planner);

/* For the passes of a staged length. */
lfft_conflict lfft_stages_conflict(const lfft_planner *planner);

#endif
