#include "commands/analysis.h"

#include "commands/library.h"
#include "readers/feed.h"
#include "readers/open.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"
#include "team/team.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { BUFFERED_BINS = 1 << 19 };

/* The wanted samples of one segment. No frame or row spans two. */
typedef struct stretch {
    uint64_t first;
    uint64_t samples;
    uint64_t frames;
    uint64_t rows;
    double frequency;
} stretch;

static size_t stretch_count(const analysis *job) {
    return larger(job->rec.segment_count, 1);
}

static stretch stretch_at(const analysis *job, size_t index) {
    const recording *rec = &job->rec;
    segment part = index < rec->segment_count ? rec->segments[index] : (segment){0, NAN};
    uint64_t end = index + 1 < rec->segment_count ? rec->segments[index + 1].first : MAX_SAMPLES;
    stretch s = {.first = larger(part.first, job->opts->start), .frequency = part.frequency};
    s.frequency = isnan(job->opts->reading.center) ? s.frequency : job->opts->reading.center;
    s.samples = larger(smaller(end, job->end), s.first) - s.first;
    s.frames = s.samples < job->span ? 0 : (s.samples - job->span) / job->hop + 1;
    s.rows = divide_up(s.frames, job->frames_per_row);
    return s;
}

static bool length_is_known(const analysis *job) {
    return job->signal.samples < MAX_SAMPLES;
}

static bool too_short(const analysis *job, uint64_t samples, const char *where) {
    const options *opts = job->opts;
    return fail("%s has %" PRIu64 " samples%s%s, fewer than the %" PRIu64 " of one frame",
                job->rec.data.name, samples, where,
                opts->start > 0 || opts->count > 0 ? " within --start and --count" : "", job->span);
}

static void warn_of_short_count(const analysis *job, uint64_t end) {
    const options *opts = job->opts;
    if (opts->start + opts->count > end && !input_interrupted()) {
        warning("%s has only %" PRIu64 " of the %" PRIu64 " samples that --count asks for",
                job->rec.data.name, end - opts->start, opts->count);
    }
}

/* Counts the rows, and finds the frequency that bin 0 stands for. */
static bool survey(analysis *job) {
    uint64_t longest = 0;
    double tuning = NAN;
    bool retuned = false;
    for (size_t i = 0; i < stretch_count(job); i++) {
        stretch s = stretch_at(job, i);
        if (s.rows > 0 && !isnan(s.frequency)) {
            tuning = job->total_rows == 0 ? s.frequency : tuning;
        }
        retuned |= s.rows > 0 && s.frequency != tuning && !(isnan(s.frequency) && isnan(tuning));
        job->total_rows += s.rows;
        longest = larger(longest, s.samples);
    }
    if (job->total_rows == 0) {
        bool broken = longest < job->end - job->opts->start;
        return too_short(job, longest, broken ? " between gaps or retunes" : "");
    }
    if (retuned) {
        warning("%s changes frequency, so bins are offsets from each capture's own; --start and "
                "--count pick one capture",
                job->rec.data.name);
    }
    job->frequency.reference = retuned || isnan(tuning) ? 0 : tuning;
    return true;
}

static bool select_frames(analysis *job) {
    const options *opts = job->opts;
    uint64_t samples = job->signal.samples;
    if (opts->start > 0 && opts->start >= samples) {
        return fail("--start %" PRIu64 " is past the end of %s, which has %" PRIu64 " samples",
                    opts->start, job->rec.data.name, samples);
    }
    job->end = opts->count > 0 ? smaller(opts->start + opts->count, samples) : samples;
    if (!survey(job)) {
        return false;
    }
    warn_of_short_count(job, job->end);
    uint64_t share = job->total_rows / team_size();
    uint64_t spare = job->total_rows % team_size();
    uint64_t rank = team_rank();
    job->first_row = rank * share + smaller(rank, spare);
    job->end_row = job->first_row + share + (rank < spare);
    if (length_is_known(job) || opts->count > 0) {
        double row_samples = (double)(job->hop * job->frames_per_row);
        job->share = (double)(job->end_row - job->first_row) * row_samples + (double)job->span;
    }
    return true;
}

static void set_axes(analysis *job) {
    double rate = job->rec.rate;
    job->frequency = frequency_axis("Frequency", job->opts->n, !job->rec.format.is_complex, rate);
    job->time = (axis){.quantity = "Time",
                       .unit = rate > 0 ? "s" : "sample",
                       .metric = rate > 0,
                       .step = (double)(job->hop * job->frames_per_row) / (rate > 0 ? rate : 1)};
}

static bool make_stream(analysis *job) {
    const options *opts = job->opts;
    const lfft_spectrum_spec spec = {
        .n = opts->n,
        .in = {.dist = (ptrdiff_t)job->hop},
        .sample_type = job->signal.type,
        .window = opts->window.kind,
        .kaiser_beta = opts->window.beta,
        .reduction = job->whole || job->frames_per_row > 1 ? LFFT_REDUCE_MEAN : LFFT_REDUCE_NONE,
        .frames_per_row = job->frames_per_row > 1 ? job->frames_per_row : 0,
        .zero_level = job->signal.type == LFFT_SAMPLE_CU8 ? job->rec.format.zero_level : 0,
        .swap_iq = opts->reading.swap_iq,
        .remove_mean = opts->remove_mean,
        .centered = job->rec.format.is_complex,
        .taps_per_bin = (uint32_t)opts->taps_per_bin,
    };
    job->capacity = job->whole ? 1 : larger(BUFFERED_BINS / job->frequency.count, 1);
    job->rows = allocate(job->capacity * job->frequency.count, sizeof *job->rows);
    return check_status(lfft_spectrum_plan_create(&job->plan, &spec)) &&
           check_status(lfft_spectrum_stream_create(&job->stream, job->plan));
}

static bool check_usage(const options *opts) {
    form unused;
    if (opts->n == 0) {
        return fail_usage("-n N is needed: the length of a frame, from 1 to %d", LFFT_MAX_LENGTH);
    }
    if (team_size() > 1 && strcmp(opts->operand, "-") == 0) {
        return fail_usage("standard input cannot be split among ranks; name a file");
    }
    return check_length(opts->n, EXIT_BAD_USAGE, "-n") &&
           check_length(opts->n * larger(opts->taps_per_bin, 1), EXIT_BAD_USAGE,
                        "-n times --taps-per-bin") &&
           parse_form(opts->output, &unused);
}

bool analysis_open(analysis *job, const options *opts, bool whole) {
    /* SciPy overlaps frames by N/2 rounded down. A filter bank is critically sampled. */
    uint64_t usual_hop = opts->taps_per_bin > 1 ? opts->n : opts->n - opts->n / 2;
    *job = (analysis){.opts = opts,
                      .whole = whole,
                      .span = opts->n * larger(opts->taps_per_bin, 1),
                      .hop = opts->hop > 0 ? opts->hop : usual_hop,
                      .frames_per_row = larger(opts->average, 1)};
    reading request = opts->reading;
    request.skips_start = opts->start > 0;
    if (!check_usage(opts) || !recording_open(&job->rec, &request) ||
        !channel_open(&job->signal, &job->rec, &opts->reading, opts->axis)) {
        return false;
    }
    if (!job->rec.data.seekable && team_size() > 1) {
        return fail("%s is a pipe, which cannot be split among ranks", job->rec.data.name);
    }
    set_axes(job);
    if (!select_frames(job) || !make_stream(job) ||
        !result_open(&job->result, opts->output, &job->rec)) {
        return false;
    }
    if (length_is_known(job)) {
        job->time.count = job->total_rows;
    } else {
        let_interrupt_end_input();
    }
    return team_agree(job->signal.samples);
}

void analysis_close(analysis *job) {
    result_close(&job->result);
    lfft_spectrum_stream_destroy(job->stream);
    lfft_spectrum_plan_destroy(job->plan);
    recording_close(&job->rec);
    free(job->rows);
}

/* Passes on rows of `frames` frames each, the first of which starts at sample *start. */
static bool deliver(analysis *job, size_t rows, uint64_t frames, uint64_t *start) {
    if (rows == 0) {
        return true;
    }
    axis times = job->time;
    double middle = (double)*start + (double)((frames - 1) * job->hop + job->span) / 2;
    times.first = times.metric ? middle / job->rec.rate : middle;
    times.count = rows;
    for (size_t row = 0; job->frames_per_row == 1 && row < rows; row++) {
        job->spoilt += !isfinite(job->rows[row * job->frequency.count]);
    }
    *start += rows * frames * job->hop;
    return result_add_rows(&job->result, &times, job->rows);
}

static bool end_stretch(analysis *job, uint64_t row_start) {
    if (!job->whole) {
        size_t rows;
        if (!check_status(lfft_spectrum_stream_flush(job->stream, job->rows, &rows)) ||
            !deliver(job, rows, (job->reached - row_start - job->span) / job->hop + 1,
                     &row_start)) {
            return false;
        }
    }
    return check_status(lfft_spectrum_stream_break(job->stream));
}

/* In as many steps as the buffer of rows needs. */
static bool push_block(analysis *job, const uint8_t *samples, size_t left, uint64_t *row_start) {
    while (left > 0) {
        size_t count = left;
        while (lfft_spectrum_stream_rows(job->stream, count) > job->capacity) {
            count /= 2;
        }
        size_t rows;
        if (!check_status(lfft_spectrum_stream_push(job->stream, count, samples, job->rows,
                                                    job->capacity, &rows)) ||
            !deliver(job, rows, job->frames_per_row, row_start)) {
            return false;
        }
        samples += count * channel_sample_bytes(&job->signal);
        left -= count;
        job->reached += count;
        job->analysed += count;
        show_progress((double)job->analysed, job->share);
    }
    return true;
}

static bool push_all(analysis *job, feed *source, uint64_t *row_start) {
    for (size_t count = 1; count > 0;) {
        const void *samples = NULL;
        if (!feed_next(source, &samples, &count)) {
            return false;
        }
        spare_one_core(feed_needs_core(source));
        if (!push_block(job, samples, count, row_start)) {
            return false;
        }
    }
    return true;
}

static bool stream_samples(analysis *job, uint64_t first, uint64_t end) {
    uint64_t row_start = first;
    feed source;
    job->reached = first;
    bool ok = feed_open(&source, &job->signal, first, end) && push_all(job, &source, &row_start);
    feed_close(&source);
    if (!ok) {
        return false;
    }
    if (job->reached < end && job->reached - first < job->span) {
        return too_short(job, job->reached - first, "");
    }
    if (job->reached < end && job->opts->count > 0) {
        warn_of_short_count(job, job->reached);
    }
    return end_stretch(job, row_start);
}

bool analysis_run(analysis *job) {
    uint64_t row = 0; /* the first of the stretch */
    for (size_t i = 0; i < stretch_count(job); i++) {
        stretch s = stretch_at(job, i);
        uint64_t from = larger(row, job->first_row);
        uint64_t to = smaller(row + s.rows, job->end_row);
        if (from < to) {
            job->analysed = (from - job->first_row) * job->hop * job->frames_per_row;
            uint64_t first_frame = (from - row) * job->frames_per_row;
            uint64_t last_frame = smaller((to - row) * job->frames_per_row, s.frames) - 1;
            if (!stream_samples(job, s.first + first_frame * job->hop,
                                s.first + last_frame * job->hop + job->span)) {
                return false;
            }
        }
        row += s.rows;
    }
    size_t rows;
    return !job->whole || check_status(lfft_spectrum_stream_flush(job->stream, job->rows, &rows));
}

static void word_caption(const analysis *job, double frames, caption *words) {
    const options *opts = job->opts;
    *words = describe_recording(&job->rec);
    size_t used = strlen(words->source);
    uint64_t samples = (length_is_known(job) ? job->end : job->reached) - opts->start;
    used += snprintf(words->source + used, sizeof words->source - used, ", %" PRIu64 " samples",
                     samples);
    if (job->signal.count > 1) {
        snprintf(words->source + used, sizeof words->source - used, ", channel %zu of %zu",
                 job->signal.index, job->signal.count);
    }
    lfft_plan_info info = {0};
    lfft_spectrum_plan_get_info(job->plan, &info);
    char averaging[48] = "";
    if (job->frames_per_row > 1) {
        snprintf(averaging, sizeof averaging, ", %" PRIu64 " to a row", job->frames_per_row);
    }
    char bank[48] = "";
    if (opts->taps_per_bin > 1) {
        snprintf(bank, sizeof bank, ", %" PRIu64 " taps a bin", opts->taps_per_bin);
    }
    bool in_terminal = job->result.form == FORM_TERMINAL;
    snprintf(words->method, sizeof words->method,
             "%.0f frames of %" PRIu64 "%s%s, hop %" PRIu64 ", %.40s window%s%s%s", frames,
             job->span, bank, averaging, job->hop, opts->window.name,
             opts->remove_mean ? ", mean removed" : "", in_terminal ? ", on " : "",
             in_terminal ? lfft_isa_name(info.isa) : "");
}

bool analysis_conclude(analysis *job, caption *words) {
    lfft_spectrum_counts counts;
    if (!check_status(lfft_spectrum_stream_get_counts(job->stream, &counts))) {
        return false;
    }
    double totals[] = {(double)counts.frames, (double)(counts.skipped + job->spoilt)};
    team_sum(totals, LENGTH_OF(totals));
    const char *name = job->rec.data.name;
    if (totals[1] == totals[0]) {
        return fail("every frame of %s holds a NaN or an infinity; is its format really %s?", name,
                    name_of_format(&job->rec.format).text);
    }
    if (totals[1] > 0) {
        bool averaged = job->whole || job->frames_per_row > 1;
        warning("%.0f of the %.0f frames of %s hold a NaN or an infinity, and %s", totals[1],
                totals[0], name, averaged ? "were left out" : "so do their rows");
    }
    if (input_interrupted()) {
        note("interrupted: the result covers the samples read so far");
    }
    word_caption(job, totals[0], words);
    return true;
}
