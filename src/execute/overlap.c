#include "execute/overlap.h"

/* False if the addresses wrap around. */
static bool make_hull(lfft_hull *hull, const void *array, size_t below, size_t above) {
    uintptr_t address = (uintptr_t)array;
    *hull = (lfft_hull){address - below, address + above};
    return hull->begin <= address && hull->end > address;
}

/* Needs no division, but may be too wide where there are groups. */
static bool outer_hull(lfft_hull *hull, const void *array, const lfft_side *side, size_t count) {
    return make_hull(hull, array, side->below + (count - 1) * side->below_step,
                     side->above + (count - 1) * side->above_step);
}

/* Offsets [low, high) from a pointer. */
typedef struct {
    ptrdiff_t low, high;
} span;

static span join(span a, span b) {
    return (span){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

static span signal_span(const lfft_side *side, size_t signal) {
    ptrdiff_t first = lfft_side_offset(side, signal), element = (ptrdiff_t)side->element;
    ptrdiff_t last = first + (ptrdiff_t)(side->length - 1) * side->stride;
    return join((span){first, first + element}, (span){last, last + element});
}

bool lfft_hull_find(lfft_hull *hull, const void *array, const lfft_side *side, size_t count) {
    if (count > side->max_count) {
        return false;
    }
    if (side->group == SIZE_MAX) {
        return outer_hull(hull, array, side, count);
    }
    span whole = join(signal_span(side, 0), signal_span(side, count - 1));
    if (count > side->group) {
        /* The extremes lie at the ends of the first group, the last full one or the last. */
        size_t tail = (count - 1) / side->group * side->group;
        const size_t corners[] = {side->group - 1, tail - side->group, tail - 1, tail};
        for (size_t i = 0; i < sizeof corners / sizeof *corners; i++) {
            whole = join(whole, signal_span(side, corners[i]));
        }
    }
    return make_hull(hull, array, lfft_magnitude(whole.low), (size_t)whole.high);
}

/* Whether each signal starts at the same offset on both sides. */
static inline bool same_spacing(const lfft_side *a, const lfft_side *b, size_t count) {
    if (count <= a->group && count <= b->group) {
        return count == 1 || a->dist == b->dist;
    }
    return a->dist == b->dist && a->group == b->group && a->group_dist == b->group_dist;
}

/* Whether a signal of `outer` holds every byte of a signal of `inner` at the same address. */
static bool covers(const lfft_side *outer, const lfft_side *inner) {
    if (lfft_magnitude(outer->stride) != outer->element) {
        return outer->stride == inner->stride && outer->length >= inner->length &&
               outer->element >= inner->element;
    }
    span a = signal_span(outer, 0), b = signal_span(inner, 0);
    return a.low <= b.low && a.high >= b.high;
}

static const lfft_side *covering_side(const lfft_side *a, const lfft_side *b) {
    return covers(a, b) ? a : covers(b, a) ? b : NULL;
}

/* Whether two arrays of one layout, whose hulls meet, have a byte in common. */
static bool share_bytes(const char *a, const char *b, const lfft_side *side, size_t count) {
    size_t gap = lfft_magnitude((ptrdiff_t)((uintptr_t)a - (uintptr_t)b));
    ptrdiff_t shift = (ptrdiff_t)(gap / side->element);
    return shift == 0 || count > lfft_side_count_apart(side, shift) ||
           (gap % side->element != 0 && count > lfft_side_count_apart(side, shift + 1));
}

/* Whether the signals keep apart even if each fills the whole of this span. */
static bool spans_keep_apart(span both, const lfft_side *side, size_t count) {
    size_t width = (size_t)(both.high - both.low), dist = lfft_magnitude(side->dist);
    return count == 1 ||
           (dist >= width && (count <= side->group || lfft_magnitude(side->group_dist) >=
                                                          (side->group - 1) * dist + width));
}

/* Whether the arrays are members of one array of records, the output `gap` bytes past the input. */
static bool are_members(ptrdiff_t gap, const lfft_side *in, const lfft_side *out, size_t count) {
    span read = signal_span(in, 0), written = signal_span(out, 0);
    written = (span){written.low + gap, written.high + gap};
    return (read.high <= written.low || written.high <= read.low) &&
           spans_keep_apart(join(read, written), in, count);
}

/* Whether signals of one stride keep apart even with the greater length and the wider element. */
static bool strides_keep_apart(const lfft_side *in, const lfft_side *out, size_t count) {
    lfft_side both = in->element > out->element ? *in : *out;
    ptrdiff_t element = (ptrdiff_t)both.element;
    lfft_layout layout = {both.stride / element, both.dist / element,
                          both.group == SIZE_MAX ? 0 : both.group, both.group_dist / element};
    size_t length = in->length > out->length ? in->length : out->length;
    return lfft_side_resolve(&both, &layout, length, (size_t)element) == LFFT_OK &&
           count <= both.distinct_count;
}

/* Whether an input and an output whose hulls meet may be used together all the same. */
static bool can_interleave(const char *in_array, const char *out_array, const lfft_side *in,
                           const lfft_side *out, size_t count) {
    if (!same_spacing(in, out, count)) {
        return false;
    }
    const lfft_side *outer = covering_side(out, in);
    if (in_array != out_array) {
        return are_members((ptrdiff_t)((uintptr_t)out_array - (uintptr_t)in_array), in, out,
                           count) ||
               (outer != NULL && !share_bytes(in_array, out_array, outer, count));
    }
    if (outer != NULL) {
        return count <= outer->distinct_count;
    }
    return in->stride == out->stride
               ? strides_keep_apart(in, out, count)
               : spans_keep_apart(join(signal_span(in, 0), signal_span(out, 0)), in, count);
}

/* Out of line, so that the usual call saves no registers for it. */
__attribute__((noinline)) static lfft_status check_exactly(const lfft_buffers *buffers,
                                                           const lfft_side *in,
                                                           const lfft_side *out, size_t count,
                                                           bool *in_place) {
    size_t inputs = buffers->in[1] != NULL ? 2 : 1, outputs = buffers->out[1] != NULL ? 2 : 1;
    lfft_hull read[2], written[2];
    for (size_t i = 0; i < 2; i++) {
        if ((i < inputs && !lfft_hull_find(&read[i], buffers->in[i], in, count)) ||
            (i < outputs && !lfft_hull_find(&written[i], buffers->out[i], out, count))) {
            return LFFT_ERROR_OVERFLOW;
        }
    }
    if (outputs == 2 && lfft_hulls_meet(written[0], written[1]) &&
        share_bytes(buffers->out[0], buffers->out[1], out, count)) {
        return LFFT_ERROR_COLLISION;
    }
    for (size_t i = 0; i < inputs; i++) {
        for (size_t o = 0; o < outputs; o++) {
            if (lfft_hulls_meet(read[i], written[o]) &&
                !can_interleave(buffers->in[i], buffers->out[o], in, out, count)) {
                return LFFT_ERROR_OVERLAP;
            }
            *in_place |= buffers->in[i] == buffers->out[o];
        }
    }
    return LFFT_OK;
}

/* The usual in-place layouts: equal ones, and real rows beside rows of bins. */
static inline bool plainly_in_place(const lfft_side *in, const lfft_side *out, size_t count) {
    if (!same_spacing(in, out, count) || count > in->distinct_count) {
        return false;
    }
    return (in->stride == out->stride && in->length == out->length &&
            in->element == out->element) ||
           (in->stride == (ptrdiff_t)in->element && out->stride == (ptrdiff_t)out->element);
}

/* Whether the arrays lie apart or are plainly in place. Being inlined for constant numbers of
 * arrays leaves only comparisons. */
__attribute__((always_inline)) static inline bool
plainly_safe(const lfft_buffers *buffers, size_t inputs, size_t outputs, const lfft_side *in,
             const lfft_side *out, size_t count, bool *in_place) {
    lfft_hull read[2], written[2];
    bool same = false;
#pragma GCC unroll 2
    for (size_t o = 0; o < outputs; o++) {
#pragma GCC unroll 2
        for (size_t i = 0; i < inputs; i++) {
            if (!outer_hull(&read[i], buffers->in[i], in, count) ||
                !outer_hull(&written[o], buffers->out[o], out, count)) {
                return false;
            }
            if (buffers->in[i] == buffers->out[o]) {
                same = true;
            } else if (lfft_hulls_meet(read[i], written[o])) {
                return false;
            }
        }
    }
    *in_place = same;
    return (outputs == 1 || !lfft_hulls_meet(written[0], written[1])) &&
           (!same || plainly_in_place(in, out, count));
}

__attribute__((noinline)) static lfft_status check_split(const lfft_buffers *buffers,
                                                         const lfft_side *in, const lfft_side *out,
                                                         size_t count, bool *in_place) {
    bool safe = buffers->in[1] == NULL    ? plainly_safe(buffers, 1, 2, in, out, count, in_place)
                : buffers->out[1] == NULL ? plainly_safe(buffers, 2, 1, in, out, count, in_place)
                                          : plainly_safe(buffers, 2, 2, in, out, count, in_place);
    return safe ? LFFT_OK : check_exactly(buffers, in, out, count, in_place);
}

lfft_status lfft_buffers_check(const lfft_buffers *buffers, const lfft_side *in,
                               const lfft_side *out, size_t count, bool *in_place) {
    *in_place = false;
    if (count > in->max_count || count > out->max_count) {
        return LFFT_ERROR_OVERFLOW;
    }
    if (count > out->distinct_count) {
        return LFFT_ERROR_COLLISION;
    }
    if (buffers->in[1] != NULL || buffers->out[1] != NULL) {
        return check_split(buffers, in, out, count, in_place);
    }
    return plainly_safe(buffers, 1, 1, in, out, count, in_place)
               ? LFFT_OK
               : check_exactly(buffers, in, out, count, in_place);
}
