/* A copy of a call's input with the input's own strides, so that the same plan can read it. It lets
 * a call work in place although its output would overwrite input that is still to be read. */
#ifndef LFFT_EXECUTE_MIRROR_H
#define LFFT_EXECUTE_MIRROR_H

#include "execute/footprint.h"
#include "execute/overlap.h"

/* Points the input at a copy of it. Each of its arrays occupies the union of `count` footprints.
 * Returns the memory to free, or NULL if there is none to be had. */
void *lfft_mirror(lfft_buffers *buffers, const lfft_footprint *footprints, int count);

/* The same for a batch of signals that lfft_buffers_check() found to overlap. It stopped there, so
 * the input's second array may yet leave the address space. */
lfft_status lfft_mirror_batch(void **memory, lfft_buffers *buffers, const lfft_side *in,
                              size_t count);

#endif
