/* A thread that reads and converts a channel's samples into a ring, ahead of their use. Until
 * ring_stop, the channel is that thread's alone. */
#ifndef CLI_RING_H
#define CLI_RING_H

#include "readers/channel.h"

typedef struct ring ring;

/* NULL, with no error, if the system refuses a thread. */
ring *ring_start(channel *ch, uint64_t first, uint64_t end);

/* Accepts NULL. Stopping early ends the input for good. */
void ring_stop(ring *r);

/* Waits for samples, which are good until the next call. *count is 0 at the end. An error comes
 * after all the samples before it. */
bool ring_next(ring *r, const void **samples, size_t *count);

/* Whether the reader is what holds the job back. */
bool ring_is_starved(const ring *r);

#endif
