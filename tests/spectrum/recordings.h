/* Random channels between guard pages, and the calls of <lfft/cross.h> on them. */
#ifndef LFFT_TESTS_SPECTRUM_RECORDINGS_H
#define LFFT_TESTS_SPECTRUM_RECORDINGS_H

#include "spectrum/definitions.h"

#include <lfft/cross.h>

enum { MOST_CHANNELS = 12 };

/* Its spec leaves no frame length, hop or stride to a default. */
typedef struct {
    lfft_cross_spec spec;
    job shape; /* any channel as a job of its own, but for the samples */
    size_t samples;
    guarded memory;
    char *in[MOST_CHANNELS];
} recording;

/* Noise at full scale, in channels that follow one another. It takes over the job. */
recording recording_of(job shape, size_t channels, lfft_cross_output output, rng *random);

/* Any options. */
recording recording_draw(rng *random);

/* Moves the samples: to channels that are interleaved, with canaries between if the stride leaves
 * room, or that follow one another if it is 1 or -1. */
void recording_arrange(recording *r, ptrdiff_t stride);

job channel_of(const recording *r, size_t channel);
void recording_destroy(recording *r);

size_t recording_rows(const recording *r);
size_t recording_row_reals(const recording *r);

/* Executes it, checks that only its rows were written, and returns them widened, for free(). */
double *recording_run(const recording *r, lfft_spectrum_counts *counts);

#endif
