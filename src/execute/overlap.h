/* Whether a call's buffers are safe to use together. */
#ifndef LFFT_EXECUTE_OVERLAP_H
#define LFFT_EXECUTE_OVERLAP_H

#include "plan/layout.h"

/* A call's arrays. The second of a pair holds split imaginary parts, and is otherwise NULL. */
typedef struct {
    const char *in[2];
    char *out[2];
} lfft_buffers;

/* The addresses [begin, end) from an array's lowest byte to its highest. */
typedef struct {
    uintptr_t begin, end;
} lfft_hull;

/* For count >= 1. False if the array would reach past the address space. */
bool lfft_hull_find(lfft_hull *hull, const void *array, const lfft_side *side, size_t count);

static inline bool lfft_hulls_meet(lfft_hull a, lfft_hull b) {
    return a.begin < b.end && b.begin < a.end;
}

/* Refuses overflow, colliding outputs and partial overlap, for count >= 1. Sets *in_place if an
 * output array is an input array, each signal replacing only itself. */
lfft_status lfft_buffers_check(const lfft_buffers *buffers, const lfft_side *in,
                               const lfft_side *out, size_t count, bool *in_place);

#endif
