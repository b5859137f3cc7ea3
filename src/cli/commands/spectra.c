#include "commands/analysis.h"
#include "commands/commands.h"
#include "commands/library.h"
#include "commands/wording.h"
#include "support/memory.h"
#include "support/message.h"
#include "team/team.h"

#include <math.h>
#include <string.h>

/* Replaces this member's mean, of `frames` good frames, by the team's. */
static void combine_means(float *power, size_t bins, double frames) {
    double *sums = allocate(bins + 1, sizeof *sums);
    sums[bins] = frames;
    for (size_t i = 0; i < bins; i++) {
        sums[i] = frames * power[i];
    }
    team_sum(sums, bins + 1);
    for (size_t i = 0; i < bins; i++) {
        power[i] = (float)(sums[i] / sums[bins]);
    }
    free(sums);
}

/* Leaves the leader with the team's curve, over the bins that are shown. */
static bool combine_curves(analysis *job) {
    lfft_spectrum_counts counts;
    if (!check_status(lfft_spectrum_stream_get_counts(job->stream, &counts))) {
        return false;
    }
    size_t bins = job->tuned.shown.count;
    tuning_crop(&job->tuned, job->rows, 1);
    if (counts.frames == counts.skipped) {
        memset(job->rows, 0, bins * sizeof *job->rows); /* in place of NaN */
    }
    if (job->opts->max_hold) {
        team_maximum(job->rows, bins);
    } else {
        combine_means(job->rows, bins, (double)(counts.frames - counts.skipped));
    }
    for (size_t i = 0; i < bins; i++) {
        if (!isfinite(job->rows[i])) {
            return fail("the power of %s overflows single precision; is its format really %s?",
                        job->rec.data.name, name_of_format(&job->rec.format).text);
        }
    }
    return true;
}

static bool write_curve(analysis *job) {
    caption words = word_caption(job);
    return result_write_curve(&job->result, &words, &job->tuned.shown, job->rows);
}

static bool end_map(analysis *job) {
    caption words = word_caption(job);
    return result_end_map(&job->result, &words, true);
}

bool run_spectrum(const options *opts) {
    analysis job;
    bool ok = analysis_open(&job, opts, true) && analysis_run(&job) && analysis_conclude(&job) &&
              combine_curves(&job) && write_curve(&job);
    analysis_close(&job);
    return ok;
}

bool run_spectrogram(const options *opts) {
    analysis job;
    bool ok = analysis_open(&job, opts, false) &&
              result_begin_map(&job.result, &job.time, &job.tuned.shown, job.first_row) &&
              analysis_run(&job) && analysis_conclude(&job) && end_map(&job);
    analysis_close(&job);
    return ok;
}
