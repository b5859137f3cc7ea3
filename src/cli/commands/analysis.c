#include "commands/analysis.h"

#include "commands/library.h"
#include "commands/source.h"
#include "support/memory.h"
#include "support/message.h"
#include "team/team.h"

#include <math.h>
#include <string.h>

enum { BUFFERED_BINS = 1 << 19 };

/* Below a peak of this, floats have no room for a noise floor. */
static const double LEAST_FLOAT_PEAK = 1e-30;

static void take_share(analysis *job) {
    const framing *cut = &job->cut;
    uint64_t share = cut->rows / team_size();
    uint64_t spare = cut->rows % team_size();
    uint64_t rank = team_rank();
    job->first_row = rank * share + smaller(rank, spare);
    job->end_row = job->first_row + share + (rank < spare);
    if (length_is_known(cut) || cut->part.count > 0) {
        double row_samples = (double)(cut->hop * cut->frames_per_row);
        job->share = (double)(job->end_row - job->first_row) * row_samples + (double)cut->span;
    }
}

static axis time_axis(const framing *cut, double rate) {
    return (axis){.quantity = "Time",
                  .unit = rate > 0 ? "s" : "sample",
                  .metric = rate > 0,
                  .step = (double)(cut->hop * cut->frames_per_row) / (rate > 0 ? rate : 1),
                  .count = length_is_known(cut) ? cut->rows : 0};
}

static bool combines_frames(const analysis *job) {
    return job->whole || job->cut.frames_per_row > 1;
}

static bool make_stream(analysis *job) {
    const options *opts = job->opts;
    const framing *cut = &job->cut;
    lfft_reduction reduction = opts->max_hold ? LFFT_REDUCE_MAX : LFFT_REDUCE_MEAN;
    const lfft_spectrum_spec spec = {
        .n = cut->n,
        .in = {.dist = (ptrdiff_t)cut->hop},
        .sample_type = job->signal.type,
        .window = opts->window.kind,
        .kaiser_beta = opts->window.beta,
        .scaling = opts->density ? LFFT_SCALING_DENSITY : LFFT_SCALING_SPECTRUM,
        .sample_rate = opts->density ? job->rec.rate : 0,
        .reduction = combines_frames(job) ? reduction : LFFT_REDUCE_NONE,
        .frames_per_row = cut->frames_per_row > 1 ? cut->frames_per_row : 0,
        .zero_level = job->signal.type == LFFT_SAMPLE_CU8 ? job->rec.format.zero_level : 0,
        .swap_iq = opts->reading.swap_iq,
        .remove_mean = opts->remove_mean,
        .centered = job->rec.format.is_complex,
        .precision = job->signal.is_double ? LFFT_F64 : LFFT_F32,
        .taps_per_bin = (uint32_t)opts->taps_per_bin,
    };
    job->capacity = job->whole ? 1 : larger(BUFFERED_BINS / job->tuned.bins.count, 1);
    job->rows = allocate(job->capacity * job->tuned.bins.count, real_bytes(job->signal.is_double));
    return check_status(lfft_spectrum_plan_create(&job->plan, &spec)) &&
           check_status(lfft_spectrum_stream_create(&job->stream, job->plan));
}

static bool check_usage(const options *opts) {
    form unused;
    if (team_size() > 1 && strcmp(opts->operand, "-") == 0) {
        return fail_usage("standard input cannot be split among ranks; name a file");
    }
    return check_length(larger(opts->n, 1) * larger(opts->taps_per_bin, 1), EXIT_BAD_USAGE,
                        "-n times --taps-per-bin") &&
           parse_form(opts->output, &unused);
}

static bool open_input(analysis *job) {
    if (!source_open(&job->rec, &job->signal, job->opts)) {
        return false;
    }
    if (!job->rec.data.seekable && team_size() > 1) {
        return fail("%s is %s, which cannot be split among ranks", job->rec.data.name,
                    job->rec.data.is_live ? "a pipe" : "a packed stream");
    }
    return true;
}

static bool open_output(analysis *job) {
    const options *opts = job->opts;
    result *res = &job->result;
    if (!result_open(res, opts, &job->rec)) {
        return false;
    }
    res->is_double = job->signal.is_double;
    res->view.marks = job->tuned.marks;
    res->view.mark_count = job->tuned.mark_count;
    if (res->form == FORM_CSV && !opts->real_frequencies) {
        job->tuned.shown.reference = 0;
    }
    return true;
}

bool analysis_open(analysis *job, const options *opts, bool whole) {
    *job = (analysis){.opts = opts, .whole = whole};
    if (!check_usage(opts) || !open_input(job) ||
        !framing_open(&job->cut, &job->signal, opts, whole) || !(whole || check_times(&job->rec)) ||
        !tuning_open(&job->tuned, &job->cut, opts, whole) || !make_stream(job) ||
        !open_output(job)) {
        return false;
    }
    job->time = time_axis(&job->cut, job->rec.rate);
    job->has_power = job->signal.is_double || job->rec.format.kind != KIND_FLOAT;
    take_share(job);
    return team_agree(job->signal.samples);
}

void analysis_close(analysis *job) {
    result_close(&job->result);
    lfft_spectrum_stream_destroy(job->stream);
    lfft_spectrum_plan_destroy(job->plan);
    tuning_close(&job->tuned);
    framing_close(&job->cut);
    recording_close(&job->rec);
    free(job->rows);
}

static bool push(analysis *job, size_t count, const void *samples, size_t *rows) {
    return check_status(job->signal.is_double
                            ? lfft_spectrum_stream_push_f64(job->stream, count, samples, job->rows,
                                                            job->capacity, rows)
                            : lfft_spectrum_stream_push(job->stream, count, samples, job->rows,
                                                        job->capacity, rows));
}

static bool flush(analysis *job, size_t *rows) {
    return check_status(job->signal.is_double
                            ? lfft_spectrum_stream_flush_f64(job->stream, job->rows, rows)
                            : lfft_spectrum_stream_flush(job->stream, job->rows, rows));
}

/* These two tell silence from floats whose squares underflow. Each stops at its first find. */
static void look_for_signal(analysis *job, const void *samples, size_t count) {
    size_t numbers = count * numbers_per_value(&job->rec.format);
    for (size_t i = 0; !job->has_power && !job->has_signal && i < numbers; i++) {
        float size = fabsf(((const float *)samples)[i]);
        job->has_signal = size > 0;
        job->has_power = size * size > LEAST_FLOAT_PEAK;
    }
}

static void look_for_power(analysis *job, size_t rows) {
    for (size_t i = 0; !job->has_power && i < rows * job->tuned.bins.count; i++) {
        job->has_power = real_at(analysis_rows(job), i) > LEAST_FLOAT_PEAK;
    }
}

/* Passes on rows of `frames` frames each. */
static bool deliver(analysis *job, size_t rows, uint64_t frames) {
    if (rows == 0) {
        return true;
    }
    axis times = job->time;
    double middle = (double)(job->row_start + job->tuned.lost_at_start) +
                    (double)((frames - 1) * job->cut.hop + job->cut.span) / 2;
    times.first = times.metric ? middle / job->rec.rate : middle;
    times.reference = (double)job->lost / (times.metric ? job->rec.rate : 1);
    times.count = rows;
    look_for_power(job, rows);
    for (size_t row = 0; job->cut.frames_per_row == 1 && row < rows; row++) {
        job->spoilt += !isfinite(real_at(analysis_rows(job), row * job->tuned.bins.count));
    }
    job->row_start += rows * frames * job->cut.hop;
    tuning_crop(&job->tuned, job->rows, rows, real_bytes(job->signal.is_double));
    return result_add_rows(&job->result, &times, job->rows);
}

static bool end_stretch(analysis *job) {
    if (!job->whole) {
        uint64_t frames = (job->reached - job->row_start - job->cut.span) / job->cut.hop + 1;
        size_t rows;
        if (!flush(job, &rows) || !deliver(job, rows, frames)) {
            return false;
        }
    }
    return check_status(lfft_spectrum_stream_break(job->stream));
}

/* In as many steps as the buffer of rows needs. */
static bool push_block(void *context, const uint8_t *samples, size_t left) {
    analysis *job = context;
    look_for_signal(job, samples, left);
    while (left > 0) {
        size_t count = left;
        while (lfft_spectrum_stream_rows(job->stream, count) > job->capacity) {
            count /= 2;
        }
        size_t rows;
        if (!push(job, count, samples, &rows) || !deliver(job, rows, job->cut.frames_per_row)) {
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

static bool push_preview(analysis *job, uint64_t end) {
    const framing *cut = &job->cut;
    if (job->reached >= cut->preview_end) {
        return true;
    }
    size_t offset = (job->reached - cut->part.start) * channel_sample_bytes(&job->signal);
    return push_block(job, cut->preview + offset, smaller(end, cut->preview_end) - job->reached);
}

static bool stream_samples(analysis *job, uint64_t first, uint64_t end) {
    job->row_start = job->reached = first;
    return push_preview(job, end) &&
           source_stream(&job->signal, job->reached, end, push_block, job) &&
           (job->reached == end || framing_end_early(&job->cut, first, job->reached)) &&
           end_stretch(job);
}

bool analysis_run(analysis *job) {
    uint64_t row = 0; /* the first of the stretch */
    for (size_t i = 0; i < excerpt_count(&job->rec); i++) {
        stretch s = stretch_at(&job->cut, i);
        uint64_t from = larger(row, job->first_row);
        uint64_t to = smaller(row + s.rows, job->end_row);
        if (from < to) {
            job->lost = s.lost - job->tuned.lost_at_start;
            job->analysed = (from - job->first_row) * job->cut.hop * job->cut.frames_per_row;
            uint64_t first_frame = (from - row) * job->cut.frames_per_row;
            uint64_t last_frame = smaller((to - row) * job->cut.frames_per_row, s.frames) - 1;
            if (!stream_samples(job, s.first + first_frame * job->cut.hop,
                                s.first + last_frame * job->cut.hop + job->cut.span)) {
                return false;
            }
        }
        row += s.rows;
    }
    size_t rows = 0;
    bool ok = source_finish(&job->rec, &job->cut.part) && (!job->whole || flush(job, &rows));
    look_for_power(job, rows);
    return ok;
}

bool analysis_conclude(analysis *job) {
    lfft_spectrum_counts counts;
    if (!check_status(lfft_spectrum_stream_get_counts(job->stream, &counts))) {
        return false;
    }
    double totals[] = {(double)counts.frames, (double)(counts.skipped + job->spoilt),
                       job->has_signal, job->has_power};
    team_sum(totals, LENGTH_OF(totals));
    const char *name = job->rec.data.name;
    if (totals[1] == totals[0]) {
        return fail(
            "every frame of %s holds a NaN or an infinity; is its format really %s?%s", name,
            name_of_format(&job->rec.format).text,
            job->signal.is_double ? "" : " If its power only overflows, give --precision double");
    }
    if (totals[2] > 0 && totals[3] == 0 && job->opts->reading.precision != PRECISION_SINGLE) {
        return fail("the power of %s is too small for single precision: give --precision double, "
                    "if its format is really %s",
                    name, name_of_format(&job->rec.format).text);
    }
    if (totals[1] > 0) {
        warning("%.0f of the %.0f frames of %s hold a NaN or an infinity, and %s", totals[1],
                totals[0], name, combines_frames(job) ? "were left out" : "so do their rows");
    }
    note_interruption();
    job->frames = totals[0];
    return true;
}
