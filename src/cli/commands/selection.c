#include "commands/selection.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"

#include <inttypes.h>
#include <math.h>

static uint64_t nearest_sample(duration given, double rate) {
    return given.samples + (uint64_t)fmin(round(given.seconds * rate), (double)MAX_SAMPLES);
}

bool select_part(selection *part, const options *opts, uint64_t total, const char *name,
                 double rate, const char *rate_option) {
    if (rate == 0 && (opts->start.seconds > 0 || opts->count.seconds > 0)) {
        return fail("%s is a time, but %s states no rate: give %s",
                    opts->start.seconds > 0 ? "--start" : "--count", name, rate_option);
    }
    part->start = nearest_sample(opts->start, rate);
    part->count = nearest_sample(opts->count, rate);
    part->end = part->count > 0 ? smaller(part->start + part->count, total) : total;
    if (opts->count.seconds > 0 && part->count == 0) {
        return fail("--count %g s rounds to nothing: %s moves in steps of %g s",
                    opts->count.seconds, name, 1 / rate);
    }
    bool endless =
        part->start == MAX_SAMPLES || (opts->count.seconds > 0 && part->count == MAX_SAMPLES);
    return !endless || fail("--start or --count is longer than any recording at this rate");
}

static bool holds_retune(const selection *part, const recording *rec) {
    excerpt last = {0};
    for (size_t i = 0; i < excerpt_count(rec); i++) {
        excerpt next = excerpt_at(part, rec, i);
        if (last.samples > 0 && next.samples > 0 &&
            !same_frequency(last.frequency, next.frequency)) {
            return true;
        }
        last = next.samples > 0 ? next : last;
    }
    return false;
}

bool select_samples(selection *part, const options *opts, const channel *signal) {
    const recording *rec = signal->rec;
    if (!select_part(part, opts, signal->samples, rec->data.name, rec->rate, "--rate")) {
        return false;
    }
    if (!isnan(opts->reading.center) && holds_retune(part, rec)) {
        warning("%s changes frequency, but --center now stands for every capture", rec->data.name);
    }
    if (part->start == 0 || part->start < signal->samples) {
        return true;
    }
    if (opts->start.seconds > 0) {
        return fail("--start %.10g s is past the end of %s, which lasts %.10g s",
                    opts->start.seconds, rec->data.name, (double)signal->samples / rec->rate);
    }
    return fail("--start %" PRIu64 " is past the end of %s, which has %" PRIu64 " samples",
                part->start, rec->data.name, signal->samples);
}

size_t excerpt_count(const recording *rec) {
    return larger(rec->segment_count, 1);
}

excerpt excerpt_at(const selection *part, const recording *rec, size_t index) {
    segment whole = index < rec->segment_count ? rec->segments[index] : (segment){0, NAN};
    uint64_t end = index + 1 < rec->segment_count ? rec->segments[index + 1].first : MAX_SAMPLES;
    uint64_t first = larger(whole.first, part->start);
    return (excerpt){first, larger(smaller(end, part->end), first) - first, whole.frequency};
}

void warn_of_short_count(const selection *part, const char *name, uint64_t end) {
    if (part->start + part->count > end && !input_interrupted()) {
        warning("%s has only %" PRIu64 " of the %" PRIu64 " samples that --count asks for", name,
                end - part->start, part->count);
    }
}
