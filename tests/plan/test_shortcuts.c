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
    const lfft_shortcut *shortcut = plan->shortcuts[false][LFFT_F32][false][2 * width - 2];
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
        const lfft_shortcut *shortcut = plan->shortcuts[false][LFFT_F32][true][count - 1];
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
    assert_non_null(plan->shortcuts[false][LFFT_F64][false][16 - 1]);
    assert_null(plan->shortcuts[false][LFFT_F64][false][32 - 1]);
    lfft_plan_destroy(plan);
}

/* Four to seven such rows go through a buffer. */
static void whole_vectors_need_no_scratch_of_a_later_route(void **state) {
    (void)state;
    lfft_plan *plan = plan_on_vectors((lfft_spec){.n = 64, .kind = LFFT_R2C});
    assert_true(plan->shortcuts[false][LFFT_F32][false][16 - 1]->is_one_call);
    for (size_t count = 4; count <= 7 && plan->routes->width >= 8; count++) {
        assert_non_null(plan->shortcuts[false][LFFT_F32][false][count - 1]->route);
    }
    lfft_plan_destroy(plan);
}

static void real_rows_have_them_in_place_if_each_replaces_itself(void **state) {
    (void)state;
    lfft_plan *packed = plan_on_vectors((lfft_spec){.n = 8, .kind = LFFT_R2C});
    lfft_plan *padded = plan_on_vectors((lfft_spec){.n = 8, .kind = LFFT_R2C, .in.dist = 10});
    assert_non_null(packed->shortcuts[false][LFFT_F32][true][1 - 1]);
    assert_null(packed->shortcuts[false][LFFT_F32][true][2 - 1]);
    assert_non_null(padded->shortcuts[false][LFFT_F32][true][2 - 1]);
    lfft_plan_destroy(packed);
    lfft_plan_destroy(padded);
}

static void passes_have_one_for_a_single_block_with_little_scratch(void **state) {
    (void)state;
    static const struct {
        size_t n, count;
        bool has_one;
    } cases[] = {{18, 1, true}, {1024, 1, true}, {1024, 2, false}, {4096, 1, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_plan *plan = plan_on_vectors((lfft_spec){.n = cases[i].n});
        for (int in_place = 0; in_place < 2; in_place++) {
            const lfft_shortcut *shortcut =
                plan->shortcuts[false][LFFT_F32][in_place][cases[i].count - 1];
            assert_int_equal(shortcut != NULL && shortcut->route != NULL, cases[i].has_one);
        }
        lfft_plan_destroy(plan);
    }
}

static void short_signals_of_other_layouts_need_no_tiles(void **state) {
    (void)state;
    static const struct {
        bool singly;
        lfft_spec spec;
    } cases[] = {
        {true, {.n = 32, .kind = LFFT_R2C, .in.stride = 3, .out.stride = 3}},
        {true, {.n = 16, .kind = LFFT_C2R, .out.stride = 3}},
        {true, {.n = 16, .split = true, .in.stride = 3, .out.stride = 3}},
        {true, {.n = 32, .in = {.stride = 40, .dist = 1}}},
        {true, {.n = 4, .split = true}},
        {false, {.n = 36, .in = {.stride = 40, .dist = 1}}},
        {false, {.n = 5, .split = true}},
        {false, {.n = 36, .kind = LFFT_R2C, .in.stride = 3, .out.stride = 3}},
        {false, {.n = 20, .kind = LFFT_C2R, .out.stride = 3}},
        {false, {.n = 12, .split = true, .in.stride = 3}},
        {false, {.n = 25, .kind = LFFT_R2C, .in.stride = 3, .out.stride = 3}},
        {false, {.n = 16, .kind = LFFT_R2C, .in = {.stride = 1024, .dist = 2}}},
        {false, {.n = 8, .split = true, .scale = 2, .in.stride = 3}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_plan *plan = plan_on_vectors(cases[i].spec);
        assert_int_equal(plan->routes->is_one_kernel, cases[i].singly);
        lfft_plan_destroy(plan);
    }
}

static void split_signals_have_one_if_a_route_takes_them_all(void **state) {
    (void)state;
    const lfft_layout columns = {.stride = PITCH, .dist = 1};
    lfft_plan *plan =
        plan_on_vectors((lfft_spec){.n = 8, .split = true, .in = columns, .out = columns});
    const size_t width = plan->routes->width;
    for (int in_place = 0; in_place < 2; in_place++) {
        assert_non_null(plan->shortcuts[true][LFFT_F32][in_place][1 - 1]);
        assert_ptr_equal(plan->shortcuts[true][LFFT_F32][in_place][width - 1]->route, plan->routes);
        assert_null(plan->shortcuts[true][LFFT_F32][in_place][width + 1 - 1]);
        assert_null(plan->shortcuts[false][LFFT_F32][in_place][1 - 1]);
    }
    lfft_plan_destroy(plan);
}

static void few_short_signals_pass_the_tiles_by(void **state) {
    (void)state;
    lfft_plan *plan = plan_on_vectors((lfft_spec){.n = 11, .precision = LFFT_F64, .split = true});
    const lfft_route *singly = lfft_route_for(plan->routes, 1);
    for (size_t count = 1; count <= LFFT_SHORTCUTS; count++) {
        const lfft_shortcut *shortcut = plan->shortcuts[true][LFFT_F64][false][count - 1];
        const bool fills_tiles = count % lfft_route_for(plan->routes, count)->width == 0;
        assert_int_equal(shortcut != NULL && shortcut->route == singly,
                         count <= (fills_tiles ? 6 : 17));
    }
    lfft_plan_destroy(plan);
}

static bool gathers_pairs(lfft_spec spec, size_t count) {
    spec.split = true;
    lfft_plan *plan = plan_on_vectors(spec);
    const bool gathers = lfft_route_for(plan->routes, count)->steps->operation == LFFT_GATHER_PAIRS;
    lfft_plan_destroy(plan);
    return gathers;
}

static void split_rows_become_pairs_if_they_are_few_or_jam_a_tile(void **state) {
    (void)state;
    assert_true(gathers_pairs((lfft_spec){.n = 64}, 1));
    assert_false(gathers_pairs((lfft_spec){.n = 64}, 64));
    assert_false(gathers_pairs((lfft_spec){.n = 28}, 1));
    assert_false(gathers_pairs((lfft_spec){.n = 64, .algorithm = LFFT_ALGORITHM_DIRECT}, 1));
    assert_false(gathers_pairs((lfft_spec){.n = 64, .in.stride = 2}, 1));
    assert_false(gathers_pairs((lfft_spec){.n = 64, .out.stride = 2}, 1));
    if (lfft_isa_available(LFFT_ISA_AVX512)) {
        lfft_spec spec = {.n = 1024, .isa = LFFT_ISA_AVX512};
        assert_true(gathers_pairs(spec, 64));
        spec.in.dist = spec.out.dist = 1040;
        assert_false(gathers_pairs(spec, 64));
    }
}

static bool first_pass_has_a_shortcut(bool is_batch) {
    const lfft_axis axes[] = {{.n = 8, .batch = is_batch}, {.n = 8}};
    lfft_grid_plan *grid;
    assert_int_equal(lfft_grid_plan_create(&grid, &(lfft_grid_spec){.rank = 2, .axes = axes}),
                     LFFT_OK);
    const bool has_one = grid->passes->plan->shortcuts[false][LFFT_F32][false][0] != NULL;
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
        cmocka_unit_test(real_rows_have_them_in_place_if_each_replaces_itself),
        cmocka_unit_test(passes_have_one_for_a_single_block_with_little_scratch),
        cmocka_unit_test(short_signals_of_other_layouts_need_no_tiles),
        cmocka_unit_test(split_signals_have_one_if_a_route_takes_them_all),
        cmocka_unit_test(few_short_signals_pass_the_tiles_by),
        cmocka_unit_test(split_rows_become_pairs_if_they_are_few_or_jam_a_tile),
        cmocka_unit_test(a_grid_has_shortcuts_only_if_it_is_a_plain_batch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
