/* A plan that lfft runs. */
#ifndef LFFT_FFTW_SERVED_H
#define LFFT_FFTW_SERVED_H

#include "problem.h"

#include <stdatomic.h>
#include <string.h>

/* All that decides a plan, besides its problem. */
typedef struct {
    int threads;
    int rounding; /* in which its twiddles are worked out */
    char isa[8];  /* LFFT_ISA, as far as needed to tell a back end's name from any other text */
} lfft_settings;

/* Steps that are not all lfft's, as those of a distributed plan. */
typedef struct lfft_composite {
    void (*run)(const struct lfft_composite *composite, void *in, void *out);
    void (*destroy)(struct lfft_composite *composite);
} lfft_composite;

typedef struct lfft_served {
    const char *mark;
    /* For interleaved and split arrays: the lfft_call_bit() that goes straight to `line`, or 0. */
    unsigned direct, direct_split;
    /* One of the four, or none for an empty problem. */
    lfft_composite *composite;
    lfft_plan *line;
    lfft_grid_plan *grid;
    struct lfft_served *once; /* for the first turn of each loop whose input stride is 0 */
    size_t count;             /* of the line's signals */
    bool gathers;             /* that of a transformed axis is, so lfft reads a packed copy */
    atomic_long copies;       /* that are yet to be destroyed, besides the plan itself */
    lfft_settings settings;
    lfft_problem problem;
} lfft_served;

/* FFTW's plans reach the caller unwrapped, since its MPI planners never pass through here. None of
 * them can begin with the address of this private byte, and all of ours do. */
extern __attribute__((visibility("hidden"))) const char lfft_served_mark;

static inline bool lfft_is_served(const void *plan) {
    const char *mark = NULL;
    if (plan != NULL) {
        memcpy(&mark, plan, sizeof mark);
    }
    return __builtin_expect(mark == &lfft_served_mark, true);
}

/* An execute function takes plans of one precision and kind, but of either sign. */
static inline unsigned lfft_call_bit(lfft_precision precision, lfft_kind kind) {
    return 1U << (8 * precision + (kind == LFFT_C2C_BACKWARD ? LFFT_C2C_FORWARD : kind));
}

/* The problem is not invalid. After LFFT_OK, only a lack of memory or arrays unlike the planned
 * ones can make an execution fail. */
lfft_status lfft_served_create(lfft_served **plan, const lfft_problem *problem, int threads);
void lfft_served_destroy(lfft_served *plan);

#endif
