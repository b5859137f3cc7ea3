#include "duel.h"

#include "../library.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 7, PAGE_BYTES = 4096, SKEW_BYTES = 17 * 64 };

static const double TURN_SECONDS = 0.4e-3;

typedef struct {
    const call *call;
    const fft_library *rivals;
    char *in, *out;
    size_t bytes; /* of each */
} arena;

const char *library_load(fft_library *l, const char *path, bool single) {
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (handle == NULL) {
        return dlerror();
    }
    const char *prefix = single ? "fftwf_" : "fftw_";
    return BIND(l, handle, prefix, plan_guru_dft) && BIND(l, handle, prefix, plan_guru_dft_r2c) &&
                   BIND(l, handle, prefix, plan_guru_dft_c2r) &&
                   BIND(l, handle, prefix, plan_guru_split_dft) &&
                   BIND(l, handle, prefix, plan_guru_split_dft_r2c) &&
                   BIND(l, handle, prefix, plan_guru_split_dft_c2r) &&
                   BIND(l, handle, prefix, execute) && BIND(l, handle, prefix, destroy_plan) &&
                   BIND(l, handle, prefix, cleanup)
               ? NULL
               : "it lacks FFTW's functions in that precision";
}

static void *plan_split(const arena *a, const fft_library *l, unsigned flags) {
    const call *c = a->call;
    const size_t half = c->scalars / 2 * (c->single ? sizeof(float) : sizeof(double));
    char *in = a->in, *out = a->out;
    if (c->kind == C2C) {
        return l->plan_guru_split_dft(c->rank, c->axes, 1, &c->batch, in, in + half, out,
                                      out + half, flags);
    }
    return c->kind == R2C ? l->plan_guru_split_dft_r2c(c->rank, c->axes, 1, &c->batch, in, out,
                                                       out + half, flags)
                          : l->plan_guru_split_dft_c2r(c->rank, c->axes, 1, &c->batch, in,
                                                       in + half, out, flags);
}

static void *plan_on(const arena *a, int rival, unsigned flags) {
    const call *c = a->call;
    const fft_library *l = &a->rivals[rival];
    if (c->split) {
        return plan_split(a, l, flags);
    }
    if (c->kind == C2C) {
        const fftw_iodim loops[] = {c->batch, c->outer};
        return l->plan_guru_dft(c->rank, c->axes, 1 + (c->outer.n > 0), loops, a->in, a->out,
                                FFTW_FORWARD, flags);
    }
    return (c->kind == R2C ? l->plan_guru_dft_r2c : l->plan_guru_dft_c2r)(
        c->rank, c->axes, 1, &c->batch, a->in, a->out, flags);
}

static double scalar_at(const arena *a, const char *array, size_t i) {
    return a->call->single ? ((const float *)array)[i] : ((const double *)array)[i];
}

static void fill(const arena *a) {
    unsigned short state[3] = {1, 2, 3};
    memset(a->out, 0, a->bytes);
    for (size_t i = 0; i < a->call->scalars; i++) {
        const double value = erand48(state) - 0.5;
        if (a->call->single) {
            ((float *)a->in)[i] = (float)value;
        } else {
            ((double *)a->in)[i] = value;
        }
    }
}

/* In place, c2r may leave anything in the padding of its rows. */
static bool is_output(const call *c, size_t i) {
    if (c->kind != C2R || !c->in_place) {
        return true;
    }
    const size_t n = (size_t)c->axes[c->rank - 1].n;
    return i % (2 * (n / 2 + 1)) < n;
}

static bool results_agree(const arena *a, void *const plans[RIVALS], char *expected) {
    for (int rival = PEER; rival < RIVALS; rival++) {
        memcpy(expected, a->out, a->bytes);
        fill(a);
        a->rivals[rival].execute(plans[rival]);
    }
    double error = 0, power = 0;
    for (size_t i = 0; i < a->call->scalars; i++) {
        const double value = scalar_at(a, expected, i), miss = scalar_at(a, a->out, i) - value;
        error += is_output(a->call, i) ? miss * miss : 0;
        power += value * value;
    }
    return sqrt(error) <= (a->call->single ? 1e-5 : 1e-13) * sqrt(power);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

/* Without a plan, each run makes its own. */
static double seconds_per_run(const arena *a, int rival, void *plan, long runs) {
    const fft_library *l = &a->rivals[rival];
    const double start = now();
    for (long run = 0; plan != NULL && run < runs; run++) {
        l->execute(plan);
    }
    for (long run = 0; plan == NULL && run < runs; run++) {
        void *own = plan_on(a, rival, FFTW_ESTIMATE);
        l->execute(own);
        l->destroy_plan(own);
    }
    return (now() - start) / (double)runs;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double values[ROUNDS]) {
    qsort(values, ROUNDS, sizeof *values, compare);
    return values[ROUNDS / 2];
}

/* On zeros, which stay finite in place. */
static double race(const arena *a, void *const plans[RIVALS], double *peer_seconds) {
    memset(a->in, 0, a->bytes);
    long runs = 1;
    while (seconds_per_run(a, PEER, plans[PEER], runs) * (double)runs < TURN_SECONDS) {
        runs *= 2;
    }
    double seconds[RIVALS][ROUNDS], ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        for (int rival = PEER; rival < RIVALS; rival++) {
            seconds_per_run(a, rival, plans[rival], runs);
            seconds[rival][round] = seconds_per_run(a, rival, plans[rival], runs);
        }
        ratios[round] = seconds[PEER][round] / seconds[LFFT][round];
    }
    *peer_seconds = median(seconds[PEER]);
    return median(ratios);
}

/* Plans with these flags are checked, and then raced as they are or made anew for each run. */
static const char *check_and_race(const arena *a, unsigned flags, double *ratio, double *seconds) {
    void *plans[RIVALS] = {plan_on(a, PEER, flags), plan_on(a, LFFT, flags)};
    const char *fault = plans[PEER] == NULL || plans[LFFT] == NULL ? "a planner refuses it"
                        : !results_agree(a, plans, a->in + 2 * a->bytes + SKEW_BYTES)
                            ? "the results differ"
                            : NULL;
    if (fault == NULL && flags == FFTW_MEASURE) {
        *ratio = race(a, plans, seconds);
    }
    for (int rival = PEER; rival < RIVALS; rival++) {
        a->rivals[rival].destroy_plan(plans[rival]);
    }
    if (fault == NULL && flags == FFTW_ESTIMATE) {
        *ratio = race(a, (void *[RIVALS]){NULL}, seconds);
    }
    return fault;
}

const char *duel(const call *c, const fft_library rivals[RIVALS], outcome *result) {
    const size_t bytes = (c->scalars * (c->single ? 4 : 8) / PAGE_BYTES + 1) * PAGE_BYTES;
    char *memory = aligned_alloc(PAGE_BYTES, 3 * bytes + PAGE_BYTES);
    if (memory == NULL) {
        return "out of memory";
    }
    const arena a = {c, rivals, memory, c->in_place ? memory : memory + bytes + SKEW_BYTES, bytes};
    const char *fault =
        check_and_race(&a, FFTW_ESTIMATE, &result->replanning, &result->peer_seconds);
    if (fault == NULL) {
        fault = check_and_race(&a, FFTW_MEASURE, &result->executing, &result->peer_seconds);
    }
    for (int rival = PEER; rival < RIVALS; rival++) {
        rivals[rival].cleanup();
    }
    free(memory);
    return fault;
}
