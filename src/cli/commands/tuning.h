/* The frequencies that a job's bins stand for, and which of those bins are wanted. */
#ifndef CLI_TUNING_H
#define CLI_TUNING_H

#include "commands/framing.h"
#include "outputs/plot.h"

typedef struct tuning {
    axis bins;  /* all that a transform gives */
    axis shown; /* those within --band */
    size_t first_shown;
    row_mark *marks; /* the first row's frequency, then each retune */
    size_t mark_count;
} tuning;

/* Call tuning_close whatever the result. */
bool tuning_open(tuning *tuned, const framing *cut, const options *opts);
void tuning_close(tuning *tuned);

/* Packs the shown bins of each row together, in place. */
void tuning_crop(const tuning *tuned, float *power, size_t rows);

#endif
