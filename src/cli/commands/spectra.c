#include "commands/analysis.h"
#include "commands/commands.h"
#include "commands/library.h"
#include "support/memory.h"
#include "support/message.h"
#include "team/team.h"

#include <math.h>

/* Replaces this member's mean by the team's, in which each counts by its good frames. */
static bool combine_means(analysis *job) {
    lfft_spectrum_counts counts;
    if (!check_status(lfft_spectrum_stream_get_counts(job->stream, &counts))) {
        return false;
    }
    size_t bins = job->frequency.count;
    double *sums = allocate(bins + 1, sizeof *sums);
    double *frames = &sums[bins];
    *frames = (double)(counts.frames - counts.skipped);
    for (size_t i = 0; *frames > 0 && i < bins; i++) {
        sums[i] = *frames * job->rows[i];
    }
    team_sum(sums, bins + 1);
    bool finite = true;
    for (size_t i = 0; i < bins; i++) {
        job->rows[i] = (float)(sums[i] / *frames);
        finite = finite && isfinite(job->rows[i]);
    }
    free(sums);
    return finite || fail("the power of %s overflows single precision; is its format really %s?",
                          job->rec.data.name, name_of_format(&job->rec.format).text);
}

bool run_spectrum(const options *opts) {
    analysis job;
    caption words;
    bool ok = analysis_open(&job, opts, true) && analysis_run(&job) &&
              analysis_conclude(&job, &words) && combine_means(&job) &&
              result_write_curve(&job.result, &words, &job.frequency, job.rows);
    analysis_close(&job);
    return ok;
}

bool run_spectrogram(const options *opts) {
    analysis job;
    caption words;
    bool ok = analysis_open(&job, opts, false) &&
              result_begin_map(&job.result, &job.time, &job.frequency, job.first_row) &&
              analysis_run(&job) && analysis_conclude(&job, &words) &&
              result_end_map(&job.result, &words, true);
    analysis_close(&job);
    return ok;
}
