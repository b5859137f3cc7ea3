#include "readers/feed.h"

#include "support/memory.h"

enum { BLOCK_BYTES = 1 << 20 };

static size_t block_samples(const feed *f) {
    return smaller(f->end - f->next, BLOCK_BYTES / channel_sample_bytes(f->ch));
}

bool feed_open(feed *f, channel *ch, uint64_t first, uint64_t end) {
    *f = (feed){.ch = ch, .next = first, .end = end};
    if (block_samples(f) < end - first) {
        extent run;
        if (!channel_locate(ch, first, end - first, &run)) {
            return false;
        }
        if (run.size > 0 && mapping_open(&f->map, &ch->rec->data, run)) {
            return true;
        }
        f->ring = ring_start(ch, first, end);
    }
    f->block = f->ring ? NULL : allocate(block_samples(f), channel_sample_bytes(ch));
    return true;
}

void feed_close(feed *f) {
    mapping_close(&f->map);
    ring_stop(f->ring);
    free(f->block);
}

bool feed_next(feed *f, const void **samples, size_t *count) {
    *count = 0;
    if (f->ring) {
        return ring_next(f->ring, samples, count);
    }
    if (!f->block) {
        bool ok = mapping_next(&f->map, samples, count);
        *count /= channel_sample_bytes(f->ch);
        return ok;
    }
    *samples = f->block;
    bool ok = f->next == f->end || channel_read(f->ch, f->next, block_samples(f), f->block, count);
    f->next += *count;
    return ok;
}

bool feed_needs_core(const feed *f) {
    return f->ring && ring_is_starved(f->ring);
}
