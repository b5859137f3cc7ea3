/* Random spectrum jobs between guard pages. */
#ifndef LFFT_TESTS_SPECTRUM_JOBS_H
#define LFFT_TESTS_SPECTRUM_JOBS_H

#include "support/guarded.h"
#include "support/random.h"
#include "support/test.h"

#include <lfft/spectrum.h>

/* Its spec leaves no frame length or step to a default. */
typedef struct {
    lfft_spectrum_spec spec;
    size_t frames;
    float *custom_window;
    guarded memory;
    char *in;
} job;

/* Any options, with frames at a positive hop and packed rows. It has no samples yet. */
job job_draw(rng *random);

/* The same for a spec of one's own, which may leave defaults. */
job job_from(lfft_spectrum_spec spec, size_t frames);

/* Any layouts. */
void job_scramble(job *work, rng *random);

/* Noise at full scale, with canaries between the samples. */
void job_fill(job *work, rng *random);

/* Puts a NaN or an infinity into `count` random places, if the samples are floats. */
void job_spoil(job *work, rng *random, size_t count);

void job_destroy(job *work);

/* Executes the job, checks that only its rows were written, and returns them packed, for free(). */
float *job_run(const job *work, lfft_spectrum_counts *counts);

/* Fails unless the bits are equal. Any NaN equals any other. */
void assert_same_floats(const float *a, const float *b, size_t count);

#endif
