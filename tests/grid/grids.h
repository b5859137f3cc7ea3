/* Grids for the tests, worked out from the header's words: their shapes, layouts and values. */
#ifndef LFFT_TESTS_GRID_GRIDS_H
#define LFFT_TESTS_GRID_GRIDS_H

#include "transform/harness/specs.h"

#include <lfft/grid.h>

/* A spec with its own axes, so that it can be copied. */
typedef struct {
    lfft_grid_spec spec; /* whose .axes is not used */
    lfft_axis axes[LFFT_MAX_RANK];
} grid;

/* Packed, on one thread, from a shape such as "3b 8 6", in which b marks a batch axis. */
grid grid_of(const char *shape, lfft_kind kind, lfft_precision precision);

void print_grid(const grid *g);

lfft_status plan_grid(lfft_grid_plan **plan, const grid *g);

/* Fails the test on an error. */
lfft_grid_plan *must_plan_grid(const grid *g);

/* Scalars in an element: 1 on a real side, otherwise 2. */
size_t grid_parts(const grid *g, side which);

/* Elements along an axis, and in all. */
size_t grid_length(const grid *g, int axis, side which);
size_t grid_elements(const grid *g, side which);

/* An axis's stride, with the default filled in. */
ptrdiff_t grid_stride(const grid *g, int axis, side which);

/* Each element's offset, in elements and in C order; for free(). */
ptrdiff_t *grid_offsets(const grid *g, side which);

typedef enum {
    PACKED,   /* strides of 0 */
    PADDED,   /* in C order, with gaps between rows, planes and so on */
    FORTRAN,  /* the first axis is contiguous */
    SHUFFLED, /* any order, any signs, and gaps between elements too */
    GRID_LAYOUTS
} grid_layout;

void lay_out_grid(grid *g, side which, grid_layout layout, rng *random);

/* Gives both sides the same steps in bytes, as is usual in place. */
void lay_out_alike(grid *g, grid_layout layout, rng *random);

/* Values are scalars in C order, with complex ones as (re, im) pairs; for free(). These are uniform
 * on [-1, 1), in the grid's precision. */
double *random_values(const grid *g, rng *random);

#endif
