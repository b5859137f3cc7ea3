/* Which destroyed plans serve again, seen by counting lfft's own. */
#include "interposing.h"
#include "precision.h"

#include <fenv.h>
#include <lfft/lfft.h>
#include <stdlib.h>

static int made, alive;
static void (*on_destroy)(void);

/* lfft also destroys plans that it never returned. */
static lfft_plan *returned[64];

lfft_status lfft_plan_create(lfft_plan **plan, const lfft_spec *spec) {
    FIND_NEXT(lfft_plan_create);
    const lfft_status status = next(plan, spec);
    made++;
    if (status == LFFT_OK) {
        returned[alive++] = *plan;
    }
    return status;
}

void lfft_plan_destroy(lfft_plan *plan) {
    FIND_NEXT(lfft_plan_destroy);
    void (*call)(void) = on_destroy;
    on_destroy = NULL;
    if (call != NULL) {
        call();
    }
    for (int i = 0; i < alive; i++) {
        if (returned[i] == plan) {
            returned[i] = returned[--alive];
        }
    }
    next(plan);
}

static pair data[64];

static int start_afresh(void **state) {
    (void)state;
    fftw_cleanup();
    made = 0;
    return alive;
}

static void plan_and_destroy(int n) {
    fftw_plan plan = fftw_plan_dft_1d(n, data, data, FFTW_FORWARD, FFTW_ESTIMATE);
    assert_non_null(plan);
    fftw_destroy_plan(plan);
}

static void a_plan_serves_again_on_the_new_arrays(void **state) {
    (void)state;
    data[0][0] = 9;
    plan_and_destroy(2);
    pair in[2][2] = {{{3, 4}, {1, 1}}, {{5, 5}, {1, 2}}}, out[2][2] = {0};
    fftw_plan first = fftw_plan_dft_1d(2, in[0], out[0], FFTW_FORWARD, FFTW_MEASURE);
    assert_int_equal(made, 1);
    fftw_plan second = fftw_plan_dft_1d(2, in[1], out[1], FFTW_FORWARD, FFTW_MEASURE);
    assert_int_equal(made, 2);
    fftw_execute(first);
    fftw_execute(second);
    assert_memory_equal(out, ((const double[]){4, 5, 2, 3, 6, 7, 4, 3}), sizeof out);
    assert_true(data[0][0] == 9 && data[1][0] == 0);
    fftw_destroy_plan(first);
    fftw_destroy_plan(second);
}

static void plan_guru(int rank, int loops, const fftw_iodim *dims) {
    fftw_destroy_plan(
        fftw_plan_guru_dft(rank, dims, loops, dims + rank, data, data + 32, FFTW_FORWARD, 0));
}

static void plan_each_variant(void) {
    double *reals = data[0];
    plan_guru(1, 0, (fftw_iodim[]){{4, 1, 1}});
    plan_guru(1, 0, (fftw_iodim[]){{5, 1, 1}});
    plan_guru(1, 0, (fftw_iodim[]){{4, 2, 1}});
    plan_guru(1, 0, (fftw_iodim[]){{4, 1, 2}});
    plan_guru(1, 1, (fftw_iodim[]){{4, 1, 1}, {2, 4, 4}});
    plan_guru(1, 1, (fftw_iodim[]){{4, 1, 1}, {3, 4, 4}});
    fftw_destroy_plan(fftw_plan_dft_1d(4, data, data, FFTW_BACKWARD, 0));
    fftw_destroy_plan(fftw_plan_dft_r2c_1d(4, reals, data, 0));
    fftwf_destroy_plan(fftwf_plan_dft_1d(4, NULL, NULL, FFTW_FORWARD, 0));
    fftw_destroy_plan(fftw_plan_guru_split_dft(1, &(fftw_iodim){4, 1, 1}, 0, NULL, reals, reals + 4,
                                               reals, reals + 4, 0));
    fftw_plan_with_nthreads(2);
    plan_and_destroy(4);
    fftw_plan_with_nthreads(1);
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        assert_int_equal(fesetround(modes[i]), 0);
        plan_and_destroy(4);
    }
}

static void any_other_difference_takes_a_new_plan(void **state) {
    (void)state;
    for (int round = 0; round < 2; round++) {
        plan_each_variant();
        assert_int_equal(made, 14);
    }
    assert_int_equal(setenv("LFFT_ISA", "no such back end", 1), 0);
    assert_null(fftw_plan_dft_1d(4, data, data, FFTW_FORWARD, 0));
    assert_int_equal(unsetenv("LFFT_ISA"), 0);
}

/* The same two axes, of which first one and then both are transformed. */
static void a_loop_is_not_taken_for_an_axis(void **state) {
    (void)state;
    static const fftw_iodim axes[] = {{2, 2, 2}, {2, 1, 1}};
    pair in[4] = {{1, 0}}, out[4];
    for (int rank = 1; rank <= 2; rank++) {
        fftw_plan plan =
            fftw_plan_guru_dft(rank, axes + 2 - rank, 2 - rank, axes, in, out, FFTW_FORWARD, 0);
        fftw_execute(plan);
        fftw_destroy_plan(plan);
        assert_true(out[3][0] == rank - 1);
    }
}

static void new_split_arrays_are_checked_anew(void **state) {
    (void)state;
    double *reals = data[0];
    for (int gap = 4; gap >= 3; gap--) {
        fftw_plan plan = fftw_plan_guru_split_dft(1, &(fftw_iodim){4, 1, 1}, 0, NULL, reals,
                                                  reals + 4, reals + 8, reals + 8 + gap, 0);
        assert_int_equal(plan != NULL, gap == 4);
        fftw_destroy_plan(plan);
    }
}

static void the_last_sixteen_are_kept(void **state) {
    (void)state;
    for (int n = 2; n < 2 + 17; n++) {
        plan_and_destroy(n);
    }
    assert_int_equal(alive, 16);
    plan_and_destroy(3);
    assert_int_equal(made, 17);
    plan_and_destroy(2);
    assert_int_equal(made, 18);
    fftwf_cleanup();
    assert_int_equal(alive, 0);
}

static void their_signals_total_two_mebibytes_at_most(void **state) {
    (void)state;
    enum { MOST = (2 << 20) / sizeof(pair) };
    plan_and_destroy(MOST / 2);
    plan_and_destroy(MOST / 4);
    plan_and_destroy(2 * MOST);
    assert_int_equal(alive, 2);
    plan_and_destroy(MOST);
    assert_int_equal(alive, 1);
}

static void plan_meanwhile(void) {
    plan_and_destroy(2);
    fftw_cleanup();
}

/* As another thread would, or a child forked at that moment. */
static void a_planner_never_waits_for_the_kept_plans(void **state) {
    (void)state;
    plan_and_destroy(2);
    plan_and_destroy(3);
    on_destroy = plan_meanwhile;
    fftw_cleanup();
    assert_int_equal(made, 3);
    assert_int_equal(alive, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_plan_serves_again_on_the_new_arrays, start_afresh),
        cmocka_unit_test_setup(any_other_difference_takes_a_new_plan, start_afresh),
        cmocka_unit_test_setup(a_loop_is_not_taken_for_an_axis, start_afresh),
        cmocka_unit_test_setup(new_split_arrays_are_checked_anew, start_afresh),
        cmocka_unit_test_setup(the_last_sixteen_are_kept, start_afresh),
        cmocka_unit_test_setup(their_signals_total_two_mebibytes_at_most, start_afresh),
        cmocka_unit_test_setup(a_planner_never_waits_for_the_kept_plans, start_afresh)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
