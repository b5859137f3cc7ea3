#include "commands/wording.h"

#include "support/memory.h"

#include <inttypes.h>
#include <math.h>

enum { LISTED_RETUNES = 2 };

#define append(line, ...) append_text(line, CAPTION_BYTES, __VA_ARGS__)

static void word_source(const analysis *job, char *line) {
    const framing *cut = &job->cut;
    uint64_t samples = (length_is_known(cut) ? cut->part.end : job->reached) - cut->part.start;
    append(line, ", %" PRIu64 " samples", samples);
    if (job->time.metric) {
        append(line, " (%s)", describe_roughly(&job->time, (double)samples / job->rec.rate).text);
    }
    if (cut->part.start > 0) {
        double start = (double)(cut->part.start + lost_before(&job->rec, cut->part.start)) /
                       (job->time.metric ? job->rec.rate : 1);
        append(line, " from %s", describe_value(&job->time, start).text);
    }
    if (job->signal.count > 1) {
        append(line, ", channel %zu of %zu", job->signal.index, job->signal.count);
    }
}

static void word_method(const analysis *job, char *line) {
    const options *opts = job->opts;
    const framing *cut = &job->cut;
    append(line, "%.0f frame%s of %" PRIu64, job->frames, job->frames == 1 ? "" : "s", cut->span);
    if (opts->taps_per_bin > 1) {
        append(line, ", %" PRIu64 " taps a bin", opts->taps_per_bin);
    }
    if (cut->frames_per_row > 1) {
        append(line, ", %" PRIu64 " to a row", cut->frames_per_row);
    }
    append(line, "%s, hop %" PRIu64 ", %.40s window%s", opts->max_hold ? ", max hold" : "",
           cut->hop, opts->window.name, opts->remove_mean ? ", mean removed" : "");
    append(line, "%s", job->signal.is_double ? ", double precision" : "");
    if (job->result.form == FORM_TERMINAL) {
        lfft_plan_info info = {0};
        lfft_spectrum_plan_get_info(job->plan, &info);
        append(line, ", on %s", lfft_isa_name(info.isa));
    }
}

static void word_retunes(const analysis *job, char *line) {
    const row_mark *marks = job->tuned.marks;
    size_t retunes = job->tuned.retunes;
    append(line, "Retuned %zu time%s: %s", retunes, retunes == 1 ? "" : "s",
           describe_tuning(marks[0].frequency).text);
    for (size_t i = 1, listed = 0; listed < smaller(retunes, LISTED_RETUNES); i++) {
        if (marks[i].is_retune) {
            append(line, ", %s at %s", describe_tuning(marks[i].frequency).text,
                   describe_value(&job->time, marks[i].row_value).text);
            listed++;
        }
    }
    append(line, "%s", retunes > LISTED_RETUNES ? ", ..." : "");
}

static void word_tuning(const analysis *job, char *line) {
    const tuning *tuned = &job->tuned;
    if (tuned->retunes > 0) {
        word_retunes(job, line);
    } else if (!isnan(tuned->marks[0].frequency)) {
        append(line, "Tuned to %s", describe_tuning(tuned->marks[0].frequency).text);
    }
    if (tuned->gaps > 0) {
        append(line, "%s%zu gap%s", *line ? "; " : "", tuned->gaps, tuned->gaps == 1 ? "" : "s");
    }
    if (tuned->bins.metric) {
        append(line, "%s%s a bin", *line ? "; " : "",
               describe_roughly(&tuned->bins, tuned->bins.step).text);
    }
    if (tuned->shown.count < tuned->bins.count) {
        append(line, "%s%" PRIu64 " of %" PRIu64 " bins shown", *line ? "; " : "",
               tuned->shown.count, tuned->bins.count);
    }
}

caption word_caption(const analysis *job) {
    caption words = describe_recording(&job->rec, job->opts);
    word_source(job, words.source);
    word_method(job, words.method);
    word_tuning(job, words.tuning);
    return words;
}
