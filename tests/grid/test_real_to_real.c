/* A real-to-real grid is its axes' own transforms, from the last to the first. */
#include "support/effort.h"
#include "support/test.h"

#include <lfft/grid.h>
#include <math.h>

enum { MOST_AXES = 4 };

typedef struct {
    lfft_axis axes[MOST_AXES];
    lfft_grid_spec spec;
    size_t size;
} request;

static lfft_kind random_kind(rng *random) {
    return (lfft_kind)(LFFT_DCT1 + rng_below(random, LFFT_DHT - LFFT_DCT1 + 1));
}

/* Packed, with the axes in any order. */
static void lay_out(request *r, bool output, rng *random) {
    const size_t rank = (size_t)r->spec.rank, first = rng_below(random, 2) * rng_below(random, 4);
    ptrdiff_t stride = 1;
    for (size_t i = rank; i-- > 0;) {
        lfft_axis *axis = &r->axes[(i + first) % rank];
        *(output ? &axis->out_stride : &axis->in_stride) = stride;
        stride *= (ptrdiff_t)axis->n;
    }
}

static size_t offset_of(const request *r, size_t index, bool output) {
    size_t offset = 0;
    for (int i = r->spec.rank - 1; i >= 0; index /= r->axes[i--].n) {
        offset +=
            index % r->axes[i].n * (size_t)(output ? r->axes[i].out_stride : r->axes[i].in_stride);
    }
    return offset;
}

/* In C order. Returns whether the bits are promised: an axis of length 1 only joins the scale. */
static bool transform_each_axis(const request *r, double *values) {
    bool is_exact = true;
    size_t inner = 1;
    for (int i = r->spec.rank - 1; i >= 0; inner *= r->axes[i--].n) {
        const lfft_axis *axis = &r->axes[i];
        const lfft_layout layout = {(ptrdiff_t)inner, 1, inner, (ptrdiff_t)(inner * axis->n)};
        const lfft_spec spec = {.n = axis->n,
                                .kind = axis->kind != 0 ? axis->kind : r->spec.kind,
                                .precision = LFFT_F64,
                                .in = layout,
                                .out = layout};
        lfft_plan *plan = NULL;
        if (!axis->batch) {
            assert_int_equal(lfft_plan_create(&plan, &spec), LFFT_OK);
            assert_int_equal(lfft_execute_f64(plan, r->size / axis->n, values, values), LFFT_OK);
            is_exact &= axis->n > 1;
        }
        lfft_plan_destroy(plan);
    }
    return is_exact;
}

static void check(request *r, bool in_place, rng *random) {
    r->spec.axes = r->axes;
    r->spec.precision = LFFT_F64;
    r->size = 1;
    for (int i = 0; i < r->spec.rank; i++) {
        r->size *= r->axes[i].n;
    }
    double *expected = calloc(3 * r->size, sizeof *expected);
    double *in = expected + r->size, *out = in_place ? in : in + r->size;
    for (size_t i = 0; i < r->size; i++) {
        in[offset_of(r, i, false)] = expected[i] = rng_uniform(random);
    }
    const double tolerance = transform_each_axis(r, expected) ? 0 : 1e-10;
    lfft_grid_plan *plan;
    assert_int_equal(lfft_grid_plan_create(&plan, &r->spec), LFFT_OK);
    assert_int_equal(lfft_grid_execute_f64(plan, in, out), LFFT_OK);
    const double scale = r->spec.scale != 0 ? r->spec.scale : 1;
    for (size_t i = 0; i < r->size; i++) {
        assert_true(fabs(out[offset_of(r, i, true)] - expected[i] * scale) <= tolerance);
    }
    lfft_grid_plan_destroy(plan);
    free(expected);
}

static void random_grids(void **state) {
    (void)state;
    static const size_t lengths[] = {1, 2, 3, 4, 8, 8, 9, 16, 17, 20};
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 20 + effort_scaled(600); trial++) {
        request r = {.spec = {.rank = (int)rng_below(&random, MOST_AXES + 1),
                              .kind = (lfft_kind)(LFFT_DCT2 + rng_below(&random, 4) * 2),
                              .scale = rng_one_in(&random, 3) ? 0.3 : 0}};
        for (lfft_axis *axis = r.axes; axis < r.axes + r.spec.rank; axis++) {
            axis->kind = rng_one_in(&random, 3) ? 0 : random_kind(&random);
            axis->n = lengths[rng_below(&random, COUNT_OF(lengths))] + (axis->kind == LFFT_DCT1);
            axis->batch = rng_one_in(&random, 4);
        }
        lay_out(&r, false, &random);
        lay_out(&r, true, &random);
        check(&r, rng_one_in(&random, 2), &random);
    }
}

/* Too large to copy, it is permuted in place. */
static void large_grids_in_place(void **state) {
    (void)state;
    rng random = rng_stream(2);
    request r = {{{.n = 64, .in_stride = 1, .out_stride = 8400, .kind = LFFT_DST1},
                  {.n = 420, .in_stride = 64, .out_stride = 20, .batch = true},
                  {.n = 20, .in_stride = 420 * 64, .out_stride = 1}},
                 .spec = {.rank = 3, .kind = LFFT_DCT3}};
    check(&r, true, &random);
}

static void bad_axes_name_their_cause(void **state) {
    (void)state;
    lfft_axis axis = {.n = 1};
    lfft_grid_spec spec = {.rank = 1, .axes = &axis, .kind = LFFT_DCT1};
    lfft_grid_plan *plan;
    assert_int_equal(lfft_grid_plan_create(&plan, &spec), LFFT_ERROR_LENGTH_DCT1);
    axis.kind = LFFT_R2C;
    assert_int_equal(lfft_grid_plan_create(&plan, &spec), LFFT_ERROR_KIND);
    axis.kind = LFFT_DHT + 1;
    assert_int_equal(lfft_grid_plan_create(&plan, &spec), LFFT_ERROR_KIND);
}

/* A program that was built when the field was padding may have left anything there. */
static void other_grids_never_read_an_axis_kind(void **state) {
    (void)state;
    lfft_axis axes[] = {{.n = 2, .kind = 0x7f7f7f7f}, {.n = 1, .kind = LFFT_DCT2}};
    lfft_grid_plan *plan;
    float values[] = {3, 0, 1, 0};
    assert_int_equal(lfft_grid_plan_create(&plan, &(lfft_grid_spec){.rank = 2, .axes = axes}),
                     LFFT_OK);
    assert_int_equal(lfft_grid_execute_f32(plan, values, values), LFFT_OK);
    assert_true(values[0] == 4 && values[2] == 2);
    lfft_grid_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_grids),
                                       cmocka_unit_test(large_grids_in_place),
                                       cmocka_unit_test(bad_axes_name_their_cause),
                                       cmocka_unit_test(other_grids_never_read_an_axis_kind)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
