/* Which legs a shortcut has. A wrong choice would give the right bits, only slowly. */
#include "grid/plan.h"
#include "plan/plan.h"
#include "support/test.h"

enum { N = 32, PITCH = 40 };

/* The scalar back end has too few lanes and kernels for these choices to arise. */
static lfft_plan *plan_on_vectors(lfft_spec spec) {
    lfft_plan *plan;
    assert_int_equal(lfft_plan_create(&plan, &spec), LFFT_OK);
    if (plan->info.isa == LFFT_ISA_SCALAR) {
        lfft_plan_destroy(plan);
        skip();
    }
    return plan;
}

static lfft_plan *plan_columns(lfft_kind kind, lfft_precision precision) {
    const lfft_layout columns = {.stride = PITCH, .dist = 1};
    return plan_on_vectors(
        (lfft_spec){.n = N, .kind = kind, .precision = precision, .in = columns, .out = columns});
}

static void a_long_tail_steps_back_to_fill_a_vector(void **state) {
    (void)state;
    lfft_plan *plan = plan_columns(LFFT_R2C, LFFT_F32);
    const size_t width = plan->routes->width;
    const lfft_shortcut *shortcut = plan->shortcuts[LFFT_F32][false][2 * width - 2];
    assert_non_null(shortcut);
    for (int i = 0; i < LFFT_MAX_LEGS; i++) {
        assert_ptr_equal(shortcut->legs[i].pass, &plan->routes->steps->pass);
        assert_int_equal(shortcut->legs[i].count, width);
    }
    assert_int_equal(shortcut->legs[1].in, (width - 1) * sizeof(float));
    assert_int_equal(shortcut->legs[1].out, (width - 1) * 2 * sizeof(float));
    lfft_plan_destroy(plan);
}

static void in_place_no_signal_is_taken_twice(void **state) {
    (void)state;
    lfft_plan *plan = plan_columns(LFFT_C2C_FORWARD, LFFT_F32);
    size_t split_counts = 0;
    for (size_t count = 1; count <= LFFT_SHORTCUTS; count++) {
        const lfft_shortcut *shortcut = plan->shortcuts[LFFT_F32][true][count - 1];
        if (shortcut != NULL) {
            assert_int_equal(shortcut->legs[0].count + shortcut->legs[1].count, count);
            split_counts += shortcut->legs[1].count > 0;
        }
    }
    assert_true(split_counts > 0);
    lfft_plan_destroy(plan);
}

static void many_columns_are_left_for_the_walk_to_align(void **state) {
    (void)state;
    lfft_plan *plan = plan_columns(LFFT_C2C_FORWARD, LFFT_F64);
    assert_non_null(plan->shortcuts[LFFT_F64][false][16 - 1]);
    assert_null(plan->shortcuts[LFFT_F64][false][32 - 1]);
    lfft_plan_destroy(plan);
}

/* Four to seven such rows go through a buffer. */
static void whole_vectors_need_no_scratch_of_a_later_route(void **state) {
    (void)state;
    lfft_plan *plan = plan_on_vectors((lfft_spec){.n = 64, .kind = LFFT_R2C});
    assert_non_null(plan->shortcuts[LFFT_F32][false][16 - 1]);
    for (size_t count = 4; count <= 7 && plan->routes->width >= 8; count++) {
        assert_null(plan->shortcuts[LFFT_F32][false][count - 1]);
    }
    lfft_plan_destroy(plan);
}

static bool first_pass_has_a_shortcut(bool is_batch) {
    const lfft_axis axes[] = {{.n = 8, .batch = is_batch}, {.n = 8}};
    lfft_grid_plan *grid;
    assert_int_equal(lfft_grid_plan_create(&grid, &(lfft_grid_spec){.rank = 2, .axes = axes}),
                     LFFT_OK);
    const bool has_one = grid->passes->plan->shortcuts[LFFT_F32][false][0] != NULL;
    lfft_grid_plan_destroy(grid);
    return has_one;
}

static void a_grid_has_shortcuts_only_if_it_is_a_plain_batch(void **state) {
    (void)state;
    assert_true(first_pass_has_a_shortcut(true));
    assert_false(first_pass_has_a_shortcut(false));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_tail_steps_back_to_fill_a_vector),
        cmocka_unit_test(in_place_no_signal_is_taken_twice),
        cmocka_unit_test(many_columns_are_left_for_the_walk_to_align),
        cmocka_unit_test(whole_vectors_need_no_scratch_of_a_later_route),
        cmocka_unit_test(a_grid_has_shortcuts_only_if_it_is_a_plain_batch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
