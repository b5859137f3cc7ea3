#ifndef CLI_NPY_H
#define CLI_NPY_H

#include "readers/recording.h"

/* Integers keep their face values, as in NumPy. */
bool npy_read(recording *rec, const reading *request);

#endif
