#include "machine/threads.h"
#include "support/effort.h"
#include "support/test.h"

#include <fenv.h>
#include <float.h>
#include <omp.h>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

enum { MAX_TEAM = 5 };

typedef struct {
    size_t begin, end;
    int calls;
    float third, tiny;
} visit;

static void record(void *context, size_t begin, size_t end, int worker) {
    visit *own = (visit *)context + worker;
    volatile float one = 1, smallest = FLT_MIN;
    *own = (visit){begin, end, own->calls + 1, one / 3, smallest / 4};
}

static void ranges_cover_the_batch_and_meet_on_grains(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = effort_scaled(400); i > 0; i--) {
        int team = 1 + (int)(i / 8 % MAX_TEAM);
        size_t count = i % 9 == 0 ? SIZE_MAX - i : 1 + rng_below(&random, 200);
        size_t first = rng_below(&random, 16), grain = 1 + rng_below(&random, 32), done = 0;
        visit visits[MAX_TEAM] = {{0}};
        lfft_run_ranges(team, count, first, grain, record, visits);
        int used = 0;
        for (int worker = 0; worker < MAX_TEAM; worker++) {
            if (visits[worker].calls != 0) {
                assert_int_equal(visits[worker].calls, 1);
                assert_int_equal(visits[worker].begin, done);
                assert_true(visits[worker].end > done && worker < team);
                assert_true(done == 0 || (done >= first && (done - first) % grain == 0));
                done = visits[worker].end;
                used++;
            }
        }
        assert_int_equal(done, count);
        assert_true(used == team || count < first + team * grain);
    }
}

static void a_smaller_team_than_asked_for_does_all_the_work(void **state) {
    (void)state;
    visit visits[MAX_TEAM] = {{0}};
    omp_set_max_active_levels(0);
    lfft_run_ranges(4, 1000, 0, 8, record, visits);
    omp_set_max_active_levels(1);
    assert_int_equal(visits[0].end, 1000);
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
    visit usual[2] = {{0}}, changed[2] = {{0}}, after[2] = {{0}};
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
        assert_true(changed[worker].calls == 1 && changed[worker].tiny == 0);
        assert_true(changed[worker].third < usual[0].third);
        assert_true(after[worker].third == usual[0].third && after[worker].tiny > 0);
    }
}

int main(void) {
    omp_set_dynamic(0);
    visit visits[MAX_TEAM] = {{0}}; /* the largest team first: libomp 14 leaks when one grows */
    lfft_run_ranges(MAX_TEAM, MAX_TEAM, 0, 1, record, visits);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workers_borrow_the_callers_modes),
        cmocka_unit_test(ranges_cover_the_batch_and_meet_on_grains),
        cmocka_unit_test(a_smaller_team_than_asked_for_does_all_the_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
