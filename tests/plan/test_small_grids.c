/* Which grids get shortcuts or bunches. A wrong choice would give the right bits, only slowly. */
#include "grid/plan.h"
#include "support/test.h"

static lfft_grid_plan *plan_of(lfft_kind kind, bool split, const lfft_axis axes[3]) {
    const lfft_grid_spec spec = {
        .rank = 3, .axes = axes, .kind = kind, .precision = LFFT_F64, .split = split};
    lfft_grid_plan *plan;
    assert_int_equal(lfft_grid_plan_create(&plan, &spec), LFFT_OK);
    return plan;
}

static void many_tiny_slices_go_in_bunches(void **state) {
    (void)state;
    static const struct {
        size_t slices, rows, columns;
        ptrdiff_t step;
        size_t bunch;
    } cases[] = {{100, 4, 4, 0, 32}, {11, 4, 4, 0, 11},   {100, 5, 5, 0, 16},  {7, 4, 4, 0, 1},
                 {100, 6, 6, 0, 1},  {100, 4, 4, 256, 1}, {100, 4, 4, -16, 32}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const lfft_axis axes[] = {{cases[i].slices, cases[i].step, cases[i].step, true},
                                  {.n = cases[i].rows},
                                  {.n = cases[i].columns}};
        lfft_grid_plan *plan = plan_of(LFFT_C2C_FORWARD, false, axes);
        assert_int_equal(plan->bunch, cases[i].bunch);
        if (plan->bunch > 1 && cases[i].step == 0) {
            /* All the rows are one run, and each column has a run through the bunch. */
            assert_int_equal(plan->passes[0].runs.turns, 1);
            assert_int_equal(plan->passes[1].runs.turns, cases[i].columns);
        }
        lfft_grid_plan_destroy(plan);
    }
}

static void rows_that_fill_the_vectors_need_no_bunch(void **state) {
    (void)state;
    for (size_t n = 15; n <= 16; n++) {
        const lfft_axis axes[] = {{.n = 100, .batch = true}, {.n = 2}, {.n = n}};
        lfft_grid_plan *plan;
        assert_int_equal(lfft_grid_plan_create(&plan, &(lfft_grid_spec){.rank = 3, .axes = axes}),
                         LFFT_OK);
        assert_int_equal(plan->bunch > 1, n < 16);
        lfft_grid_plan_destroy(plan);
    }
}

/* The scalar back end takes rows through tiles. */
static void need_vectors(void) {
    lfft_machine_info machine = {0};
    assert_int_equal(lfft_get_machine_info(&machine), LFFT_OK);
    if (machine.isa == LFFT_ISA_SCALAR) {
        skip();
    }
}

static void a_small_slice_has_a_shortcut(void **state) {
    (void)state;
    need_vectors();
    static const struct {
        lfft_axis axes[3];
        lfft_kind kind;
        bool split, apart, in_place, brief;
    } cases[] = {
        {{{.n = 2}, {.n = 2}, {.n = 3}}, LFFT_C2C_FORWARD, false, true, true, true},
        {{{.n = 2}, {.n = 2}, {.n = 3}}, LFFT_C2R, false, true, true, true},
        {{{.n = 2}, {.n = 2}, {.n = 3}}, LFFT_R2C, false, true, false, true},
        {{{.n = 999, .batch = true}, {.n = 8}, {.n = 8}}, LFFT_R2C, false, true, false, false},
        {{{.n = 2, .in_stride = -6}, {.n = 2}, {.n = 3}}, LFFT_R2C, false, true, false, false},
        {{{.n = 2}, {.n = 2}, {.n = 3}}, LFFT_C2C_FORWARD, true, false, false, false},
        {{{.n = 2}, {.n = 3}, {.n = 18}}, LFFT_C2C_FORWARD, false, false, false, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_grid_plan *plan = plan_of(cases[i].kind, cases[i].split, cases[i].axes);
        assert_int_equal(plan->shortcuts[false] != NULL, cases[i].apart);
        assert_int_equal(plan->shortcuts[true] != NULL, cases[i].in_place);
        assert_int_equal(plan->is_brief[LFFT_F64], cases[i].brief);
        assert_false(plan->is_brief[LFFT_F32]);
        lfft_grid_plan_destroy(plan);
    }
}

static void a_larger_slice_has_them_for_its_short_runs(void **state) {
    (void)state;
    need_vectors();
    lfft_grid_plan *plan =
        plan_of(LFFT_C2C_FORWARD, false, (const lfft_axis[]){{.n = 64}, {.n = 16}, {.n = 5}});
    for (int in_place = 0; in_place < 2; in_place++) {
        assert_null(plan->shortcuts[in_place]);
        assert_non_null(plan->passes[1].shortcuts[in_place]);
        assert_null(plan->passes[2].shortcuts[in_place]); /* its columns repay aligning */
    }
    lfft_grid_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_tiny_slices_go_in_bunches),
        cmocka_unit_test(rows_that_fill_the_vectors_need_no_bunch),
        cmocka_unit_test(a_small_slice_has_a_shortcut),
        cmocka_unit_test(a_larger_slice_has_them_for_its_short_runs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
