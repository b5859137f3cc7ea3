/* A short list of numbers that an option names, such as a filter or a pulse. */
#ifndef CLI_VECTOR_H
#define CLI_VECTOR_H

#include "readers/recording.h"

/* Whether it is one signal of 1 to `most` values. */
bool is_vector(const recording *rec, uint64_t most);

/* Gives each value `width` numbers: 2 makes a real one complex. *finite counts the values before
 * the first NaN or infinity. The caller frees *numbers, whatever the result. */
bool read_vector(recording *rec, size_t width, double **numbers, size_t *finite);

#endif
