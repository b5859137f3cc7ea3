/* The first few counts, worked out beforehand: one short transform takes less time than the general
 * checks and the walk. */
#ifndef LFFT_PLAN_SHORTCUTS_H
#define LFFT_PLAN_SHORTCUTS_H

#include "plan/draft.h"

/* For a plan whose routes are made. */
void lfft_plan_shortcuts(lfft_planner *planner);

#endif
