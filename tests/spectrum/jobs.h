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
    void *custom_window;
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

/* Executes the job, checks that only its rows were written, and returns them packed and widened,
 * for free(). */
double *job_run(const job *work, lfft_spectrum_counts *counts);

/* The call for the spec's precision. */
lfft_status execute_as(const lfft_spectrum_spec *spec, const lfft_spectrum_plan *plan,
                       size_t frames, const void *in, void *out, lfft_spectrum_counts *counts);

/* Reals of the spec's precision as doubles, for free(). */
double *widened(const lfft_spectrum_spec *spec, const void *reals, size_t count);

/* Fails unless the bits are equal. Any NaN equals any other. */
void assert_same_values(const double *a, const double *b, size_t count);

#endif
