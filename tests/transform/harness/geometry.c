#include "transform/harness/geometry.h"

#include <stdlib.h>

static ptrdiff_t longer(ptrdiff_t a, ptrdiff_t b) {
    return labs(a) >= labs(b) ? a : b;
}

geometry geometry_of(const lfft_spec *spec, side which) {
    lfft_layout layout = which == INPUT ? spec->in : spec->out;
    geometry shape = {.length = side_length(spec, which)};
    shape.element = (ptrdiff_t)(scalar_bytes(spec) * (spec->split ? 1 : side_parts(spec, which)));
    shape.stride = (layout.stride ? layout.stride : 1) * shape.element;
    ptrdiff_t row = (ptrdiff_t)shape.length * shape.stride;
    shape.dist = layout.dist ? layout.dist * shape.element : row;
    shape.group = layout.group ? layout.group : SIZE_MAX;
    shape.group_dist = layout.group_dist ? layout.group_dist * shape.element
                                         : longer(row, (ptrdiff_t)layout.group * shape.dist);
    return shape;
}

void cover(const lfft_spec *spec, side which, size_t count, ptrdiff_t *low, ptrdiff_t *high) {
    geometry shape = geometry_of(spec, which);
    ptrdiff_t reach = (ptrdiff_t)(shape.length - 1) * shape.stride;
    for (size_t j = 0; j < count; j++) {
        ptrdiff_t begin = signal_offset(&shape, j) + (reach < 0 ? reach : 0);
        ptrdiff_t end = begin + labs(reach) + shape.element;
        *low = begin < *low ? begin : *low;
        *high = end > *high ? end : *high;
    }
}
