/* A copy of a plan outlives the original. This runs without FFTW, and WITH_FFTW. */
#include "passed_on.h"

enum { N = 12 };

static real in[2 * N * N], out[2 * N * N];

/* Each destroyed plan's place is taken by another before the next copy runs. */
static void check_copies(handle (*make)(int n), real expected) {
    handle plans[3] = {make(N)};
    plans[1] = API(copy_plan)(plans[0]);
    LEGACY(copy_plan)(&plans[2], &plans[1]);
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        for (int n = 1; n < 20; n++) {
            API(destroy_plan)(make(n));
        }
        for (size_t k = 0; k < COUNT_OF(in); k++) {
            in[k] = 1;
        }
        out[0] = 0;
        API(execute)(plans[i]);
        assert_float_equal(out[0], expected, 1e-3);
        API(destroy_plan)(plans[i]);
    }
}

static handle plan_grid(int n) {
    return API(plan_dft_2d)(n, n == N ? N : 2, (pair *)in, (pair *)out, FFTW_FORWARD,
                            FFTW_ESTIMATE);
}

static void served_plans_are_copied(void **state) {
    (void)state;
    check_copies(plan_grid, N * N);
    assert_null(API(copy_plan)(NULL));
}

#ifdef WITH_FFTW
static handle plan_hartley(int n) {
    return plan_passed_on(n, 1, in, out);
}

static void so_are_those_of_an_fftw_of_any_version(void **state) {
    (void)state;
    handle other = API(copy_plan)(plan_hartley(2));
    check_copies(plan_hartley, N);
    API(destroy_plan)(other);
    API(destroy_plan)(other);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(served_plans_are_copied),
#ifdef WITH_FFTW
        cmocka_unit_test(so_are_those_of_an_fftw_of_any_version),
#endif
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    API(cleanup)();
    return failed;
}
