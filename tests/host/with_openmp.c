/* A host that has OpenMP teams of its own. */
#include "process.h"
#include "team.h"

#include <omp.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static void check_team(int threads) {
    const int size = mark_team(threads), before = thread_count();
    assert_true(size > 2);
    run_batch(2);
    run_batch(size);
    assert_int_equal(count_marks(threads), size);
    assert_int_equal(thread_count(), before);
}

static void workers_keep_their_values(void **state) {
    (void)state;
    check_team(0);
    run_batch(2);
    run_batch_beside(2, several_cpus()); /* which must not be given the workers that sat out */
    assert_int_equal(count_marks(0), omp_get_max_threads());
}

static void *mark_a_pair(void *unused) {
    (void)mark_team(2);
    return unused;
}

/* As a num_threads clause makes it, which no query of OpenMP's shows. */
static void a_team_of_the_hosts_own_size_survives(void **state) {
    (void)state;
    check_team(omp_get_max_threads() + 3);
    run_batch(2);
    pthread_t other; /* whose team must not be given the workers that sat out */
    assert_int_equal(pthread_create(&other, NULL, mark_a_pair, NULL), 0);
    assert_int_equal(pthread_join(other, NULL), 0);
    assert_int_equal(count_marks(omp_get_max_threads() + 3), omp_get_max_threads() + 3);
}

static void workers_stay_where_a_clause_put_them(void **state) {
    (void)state;
    for (int is_spread = 0; is_spread < 2; is_spread++) {
        const int size = mark_team_with_clause(is_spread);
        run_batch(2);
        assert_int_equal(count_marks_with_clause(is_spread), size);
    }
}

static void assert_child_has_a_team(void) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        run_batch(2);
        _exit(mark_team(3) == 3 ? 0 : 1);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void a_fork_costs_neither_side_its_team(void **state) {
    (void)state;
    run_batch(2);
    assert_child_has_a_team();
    const int size = mark_team(0);
    assert_child_has_a_team();
    assert_int_equal(count_marks(0), size);
}

static void no_caller_is_bound(void **state) {
    (void)state;
    const cpu_set_t all = several_cpus(), own = own_cpus();
    run_batch_beside(2, all);
    run_batch(2);
    run_batch(2);
    assert_cpus(own);
}

/* LLVM's runtime starts at its first call. */
static void a_narrow_caller_does_not_narrow_the_runtime(void **state) {
    (void)state;
    const cpu_set_t all = several_cpus();
    run_batch_beside(2, first_of(all));
    assert_int_equal(omp_get_num_procs(), CPU_COUNT(&all));
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workers_keep_their_values),
        cmocka_unit_test(a_team_of_the_hosts_own_size_survives),
        cmocka_unit_test(workers_stay_where_a_clause_put_them),
        cmocka_unit_test(a_fork_costs_neither_side_its_team),
        cmocka_unit_test(no_caller_is_bound),
        cmocka_unit_test(a_narrow_caller_does_not_narrow_the_runtime),
    };
    return run_named_test(argc, argv, tests, COUNT_OF(tests));
}
