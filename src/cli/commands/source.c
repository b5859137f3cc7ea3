#include "commands/source.h"

#include "readers/feed.h"
#include "readers/open.h"
#include "support/message.h"
#include "support/signals.h"

#include <omp.h>

/* A receiver is seldom tuned to a few hertz, least of all within its own band. */
static bool check_center(const options *opts, double rate) {
    double center = opts->reading.center;
    return !opts->center_is_bare || center <= 0 || center >= fmin(1e4, rate / 2) ||
           fail_usage("--center %.10g is too low to be taken for hertz: write its unit, as in "
                      "--center %.10gMHz or --center %.10gHz",
                      center, center, center);
}

bool source_open(recording *rec, channel *signal, const options *opts) {
    reading request = opts->reading;
    request.skips_start = opts->start.samples > 0 || opts->start.seconds > 0;
    request.shares_variable = opts->taps && !opts->taps_variable;
    if (!recording_open(rec, &request) || !channel_open(signal, rec, &request, opts->axis) ||
        !check_center(opts, rec->rate)) {
        return false;
    }
    if (signal->samples == MAX_SAMPLES) {
        let_interrupt_end_input();
    }
    return true;
}

/* Keeps the library's team off one CPU, or lets it have them all again. A team moves at the pace of
 * its slowest member, so one that shares a CPU with a busy thread is worse than a smaller one. */
static void spare_one_core(bool spare) {
    static int whole;
    static int reduced;
    if (whole == 0) {
        whole = omp_get_max_threads();
        /* A thread that OpenMP has bound passes its one place on to the reader. */
        int others = omp_get_proc_bind() == omp_proc_bind_false ? omp_get_num_procs() - 1 : 0;
        reduced = others > 0 && others < whole ? others : whole;
    }
    omp_set_num_threads(spare ? reduced : whole);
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
