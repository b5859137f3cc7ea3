/* What one of FFTW-MPI's planners is asked for, and the functions of MPI and FFTW-MPI that serve
 * it. Neither is linked: a preload also reaches launchers and shells, which must not load them. */
#ifndef LFFT_FFTW_MPI_REQUEST_H
#define LFFT_FFTW_MPI_REQUEST_H

#include "instance.h"
#include "problem.h"

#include <mpi.h>

/* FFTW_MPI_SCRAMBLED_IN and the next three. */
#define MPI_FLAGS (0xFU << 27)
#define TRANSPOSED_IN (1U << 29)
#define TRANSPOSED_OUT (1U << 30)

typedef struct {
    lfft_kind kind;
    bool only_transposes;
    int rank;
    const ptrdiff_t *n;
    ptrdiff_t howmany, in_block, out_block; /* a block of 0 shares an axis out evenly */
    void *in, *out;
    const fftw_r2r_kind *kinds;
    MPI_Comm comm;
    unsigned flags;
    const void *caller; /* the planner's return address */
} request;

/* A function of FFTW-MPI, or of the MPI that it was linked with; or NULL. */
#define THEIR(type, text)                                                                          \
    __extension__({                                                                                \
        static lfft_host_symbol symbol = {.precision = PRECISION, .name = (text)};                 \
        (type *)lfft_host_find(&symbol);                                                           \
    })

typedef handle transposer(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t howmany, ptrdiff_t block0,
                          ptrdiff_t block1, void *in, void *out, MPI_Comm comm, unsigned flags);

static inline transposer *their_transposer(void) {
    return THEIR(transposer, API_PREFIX "mpi_plan_many_transpose");
}

/* Serves the request if lfft can, and otherwise passes it on. All ranks decide alike. */
handle API(lfft_plan_distributed)(const request *r);

#endif
