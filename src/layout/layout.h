/* One side of a batch: a public layout with its defaults filled in, in bytes. */
#ifndef LFFT_LAYOUT_LAYOUT_H
#define LFFT_LAYOUT_LAYOUT_H

#include <lfft/lfft.h>

typedef struct {
    ptrdiff_t stride, dist, group_dist;
    size_t group;          /* SIZE_MAX for one group */
    size_t length;         /* elements in a signal */
    size_t element;        /* bytes in an element */
    size_t max_count;      /* more signals than this overflow an offset */
    size_t distinct_count; /* more signals than this put two elements at one address */
    /* `count` signals reach at most below + (count - 1) * below_step bytes under the pointer, and
     * likewise above it. That is exact for one group. */
    size_t below, below_step, above, above_step;
} lfft_side;

/* The bytes that an array reaches under its pointer, and from there on. */
typedef struct {
    size_t below, above;
} lfft_reach;

/* For 1 to max_count signals. It needs no division, but may be too wide where there are groups. */
static inline lfft_reach lfft_side_reach(const lfft_side *side, size_t count) {
    return (lfft_reach){side->below + (count - 1) * side->below_step,
                        side->above + (count - 1) * side->above_step};
}

/* Groups that merely continue one another become one group. */
lfft_status lfft_side_resolve(lfft_side *side, const lfft_layout *layout, size_t length,
                              size_t element);

static inline bool lfft_is_real_to_real(lfft_kind kind) {
    return kind >= LFFT_DCT1;
}

static inline size_t lfft_real_bytes(lfft_precision precision) {
    return precision == LFFT_F32 ? sizeof(float) : sizeof(double);
}

static inline size_t lfft_magnitude(ptrdiff_t step) {
    return step < 0 ? 0 - (size_t)step : (size_t)step;
}

static inline size_t lfft_least(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t lfft_most(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline size_t lfft_round_up(size_t value, size_t power_of_two) {
    return (value + power_of_two - 1) & ~(power_of_two - 1);
}

/* Halves `count` until so many items fit the room, or down to `least`. */
static inline size_t lfft_fit(size_t count, size_t least, size_t item, size_t room) {
    while (count > least && count * item > room) {
        count /= 2;
    }
    return count;
}

static inline bool lfft_is_rows(const lfft_side *side) {
    return side->stride == (ptrdiff_t)side->element;
}

static inline bool lfft_is_columns(const lfft_side *side) {
    return side->dist == (ptrdiff_t)side->element;
}

static inline bool lfft_is_scattered(const lfft_side *side) {
    return !lfft_is_rows(side) && !lfft_is_columns(side);
}

/* The offset of a signal's first sample. */
static inline ptrdiff_t lfft_side_offset(const lfft_side *side, size_t signal) {
    if (signal < side->group) {
        return (ptrdiff_t)signal * side->dist;
    }
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a group is never empty. */
    return (ptrdiff_t)(signal / side->group) * side->group_dist +
           (ptrdiff_t)(signal % side->group) * side->dist;
}

/* How many signals, from this one to the end of its group, are evenly spaced. */
static inline size_t lfft_side_run(const lfft_side *side, size_t signal) {
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): as above. */
    return side->group - (signal < side->group ? signal : signal % side->group);
}

/* Whether each signal starts at the same offset on both sides. */
static inline bool lfft_same_spacing(const lfft_side *a, const lfft_side *b, size_t count) {
    return count == 1 ||
           (a->dist == b->dist && (count <= lfft_least(a->group, b->group) ||
                                   (a->group == b->group && a->group_dist == b->group_dist)));
}

/* Whether a signal covers the same bytes, from its start, on both sides. */
static inline bool lfft_same_shape(const lfft_side *a, const lfft_side *b) {
    return a->stride == b->stride && a->length == b->length && a->element == b->element;
}

/* The usual in-place layouts: equal ones, and real rows beside rows of bins. The output's elements
 * are distinct. */
static inline bool lfft_plainly_in_place(const lfft_side *in, const lfft_side *out, size_t count) {
    return lfft_same_spacing(in, out, count) && count <= in->distinct_count &&
           (lfft_same_shape(in, out) ||
            (in->stride == (ptrdiff_t)in->element && out->stride == (ptrdiff_t)out->element));
}

#endif
