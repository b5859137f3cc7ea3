/* What a job means, by the public header's definitions, in long double. */
#ifndef LFFT_TESTS_SPECTRUM_DEFINITIONS_H
#define LFFT_TESTS_SPECTRUM_DEFINITIONS_H

#include "spectrum/jobs.h"

size_t part_count(const lfft_spectrum_spec *spec);
size_t sample_bytes(const lfft_spectrum_spec *spec);
size_t bin_count(const lfft_spectrum_spec *spec);
size_t real_bytes(const lfft_spectrum_spec *spec);
size_t reals_per_row(const lfft_spectrum_spec *spec);
size_t row_count(const job *work);
ptrdiff_t index_of(const lfft_layout *layout, size_t signal, size_t i);
char *sample_at(const job *work, size_t frame, size_t i);

/* Each frame's n scaled bins, DC first, for free(). A frame's norm, against which errors are
 * measured, is not finite if the frame is bad. */
long double *exact_bins(const job *work, long double *norms);

/* Fails unless the job gives the right rows and counts on every back end. */
void assert_job_is_right(job *work);

#endif
