/* A transform plan as a call sees it: routes of passes. Nothing in it changes once it is made. */
#ifndef LFFT_EXECUTE_PLAN_H
#define LFFT_EXECUTE_PLAN_H

#include "kernels/backend.h"
#include "layout/arena.h"
#include "layout/layout.h"

/* A pass, with what lfft_plan_describe says of it. */
typedef struct {
    lfft_pass pass;
    const lfft_kernel *kernel; /* NULL for an operation, or an inner plan */
    lfft_operation operation;
    const char *backend;
} lfft_step;

/* One way from the input to the output. All of a plan's routes give the same bits. A route takes as
 * many signals as it can, and leaves the rest to the next. The last takes any number. */
typedef struct lfft_route {
    struct lfft_route *next;
    size_t least;         /* it takes no fewer signals */
    size_t width;         /* and only a multiple of this power of two */
    size_t block;         /* its passes take at most so many at a time */
    size_t redo_from;     /* such a rest is quicker done with signals that were done already */
    size_t aligned_bytes; /* it is quicker where output columns start at a multiple; or 0 */
    size_t scratch_bytes; /* for it and those that follow */
    size_t spare_bytes;   /* of that, what only a call in place needs */
    const char *rule;     /* the name of the one that chose it */
    bool is_one_kernel;   /* which needs no scratch itself, and takes all its signals at once */
    int step_count;
    lfft_step steps[];
} lfft_route;

/* The first of the routes, from this one on, that `count` signals can take. */
static inline const lfft_route *lfft_route_for(const lfft_route *route, size_t count) {
    while (count < route->least) {
        route = route->next;
    }
    return route;
}

/* A call of up to so many signals may have a fast path. Twenty short rows still gain a fifth by it.
 */
enum { LFFT_FAST_COUNTS = 32 };

typedef struct lfft_fast_path lfft_fast_path;

struct lfft_plan {
    /* By whether the call is split, its precision, whether in place, and its count - 1; or NULL. */
    const lfft_fast_path *fast_paths[2][2][2][LFFT_FAST_COUNTS];
    const lfft_route *routes;
    const lfft_route *streaming; /* leads to those, for a batch beyond the caches; or NULL */
    lfft_precision precision;
    bool split;
    int threads;
    size_t real_bytes;
    lfft_side in, out;
    int in_arrays, out_arrays; /* 2 for a split complex side, otherwise 1 */
    size_t signal_bytes;       /* read and written for one signal */
    size_t small_count;        /* so many signals lie in one group, and stay on one thread */
    lfft_plan_info info;
    lfft_spec spec;      /* with the back end that it came to */
    size_t helper_bytes; /* scratch for each thread that helps with one signal; 0 if none can */
    const struct lfft_depth_first *depth_first; /* for a chain to fuse its ends with; or NULL */
    lfft_arena memory;
    lfft_plan *inner, *sibling; /* a list of the plans that it owns */
};

#endif
