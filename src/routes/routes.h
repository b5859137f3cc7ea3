/* The kinds of route. Each function puts one after the plan's others, as a rule has chosen it. */
#ifndef LFFT_ROUTES_ROUTES_H
#define LFFT_ROUTES_ROUTES_H

#include "routes/planner.h"

/* Each kind of route reads the fields that it needs. */
typedef struct {
    const char *rule;
    const lfft_backend *backend;
    const lfft_kernel *kernel;  /* for the whole transform */
    size_t least;               /* the fewest signals that repay it; 0 for as few as it can take */
    size_t worth;               /* see lfft_builder; 0 for the route's own estimate */
    bool copies_in, copies_out; /* through a buffer */
    bool streams;               /* the copy out goes past the caches */
    bool wakes;                 /* it starts with one product on the widest units */
} lfft_choice;

typedef void lfft_build_fn(lfft_planner *planner, const lfft_choice *choice);

/* The kernel reads and writes the caller's memory. */
lfft_build_fn lfft_build_native;

/* It writes rows or columns into a buffer, from which they are scaled or streamed out. */
lfft_build_fn lfft_build_buffered;

/* It has rows on one side and columns on the other, and a buffer on either or both. */
lfft_build_fn lfft_build_transposing;

/* It takes part of a vector of rows, in buffers that are padded with zeros. */
lfft_build_fn lfft_build_padded;

/* It takes one signal at a time, which is first gathered into a row. */
lfft_build_fn lfft_build_gathered;

/* Any layout, with a signal to each lane of a tile. */
lfft_build_fn lfft_build_column_tiles;   /* the kernels read or write columns where they lie */
lfft_build_fn lfft_build_unrolled_tiles; /* likewise, with each round for several tiles in turn */
lfft_build_fn lfft_build_line_tiles;     /* columns are moved in and out, by whole cache lines */
lfft_build_fn lfft_build_whole_tiles;    /* any sides are moved */
lfft_build_fn lfft_build_partial_tiles;  /* likewise, and the last tile need not be full */

/* What the first two would do. */
bool lfft_tiles_reach_columns(const lfft_planner *planner, const lfft_backend *backend);
size_t lfft_unrolled_tile_count(const lfft_planner *planner);

/* Any layout of a staged length, as rows of pairs. */
lfft_build_fn lfft_build_along;     /* the vectors lie along one row */
lfft_build_fn lfft_build_along_two; /* or along two */
lfft_build_fn lfft_build_lone;      /* or hold one pair, and so take any stride */

/* Likewise inside the output itself. */
lfft_build_fn lfft_build_depth_first;

/* A matrix or Rader's method, for one signal at a time; and a matrix with a signal to a lane. */
lfft_build_fn lfft_build_composed;
lfft_build_fn lfft_build_matrix_tiles;

/* A real-to-real transform around an inner plan: with a signal to a lane, or as rows. */
lfft_build_fn lfft_build_reordered_columns, lfft_build_reordered_rows;

#endif
