/* What a planner is asked for, in one form for the basic, advanced, guru and Fortran interfaces. */
#ifndef LFFT_FFTW_PROBLEM_H
#define LFFT_FFTW_PROBLEM_H

#include "interface.h"

#include <lfft/grid.h>

/* It stands for all such kinds, of which each axis has its own. */
#define LFFT_REAL_TO_REAL LFFT_DCT1

/* A real or interleaved side has one array, and a split side has its real and imaginary parts. */
typedef struct {
    void *in[2], *out[2];
} lfft_arrays;

typedef struct {
    lfft_kind kind; /* or LFFT_REAL_TO_REAL */
    lfft_precision precision;
    bool split;
    lfft_arrays arrays;
    unsigned flags;
    const void *caller; /* the planner's return address */
    bool invalid;       /* the manual allows no such sizes, or no memory could hold them */
    bool empty;         /* a loop has no turns */
    /* Axes of length 1 are left out, except for the one that a real transform halves, and those
     * whose real-to-real kind has a gain. */
    int loops, rank;
    fftw_iodim64
        room[LFFT_MAX_RANK]; /* filled from its end: the loops, then the transform's axes */
    fftw_r2r_kind kinds[LFFT_MAX_RANK]; /* beside those axes */
    const fftw_r2r_kind *listed_kinds;  /* the planner's, read while the axes are set; or NULL */
} lfft_problem;

/* One side of the advanced interface. A NULL `embed` means no larger array. */
typedef struct {
    const int *embed;
    int stride, dist;
} lfft_embedding;

typedef enum { LFFT_ROW_MAJOR, LFFT_COLUMN_MAJOR } lfft_order;

/* A list of guru axes in one of its three forms. The other pointers are NULL. */
typedef struct {
    int count;
    const fftw_iodim *narrow;
    const fftw_iodim64 *wide;
    const int *n, *is, *os;
} lfft_dims;

/* One of these gives a problem its axes, once its kind and arrays are set. */
void lfft_problem_set_many(lfft_problem *problem, lfft_order order, int rank, const int *n,
                           int howmany, lfft_embedding in, lfft_embedding out);
void lfft_problem_set_guru(lfft_problem *problem, lfft_dims dims, lfft_dims loops);

static inline int lfft_problem_axis_count(const lfft_problem *problem) {
    return problem->loops + problem->rank;
}

static inline const fftw_iodim64 *lfft_problem_axes(const lfft_problem *problem) {
    return problem->room + LFFT_MAX_RANK - lfft_problem_axis_count(problem);
}

static inline const fftw_r2r_kind *lfft_problem_kinds(const lfft_problem *problem) {
    return problem->kinds + LFFT_MAX_RANK - problem->rank;
}

/* The kind of that axis of the transform, as lfft names it. */
lfft_kind lfft_problem_axis_kind(const lfft_problem *problem, int axis);

static inline bool lfft_problem_has_real_side(const lfft_problem *problem, bool output) {
    return problem->kind == LFFT_REAL_TO_REAL || problem->kind == (output ? LFFT_C2R : LFFT_R2C);
}

static inline bool lfft_problem_is_real(const lfft_problem *problem) {
    return problem->kind == LFFT_R2C || problem->kind == LFFT_C2R;
}

/* Out of place. Only a c2r of several axes has a use for it, and FFTW's default lets it. */
static inline bool lfft_problem_may_destroy(const lfft_problem *problem) {
    return problem->kind == LFFT_C2R && problem->rank > 1 &&
           (problem->flags & FFTW_PRESERVE_INPUT) == 0;
}

/* Restates a real transform in place whose split bins are in fact interleaved. As two arrays they
 * would overlap the reals without being in their place, and need a copy. */
void lfft_problem_join_parts(lfft_problem *problem);

/* Whether one plan serves both: they differ in no more than their arrays, and flags that lfft
 * ignores. */
bool lfft_problems_are_alike(const lfft_problem *a, const lfft_problem *b);

static inline size_t lfft_problem_scalar_size(const lfft_problem *problem) {
    return problem->precision == LFFT_F32 ? sizeof(float) : sizeof(double);
}

/* Enough for any problem's text. */
enum { LFFT_PROBLEM_TEXT_SIZE = 64 + 24 * LFFT_MAX_RANK };

/* Such as "double r2c 36x48, loops 5x2". */
void lfft_problem_describe(const lfft_problem *problem, char text[LFFT_PROBLEM_TEXT_SIZE]);

/* The customary 5 n log2(n) operations a transform, or half as many for real data. */
double lfft_problem_flops(const lfft_problem *problem);

#endif
