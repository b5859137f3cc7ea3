/* One case's contenders, timed in turn in short slices so that noise falls on all of them alike. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "builds.h"
#include "peers.h"
#include "shim.h"

enum { MAX_CONTENDERS = 4 + 2 * MAX_PEERS, MAX_ROUNDS = 21, NAME_BYTES = 48 };

typedef struct contender contender;
struct contender {
    /* "family" or "family:variant". A ratio is to the best of a family. */
    char name[NAME_BYTES];
    /* Nanoseconds an item once timed. Without `run` it is the case's to set, and NaN is a blank. */
    double value;
    void (*run)(contender *self);
    /* If set, does what `run` does, many times. An indirect call a run would add up to 10 ns to
     * every contender, and so draw the ratios of tiny calls towards 1. */
    void (*repeat)(contender *self, size_t runs);
    void (*before_slice)(contender *self); /* if set, in place of the warm-up; not timed */
    size_t items;                          /* that one run does: transforms, samples or plans */
    bool real_time;

    /* For `run`. The race destroys the plans, and calls `release` for the rest. */
    problem problem;
    side in, out;
    const build *build;
    lfft_plan *plan;
    peer_plan peer_plan;
    size_t block; /* the signals of the peer's plan, if it loops over the batch */
    lfft_status status;
    const char *failure; /* of a run that has no status */
    void *state;
    void (*release)(contender *self);
};

/* The first contender is the one that the ratios are about. */
typedef struct race {
    contender contenders[MAX_CONTENDERS];
    int count;
    planning planning;
    bool real_time; /* set it before adding contenders, if any of them uses threads */
    char label[64]; /* what lfft's plan chose */
    char error[192];
} race;

__attribute__((format(printf, 2, 3))) contender *race_add(race *r, const char *name_format, ...);

/* Keeps the first failure. A race that has failed is not timed. */
__attribute__((format(printf, 2, 3))) void race_fail(race *r, const char *format, ...);

/* Fails the race unless `status` is LFFT_OK, and returns whether it is. */
bool race_expect_ok(race *r, const contender *c, lfft_status status);

typedef struct slice {
    double warm_up_seconds;
    double seconds;
} slice;

/* Runs a round for each of the state's iterations, and sets each value to its median. */
void race_time(race *r, shim_state *state, slice length);

void contender_destroy(contender *c);
void race_destroy(race *r);

/* The least of a few short timings of one run, for choosing among a peer's settings. */
double seconds_per_run(contender *c);

#endif
