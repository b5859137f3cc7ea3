/* Random problems for every planner, in terms that any FFTW library can be given. */
#ifndef LFFT_TESTS_FFTW_JOB_H
#define LFFT_TESTS_FFTW_JOB_H

#include "support/random.h"

#include <fftw3.h>

enum { MOST_RANK = 5, MOST_LOOPS = 3, MOST_AXES = MOST_RANK + MOST_LOOPS };

typedef enum { C2C, R2C, C2R } job_kind;

/* FIXED is the basic interface's _1d, _2d and _3d. */
typedef enum { FIXED, BASIC, MANY, GURU, GURU64, PLANNERS } job_planner;

/* In elements. */
typedef struct {
    int embed[MOST_RANK]; /* with `embedded`, for MANY */
    bool embedded;
    int strides[MOST_AXES];
} job_side;

typedef struct {
    job_kind kind;
    job_planner planner;
    bool single, split, in_place;
    bool legacy;     /* through the Fortran 77 entry points */
    bool new_arrays; /* executed on other arrays than it was planned for */
    int sign;
    int rank, loops;
    int n[MOST_AXES]; /* the transform's axes, outermost first, and then the loops */
    job_side sides[2];
} job;

enum { IN, OUT };

job job_random(rng *random);

/* A guru problem goes out of place, between packed arrays. FFTW declines many layouts in place, and
 * its planner recurses without end on a few scattered ones. Other problems stay as they are. */
job job_made_plain(const job *j);

static inline bool job_is_real(const job *j, int side) {
    return j->kind == (side == IN ? R2C : C2R);
}

/* The scalars in an element of one array. */
static inline int job_width(const job *j, int side) {
    return job_is_real(j, side) || j->split ? 1 : 2;
}

/* The elements along an axis. */
int job_length(const job *j, int side, int axis);

/* How many scalars a side reaches from element 0, in either direction. */
size_t job_reach(const job *j, int side);

void job_print(const job *j);

#endif
