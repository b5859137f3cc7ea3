/* A grid that transforms no axis, and so only copies or transposes its elements. */
#ifndef LFFT_GRID_MOVES_H
#define LFFT_GRID_MOVES_H

#include "grid/nest.h"
#include "layout/arena.h"

/* Planes, each of the axes that are the quickest to write and to read. */
typedef struct {
    size_t width; /* of an element */
    lfft_loop written, read;
    lfft_nest planes;
    lfft_loop loops[];
} lfft_moves;

/* NULL without memory. */
lfft_moves *lfft_moves_plan(const lfft_shape *shape, lfft_arena *arena);

/* The two arrays do not overlap, unless each element is in its place already. */
void lfft_moves_run(const lfft_moves *moves, const char *in, char *out, int team);

#endif
