/* A grid's axes, with their defaults filled in, in bytes. */
#ifndef LFFT_GRID_SHAPE_H
#define LFFT_GRID_SHAPE_H

#include "execute/fast_path.h"

typedef struct {
    size_t n;
    ptrdiff_t steps[LFFT_PLACES];
} lfft_loop;

/* Axes of length 1 are left out, unless a pass needs one. */
typedef struct {
    lfft_kind kind;
    bool is_empty;
    int count;
    int passes;    /* the first so many axes are transformed, in this order */
    int halved;    /* the axis whose n counts bins, or -1 */
    size_t length; /* the reals along that axis */
    size_t real_bytes;
    size_t elements[LFFT_PLACES]; /* the bytes of one */
    int arrays[LFFT_PLACES];      /* 2 where complex values are split, otherwise 1 */
    lfft_loop axes[LFFT_MAX_RANK + 1];
    /* Only in a real-to-real grid: each pass's kind, and what the axes of length 1 multiply by. */
    unsigned char kinds[LFFT_MAX_RANK];
    double gain;
} lfft_shape;

/* For a spec whose other fields are sound. Refuses bad axes, and sides that overflow. */
lfft_status lfft_shape_resolve(lfft_shape *shape, const lfft_grid_spec *spec);

/* The elements along an axis at the input or the output. */
static inline size_t lfft_shape_length(const lfft_shape *shape, int axis, lfft_place side) {
    const bool real = shape->kind == (side == LFFT_AT_IN ? LFFT_R2C : LFFT_C2R);
    return real && axis == shape->halved ? shape->length : shape->axes[axis].n;
}

/* Of all a side's elements, without the gaps. */
size_t lfft_shape_bytes(const lfft_shape *shape, lfft_place side);

void lfft_shape_extent(const lfft_shape *shape, lfft_place side, lfft_extent *extent);

#endif
