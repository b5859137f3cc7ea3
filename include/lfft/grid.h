/* Transforms of any rank, over any axes of a strided array. Signs, order, scaling and promises are
 * those of <lfft/lfft.h>.
 *
 *     lfft_axis axes[] = {{.n = 36}, {.n = 48}, {.n = 60}};    x[36][48][60]
 *     lfft_grid_spec spec = {.rank = 3, .axes = axes, .precision = LFFT_F64};
 *
 * Axes are transformed from the last in the list to the first, and by c2r from the first to the
 * last. So the bits of a result depend on that list's order, and not on strides or threads. */
#ifndef LFFT_GRID_H
#define LFFT_GRID_H

#include <lfft/lfft.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most axes that a grid has, batch axes included. */
#define LFFT_MAX_RANK 64

/* Strides count that side's elements: reals on a real or split side, (re, im) pairs otherwise. They
 * may be negative. A stride of 0 means packed in C order: the next axis's stride times its length
 * on that side, or 1 for the last axis. Input elements may overlap, and output elements may not.
 *
 * In r2c and c2r, the last axis that is transformed has n reals on one side and n/2+1 bins on the
 * other. */
typedef struct lfft_axis {
    size_t n; /* 1 to LFFT_MAX_LENGTH. A batch axis has any length, and 0 leaves nothing to do */
    ptrdiff_t in_stride;
    ptrdiff_t out_stride;
    bool batch; /* the axis is looped over, not transformed */
    lfft_kind
        kind; /* in a real-to-real grid, another such kind for this axis; 0 means the grid's */
} lfft_axis;

/* What to compute. Start from all zeros, as a designated initialiser does. With no axis to
 * transform, each element is a signal of length 1: the grid is copied and scaled. */
typedef struct lfft_grid_spec {
    int rank;              /* 0 to LFFT_MAX_RANK */
    const lfft_axis *axes; /* so many; may be NULL if there are none */
    lfft_kind kind;
    lfft_precision precision;
    double scale; /* multiplies the output; 0 means 1 */
    int threads;  /* an upper limit; 0 is automatic */
    lfft_isa isa;
    bool split;         /* real and imaginary parts lie in separate arrays */
    uint32_t padding;   /* never read, since a built program may not have set it */
    bool destroy_input; /* out of place, c2r may overwrite its input, and so needs no copy of it */
    uint32_t reserved[15]; /* zeros: room for later fields */
} lfft_grid_spec;

/* A read-only recipe for any buffers and any number of calling threads. */
typedef struct lfft_grid_plan lfft_grid_plan;

/* Touches no data and keeps no pointer to `spec` or its axes. Output elements that share an address
 * are refused here. On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_grid_plan_create(lfft_grid_plan **plan, const lfft_grid_spec *spec);

/* Accepts NULL. */
LFFT_API void lfft_grid_plan_destroy(lfft_grid_plan *plan);

/* The pointers address the element whose indices are all 0, and need only their scalar type's
 * alignment. `in == out` is in place, whatever the strides. Otherwise the two may not share a byte,
 * and the input is never written, except under .destroy_input. An empty grid's buffers may be NULL.
 *
 * Scratch is allocated before anything is written, so LFFT_ERROR_MEMORY leaves the data whole. */
LFFT_API lfft_status lfft_grid_execute_f32(const lfft_grid_plan *plan, const float *in, float *out);
LFFT_API lfft_status lfft_grid_execute_f64(const lfft_grid_plan *plan, const double *in,
                                           double *out);

/* The same for a plan with .split. A real side passes NULL as its `im`. The call is in place if an
 * output pointer equals an input pointer. */
LFFT_API lfft_status lfft_grid_execute_split_f32(const lfft_grid_plan *plan, const float *in_re,
                                                 const float *in_im, float *out_re, float *out_im);
LFFT_API lfft_status lfft_grid_execute_split_f64(const lfft_grid_plan *plan, const double *in_re,
                                                 const double *in_im, double *out_re,
                                                 double *out_im);

#ifdef __cplusplus
}
#endif

#endif
