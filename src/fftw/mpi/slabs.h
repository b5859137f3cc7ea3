/* A transform of an array whose slabs lie on different ranks: lfft's local transforms, around
 * FFTW-MPI's transpositions. */
#ifndef LFFT_FFTW_MPI_SLABS_H
#define LFFT_FFTW_MPI_SLABS_H

#include "request.h"
#include "served.h"

/* Returns NULL, or why lfft leaves the request to FFTW. The plan tells of itself by `outline`,
 * and its transpositions are planned with the flags of `rigour`. */
const char *API(lfft_plan_slabs)(lfft_served **plan, const request *r, const lfft_problem *outline,
                                 unsigned rigour);

#endif
