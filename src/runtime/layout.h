/* One side of a batch: a public layout with its defaults filled in, in bytes. */
#ifndef LFFT_RUNTIME_LAYOUT_H
#define LFFT_RUNTIME_LAYOUT_H

#include <lfft/lfft.h>

typedef struct {
    ptrdiff_t stride, dist, group_dist;
    size_t group;          /* SIZE_MAX for one group */
    size_t length;         /* elements in a signal */
    size_t element;        /* bytes in an element */
    size_t max_count;      /* more signals than this overflow an offset */
    size_t distinct_count; /* more signals than this put two elements at one address */
} lfft_side;

/* Groups that merely continue one another become one group. */
lfft_status lfft_side_resolve(lfft_side *side, const lfft_layout *layout, size_t length,
                              size_t element);

/* The offset of a signal's first sample. */
static inline ptrdiff_t lfft_side_offset(const lfft_side *side, size_t signal) {
    if (signal < side->group) {
        return (ptrdiff_t)signal * side->dist;
    }
    return (ptrdiff_t)(signal / side->group) * side->group_dist +
           (ptrdiff_t)(signal % side->group) * side->dist;
}

/* How many signals, from this one to the end of its group, are evenly spaced. */
static inline size_t lfft_side_run(const lfft_side *side, size_t signal) {
    return side->group - (signal < side->group ? signal : signal % side->group);
}

#endif
