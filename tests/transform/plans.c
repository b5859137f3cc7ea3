/* What plans choose, and what the library says about itself. */
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/exact.h"

#include <string.h>

static const char *const isa_names[] = {"auto", "scalar", "avx2", "avx512", "neon"};

static lfft_plan_info info_of(const lfft_spec *spec) {
    lfft_plan *plan = must_plan(spec);
    lfft_plan_info info;
    assert_int_equal(lfft_plan_get_info(plan, &info), LFFT_OK);
    lfft_plan_destroy(plan);
    return info;
}

/* CI names the back end that each emulated CPU must get in LFFT_TEST_ISA. */
static void the_best_back_end_is_chosen_and_runs(void **state) {
    (void)state;
    lfft_isa best = LFFT_ISA_NEON;
    while (best > LFFT_ISA_SCALAR && !lfft_isa_available(best)) {
        best--;
    }
    const char *expected = getenv("LFFT_TEST_ISA");
    assert_string_equal(lfft_isa_name(best), expected ? expected : isa_names[best]);
    assert_int_equal(machine_info().isa, best);

    rng random = rng_stream(1);
    for (size_t n = 12; n <= 120; n *= 10) {
        lfft_spec spec = {.n = n};
        assert_int_equal(info_of(&spec).isa, best);
        signals input = random_input(&spec, 9, &random);
        signals output = transform_rows(&spec, input);
        assert_accurate(&spec, input, output);
        free(input.values);
        free(output.values);
    }
}

static void expect_choice(const lfft_spec *spec, lfft_isa isa) {
    if (lfft_isa_available(isa)) {
        assert_int_equal(info_of(spec).isa, isa);
    } else {
        lfft_plan *plan;
        assert_int_equal(lfft_plan_create(&plan, spec), LFFT_ERROR_ISA_UNAVAILABLE);
    }
}

static void the_spec_or_the_environment_picks_a_back_end(void **state) {
    (void)state;
    assert_false(lfft_isa_available(LFFT_ISA_AVX2) && lfft_isa_available(LFFT_ISA_NEON));
    for (lfft_isa isa = LFFT_ISA_SCALAR; isa <= LFFT_ISA_NEON; isa++) {
        setenv("LFFT_ISA", isa_names[isa], 1);
        expect_choice(&(lfft_spec){.n = 12}, isa);
        setenv("LFFT_ISA", "scalar", 1);
        expect_choice(&(lfft_spec){.n = 12, .isa = isa}, isa);
    }
    setenv("LFFT_ISA", "sse9", 1);
    lfft_plan *plan;
    assert_int_equal(lfft_plan_create(&plan, &(lfft_spec){.n = 12}), LFFT_ERROR_ISA_UNKNOWN);
    lfft_machine_info machine;
    assert_int_equal(lfft_get_machine_info(&machine), LFFT_ERROR_ISA_UNKNOWN);
    setenv("LFFT_ISA", "", 1);
    assert_true(lfft_isa_available(LFFT_ISA_AUTO));
    assert_int_equal(lfft_get_machine_info(&machine), LFFT_OK);
}

static int clear_environment(void **state) {
    (void)state;
    return unsetenv("LFFT_ISA");
}

static void check_info(const lfft_spec *spec, rng *random) {
    (void)random;
    lfft_plan_info info = info_of(spec);
    assert_int_equal(info.isa, spec->isa);
    char *rest = info.factors;
    size_t product = strtoul(rest, &rest, 10);
    bool single = *rest == '\0';
    while (*rest == 'x') {
        product *= strtoul(rest + 1, &rest, 10);
    }
    assert_string_equal(rest, "");
    assert_int_equal(product, spec->n);
    if (spec->algorithm == LFFT_ALGORITHM_DIRECT) {
        assert_int_equal(info.form, LFFT_FORM_DIRECT);
    }
    assert_int_equal(info.form == LFFT_FORM_DIRECT, single && has_direct_form(spec->n));
}

static void a_plan_reports_its_form_and_factors(void **state) {
    (void)state;
    for_sampled_specs(1, SWEPT_LENGTH, check_info);
    for_typical_specs(check_info);
}

static void a_plan_keeps_no_pointer_to_its_spec(void **state) {
    (void)state;
    guarded memory = guarded_create(sizeof(lfft_spec), GUARD_START, 0);
    lfft_spec *spec = (lfft_spec *)memory.data;
    *spec = (lfft_spec){.n = 4, .kind = LFFT_R2C};
    guarded_make_read_only(&memory);
    lfft_plan *plan = must_plan(spec);
    guarded_destroy(&memory);

    float bins[6];
    assert_int_equal(lfft_execute_f32(plan, 1, (const float[]){1, 2, 3, 5}, bins), LFFT_OK);
    assert_memory_equal(bins, ((const float[]){11, 0, -2, 3, -3, 0}), sizeof bins);
    lfft_plan_destroy(plan);
}

static void next_length_is_the_next_fast_one(void **state) {
    (void)state;
    size_t next = 0;
    for (size_t n = 2 * SWEPT_LENGTH + 1; n-- > 0;) {
        next = n >= 2 && is_fast_length(n) ? n : next;
        assert_int_equal(lfft_next_length(n), next);
    }
    assert_int_equal(lfft_next_length(LFFT_MAX_LENGTH - 1), LFFT_MAX_LENGTH);
    assert_int_equal(lfft_next_length(LFFT_MAX_LENGTH + 1), 0);
    assert_int_equal(lfft_next_length(SIZE_MAX), 0);
}

static void names_and_version(void **state) {
    (void)state;
    for (lfft_isa isa = LFFT_ISA_AUTO; isa <= LFFT_ISA_NEON; isa++) {
        assert_string_equal(lfft_isa_name(isa), isa_names[isa]);
    }
    assert_string_equal(lfft_isa_name((lfft_isa)5), "unknown");
    assert_false(lfft_isa_available((lfft_isa)5));
    assert_string_equal(lfft_version(), PROJECT_VERSION);
}

/* Built programs depend on these: a new field must take the place of reserved words. */
static void public_structs_keep_their_size(void **state) {
    (void)state;
    assert_int_equal(sizeof(lfft_spec), 168);
    assert_int_equal(sizeof(lfft_plan_info), 104);
    assert_int_equal(sizeof(lfft_machine_info), 120);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_back_end_is_chosen_and_runs),
        cmocka_unit_test_teardown(the_spec_or_the_environment_picks_a_back_end, clear_environment),
        cmocka_unit_test(a_plan_reports_its_form_and_factors),
        cmocka_unit_test(a_plan_keeps_no_pointer_to_its_spec),
        cmocka_unit_test(next_length_is_the_next_fast_one),
        cmocka_unit_test(names_and_version),
        cmocka_unit_test(public_structs_keep_their_size),
    };
    return cmocka_run_group_tests(tests, clear_environment, NULL);
}
