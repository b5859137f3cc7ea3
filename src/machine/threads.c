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

/* Whether the last batch to be given a team is one that the back-off watches. */
static LFFT_PER_THREAD bool timed;

int lfft_team_size(int limit, size_t bytes) {
    if (limit == 1 || bytes < LFFT_SMALL_BATCH_BYTES || bytes < lfft_topology_threading_bytes(2)) {
        return 1;
    }
    timed = bytes < LFFT_BACKOFF_BYTES;
    if (timed && lfft_backoff_resting()) {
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

static void work_in_callers_modes(team_job *job) {
    fenv_t own_modes;
    (void)fegetenv(&own_modes);
    (void)fesetenv(&job->modes);
    (void)work(job);
    (void)fesetenv(&own_modes);
}

static long long time_ns(bool wanted) {
    return wanted ? lfft_clock_ns(CLOCK_MONOTONIC) : 0;
}

/* Out of line, so that a batch on one thread has no job on its stack. */
__attribute__((noinline)) static void run_team(int team, size_t count, size_t first, size_t grain,
                                               lfft_range_fn *range, void *context) {
    team_job job;
    job.range = range;
    job.context = context;
    (void)fegetenv(&job.modes);
    lfft_claims_init(&job.claims, team, count, first, grain);
    lfft_forks_note_team();

    const bool watched = timed;
    const long long start_ns = time_ns(watched);
    long long own_ns = 0;
    size_t own_items = 0;
#pragma omp parallel num_threads(team)
    if (omp_get_thread_num() == 0) {
        const long long own_start_ns = time_ns(watched);
        own_items = work(&job);
        own_ns = time_ns(watched) - own_start_ns;
    } else {
        work_in_callers_modes(&job);
    }
    if (watched) {
        /* A caller that came too late for any item has no pace to go by: all was loss. */
        const double shares = own_items != 0 ? (double)count / (double)own_items : 0;
        lfft_backoff_record(start_ns, time_ns(true), (long long)((double)own_ns * shares));
    }
}

void lfft_run_ranges(int team, size_t count, size_t first, size_t grain, lfft_range_fn *range,
                     void *context) {
    if (team <= 1 || count <= first || count - first <= grain) {
        range(context, 0, count, 0);
    } else {
        run_team(team, count, first, grain, range, context);
    }
}
