#include "commands/source.h"

#include "commands/library.h"
#include "readers/feed.h"
#include "readers/open.h"
#include "support/message.h"
#include "support/signals.h"

/* Nobody tunes to a few kilohertz and samples a band ten times as wide. */
static void doubt_center(double center, double rate) {
    if (center > 0 && center < 1e4 && rate >= 1e5) {
        note("taking --center %.10g as hertz; for megahertz, write --center %.10gM", center,
             center);
    }
}

bool source_open(recording *rec, channel *signal, const options *opts) {
    reading request = opts->reading;
    request.skips_start = opts->start.samples > 0 || opts->start.seconds > 0;
    if (!recording_open(rec, &request) || !channel_open(signal, rec, &request, opts->axis)) {
        return false;
    }
    doubt_center(request.center, rec->rate);
    if (signal->samples == MAX_SAMPLES) {
        let_interrupt_end_input();
    }
    return true;
}

bool source_stream(channel *signal, uint64_t first, uint64_t end, block_taker *take,
                   void *context) {
    feed blocks;
    bool ok = feed_open(&blocks, signal, first, end);
    for (size_t count = 1; ok && count > 0;) {
        const void *samples = NULL;
        ok = feed_next(&blocks, &samples, &count);
        spare_one_core(feed_needs_core(&blocks));
        ok = ok && take(context, samples, count);
    }
    feed_close(&blocks);
    return ok;
}

bool source_finish(recording *rec, const selection *part) {
    return part->count > 0 || input_drain(&rec->data);
}

void note_interruption(void) {
    if (input_interrupted()) {
        note("interrupted: the result covers the samples read so far");
    }
}
