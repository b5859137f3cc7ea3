/* A run of a channel's samples, fetched ahead of their use in bounded memory. Samples that lie in a
 * local file as the library takes them are mapped, which leaves every core to the library. Pipes,
 * and samples that need converting, have a thread. A short run is simply read. */
#ifndef CLI_FEED_H
#define CLI_FEED_H

#include "readers/mapping.h"
#include "readers/ring.h"

typedef struct feed {
    channel *ch;
    uint64_t next;
    uint64_t end;
    /* Exactly one of these is in use. */
    mapping map;
    ring *ring;
    void *block;
} feed;

/* Call feed_close whatever the result. Until then, the channel is the feed's alone. */
bool feed_open(feed *f, channel *ch, uint64_t first, uint64_t end);
void feed_close(feed *f);

/* The next samples, of ch->type, good until the next call. *count is 0 at the end. */
bool feed_next(feed *f, const void **samples, size_t *count);

/* Whether the job would go faster if the library left a core to the feed. */
bool feed_needs_core(const feed *f);

#endif
