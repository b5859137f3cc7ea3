/* A call in place whose output would overwrite input that is still to be read. A small one reads a
 * copy of its input. These are the ways in which a large one does without. */
#ifndef LFFT_GRID_IN_PLACE_H
#define LFFT_GRID_IN_PLACE_H

#include "grid/shape.h"

/* Whether the transform leaves each value as it is. */
static inline bool lfft_only_moves(const lfft_shape *shape, const lfft_spec *model) {
    return shape->halved < 0 && shape->axes[0].n == 1 && shape->gain == 1 &&
           (model->scale == 0 || model->scale == 1);
}

/* `model` has the fields that a grid shares with its passes. It returns LFFT_ERROR_OVERLAP if only
 * a copy of the whole input will do. After any error the data is as it was. */
lfft_status lfft_run_in_place(const lfft_shape *shape, const lfft_spec *model,
                              const lfft_buffers *buffers);

/* The same for a batch, of any size. */
lfft_status lfft_run_batch_in_place(const lfft_plan *plan, size_t count,
                                    const lfft_buffers *buffers);

#endif
