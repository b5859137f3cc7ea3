/* Strides of any value: collisions and overlap against brute force, and results wherever there is
 * neither. */
#include "grid/calls.h"
#include "support/effort.h"
#include "support/test.h"

/* More scalars than any of these grids reaches, on either side of its pointer. */
enum { REACH = 1 << 15 };

static ptrdiff_t any_stride(rng *random, size_t limit) {
    const ptrdiff_t stride = 1 + (ptrdiff_t)rng_below(random, limit);
    return rng_one_in(random, 3) ? -stride : stride;
}

/* Few long axes, or more short ones than the solver of sums takes at once. */
static grid any_grid(rng *random) {
    const bool many = rng_one_in(random, 4);
    grid g = {.spec = {.rank = (int)(many ? 9 + rng_below(random, 2) : 2 + rng_below(random, 3)),
                       .kind = (lfft_kind)rng_below(random, 4),
                       .split = rng_one_in(random, 2),
                       .threads = 1}};
    const bool alike = rng_one_in(random, 3);
    for (int i = 0; i < g.spec.rank; i++) {
        const size_t limit = many ? (size_t)8 << i : 40;
        lfft_axis *axis = &g.axes[i];
        axis->n = many ? 2 : 2 + rng_below(random, 4);
        axis->batch = i > 0 && rng_one_in(random, 3);
        axis->in_stride = any_stride(random, limit);
        axis->out_stride = alike ? axis->in_stride : any_stride(random, limit);
    }
    return g;
}

/* Marks one array's scalars around the middle of `marks`. Returns whether output met a mark. */
static bool mark(char *marks, const grid *g, side which, ptrdiff_t shift) {
    ptrdiff_t *offsets = grid_offsets(g, which);
    const ptrdiff_t parts = g->spec.split ? 1 : (ptrdiff_t)grid_parts(g, which);
    const size_t elements = grid_elements(g, which);
    bool met = false;
    for (size_t i = 0; i < elements; i++) {
        for (ptrdiff_t part = 0; part < parts; part++) {
            char *scalar = &marks[REACH + shift + offsets[i] * parts + part];
            met |= *scalar != 0 && which == OUTPUT;
            *scalar = 1;
        }
    }
    free(offsets);
    return met;
}

static bool outputs_collide(const grid *g) {
    char marks[2 * REACH] = {0};
    return mark(marks, g, OUTPUT, 0);
}

/* Where input elements overlap, the last to be stored is the one that both hold. */
static void check_results(const grid *g, rng *random) {
    double *values = random_values(g, random);
    grid_call call = grid_call_create(g, (grid_placement)rng_below(random, 3), values, random);
    double *input = grid_call_read(&call, INPUT);
    grid packed = *g;
    lay_out_grid(&packed, INPUT, PACKED, random);
    lay_out_grid(&packed, OUTPUT, PACKED, random);
    double *expected = transform_grid(&packed, APART, input, random);
    lfft_grid_plan *plan = must_plan_grid(g);
    assert_int_equal(grid_call_execute(&call, plan), LFFT_OK);
    assert_grid_side(&call, OUTPUT, expected);
    grid_call_destroy(&call);
    lfft_grid_plan_destroy(plan);
    free(values);
    free(input);
    free(expected);
}

static void only_outputs_that_collide_are_refused(void **state) {
    (void)state;
    rng random = rng_stream(1);
    size_t seen[2] = {0};
    for (size_t i = 0; i < 300 + effort_scaled(1500); i++) {
        const grid g = any_grid(&random);
        const bool collide = outputs_collide(&g);
        seen[collide]++;
        if (collide) {
            lfft_grid_plan *plan;
            assert_int_equal(plan_grid(&plan, &g), LFFT_ERROR_COLLISION);
        } else {
            check_results(&g, &random);
        }
    }
    assert_true(seen[false] > 0 && seen[true] > 0);
}

static bool check_overlap(const grid *g, const lfft_grid_plan *plan, ptrdiff_t shift) {
    static float memory[2 * REACH];
    char marks[2 * REACH] = {0};
    mark(marks, g, INPUT, 0);
    const bool overlap = mark(marks, g, OUTPUT, shift);
    const lfft_status status = lfft_grid_execute_f32(plan, memory + REACH, memory + REACH + shift);
    if (status != (overlap ? LFFT_ERROR_OVERLAP : LFFT_OK)) {
        print_grid(g);
        fail_msg("%td scalars apart: %s", shift, lfft_status_string(status));
    }
    return overlap;
}

static void only_sides_that_share_a_byte_are_refused(void **state) {
    (void)state;
    rng random = rng_stream(2);
    size_t seen[2] = {0};
    for (size_t i = 0; i < 300 + effort_scaled(1000); i++) {
        grid g = any_grid(&random);
        g.spec.split = false;
        lfft_grid_plan *plan;
        if (plan_grid(&plan, &g) == LFFT_OK) {
            for (int trial = 0; trial < 6; trial++) {
                seen[check_overlap(&g, plan, any_stride(&random, (size_t)12 << g.spec.rank))]++;
            }
            lfft_grid_plan_destroy(plan);
        }
    }
    assert_true(seen[false] > 0 && seen[true] > 0);
}

/* No axis continues another, so ten of them are too many to solve at once. Odd offsets miss
 * their points, which are all even. */
static void many_axes_may_interleave(void **state) {
    (void)state;
    rng random = rng_stream(6);
    grid g = grid_of("2 2 2 2 2 2 2 2 2 2", LFFT_R2C, LFFT_F32);
    for (int i = 0; i < g.spec.rank; i++) {
        g.axes[i].in_stride = 4 * ((2 << i) - 1);
        g.axes[i].out_stride = 2 * ((2 << i) - 1);
    }
    lfft_grid_plan *plan = must_plan_grid(&g);
    size_t seen[2] = {0};
    for (ptrdiff_t shift = 1; shift <= 40; shift++) {
        seen[check_overlap(&g, plan, shift)]++;
    }
    assert_true(seen[false] > 0 && seen[true] > 0);
    lfft_grid_plan_destroy(plan);

    g.axes[9].out_stride = g.axes[8].out_stride + 1;
    check_results(&g, &random);
    g.axes[9].out_stride++;
    assert_true(outputs_collide(&g));
    assert_int_equal(plan_grid(&plan, &g), LFFT_ERROR_COLLISION);
}

/* FFTW's split interface is often given the two halves of pairs. */
static void split_arrays_may_be_the_halves_of_pairs(void **state) {
    (void)state;
    rng random = rng_stream(3);
    grid g = grid_of("6 10", LFFT_C2C_FORWARD, LFFT_F64);
    double *data = random_values(&g, &random), *expected = transform_grid(&g, APART, data, &random);
    g.spec.split = true;
    g.axes[1].in_stride = g.axes[1].out_stride = 2;
    lfft_grid_plan *plan = must_plan_grid(&g);
    assert_int_equal(lfft_grid_execute_split_f64(plan, data, data + 1, data, data + 1), LFFT_OK);
    assert_memory_equal(data, expected, 2 * grid_elements(&g, OUTPUT) * sizeof *data);
    lfft_grid_plan_destroy(plan);
    free(data);
    free(expected);
}

/* Every page that holds no element is a guard. */
static void offsets_may_pass_32_bits(void **state) {
    (void)state;
    enum { ROWS = 2, ROW = 2 * 6 };
    const ptrdiff_t far = (ptrdiff_t)1 << 32;
    rng random = rng_stream(4);
    grid g = grid_of("2 6", LFFT_C2C_FORWARD, LFFT_F32);
    double *input = random_values(&g, &random),
           *expected = transform_grid(&g, APART, input, &random);
    g.axes[0].in_stride = far;
    g.axes[0].out_stride = -far;
    guarded memory = guarded_reserve((size_t)(2 * far + 2 * ROW) * sizeof(float), GUARD_END, 0);
    float *in = (float *)memory.data, *out = in + 2 * far + ROW;
    for (ptrdiff_t row = 0; row < ROWS; row++) {
        guarded_open(in + 2 * far * row, 2 * ROW * sizeof(float));
        for (ptrdiff_t i = 0; i < ROW; i++) {
            in[2 * far * row + i] = (float)input[row * ROW + i];
        }
    }
    lfft_grid_plan *plan = must_plan_grid(&g);
    assert_int_equal(lfft_grid_execute_f32(plan, in, out), LFFT_OK);
    for (ptrdiff_t i = 0; i < ROWS * ROW; i++) {
        assert_true(out[i % ROW - 2 * far * (i / ROW)] == expected[i]);
    }
    lfft_grid_plan_destroy(plan);
    guarded_destroy(&memory);
    free(input);
    free(expected);
}

static void all_64_axes_may_be_used(void **state) {
    (void)state;
    rng random = rng_stream(5);
    const grid few = grid_of("3 5b 4", LFFT_R2C, LFFT_F32);
    grid many = {.spec = few.spec};
    many.spec.rank = LFFT_MAX_RANK;
    for (int i = 0; i < LFFT_MAX_RANK; i++) {
        many.axes[i] =
            i % 21 == 0 && i > 0 ? few.axes[i / 21 - 1] : (lfft_axis){.n = 1, .batch = i % 2};
    }
    many.axes[0].in_stride = many.axes[0].out_stride = PTRDIFF_MAX / 8;
    double *input = random_values(&few, &random);
    double *expected = transform_grid(&few, APART, input, &random);
    assert_grid(&many, APART, input, expected, &random);
    free(input);
    free(expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_outputs_that_collide_are_refused),
                                       cmocka_unit_test(only_sides_that_share_a_byte_are_refused),
                                       cmocka_unit_test(many_axes_may_interleave),
                                       cmocka_unit_test(split_arrays_may_be_the_halves_of_pairs),
                                       cmocka_unit_test(offsets_may_pass_32_bits),
                                       cmocka_unit_test(all_64_axes_may_be_used)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
