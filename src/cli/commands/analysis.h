/* What spectrum and spectrogram share: cutting a channel into frames, sharing them out among a
 * team, and streaming this member's through the library. */
#ifndef CLI_ANALYSIS_H
#define CLI_ANALYSIS_H

#include "options.h"
#include "outputs/result.h"
#include "readers/channel.h"

typedef struct analysis {
    const options *opts;
    recording rec;
    channel signal;
    result result;
    lfft_spectrum_plan *plan;
    lfft_spectrum_stream *stream;
    bool whole;    /* all frames make one row */
    uint64_t span; /* the samples in a frame: more than its bins in a filter bank */
    uint64_t hop;
    uint64_t frames_per_row; /* 1 if `whole`: the unit of sharing */
    uint64_t end;            /* one past the last sample wanted */
    uint64_t total_rows;     /* of the team */
    uint64_t first_row;      /* of this member */
    uint64_t end_row;
    uint64_t reached;  /* one past the last sample read */
    uint64_t analysed; /* of `share`, for showing progress */
    double share;      /* about how many samples this member has; 0 if unknown */
    uint64_t spoilt;   /* frames with a NaN that were not averaged, and so not skipped */
    axis frequency;
    axis time;
    float *rows;
    size_t capacity;
} analysis;

/* Opens the input and the output. Call analysis_close whatever the result. */
bool analysis_open(analysis *job, const options *opts, bool whole);
void analysis_close(analysis *job);

/* Adds this member's rows to job->result; if `whole`, leaves its one row in job->rows. */
bool analysis_run(analysis *job);

/* Sums the team's counts, reports frames that are missing or spoilt, and words the caption. */
bool analysis_conclude(analysis *job, caption *words);

#endif
