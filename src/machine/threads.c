#include "machine/threads.h"

#include "machine/backoff.h"
#include "machine/claims.h"
#include "machine/clock.h"
#include "machine/forks.h"
#include "machine/per_thread.h"
#include "machine/topology.h"

#include <fenv.h>
#include <omp.h>

const size_t lfft_small_batch_bytes = 256 * 1024;

/* Whether the last batch to be given a team is large, as the back-off sees it. */
static LFFT_PER_THREAD bool large;

int lfft_team_size(int limit, size_t bytes) {
    if (limit == 1 || bytes < LFFT_SMALL_BATCH_BYTES || bytes < lfft_topology_threading_bytes(2)) {
        return 1;
    }
    large = bytes >= LFFT_BACKOFF_BYTES;
    if (lfft_backoff_resting(large)) {
        return 1;
    }
    /* One thread or all: libgomp ends and recreates workers whenever the team's size changes. */
    int team = lfft_topology_threads();
    if (limit > 0 && limit < team) {
        team = limit;
    }
    return bytes >= lfft_topology_threading_bytes(team) ? team : 1;
}

bool lfft_should_stream(size_t bytes) {
    return bytes > LFFT_MIN_STREAMING_BYTES && bytes > lfft_topology_streaming_bytes();
}

typedef struct {
    lfft_range_fn *range;
    void *context;
    fenv_t modes;
    size_t callers_items; /* and the time that they took */
    long long callers_ns;
    lfft_claims claims;
} team_job;

/* Returns how many items this worker did. OpenMP may have granted fewer than were asked for. */
static size_t work(team_job *job) {
    const int worker = omp_get_thread_num();
    lfft_claimant claimant = lfft_claimant_of(worker, omp_get_num_threads());
    size_t done = 0;
    while (lfft_claim(&job->claims, &claimant)) {
        job->range(job->context, claimant.begin, claimant.end, worker);
        done += claimant.end - claimant.begin;
    }
    return done;
}

static long long time_ns(void) {
    return lfft_clock_ns(CLOCK_MONOTONIC);
}

static void join_team(team_job *job) {
    if (omp_get_thread_num() == 0) {
        const long long start_ns = time_ns();
        job->callers_items = work(job);
        job->callers_ns = time_ns() - start_ns;
        return;
    }
    fenv_t own_modes;
    (void)fegetenv(&own_modes);
    (void)fesetenv(&job->modes);
    (void)work(job);
    (void)fesetenv(&own_modes);
}

/* A caller that came too late for any item has no pace to go by, and all the time was lost. */
static long long alone_ns(const team_job *job, size_t count) {
    return job->callers_items == 0
               ? 0
               : (long long)((double)job->callers_ns * (double)count / (double)job->callers_items);
}

/* Out of line, so that a batch on one thread has no job on its stack. */
__attribute__((noinline)) static void run_team(int team, size_t count, size_t first, size_t grain,
                                               lfft_range_fn *range, void *context) {
    team_job job; /* no initialiser, which would clear every part of the claims */
    job.range = range;
    job.context = context;
    (void)fegetenv(&job.modes);
    lfft_claims_init(&job.claims, team, count, first, grain);
    lfft_forks_note_team();

    const long long start_ns = time_ns();
#pragma omp parallel num_threads(team)
    join_team(&job);
    lfft_backoff_record(large, start_ns, time_ns(), alone_ns(&job, count));
}

void lfft_run_ranges(int team, size_t count, size_t first, size_t grain, lfft_range_fn *range,
                     void *context) {
    if (team <= 1 || count <= first || count - first <= grain) {
        range(context, 0, count, 0);
    } else {
        run_team(team, count, first, grain, range, context);
    }
}
