#include "execute/mirror.h"

#include "plan/lines.h"

#include <stdlib.h>

/* Gaps in the copy are never touched, so wide ones take addresses and no memory. */
void *lfft_mirror(lfft_buffers *buffers, const lfft_footprint *footprints, int count) {
    int64_t low = 0, high = 0;
    for (const lfft_footprint *part = footprints; part < footprints + count; part++) {
        const int64_t end = part->least + (int64_t)lfft_footprint_span(part);
        low = part->least < low ? part->least : low;
        high = end > high ? end : high;
    }
    const size_t arrays = buffers->in[1] != NULL ? 2 : 1;
    const size_t bytes = lfft_round_up((size_t)(high - low), LFFT_LINE_BYTES);
    char *memory = malloc(arrays * bytes + LFFT_LINE_BYTES);
    for (size_t array = 0; memory != NULL && array < arrays; array++) {
        char *copy = lfft_align_to_line(memory + array * bytes - low);
        for (int part = 0; part < count; part++) {
            lfft_footprint_copy(&footprints[part], copy, buffers->in[array]);
        }
        buffers->in[array] = copy;
    }
    return memory;
}

/* The first `places` signals of each of so many groups, from the signal `first` on. */
static void find_footprint(lfft_footprint *footprint, const lfft_side *side, size_t first,
                           size_t groups, size_t places) {
    lfft_footprint_start(footprint, side->element);
    lfft_footprint_repeat(footprint, side->stride, side->length);
    lfft_footprint_repeat(footprint, side->dist, places);
    lfft_footprint_repeat(footprint, side->group_dist, groups);
    footprint->least += lfft_side_offset(side, first);
}

lfft_status lfft_mirror_batch(void **memory, lfft_buffers *buffers, const lfft_side *in,
                              size_t count) {
    lfft_hull hull;
    if (buffers->in[1] != NULL && !lfft_hull_find(&hull, buffers->in[1], in, count)) {
        return LFFT_ERROR_OVERFLOW;
    }
    const size_t groups = count / in->group, rest = count % in->group;
    lfft_footprint footprints[2];
    int found = 0;
    if (groups > 0) {
        find_footprint(&footprints[found++], in, 0, groups, in->group);
    }
    if (rest > 0) {
        find_footprint(&footprints[found++], in, count - rest, 1, rest);
    }
    *memory = lfft_mirror(buffers, footprints, found);
    return *memory != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
}
