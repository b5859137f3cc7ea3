/* Transforms for the library's own chains, which have checked their buffers and own their threads.
 */
#ifndef LFFT_EXECUTE_EXECUTE_H
#define LFFT_EXECUTE_EXECUTE_H

#include "execute/overlap.h"

/* A multiple of LFFT_LINE_BYTES, and enough for any count. */
size_t lfft_scratch_bytes(const lfft_plan *plan);

/* On the calling thread, in place or not. `scratch` is aligned to a cache line. It cannot fail. */
void lfft_run_alone(const lfft_plan *plan, const lfft_buffers *buffers, size_t count,
                    char *scratch);

#endif
