/* Whether a call's buffers are safe to use together. */
#ifndef LFFT_RUNTIME_OVERLAP_H
#define LFFT_RUNTIME_OVERLAP_H

#include "runtime/layout.h"

/* A call's arrays. The second of a pair holds split imaginary parts, and is otherwise NULL. */
typedef struct {
    const char *in[2];
    char *out[2];
} lfft_buffers;

/* Refuses overflow, colliding outputs and partial overlap, for count >= 1. Sets *in_place if an
 * output array is an input array, each signal replacing only itself. */
lfft_status lfft_buffers_check(const lfft_buffers *buffers, const lfft_side *in,
                               const lfft_side *out, size_t count, bool *in_place);

#endif
