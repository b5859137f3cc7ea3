/* The library sets itself up once, so each test here has a process to itself. */
#include "machine/mock_machine.h"
#include "machine/threads.h"
#include "machine/topology.h"
#include "support/test.h"

#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { KIB = 1024, MIB = 1024 * KIB, LARGE = 64 * MIB };

/* Four cores of two CPUs each, under caches of these sizes. */
static void pretend(size_t l2_bytes, size_t l3_bytes) {
    char text[128];
    (void)snprintf(text, sizeof text, "l3:1(size=%zu) l2:4(size=%zu) l1d:1(size=32768) core:1 pu:2",
                   l3_bytes, l2_bytes);
    assert_int_equal(setenv("HWLOC_SYNTHETIC", text, 1), 0);
    mock.affinity = 0xff;
}

static void pretend_four_cores(void) {
    pretend(512 * KIB, 32 * MIB);
}

static lfft_machine_info describe(void) {
    lfft_machine_info info;
    lfft_machine_describe(&info);
    return info;
}

static void do_nothing(void *context, size_t begin, size_t end, int worker) {
    (void)context, (void)begin, (void)end, (void)worker;
}

static void lazy_set_up(void **state) {
    (void)state;
    pretend_four_cores();
    assert_int_equal(lfft_team_size(0, LFFT_SMALL_BATCH_BYTES - 1), 1);
    assert_int_equal(lfft_team_size(1, LARGE), 1);
    assert_false(lfft_should_stream(MIB));
    assert_int_equal(mock.topology_loads, 0);
    assert_int_equal(lfft_team_size(0, LARGE), 4);
    mock.allocations = mock.locks = 0;
    lfft_run_ranges(lfft_team_size(2, LARGE), 100, 0, 1, do_nothing, NULL);
    assert_true(lfft_should_stream(LARGE));
    assert_int_equal(describe().l2_bytes, 512 * KIB);
    assert_int_equal(mock.topology_loads, 1);
    assert_int_equal(mock.allocations + mock.locks, 0);
}

static void physical_cores_in_the_mask(void **state) {
    (void)state;
    pretend_four_cores();
    const int masks[][2] = {{0xff, 4}, {0x03, 1}, {0x06, 2}, {0x55, 4}, {0xb8, 3}, {0x80, 1}};
    for (size_t i = 0; i < COUNT_OF(masks); i++) {
        mock.affinity = masks[i][0];
        assert_int_equal(lfft_team_size(0, LARGE), masks[i][1]);
        assert_int_equal(describe().cores, masks[i][1]);
    }
}

static void one_thread_or_all(void **state) {
    (void)state;
    pretend_four_cores();
    size_t threshold = describe().threading_bytes;
    for (size_t bytes = 1; bytes < LARGE; bytes += bytes / 4 + 1) {
        assert_int_equal(lfft_team_size(0, bytes), bytes < threshold ? 1 : 4);
    }
    assert_int_equal(lfft_team_size(3, LARGE), 3);
    assert_int_equal(lfft_team_size(100, LARGE), 4);
}

static void omp_num_threads_of_three(void **state) {
    (void)state;
    pretend_four_cores();
    assert_int_equal(lfft_team_size(0, LARGE), 3);
    omp_set_num_threads(2);
    assert_int_equal(describe().threads, 2);
}

static void cpu_quota(void **state) {
    (void)state;
    pretend_four_cores();
    mock.quota = 2;
    assert_int_equal(lfft_team_size(0, LARGE), 2);
}

static void enclosing_region(void **state) {
    (void)state;
    pretend_four_cores();
    omp_set_max_active_levels(2);
    for (int outer = 1; outer <= 2; outer++) {
        int largest = 0;
#pragma omp parallel num_threads(outer) reduction(max : largest)
        largest = lfft_team_size(0, LARGE);
        assert_int_equal(largest, 1);
    }
    assert_int_equal(lfft_team_size(0, LARGE), 4);
}

static void assert_child_is_serial(void) {
    lfft_run_ranges(2, 100, 0, 1, do_nothing, NULL); /* leaves OpenMP with a worker */
    pid_t child = fork();
    if (child == 0) {
        alarm(20);
        int team = lfft_team_size(0, LARGE);
        lfft_run_ranges(team, 100, 0, 1, do_nothing, NULL);
        _exit(team == 1 && describe().threads == 1 ? 0 : 1);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_int_equal(lfft_team_size(0, LARGE), 4);
}

static void fork_before_and_after_set_up(void **state) {
    (void)state;
    pretend_four_cores();
    mock.hide_proc = true;
    assert_child_is_serial();
    assert_child_is_serial();
}

static void fork_before_loading(void **state) {
    (void)state;
    pretend_four_cores();
    mock.miss_fork = true;
    assert_child_is_serial();
}

static void absurd_caches(void **state) {
    (void)state;
    pretend((size_t)256 * MIB, (size_t)508 * MIB);
    lfft_machine_info info = describe();
    assert_int_equal(info.l3_bytes, 508 * MIB);
    assert_in_range(info.threading_bytes, LFFT_SMALL_BATCH_BYTES, MIB);
    assert_true(lfft_should_stream(128 * MIB));
    assert_false(lfft_should_stream(info.streaming_bytes));
}

static void hwloc_failure(void **state) {
    (void)state;
    pretend_four_cores();
    mock.hwloc_fails = true;
    lfft_machine_info info = describe();
    assert_int_equal(info.cores, 8);
    assert_int_equal(info.l1_bytes + info.l2_bytes + info.l3_bytes, 0);
    assert_true(info.threading_bytes > 0 && info.streaming_bytes > info.threading_bytes);
}

/* The real mask, narrowed after OpenMP has seen all of it. */
static void binding_is_left_alone(void **state) {
    (void)state;
    cpu_set_t before, after;
    assert_true(omp_get_num_procs() >= 1);
    CPU_ZERO(&before);
    CPU_SET(sched_getcpu(), &before);
    assert_int_equal(sched_setaffinity(0, sizeof before, &before), 0);
    assert_int_equal(lfft_team_size(0, LARGE), 1);
    assert_int_equal(sched_getaffinity(0, sizeof after, &after), 0);
    assert_true(CPU_EQUAL(&before, &after));
}

static void bound_to_places(void **state) {
    (void)state;
    mock.hwloc_fails = true; /* so that each of OpenMP's places, a CPU, counts */
    if (omp_get_num_places() < 2) {
        skip();
    }
    assert_int_equal(describe().cores, omp_get_num_places());
    assert_true(lfft_team_size(0, LARGE) >= 2);
}

enum { BATCH_NS = 40000 }; /* a MiB on one thread */

/* The caller's share takes its due time; then it waits for a worker that is *context late. */
static void pass_time(void *context, size_t begin, size_t end, int worker) {
    (void)begin;
    if (worker == 0) {
        mock.time_ns += (long long)end * BATCH_NS / 2;
        mock.jump_ns = end == 1 ? *(long long *)context : 0;
    }
}

static double time_against_one_thread(long long late_ns, int batches) {
    long long start = mock.time_ns;
    for (int i = 0; i < batches; i++) {
        lfft_run_ranges(lfft_team_size(2, MIB), 2, 0, 1, pass_time, &late_ns);
    }
    return (double)(mock.time_ns - start) / batches / BATCH_NS;
}

static void losing_teams_are_dropped_and_retried(void **state) {
    (void)state;
    pretend_four_cores();
    assert_true(time_against_one_thread(2000, 100) < 0.56);
    assert_true(time_against_one_thread(100000, 5000) < 1.05);
    assert_true(time_against_one_thread(4000000, 50000) < 1.05);
    (void)time_against_one_thread(2000, 4500);
    assert_true(time_against_one_thread(2000, 100) < 0.56);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(lazy_set_up),
                                       cmocka_unit_test(physical_cores_in_the_mask),
                                       cmocka_unit_test(one_thread_or_all),
                                       cmocka_unit_test(omp_num_threads_of_three),
                                       cmocka_unit_test(cpu_quota),
                                       cmocka_unit_test(enclosing_region),
                                       cmocka_unit_test(fork_before_and_after_set_up),
                                       cmocka_unit_test(fork_before_loading),
                                       cmocka_unit_test(absurd_caches),
                                       cmocka_unit_test(hwloc_failure),
                                       cmocka_unit_test(binding_is_left_alone),
                                       cmocka_unit_test(bound_to_places),
                                       cmocka_unit_test(losing_teams_are_dropped_and_retried)};
    for (size_t i = 0; argc == 2 && i < COUNT_OF(tests); i++) {
        if (strcmp(argv[1], tests[i].name) == 0) {
            const struct CMUnitTest chosen[] = {tests[i]};
            return cmocka_run_group_tests(chosen, NULL, NULL);
        }
    }
    print_error("name one test\n");
    return 2;
}
