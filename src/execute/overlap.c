#include "execute/overlap.h"

#include "execute/sums.h"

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
        return lfft_outer_hull(hull, array, side, count);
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
    return !__builtin_add_overflow((uintptr_t)array, whole.low, &hull->begin) &&
           !__builtin_add_overflow((uintptr_t)array, whole.high, &hull->end);
}

/* The signals at places [0, places) of the groups [first, first + groups). */
typedef struct {
    int64_t first, groups, places;
} block;

/* A batch is its full groups and what is left of another. Returns how many of the two it has. */
static size_t find_blocks(block blocks[2], const lfft_side *side, size_t count) {
    const int64_t full = (int64_t)(count / side->group), rest = (int64_t)(count % side->group);
    size_t found = 0;
    if (full != 0) {
        blocks[found++] = (block){0, full, (int64_t)side->group};
    }
    if (rest != 0) {
        blocks[found++] = (block){full, 1, rest};
    }
    return found;
}

/* The offset of any byte of a signal, times `sign`. */
static void add_signal(lfft_sum *sum, const lfft_side *side, int sign) {
    lfft_sum_add(sum, sign, 0, (int64_t)side->element - 1);
    lfft_sum_add(sum, sign * side->stride, 0, (int64_t)side->length - 1);
}

/* The offset of any byte of a block, times `sign`. */
static void add_block(lfft_sum *sum, const lfft_side *side, block signals, int sign) {
    add_signal(sum, side, sign);
    lfft_sum_add(sum, sign * side->dist, 0, signals.places - 1);
    lfft_sum_add(sum, sign * side->group_dist, signals.first, signals.first + signals.groups - 1);
}

bool lfft_arrays_meet(const void *a, const lfft_side *a_side, size_t a_count, const void *b,
                      const lfft_side *b_side, size_t b_count) {
    block a_blocks[2], b_blocks[2];
    const size_t a_found = find_blocks(a_blocks, a_side, a_count);
    const size_t b_found = find_blocks(b_blocks, b_side, b_count);
    for (size_t i = 0; i < a_found; i++) {
        for (size_t k = 0; k < b_found; k++) {
            lfft_sum distance = {.least = (ptrdiff_t)((uintptr_t)a - (uintptr_t)b)};
            add_block(&distance, a_side, a_blocks[i], 1);
            add_block(&distance, b_side, b_blocks[k], -1);
            if (lfft_sum_can_be_zero(&distance)) {
                return true;
            }
        }
    }
    return false;
}

/* A range of differences, in groups and in places, from an earlier signal to a later one. */
typedef struct {
    int64_t groups[2], places[2];
} lag;

/* Whether a signal of `later` meets an earlier signal of `earlier`, which has the same spacing. */
static bool meets_earlier(const lfft_side *later, const lfft_side *earlier, size_t count) {
    const int64_t group = (int64_t)lfft_least(later->group, count), last = (int64_t)count - 1;
    /* Within a group; from the first group to the last; and across fewer groups than that. */
    const lag lags[] = {{{0, 0}, {1, group - 1}},
                        {{last / group, last / group}, {1 - group, last % group}},
                        {{1, last / group - 1}, {1 - group, group - 1}}};
    for (size_t i = 0; i < (last < group ? 1 : last < 2 * group ? 2 : 3); i++) {
        lfft_sum distance = {0};
        add_signal(&distance, later, 1);
        add_signal(&distance, earlier, -1);
        lfft_sum_add(&distance, later->dist, lags[i].places[0], lags[i].places[1]);
        lfft_sum_add(&distance, later->group_dist, lags[i].groups[0], lags[i].groups[1]);
        if (lfft_sum_can_be_zero(&distance)) {
            return true;
        }
    }
    return false;
}

static bool replace_only_themselves(const lfft_side *in, const lfft_side *out, size_t count) {
    return count == 1 || (lfft_same_spacing(in, out, count) && !meets_earlier(in, out, count) &&
                          !meets_earlier(out, in, count));
}

static lfft_status check_pair(const char *in_array, const char *out_array, const lfft_side *in,
                              const lfft_side *out, size_t count) {
    if (lfft_plainly_safe(in_array, out_array, in, out, count)) {
        return LFFT_OK;
    }
    lfft_hull read, written;
    if (!lfft_hull_find(&read, in_array, in, count) ||
        !lfft_hull_find(&written, out_array, out, count)) {
        return LFFT_ERROR_OVERFLOW;
    }
    const bool safe = in_array == out_array
                          ? replace_only_themselves(in, out, count)
                          : !lfft_hulls_meet(read, written) ||
                                !lfft_arrays_meet(in_array, in, count, out_array, out, count);
    return safe ? LFFT_OK : LFFT_ERROR_OVERLAP;
}

static lfft_status check_split_output(char *const arrays[2], const lfft_side *out, size_t count) {
    if (arrays[0] != arrays[1] && lfft_plainly_safe(arrays[0], arrays[1], out, out, count)) {
        return LFFT_OK;
    }
    lfft_hull re, im;
    if (!lfft_hull_find(&re, arrays[0], out, count) ||
        !lfft_hull_find(&im, arrays[1], out, count)) {
        return LFFT_ERROR_OVERFLOW;
    }
    return lfft_hulls_meet(re, im) && lfft_arrays_meet(arrays[0], out, count, arrays[1], out, count)
               ? LFFT_ERROR_COLLISION
               : LFFT_OK;
}

lfft_status lfft_buffers_check_any(const lfft_buffers *buffers, const lfft_side *in,
                                   const lfft_side *out, size_t count, bool *in_place) {
    *in_place = false;
    if (count > in->max_count || count > out->max_count) {
        return LFFT_ERROR_OVERFLOW;
    }
    if (count > out->distinct_count) {
        return LFFT_ERROR_COLLISION;
    }
    const size_t inputs = buffers->in[1] != NULL ? 2 : 1, outputs = buffers->out[1] != NULL ? 2 : 1;
    lfft_status status = outputs == 2 ? check_split_output(buffers->out, out, count) : LFFT_OK;
    for (size_t i = 0; i < inputs; i++) {
        for (size_t o = 0; o < outputs && status == LFFT_OK; o++) {
            status = check_pair(buffers->in[i], buffers->out[o], in, out, count);
            *in_place |= buffers->in[i] == buffers->out[o];
        }
    }
    return status;
}
