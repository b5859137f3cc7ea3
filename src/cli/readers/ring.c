#include "readers/ring.h"

#include "support/memory.h"
#include "support/signals.h"

#include <pthread.h>

/* The ring is a second of a fast receiver. A block is long enough to be worth a team. */
enum { RING_BYTES = 16 << 20, BLOCK_BYTES = 2 << 20, READ_BYTES = 1 << 20 };

struct ring {
    channel *ch;
    uint64_t first;
    uint64_t wanted;
    size_t sample_bytes;
    uint8_t *bytes;
    pthread_t reader;
    size_t lent; /* the bytes that the user has now */
    bool starved;

    /* Under the lock. Both counts are of bytes, and never wrap. */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t filled;
    uint64_t freed;
    bool finished;
    bool failed;
    bool cancelled;
};

static bool is_full(const ring *r) {
    return r->filled - r->freed > RING_BYTES - READ_BYTES;
}

static bool read_more(ring *r, size_t *got) {
    uint64_t done = r->filled / r->sample_bytes;
    size_t at = r->filled % RING_BYTES;
    uint64_t count =
        smaller(smaller(READ_BYTES, RING_BYTES - at) / r->sample_bytes, r->wanted - done);
    *got = 0;
    return count == 0 || channel_read(r->ch, r->first + done, count, r->bytes + at, got);
}

static void *fill(void *context) {
    ring *r = context;
    for (bool more = true; more;) {
        size_t got;
        bool ok = read_more(r, &got);
        pthread_mutex_lock(&r->lock);
        r->filled += ok ? got * r->sample_bytes : 0;
        r->failed = !ok;
        r->finished = !ok || got == 0;
        pthread_cond_signal(&r->changed);
        while (is_full(r) && !r->finished && !r->cancelled) {
            pthread_cond_wait(&r->changed, &r->lock);
        }
        more = !r->finished && !r->cancelled;
        pthread_mutex_unlock(&r->lock);
    }
    return NULL;
}

static void destroy(ring *r) {
    pthread_cond_destroy(&r->changed);
    pthread_mutex_destroy(&r->lock);
    free(r->bytes);
    free(r);
}

ring *ring_start(channel *ch, uint64_t first, uint64_t end) {
    ring *r = allocate(1, sizeof *r);
    *r = (ring){.ch = ch,
                .first = first,
                .wanted = end - first,
                .sample_bytes = channel_sample_bytes(ch),
                .bytes = allocate(RING_BYTES, 1)};
    pthread_mutex_init(&r->lock, NULL);
    pthread_cond_init(&r->changed, NULL);
    if (pthread_create(&r->reader, NULL, fill, r) != 0) {
        destroy(r);
        return NULL;
    }
    return r;
}

void ring_stop(ring *r) {
    if (!r) {
        return;
    }
    pthread_mutex_lock(&r->lock);
    r->cancelled = true;
    if (!r->finished) {
        interrupt_input(); /* the reader may be waiting for a quiet pipe */
    }
    pthread_cond_signal(&r->changed);
    pthread_mutex_unlock(&r->lock);
    pthread_join(r->reader, NULL);
    destroy(r);
}

bool ring_next(ring *r, const void **samples, size_t *count) {
    pthread_mutex_lock(&r->lock);
    /* From running dry until the ring is half full, so that the answer seldom changes. */
    uint64_t waiting = r->filled - r->freed - r->lent;
    r->starved = !r->finished && (waiting == 0 || (r->starved && waiting < RING_BYTES / 2));
    r->freed += r->lent;
    pthread_cond_signal(&r->changed);
    while (r->filled == r->freed && !r->finished) {
        pthread_cond_wait(&r->changed, &r->lock);
    }
    size_t at = r->freed % RING_BYTES;
    r->lent = smaller(smaller(BLOCK_BYTES, RING_BYTES - at), r->filled - r->freed);
    bool ok = r->lent > 0 || !r->failed;
    pthread_mutex_unlock(&r->lock);
    *samples = r->bytes + at;
    *count = r->lent / r->sample_bytes;
    return ok;
}

bool ring_is_starved(const ring *r) {
    return r->starved;
}
