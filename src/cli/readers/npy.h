#ifndef CLI_NPY_H
#define CLI_NPY_H

#include "readers/recording.h"

bool npy_has_signature(const uint8_t *start);

/* Integers keep their face values, as in NumPy. */
bool npy_read(recording *rec, const reading *request);

#endif
