/* Whether samples are so far apart that they compete for a few sets of the first-level cache. That
 * matters to vectors narrower than a line, whose other part is then evicted before its turn. On Zen
 * 5 it also slows the stores of whole lines, once there are several times more than a set holds. */
#ifndef LFFT_PLAN_CROWDING_H
#define LFFT_PLAN_CROWDING_H

#include "plan/draft.h"

enum { LFFT_CACHE_PERIOD = 4096 };

typedef enum {
    LFFT_ROOMY,
    LFFT_CROWDED, /* a signal's lines do not all stay */
    LFFT_JAMMED   /* nor do those of one round of a pass */
} lfft_crowding;

/* Whether one signal's lines fill more than half of their sets, on either side. */
bool lfft_signal_crowds(const lfft_planner *planner);

/* Whether they are more than their sets can hold. */
bool lfft_signal_jams(const lfft_side *side);

/* For one kernel, with columns on both sides. */
bool lfft_is_crowded(const lfft_planner *planner);

/* Whether the output is columns whose stores of whole lines are slowed so. */
bool lfft_output_floods(const lfft_planner *planner);

/* For a kernel that takes two signals of any layout: crowded if they keep to the same few sets, and
 * jammed if they fill them. */
lfft_crowding lfft_twins_crowding(const lfft_planner *planner);

/* Whether a round of a pass along a row has more lines than their sets can hold. */
bool lfft_round_jams(const lfft_planner *planner, int radix, ptrdiff_t pitch, bool output);

/* For the passes of a staged length. */
lfft_crowding lfft_stages_crowding(const lfft_planner *planner);

/* Whether a tile of parts has more signals than the cache has room for at their distance. */
bool lfft_signals_jam_a_tile(const lfft_planner *planner);

#endif
