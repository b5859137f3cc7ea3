/* Whether a call's buffers are safe to use together. */
#ifndef LFFT_EXECUTE_OVERLAP_H
#define LFFT_EXECUTE_OVERLAP_H

#include "plan/layout.h"

/* A call's arrays. The second of a pair holds split imaginary parts, and is otherwise NULL. */
typedef struct {
    const char *in[2];
    char *out[2];
} lfft_buffers;

/* Whether each side has its 1 or 2 arrays and no other, aligned to their scalar type. */
static inline lfft_status lfft_pointers_check(const lfft_buffers *b, int in_arrays, int out_arrays,
                                              size_t real_bytes) {
    if (b->in[0] == NULL || b->out[0] == NULL || (in_arrays == 2 && b->in[1] == NULL) ||
        (out_arrays == 2 && b->out[1] == NULL)) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if ((in_arrays == 1 && b->in[1] != NULL) || (out_arrays == 1 && b->out[1] != NULL)) {
        return LFFT_ERROR_REAL_SIDE;
    }
    const uintptr_t bits =
        (uintptr_t)b->in[0] | (uintptr_t)b->in[1] | (uintptr_t)b->out[0] | (uintptr_t)b->out[1];
    return (bits & (real_bytes - 1)) == 0 ? LFFT_OK : LFFT_ERROR_ALIGNMENT;
}

/* Whether both are aligned, and so low that no span of a plan's makes them wrap around. */
static inline bool lfft_pointers_are_plain(uintptr_t in, uintptr_t out, lfft_precision precision) {
    return (intptr_t)in > 0 && (intptr_t)out > 0 && (in | out) % lfft_real_bytes(precision) == 0;
}

/* For such pointers. */
static inline bool lfft_spans_lie_apart(uintptr_t a, size_t a_span, uintptr_t b, size_t b_span) {
    return b - a >= a_span && a - b >= b_span;
}

/* Whether an output array is an input array, which is what makes a call in place. */
static inline bool lfft_shares_an_array(const lfft_buffers *b) {
    return b->in[0] == b->out[0] || b->in[0] == b->out[1] ||
           (b->in[1] != NULL && (b->in[1] == b->out[0] || b->in[1] == b->out[1]));
}

/* The addresses [begin, end) from an array's lowest byte to its highest. */
typedef struct {
    uintptr_t begin, end;
} lfft_hull;

/* For count >= 1. False if the array would reach past the address space. */
bool lfft_hull_find(lfft_hull *hull, const void *array, const lfft_side *side, size_t count);

static inline bool lfft_hulls_meet(lfft_hull a, lfft_hull b) {
    return a.begin < b.end && b.begin < a.end;
}

/* Whether two arrays, whose hulls meet, have a byte in common. */
bool lfft_arrays_meet(const void *a, const lfft_side *a_side, size_t a_count, const void *b,
                      const lfft_side *b_side, size_t b_count);

/* Needs no division, but may be too wide where there are groups. False if the addresses wrap. */
static inline bool lfft_outer_hull(lfft_hull *hull, const void *array, const lfft_side *side,
                                   size_t count) {
    const size_t below = side->below + (count - 1) * side->below_step;
    const size_t above = side->above + (count - 1) * side->above_step;
    return !__builtin_sub_overflow((uintptr_t)array, below, &hull->begin) &&
           !__builtin_add_overflow((uintptr_t)array, above, &hull->end);
}

/* Whether one input and one output lie apart or are plainly in place. */
__attribute__((always_inline)) static inline bool
lfft_plainly_safe(const char *in_array, const char *out_array, const lfft_side *in,
                  const lfft_side *out, size_t count) {
    lfft_hull read, written;
    return lfft_outer_hull(&read, in_array, in, count) &&
           lfft_outer_hull(&written, out_array, out, count) &&
           (in_array == out_array ? lfft_plainly_in_place(in, out, count)
                                  : !lfft_hulls_meet(read, written));
}

/* lfft_buffers_check() for any call. */
lfft_status lfft_buffers_check_any(const lfft_buffers *buffers, const lfft_side *in,
                                   const lfft_side *out, size_t count, bool *in_place);

/* Refuses overflow, colliding outputs and partial overlap, for count >= 1. Sets *in_place if an
 * output array is an input array: then each signal starts at one address on both sides, and
 * replaces only itself. The usual call is settled here, by comparisons. */
__attribute__((always_inline)) static inline lfft_status
lfft_buffers_check(const lfft_buffers *buffers, const lfft_side *in, const lfft_side *out,
                   size_t count, bool *in_place) {
    if (__builtin_expect(buffers->in[1] == NULL && buffers->out[1] == NULL &&
                             count <= in->max_count && count <= out->max_count &&
                             count <= out->distinct_count &&
                             lfft_plainly_safe(buffers->in[0], buffers->out[0], in, out, count),
                         true)) {
        *in_place = buffers->in[0] == buffers->out[0];
        return LFFT_OK;
    }
    /* Copies, so that the caller's own can stay in registers. */
    const lfft_buffers copy = *buffers;
    bool same;
    const lfft_status status = lfft_buffers_check_any(&copy, in, out, count, &same);
    *in_place = same;
    return status;
}

#endif
