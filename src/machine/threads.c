#include "machine/threads.h"

#include "machine/topology.h"

#include <fenv.h>
#include <omp.h>
#include <stdatomic.h>
#include <time.h>

const size_t lfft_small_batch_bytes = 256 * 1024;

/* No threshold can foresee workers that are asleep, or whose cores are busy. So each team is timed
 * against its caller's share: gains build up a little credit, and losses beyond it become a debt
 * that later batches work off on one thread. Racing updates may be lost, which does no harm. */
enum {
    FIRST_CREDIT_NS = 300 * 1000, /* enough to wake the workers and try them again */
    MAX_CREDIT_NS = 4 * 1000 * 1000,
    MAX_DEBT_NS = 20 * 1000 * 1000,
    BYTES_PER_DEBT_NS = 1024 /* at 25 GB/s, losses stay under 2.5% of the work */
};

static atomic_llong credit_ns = FIRST_CREDIT_NS;
static atomic_llong debt_ns;

static void record_gain(long long gain_ns) {
    long long credit = atomic_load_explicit(&credit_ns, memory_order_relaxed) + gain_ns;
    if (credit < 0) {
        long long debt = FIRST_CREDIT_NS - credit;
        atomic_store_explicit(&debt_ns, debt < MAX_DEBT_NS ? debt : MAX_DEBT_NS,
                              memory_order_relaxed);
        credit = FIRST_CREDIT_NS;
    }
    atomic_store_explicit(&credit_ns, credit < MAX_CREDIT_NS ? credit : MAX_CREDIT_NS,
                          memory_order_relaxed);
}

/* Whether debt remains after counting this batch against it. */
static bool work_off_debt(size_t bytes) {
    long long debt = atomic_load_explicit(&debt_ns, memory_order_relaxed);
    if (debt > 0) {
        debt -= (long long)(bytes / BYTES_PER_DEBT_NS);
        atomic_store_explicit(&debt_ns, debt, memory_order_relaxed);
    }
    return debt > 0;
}

int lfft_team_size(int limit, size_t bytes) {
    if (limit == 1 || bytes < LFFT_SMALL_BATCH_BYTES || work_off_debt(bytes)) {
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

static long long now_ns(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* Where a worker's range starts, for first < count. Worker 0's is never empty. */
static size_t range_start(size_t worker, size_t workers, size_t count, size_t first, size_t grain) {
    size_t grains = (count - first - 1) / grain + 1, spare = grains % workers;
    size_t before = grains / workers * worker + (worker < spare ? worker : spare);
    return worker == 0 ? 0 : before == grains ? count : first + before * grain;
}

void lfft_run_ranges(int team, size_t count, size_t first, size_t grain, lfft_range_fn *range,
                     void *context) {
    if (team <= 1 || count <= first || count - first <= grain) {
        range(context, 0, count, 0);
        return;
    }
    fenv_t modes;
    (void)fegetenv(&modes);
    long long start = now_ns(), alone_ns = 0;
#pragma omp parallel num_threads(team) firstprivate(count, first, grain, range, context, modes)
    {
        /* OpenMP may grant fewer threads than were asked for. */
        int worker = omp_get_thread_num(), workers = omp_get_num_threads();
        size_t begin = range_start(worker, workers, count, first, grain);
        size_t end = range_start(worker + 1, workers, count, first, grain);
        if (worker == 0) {
            long long own_start = now_ns();
            range(context, begin, end, worker);
            alone_ns = (long long)((double)(now_ns() - own_start) * (double)count / (double)end);
        } else if (begin < end) {
            fenv_t own_modes;
            (void)fegetenv(&own_modes);
            (void)fesetenv(&modes);
            range(context, begin, end, worker);
            (void)fesetenv(&own_modes);
        }
    }
    record_gain(alone_ns - (now_ns() - start));
}
