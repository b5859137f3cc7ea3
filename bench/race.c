#include "race.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A run this long has flushed the inner caches by itself, so warming up for it gains nothing. */
static const double long_run_seconds = 5e-3;

/* A team needs many calls to show its pace. */
static const double team_slice_seconds = 4e-3;

contender *race_add(race *r, const char *name_format, ...) {
    if (r->count == MAX_CONTENDERS) {
        (void)fprintf(stderr, "lfft-bench: a case has more than %d contenders\n", MAX_CONTENDERS);
        abort();
    }
    contender *c = &r->contenders[r->count++];
    *c = (contender){.value = NAN, .items = 1, .real_time = r->real_time};
    va_list arguments;
    va_start(arguments, name_format);
    (void)vsnprintf(c->name, sizeof c->name, name_format, arguments);
    va_end(arguments);
    return c;
}

void race_fail(race *r, const char *format, ...) {
    if (r->error[0]) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(r->error, sizeof r->error, format, arguments);
    va_end(arguments);
}

bool race_expect_ok(race *r, const contender *c, lfft_status status) {
    if (status != LFFT_OK) {
        race_fail(r, "%s: %s", c->name, lfft_status_string(status));
    }
    return status == LFFT_OK;
}

/* The thread's own clock stops while another process has the core, but cannot time a team. */
static double now(const contender *c) {
    struct timespec time;
    clock_gettime(c->real_time ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double mean_seconds(contender *c, size_t runs) {
    const double start = now(c);
    if (c->repeat) {
        c->repeat(c, runs);
    } else {
        for (size_t i = 0; i < runs; i++) {
            c->run(c);
        }
    }
    return (now(c) - start) / (double)runs;
}

double seconds_per_run(contender *c) {
    double least = mean_seconds(c, 1);
    if (least < 4 * long_run_seconds) {
        least = mean_seconds(c, 1); /* the first may have waited for pages or threads */
    }
    for (int trial = 0; trial < 4 && least < long_run_seconds; trial++) {
        const size_t runs = 1 + (size_t)(2e-5 / fmax(least, 1e-9));
        least = fmin(least, mean_seconds(c, runs));
    }
    return least;
}

/* The untimed runs bring back the code, the data and any threads that the last contender drove
 * out. */
static double time_slice(contender *c, double run_seconds, slice length) {
    const double runs_a_second = 1 / fmax(run_seconds, 1e-9);
    if (c->before_slice) {
        c->before_slice(c);
    } else if (run_seconds < long_run_seconds) {
        mean_seconds(c, 1 + (size_t)(length.warm_up_seconds * runs_a_second));
    }
    const double seconds = c->real_time ? team_slice_seconds : length.seconds;
    return mean_seconds(c, 1 + (size_t)(seconds * runs_a_second));
}

static int compare_doubles(const void *a, const void *b) {
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    return (x > y) - (x < y);
}

static double median(double *values, int count) {
    qsort(values, count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

void race_time(race *r, shim_state *state, slice length) {
    contender *runners[MAX_CONTENDERS];
    double estimates[MAX_CONTENDERS];
    int count = 0;
    for (int i = 0; i < r->count; i++) {
        if (r->contenders[i].run) {
            runners[count] = &r->contenders[i];
            estimates[count++] = seconds_per_run(&r->contenders[i]);
        }
    }
    double seconds[MAX_CONTENDERS][MAX_ROUNDS];
    int rounds = 0;
    for (; shim_keep_running(state); rounds++) {
        for (int i = 0; i < count; i++) {
            seconds[i][rounds] = time_slice(runners[i], estimates[i], length);
        }
    }
    /* The machine's pace shifts within a race, so each slice is compared with its own round's
     * first. */
    for (int i = 1; i < count; i++) {
        for (int round = 0; round < rounds; round++) {
            seconds[i][round] /= seconds[0][round];
        }
    }
    for (int i = 0; i < count && rounds > 0; i++) {
        const double unit = i == 0 ? 1e9 : runners[0]->value * (double)runners[0]->items;
        runners[i]->value = unit * median(seconds[i], rounds) / (double)runners[i]->items;
        race_expect_ok(r, runners[i], runners[i]->status);
        if (runners[i]->failure) {
            race_fail(r, "%s", runners[i]->failure);
        }
    }
}

void contender_destroy(contender *c) {
    if (c->plan) {
        c->build->plan_destroy(c->plan);
    }
    peer_plan_destroy(c->peer_plan);
    if (c->release) {
        c->release(c);
    }
}

void race_destroy(race *r) {
    for (int i = 0; i < r->count; i++) {
        contender_destroy(&r->contenders[i]);
    }
}
