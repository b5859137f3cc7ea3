#include "machine/threads.h"

#include "machine/backoff.h"
#include "machine/claims.h"
#include "machine/clock.h"
#include "machine/per_thread.h"
#include "machine/pool.h"
#include "machine/topology.h"

#include <fenv.h>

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
    /* One thread or all, since a region wakes the whole pool anyway. */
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
    const lfft_openmp *openmp;
    int team;
    lfft_range_fn *range;
    void *context;
    fenv_t modes, callers_modes; /* at the start, and after the caller's items */
    size_t callers_items;        /* and the time that they took */
    long long callers_ns;
    lfft_claims claims;
} team_job;

/* Returns how many items this worker did. The region may have more threads than the team, or fewer.
 */
static size_t work(team_job *job, int worker) {
    const int threads = job->openmp->omp_get_num_threads();
    lfft_claimant claimant = lfft_claimant_of(worker, threads < job->team ? threads : job->team);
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

static void join_team(void *context) {
    team_job *job = context;
    const int worker = job->openmp->omp_get_thread_num();
    if (worker == 0) {
        const long long start_ns = time_ns();
        (void)fesetenv(&job->modes);
        job->callers_items = work(job, 0);
        (void)feholdexcept(&job->callers_modes);
        job->callers_ns = time_ns() - start_ns;
    } else if (worker < job->team) {
        fenv_t own_modes;
        (void)fegetenv(&own_modes);
        (void)fesetenv(&job->modes);
        (void)work(job, worker);
        (void)fesetenv(&own_modes);
    }
}

/* A caller that came too late for any item has no pace to go by, and all the time was lost. This is
 * in integers, which raise no floating-point exception. */
static long long alone_ns(const team_job *job, size_t count) {
    __extension__ const unsigned __int128 product = (unsigned __int128)job->callers_ns * count;
    return job->callers_items == 0 ? 0 : (long long)(product / job->callers_items);
}

/* Out of line, so that a batch on one thread has no job on its stack. */
__attribute__((noinline)) static void run_team(lfft_openmp *openmp, int team, size_t count,
                                               size_t first, size_t grain, lfft_range_fn *range,
                                               void *context) {
    team_job job; /* no initialiser, which would clear every part of the claims */
    job.openmp = openmp;
    job.team = team;
    job.range = range;
    job.context = context;
    (void)feholdexcept(&job.modes); /* LLVM's runtime places its threads in floating point */
    lfft_claims_init(&job.claims, team, count, first, grain);

    const long long start_ns = time_ns();
    /* A pool of bound workers never grows, so it starts with all that any plan could use. */
    lfft_pool_run(openmp, openmp->binds ? lfft_topology_threads() : team, join_team, &job);
    (void)fesetenv(&job.callers_modes);
    lfft_backoff_record(large, start_ns, time_ns(), alone_ns(&job, count));
}

void lfft_run_ranges(int team, size_t count, size_t first, size_t grain, lfft_range_fn *range,
                     void *context) {
    const bool divides = team > 1 && count > first && count - first > grain;
    lfft_openmp *openmp = divides ? lfft_openmp_require() : NULL;
    if (openmp == NULL) {
        range(context, 0, count, 0);
    } else {
        run_team(openmp, team, count, first, grain, range, context);
    }
}
