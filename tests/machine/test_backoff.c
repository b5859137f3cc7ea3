/* Real teams of two, timed by a mock clock. */
#include "machine/backoff.h"
#include "machine/mock_machine.h"
#include "machine/threads.h"
#include "support/test.h"

#include <omp.h>
#include <pthread.h>
#include <semaphore.h>

enum { US = 1000, MS = 1000 * US, MIB_NS = 100 * US /* on one thread */ };

static pthread_barrier_t both;

typedef struct {
    long long alone_ns, late_ns;
} timing;

/* A batch has two items. In a team the caller does one, and then waits for a late worker. */
static void pass_time(void *context, size_t begin, size_t end, int worker) {
    const timing *batch = context;
    if (omp_in_parallel()) {
        pthread_barrier_wait(&both);
    }
    if (worker == 0) {
        mock.time_ns += (long long)(end - begin) * batch->alone_ns / 2;
        mock.jump_ns = omp_in_parallel() ? batch->late_ns : 0;
    }
}

/* Returns the time that it took, as a share of one thread's. */
static double run_batch(size_t mibs, long long late_ns) {
    timing batch = {(long long)mibs * MIB_NS, late_ns};
    long long start_ns = mock.time_ns;
    lfft_run_ranges(lfft_team_size(2, mibs * MIB), 2, 0, 1, pass_time, &batch);
    mock.time_ns += mock.jump_ns; /* unless the library has read the clock */
    mock.jump_ns = 0;
    return (double)(mock.time_ns - start_ns) / (double)batch.alone_ns;
}

static double run_batches(int count, size_t mibs, long long late_ns, long long gap_ns) {
    double total = 0;
    for (int i = 0; i < count; i++) {
        mock.time_ns += gap_ns;
        total += run_batch(mibs, late_ns);
    }
    return total / count;
}

/* Leaves no credit and no rest. */
static int start_afresh(void **state) {
    (void)state;
    (void)run_batch(1, 100 * MS);
    mock.time_ns += LFFT_REST_NS;
    return lfft_team_size(2, MIB) == 2 ? 0 : 1;
}

static void a_good_team_is_kept_through_interrupts(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        assert_true(run_batches(50, 1, 2 * US, 0) < 0.53);
        (void)run_batch(1, 1500 * US);
    }
}

static void large_batches_ignore_a_stall(void **state) {
    (void)state;
    for (size_t stalled = 1; stalled <= 2; stalled++) {
        (void)run_batch(stalled, 25 * MS);
        (void)run_batches(LFFT_LARGE_LOSSES, 2, 300 * US, 0); /* the worker is cold */
        assert_true(run_batches(5, 2, 2 * US, 0) < 0.53);
        assert_true(run_batches(5, 64, 2 * US, 0) < 0.53);
    }
}

static void a_large_batchs_stall_rests_nobody(void **state) {
    (void)state;
    (void)run_batch(2, 25 * MS);
    assert_true(run_batches(5, 1, 2 * US, 0) < 0.53);
}

static void a_rest_ends_in_time_however_long_the_stall(void **state) {
    (void)state;
    (void)run_batch(1, 60000LL * MS);
    mock.time_ns += LFFT_REST_NS - 1;
    assert_int_equal(lfft_team_size(2, MIB), 1);
    mock.time_ns += 1;
    assert_true(run_batches(5, 1, 2 * US, 0) < 0.53);
}

static void *size_a_team(void *team) {
    *(int *)team = lfft_team_size(2, MIB);
    return NULL;
}

static void other_threads_keep_their_teams(void **state) {
    (void)state;
    (void)run_batch(1, 25 * MS);
    pthread_t other;
    int team = 0;
    assert_int_equal(pthread_create(&other, NULL, size_a_team, &team), 0);
    assert_int_equal(pthread_join(other, NULL), 0);
    assert_int_equal(team, 2);
    assert_int_equal(lfft_team_size(2, MIB), 1);
}

static void a_team_that_is_always_slow_costs_under_a_tenth(void **state) {
    (void)state;
    const long long delays_ns[] = {55 * US, 90 * US, 200 * US, 990 * US, 4 * MS};
    for (size_t i = 0; i < COUNT_OF(delays_ns); i++) {
        assert_true(run_batches(6000, 1, delays_ns[i], 0) < 1.1);
    }
}

static void busy_cores_cost_large_batches_little(void **state) {
    (void)state;
    assert_true(run_batches(3000, 2, 4 * MS, 0) < 1.1);
    while (lfft_team_size(2, 2 * MIB) > 1) {
        (void)run_batch(2, 4 * MS);
    }
    mock.time_ns += 2 * LFFT_REST_NS;
    (void)run_batch(2, 25 * MS);
    assert_true(run_batches(5, 2, 2 * US, 0) < 0.53);
    for (int loss = 1; loss < LFFT_LARGE_LOSSES; loss++) {
        (void)run_batch(2, 25 * MS);
    }
    assert_true(run_batches(5, 2, 2 * US, 0) < 0.53);
}

static void sparse_batches_seldom_wake_the_workers(void **state) {
    (void)state;
    assert_true(run_batches(300, 1, 80 * US, 5 * MS) < 1.05);
}

static void workers_that_were_only_asleep_are_kept(void **state) {
    (void)state;
    (void)run_batch(1, 500 * US);
    (void)run_batch(1, 70 * US); /* their caches are cold */
    assert_true(run_batches(100, 1, 2 * US, 0) < 0.53);
}

static sem_t items_done;

static void post(void *context, size_t begin, size_t end, int worker) {
    (void)context, (void)begin, (void)end, (void)worker;
    sem_post(&items_done);
}

/* The caller reads the clock as it enters the region, and is held there. */
static void miss_both_items(void) {
    if (omp_in_parallel()) {
        mock.on_clock = NULL;
        sem_wait(&items_done);
        sem_wait(&items_done);
        mock.time_ns += 4 * MS;
    }
}

static void a_caller_that_missed_every_item_has_lost(void **state) {
    (void)state;
    assert_int_equal(sem_init(&items_done, 0, 0), 0);
    mock.on_clock = miss_both_items;
    lfft_run_ranges(lfft_team_size(2, MIB), 2, 0, 1, post, NULL);
    assert_int_equal(lfft_team_size(2, MIB), 1);
}

int main(void) {
    pretend_four_cores();
    omp_set_dynamic(0);
    pthread_barrier_init(&both, NULL, 2);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_good_team_is_kept_through_interrupts, start_afresh),
        cmocka_unit_test_setup(large_batches_ignore_a_stall, start_afresh),
        cmocka_unit_test_setup(a_large_batchs_stall_rests_nobody, start_afresh),
        cmocka_unit_test_setup(a_rest_ends_in_time_however_long_the_stall, start_afresh),
        cmocka_unit_test_setup(other_threads_keep_their_teams, start_afresh),
        cmocka_unit_test_setup(a_team_that_is_always_slow_costs_under_a_tenth, start_afresh),
        cmocka_unit_test_setup(busy_cores_cost_large_batches_little, start_afresh),
        cmocka_unit_test_setup(sparse_batches_seldom_wake_the_workers, start_afresh),
        cmocka_unit_test_setup(workers_that_were_only_asleep_are_kept, start_afresh),
        cmocka_unit_test_setup(a_caller_that_missed_every_item_has_lost, start_afresh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
