/* Turns a grid plan's loops, on one thread or a team. */
#ifndef LFFT_GRID_RUN_H
#define LFFT_GRID_RUN_H

#include "execute/overlap.h"
#include "grid/plan.h"

/* For buffers that have been checked. It can fail only to find scratch, before it writes. */
lfft_status lfft_grid_run(const lfft_grid_plan *plan, const lfft_buffers *buffers, bool in_place);

#endif
