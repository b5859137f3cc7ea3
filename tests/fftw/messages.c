/* The log, and the failures that end a program. There is no FFTW here. */
#include "child.h"
#include "passed_on.h"

#include <lfft/lfft.h>
#include <string.h>

static pair in[8], out[8];

static handle plan_four(void) {
    return API(plan_dft_1d)(4, in, out, FFTW_FORWARD, 0);
}

static handle plan_far_apart(void) {
    const fftw_iodim64 dims = {2, 0, (ptrdiff_t)1 << 50};
    return API(plan_guru64_dft)(1, &dims, 0, NULL, in, out, FFTW_FORWARD, 0);
}

static void execute_no_plan(void) {
    API(execute)(plan_passed_on(4, 1, *in, *out));
}

static void destroy_what_is_no_plan(void) {
    API(destroy_plan)((handle)in);
}

static void destroy_a_plan_twice(void) {
    handle plan = plan_four();
    API(destroy_plan)(plan);
    API(destroy_plan)(plan);
}

static void execute_another_kind(void) {
    API(execute_dft_r2c)(plan_four(), *in, out);
}

static void execute_another_precision(void) {
    OTHER_API(execute_dft)((void *)plan_four(), (void *)in, (void *)out);
}

static void execute_as_r2r(void) {
    API(execute_r2r)(plan_four(), *in, *out);
}

static void execute_on_null(void) {
    API(execute_dft)(plan_four(), in, NULL);
}

static void gather_from_null(void) {
    API(execute_dft)(plan_far_apart(), NULL, out);
}

static void scatter_to_null(void) {
    API(execute_dft)(plan_far_apart(), in, NULL);
}

static void execute_without_memory(void) {
    API(execute)(plan_far_apart());
}

static void split_an_interleaved_plan(void) {
    API(execute_split_dft)(plan_four(), in[0], in[4], out[0], out[4]);
}

static handle plan_split(ptrdiff_t in_stride) {
    const fftw_iodim64 dims = {4, in_stride, 2};
    return API(plan_guru64_split_dft)(1, &dims, 0, NULL, *in, *in + 1, *out, *out + 1, 0);
}

static void gather_one_part_from_null(void) {
    API(execute_split_dft)(plan_split(0), *in, NULL, *out, *out + 1);
}

static void interleave_null(void) {
    API(execute_dft)(plan_split(2), NULL, out);
}

static void interleave_a_split_plan(void) {
    const fftw_iodim dims = {4, 1, 1};
    handle plan = API(plan_guru_split_dft)(1, &dims, 0, NULL, in[0], in[4], out[0], out[4], 0);
    API(execute_dft)(plan, in, out);
}

static void what_cannot_be_done_ends_the_program_with_its_cause(void **state) {
    (void)state;
    const char *null = lfft_status_string(LFFT_ERROR_NULL_POINTER);
    const struct {
        void (*body)(void);
        const char *cause;
    } cases[] = {{execute_no_plan, "the plan is NULL"},
                 {destroy_what_is_no_plan, "no FFTW is loaded"},
                 {destroy_a_plan_twice, "no FFTW is loaded"},
                 {execute_another_kind, "another kind"},
                 {execute_another_precision, "another precision"},
                 {execute_as_r2r, "another kind"},
                 {execute_on_null, null},
                 {gather_from_null, null},
                 {scatter_to_null, null},
                 {gather_one_part_from_null, null},
                 {interleave_null, null},
                 {execute_without_memory, lfft_status_string(LFFT_ERROR_MEMORY)},
                 {split_an_interleaved_plan, "imaginary parts"},
                 {interleave_a_split_plan, "imaginary parts"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const outcome end = run_child(cases[i].body);
        if (!end.aborted || strstr(end.said, cases[i].cause) == NULL) {
            fail_msg("case %zu said: %s", i, end.said);
        }
    }
}

static void make_four_plans(void) {
    API(destroy_plan)(plan_four());
    API(destroy_plan)(plan_four());
    plan_passed_on(2, 1, *in, *out);
    API(plan_dft_c2r_1d)(LFFT_MAX_LENGTH + 2, NULL, NULL, 0);
}

static void the_log_gives_reasons_and_totals(void **state) {
    (void)state;
    const char *none = "; no FFTW is loaded, so the plan is NULL";
    char expected[512];
    snprintf(expected, sizeof expected,
             "lfft: passing on " PRECISION_NAME " r2r 2, loops 2: %s%s\n"
             "lfft: passing on " PRECISION_NAME " c2r %d: %s%s\n"
             "lfft: served 2 plans, passed on 2\n",
             lfft_status_string(LFFT_ERROR_COLLISION), none, LFFT_MAX_LENGTH + 2,
             lfft_status_string(LFFT_ERROR_LENGTH_RANGE), none);
    const char *const settings[] = {"1", "0", ""};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        setenv("LFFT_FFTW_LOG", settings[i], 1);
        const outcome end = run_child(make_four_plans);
        assert_string_equal(end.said, i == 0 ? expected : "");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_cannot_be_done_ends_the_program_with_its_cause),
        cmocka_unit_test(the_log_gives_reasons_and_totals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
