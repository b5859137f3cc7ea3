/* Where a side's elements lie, worked out from the header's words. */
#ifndef LFFT_TESTS_TRANSFORM_GEOMETRY_H
#define LFFT_TESTS_TRANSFORM_GEOMETRY_H

#include "transform/harness/specs.h"

/* One array of one side, in bytes. */
typedef struct {
    ptrdiff_t stride, dist, group_dist, element;
    size_t group, length;
} geometry;

geometry geometry_of(const lfft_spec *spec, side which);

static inline ptrdiff_t signal_offset(const geometry *shape, size_t signal) {
    return (ptrdiff_t)(signal / shape->group) * shape->group_dist +
           (ptrdiff_t)(signal % shape->group) * shape->dist;
}

/* Widens [*low, *high) to hold every element of a side's `count` signals. */
void cover(const lfft_spec *spec, side which, size_t count, ptrdiff_t *low, ptrdiff_t *high);

#endif
