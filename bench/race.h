/* One case's contenders, timed in turn in short slices so that noise falls on all of them alike. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "peers.h"
#include "shim.h"

enum { MAX_CONTENDERS = 4 + 2 * MAX_PEERS, MAX_PASSES = 3, MAX_ROUNDS = 21, NAME_BYTES = 48 };

typedef struct contender contender;
struct contender {
    /* "family" or "family:variant". A ratio is to the best of a family. */
    char name[NAME_BYTES];
    /* Nanoseconds an item once timed. Without `run` it is the case's to set, and NaN is a blank. */
    double value;
    void (*run)(contender *self);
    size_t items; /* that one run does: transforms, samples or plans */
    bool real_time;

    /* For `run`. The race destroys the plans, and calls `release` for the rest. */
    problem problem;
    side in, out;
    lfft_plan *plans[MAX_PASSES];
    peer_plan peer_plan;
    lfft_status status;
    void *state;
    void (*release)(void *state);
};

/* The first contender is the one that the ratios are about. */
typedef struct race {
    contender contenders[MAX_CONTENDERS];
    int count;
    double plan_seconds; /* for peer_plan_create */
    bool real_time;      /* set it before adding contenders, if any of them uses threads */
    char label[64];      /* what lfft's plan chose */
    char error[192];
} race;

__attribute__((format(printf, 2, 3))) contender *race_add(race *r, const char *name_format, ...);

/* Keeps the first failure. A race that has failed is not timed. */
__attribute__((format(printf, 2, 3))) void race_fail(race *r, const char *format, ...);

/* Fails the race unless `status` is LFFT_OK, and returns whether it is. */
bool race_expect_ok(race *r, const contender *c, lfft_status status);

/* Runs a round for each of the state's iterations, and sets each value to its median. */
void race_time(race *r, shim_state *state, double slice_seconds);

void contender_destroy(contender *c);
void race_destroy(race *r);

/* The least of a few short timings of one run, for choosing among a peer's settings. */
double seconds_per_run(contender *c);

#endif
