/* Running a plan: for the public calls, and for the library's own chains, which have checked their
 * buffers and own their threads. */
#ifndef LFFT_EXECUTE_EXECUTE_H
#define LFFT_EXECUTE_EXECUTE_H

#include "execute/overlap.h"
#include "plan/lines.h"

/* The most scratch that comes from the stack. It is enough for any n <= 64. */
enum { LFFT_STACK_SCRATCH_BYTES = 40 * 1024 };

/* Memory to free(), with room for so many bytes from the start of a line; or NULL. */
char *lfft_scratch_allocate(size_t bytes);

/* How many of a team join its first thread on each of `count` signals, each with the plan's
 * helper_bytes after that thread's scratch. With 0, each thread takes signals of its own. */
int lfft_helpers_for(const lfft_plan *plan, size_t count, int team);

/* A multiple of LFFT_LINE_BYTES, and enough for any count. */
size_t lfft_scratch_bytes(const lfft_plan *plan);

/* On the calling thread, in place or not. `scratch` is aligned to a cache line. It cannot fail. */
void lfft_run_alone(const lfft_plan *plan, const lfft_buffers *buffers, size_t count,
                    char *scratch);

/* Scratch in the frame of the function that says this: no more than the route needs. */
#define LFFT_SCRATCH_ON_STACK(route)                                                               \
    lfft_align_to_line(__builtin_alloca((route)->scratch_bytes + LFFT_LINE_BYTES))

static inline lfft_block lfft_block_of(const lfft_buffers *b, size_t count, char *scratch) {
    return (lfft_block){
        .arrays = {(char *)b->in[0], (char *)b->in[1], b->out[0], b->out[1], scratch},
        .count = count};
}

/* The public calls, with every check and no shortcut. */
lfft_status lfft_execute_in_full(const lfft_plan *plan, size_t count, const void *in, void *out,
                                 lfft_precision precision);
lfft_status lfft_execute_split_in_full(const lfft_plan *plan, size_t count, const lfft_buffers *b,
                                       lfft_precision precision);

#endif
