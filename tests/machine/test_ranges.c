#include "machine/threads.h"
#include "support/effort.h"
#include "support/test.h"

#include <fenv.h>
#include <float.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

enum { MAX_TEAM = 5, MAX_COUNT = 3000 };

typedef struct {
    int team;
    size_t first, grain;
    unsigned char visits[MAX_COUNT]; /* not atomic, so that TSan sees an item that is shared */
    atomic_int faults;
} tally;

static void count_visits(void *context, size_t begin, size_t end, int worker) {
    tally *seen = context;
    bool on_grain = begin == 0 || (begin > seen->first && (begin - seen->first) % seen->grain == 0);
    if (begin >= end || !on_grain || worker >= seen->team || worker != omp_get_thread_num()) {
        seen->faults++;
    }
    for (size_t i = begin; i < end; i++) {
        seen->visits[i]++;
    }
}

static void assert_covered(int team, size_t count, size_t first, size_t grain) {
    tally seen = {.team = team, .first = first, .grain = grain};
    lfft_run_ranges(team, count, first, grain, count_visits, &seen);
    assert_int_equal(seen.faults, 0);
    for (size_t i = 0; i < MAX_COUNT; i++) {
        assert_int_equal(seen.visits[i], i < count);
    }
}

static void ranges_cover_the_batch_and_meet_on_grains(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = effort_scaled(400); i > 0; i--) {
        size_t count = 1 + rng_below(&random, i % 2 ? 40 : MAX_COUNT);
        size_t first = rng_below(&random, 16), grain = 1 + rng_below(&random, 16);
        assert_covered(1 + (int)(i / 8 % MAX_TEAM), count, first, grain);
    }
}

static void a_smaller_team_than_asked_for_does_all_the_work(void **state) {
    (void)state;
    omp_set_max_active_levels(0);
    assert_covered(4, 1000, 0, 8);
    omp_set_max_active_levels(1);
}

typedef struct {
    float third, tiny;
} quotients;

static quotients divide(void) {
    volatile float one = 1, smallest = FLT_MIN;
    return (quotients){one / 3, smallest / 4};
}

static pthread_barrier_t both;

/* Each of two workers waits for the other, so that neither takes the other's item. */
static void record(void *context, size_t begin, size_t end, int worker) {
    (void)begin, (void)end;
    ((quotients *)context)[worker] = divide();
    pthread_barrier_wait(&both);
}

static void flush_denormals(void) {
#if defined(__x86_64__)
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
#elif defined(__aarch64__)
    uint64_t modes;
    __asm__ volatile("mrs %0, fpcr" : "=r"(modes));
    __asm__ volatile("msr fpcr, %0" : : "r"(modes | 1U << 24));
#else
    skip();
#endif
}

static void workers_borrow_the_callers_modes(void **state) {
    (void)state;
    quotients usual[2], changed[2], after[2];
    assert_int_equal(pthread_barrier_init(&both, NULL, 2), 0);
    lfft_run_ranges(2, 2, 0, 1, record, usual);
    fenv_t saved;
    assert_int_equal(fegetenv(&saved), 0);
    flush_denormals();
    assert_int_equal(fesetround(FE_DOWNWARD), 0);
    lfft_run_ranges(2, 2, 0, 1, record, changed);
    int rounding = fegetround();
    assert_int_equal(fesetenv(&saved), 0);
#pragma omp parallel num_threads(2)
    record(after, 0, 1, omp_get_thread_num());

    assert_int_equal(rounding, FE_DOWNWARD);
    for (int worker = 0; worker < 2; worker++) {
        assert_true(changed[worker].tiny == 0);
        assert_true(changed[worker].third < usual[0].third);
        assert_true(after[worker].third == usual[0].third && after[worker].tiny > 0);
    }
}

int main(void) {
    omp_set_dynamic(0);
    assert_covered(MAX_TEAM, MAX_TEAM, 0,
                   1); /* the largest first: libomp 14 leaks when one grows */
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workers_borrow_the_callers_modes),
        cmocka_unit_test(ranges_cover_the_batch_and_meet_on_grains),
        cmocka_unit_test(a_smaller_team_than_asked_for_does_all_the_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
