/* One call's buffers: between guard pages, with canaries in every gap and a read-only input. */
#ifndef LFFT_TESTS_GRID_CALLS_H
#define LFFT_TESTS_GRID_CALLS_H

#include "grid/grids.h"
#include "support/guarded.h"

typedef enum {
    APART,
    IN_PLACE,
    CROSSED /* in place, but split output has its imaginary parts where the input starts */
} grid_placement;

typedef struct {
    grid g;
    grid_placement place;
    ptrdiff_t *offsets[2]; /* by side */
    guarded buffers[2][2]; /* by side, then by part if split; in place uses only the input's */
    char *origins[2][2];   /* NULL for an array that the side lacks */
} grid_call;

grid_call grid_call_create(const grid *g, grid_placement place, const double *input, rng *random);

/* Calls only the library, so it suits any thread. */
lfft_status execute_grid(const lfft_grid_plan *plan, const lfft_grid_spec *spec, char *const in[2],
                         char *const out[2]);
lfft_status grid_call_execute(const grid_call *call, const lfft_grid_plan *plan);

/* The values at a side; for free(). */
double *grid_call_read(const grid_call *call, side which);

/* Fails the test unless that side's values have these bits. */
void assert_grid_side(const grid_call *call, side which, const double *expected);

/* Fails the test if anything but an output element was written. */
void grid_call_destroy(grid_call *call);

/* All of the above, with a plan of its own. Returns the output, for free(). */
double *transform_grid(const grid *g, grid_placement place, const double *input, rng *random);

/* Fails the test unless that gives these bits. */
void assert_grid(const grid *g, grid_placement place, const double *input, const double *expected,
                 rng *random);

#endif
