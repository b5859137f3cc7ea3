/* Calls that come from within FFTW or an imitation of it.
 *
 * A program that takes such a library's functions with dlsym passes this one by. But that library's
 * planners call one another by their public names, which lead here, and the plan then goes straight
 * to its executor. So it has to make that plan itself. */
#ifndef LFFT_FFTW_CALLER_H
#define LFFT_FFTW_CALLER_H

#include "host.h"

/* The function `name` of the library in whose planner the return address `caller` lies, or NULL. */
lfft_host_function lfft_caller_find(const void *caller, lfft_precision precision, const char *name);

#endif
