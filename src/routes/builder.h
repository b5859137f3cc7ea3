/* A route is built pass by pass: each takes the view that the one before it left. */
#ifndef LFFT_ROUTES_BUILDER_H
#define LFFT_ROUTES_BUILDER_H

#include "layout/lines.h"
#include "routes/routes.h"

enum { LFFT_MAX_STEPS = LFFT_MAX_RADICES + 4 };

typedef struct {
    lfft_planner *planner;
    const lfft_choice *choice;
    const lfft_backend *backend;
    size_t least, width, block, aligned_bytes, scratch_bytes, spare_bytes; /* see lfft_route */
    size_t worth; /* so many signals cost it less than one more vector costs the route before */
    int step_count;
    lfft_step steps[LFFT_MAX_STEPS];
} lfft_builder;

/* Starts a route that takes `width` signals at a time, as many times as it can. */
void lfft_builder_start(lfft_builder *builder, lfft_planner *planner, const lfft_choice *choice,
                        size_t width);

/* The offset of so much fresh scratch. */
ptrdiff_t lfft_set_aside(lfft_builder *builder, size_t bytes);

/* Pairs in fresh scratch, with room for a block of signals `dist` apart. */
lfft_view lfft_reserve(lfft_builder *builder, ptrdiff_t stride, ptrdiff_t dist);

lfft_step *lfft_add_step(lfft_builder *builder, lfft_pass_fn *run, lfft_view in, lfft_view out);

/* These return the pass, for its other fields. */
lfft_pass *lfft_add_kernel(lfft_builder *builder, const lfft_kernel *kernel, lfft_view in,
                           lfft_view out);
lfft_pass *lfft_add_operation(lfft_builder *builder, lfft_operation operation, lfft_view in,
                              lfft_view out, size_t length);

/* Between one of the caller's sides and tiles, of pairs or of parts. */
void lfft_add_move(lfft_builder *builder, lfft_view tiles, bool output, bool paired,
                   const uint32_t *map);

/* Puts the route after the plan's others. */
void lfft_builder_finish(lfft_builder *builder);

/* Reals as the parts of half as many complex numbers, by turns. */
static inline lfft_view lfft_packed_view(lfft_view reals) {
    reals.parts[1] = (lfft_address){reals.parts[0].array, reals.stride};
    reals.stride *= 2;
    return reals;
}

#endif
