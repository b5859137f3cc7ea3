/* Streams one channel of a recording through the library's channelizer. */
#include "commands/commands.h"
#include "commands/library.h"
#include "commands/selection.h"
#include "commands/source.h"
#include "outputs/channels.h"
#include "readers/open.h"
#include "readers/reader.h"
#include "readers/vector.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { BUFFERED_VALUES = 1 << 19, MAX_TAPS = LFFT_MAX_LENGTH };

typedef struct channelize {
    const options *opts;
    recording rec;
    channel signal;
    recording taps_file;
    double *taps;
    size_t *keep;
    lfft_channelizer_spec spec;
    lfft_channelizer *channelizer;
    channel_files files;
    selection part;
    void *values;
    size_t capacity; /* in steps */
    uint64_t samples;
    uint64_t spoilt; /* steps */
} channelize;

static bool parse_keep(channelize *job, const char *text) {
    long long channels = (long long)job->spec.channels;
    job->spec.keep = job->keep = allocate(strlen(text), sizeof *job->keep);
    bool *taken = allocate(channels, sizeof *taken);
    bool ok = true;
    for (char *end = NULL; ok && (!end || *end); text = end + 1) {
        long long number = strtoll(text, &end, 10);
        ok = end != text && (!*end || *end == ',') && number >= -channels && number < channels;
        size_t index = ok ? (size_t)((number + channels) % channels) : 0;
        ok = ok && !taken[index];
        taken[index] = true;
        job->keep[job->spec.keep_count++] = index;
    }
    free(taken);
    return ok || fail_usage("--keep needs different channels from 0 to %lld, or from -1 down, "
                            "such as 0,2,-1; not '%s'",
                            channels - 1, job->opts->keep);
}

static bool check_usage(channelize *job) {
    const options *opts = job->opts;
    if (opts->n == 0 || !opts->output) {
        return fail_usage("channelize needs -n M, the number of channels, and -o OUT");
    }
    if (!check_length(opts->n, EXIT_BAD_USAGE, "-n") ||
        !check_length(opts->n * larger(opts->taps_per_bin, 1), EXIT_BAD_USAGE,
                      "-n times --taps-per-channel")) {
        return false;
    }
    if (opts->hop > opts->n) {
        return fail_usage("--hop may be at most the number of channels, %" PRIu64, opts->n);
    }
    if (opts->taps && opts->taps_per_bin > 0) {
        return fail_usage("--taps-per-channel is for the default filter: drop it or --taps");
    }
    if (opts->taps_variable && !opts->taps) {
        return fail_usage("--taps-variable needs --taps");
    }
    job->spec = (lfft_channelizer_spec){.channels = opts->n,
                                        .hop = opts->hop > 0 ? opts->hop : opts->n,
                                        .tap_count = opts->n * opts->taps_per_bin,
                                        .swap_iq = opts->reading.swap_iq};
    return channel_files_choose(opts->output, &job->spec.by_channel) &&
           (!opts->keep || parse_keep(job, opts->keep));
}

static bool read_taps(channelize *job) {
    recording *rec = &job->taps_file;
    const options *opts = job->opts;
    bool is_taken = opts->taps_variable || (job->rec.options_taken & TAKES_VARIABLE);
    const reading request = {.path = opts->taps,
                             .variable = is_taken ? opts->taps_variable : opts->reading.variable,
                             .variable_option = is_taken ? "--taps-variable" : NULL,
                             .allows_list = true,
                             .center = NAN,
                             .zero_level = NAN,
                             .random_access = true,
                             .needs_array = true};
    if (!recording_open(rec, &request)) {
        return false;
    }
    if (rec->format.is_complex || !is_vector(rec, MAX_TAPS)) {
        return fail("--taps needs a real vector of 1 to %d numbers, which %s is not", MAX_TAPS,
                    rec->data.name);
    }
    size_t finite;
    if (!read_vector(rec, 1, &job->taps, &finite)) {
        return false;
    }
    job->spec.taps = job->taps;
    job->spec.tap_count = rec->values;
    return finite == rec->values ||
           fail("--taps %s holds a NaN or an infinity, at tap %zu", rec->data.name, finite);
}

static bool prepare(channelize *job) {
    lfft_channelizer_spec *spec = &job->spec;
    spec->sample_type = job->signal.type;
    spec->zero_level = job->signal.type == LFFT_SAMPLE_CU8 ? job->rec.format.zero_level : 0;
    spec->precision = job->signal.is_double ? LFFT_F64 : LFFT_F32;
    /* Raw samples do not say what they are, so theirs is a type that the input cannot change. */
    bool writes_doubles = strcmp(job->opts->output, "-") == 0
                              ? job->opts->reading.precision == PRECISION_DOUBLE
                              : job->signal.is_double;
    if (!check_status(lfft_channelizer_create(&job->channelizer, spec)) ||
        !channel_files_open(&job->files, job->opts->output, spec, &job->rec, &job->taps_file.data,
                            writes_doubles)) {
        return false;
    }
    job->capacity = larger(BUFFERED_VALUES / job->files.channels, 1);
    job->values =
        allocate(job->capacity * job->files.channels, 2 * real_bytes(job->signal.is_double));
    return true;
}

/* A NaN reaches every channel, so the first tells. */
static void count_spoilt(channelize *job, size_t steps) {
    size_t stride = 2 * (job->spec.by_channel ? 1 : job->files.channels);
    reals values = {job->values, job->signal.is_double};
    for (size_t i = 0; i < steps; i++) {
        job->spoilt +=
            !isfinite(real_at(values, i * stride)) || !isfinite(real_at(values, i * stride + 1));
    }
}

static bool push(channelize *job, size_t count, const void *samples) {
    size_t steps;
    bool is_double = job->signal.is_double;
    if (!check_status(is_double ? lfft_channelizer_push_f64(job->channelizer, count, samples,
                                                            job->values, job->capacity, &steps)
                                : lfft_channelizer_push(job->channelizer, count, samples,
                                                        job->values, job->capacity, &steps))) {
        return false;
    }
    if (job->rec.format.kind == KIND_FLOAT || job->taps) {
        count_spoilt(job, steps);
    }
    if (is_double && !job->files.is_double) {
        store_reals(job->values, false, job->values, 2 * steps * job->files.channels);
    }
    return channel_files_add(&job->files, job->values, steps, job->capacity);
}

static bool push_block(void *context, const uint8_t *samples, size_t left) {
    channelize *job = context;
    double total = job->part.end < MAX_SAMPLES ? (double)(job->part.end - job->part.start) : 0;
    while (left > 0) {
        size_t count = smaller(left, job->capacity * job->spec.hop);
        if (!push(job, count, samples)) {
            return false;
        }
        samples += count * channel_sample_bytes(&job->signal);
        left -= count;
        job->samples += count;
        show_progress((double)job->samples, total);
    }
    return true;
}

/* The filter starts afresh in each segment, so that nothing leaks across a gap or a retune. */
static bool stream_segment(channelize *job, size_t index) {
    const recording *rec = &job->rec;
    excerpt e = excerpt_at(&job->part, rec, index);
    if (e.samples < job->spec.hop) {
        job->samples += e.samples;
        return true;
    }
    double tuning = isnan(job->opts->reading.center) ? e.frequency : job->opts->reading.center;
    channel_files_start_capture(&job->files, tuning,
                                (rec->first_index + e.first + e.lost) / job->spec.hop);
    return check_status(lfft_channelizer_reset(job->channelizer)) &&
           source_stream(&job->signal, e.first, e.first + e.samples, push_block, job);
}

static bool conclude(const channelize *job) {
    const char *name = job->rec.data.name;
    uint64_t steps = job->files.steps;
    clear_progress();
    if (steps == 0) {
        return fail("%s has no run of the %zu samples that one step needs%s", name, job->spec.hop,
                    is_narrowed(&job->part) ? ", within --start and --count" : "");
    }
    if (job->spoilt == steps) {
        return fail("a NaN or an infinity spoils every step of %s; is its format really %s?", name,
                    name_of_format(&job->rec.format).text);
    }
    if (job->spoilt > 0) {
        warning("a NaN or an infinity in %s spoils %" PRIu64 " of the %" PRIu64 " steps", name,
                job->spoilt, steps);
    }
    note_interruption();
    warn_of_short_count(&job->part, name, job->part.start + job->samples);
    return true;
}

bool run_channelize(const options *opts) {
    channelize job = {.opts = opts};
    bool ok = check_usage(&job) && source_open(&job.rec, &job.signal, opts) &&
              (!opts->taps || read_taps(&job)) && select_samples(&job.part, opts, &job.signal) &&
              prepare(&job);
    for (size_t i = 0; ok && i < excerpt_count(&job.rec); i++) {
        ok = stream_segment(&job, i);
    }
    ok = ok && source_finish(&job.rec, &job.part) && conclude(&job) &&
         channel_files_finish(&job.files);
    channel_files_close(&job.files);
    lfft_channelizer_destroy(job.channelizer);
    recording_close(&job.rec);
    recording_close(&job.taps_file);
    free(job.taps);
    free(job.keep);
    free(job.values);
    return ok;
}
