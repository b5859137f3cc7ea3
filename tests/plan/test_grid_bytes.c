/* What a grid tells its passes of the memory that it covers, which decides on their prefetches. */
#include "grid/plan.h"
#include "support/test.h"

enum { EDGE = 72, REALS = EDGE * EDGE * EDGE * 8, BINS = EDGE * EDGE * (EDGE / 2 + 1) * 16 };

static size_t first_pass_bytes(lfft_kind kind) {
    const lfft_axis axes[] = {{.n = EDGE}, {.n = EDGE}, {.n = EDGE}};
    const lfft_grid_spec spec = {.rank = 3, .axes = axes, .kind = kind, .precision = LFFT_F64};
    lfft_grid_plan *plan;
    assert_int_equal(lfft_grid_plan_create(&plan, &spec), LFFT_OK);
    const size_t bytes = plan->passes->batch_bytes;
    lfft_grid_plan_destroy(plan);
    return bytes;
}

static void a_slice_in_scratch_counts_with_the_arrays(void **state) {
    (void)state;
    assert_int_equal(first_pass_bytes(LFFT_R2C), REALS + BINS);
    assert_in_range(first_pass_bytes(LFFT_C2R), REALS + 2 * BINS, REALS + 2 * BINS + BINS / 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_slice_in_scratch_counts_with_the_arrays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
