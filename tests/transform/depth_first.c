/* Long rows, which are transformed inside their output: each way into that route. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/exact.h"
#include "transform/harness/forced_teams.h"
#include "transform/harness/layouts.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

enum { SHORTEST = 1000, LONGEST_STAGED = 16384, LONGEST = 70000 };

static bool goes_depth_first(const lfft_spec *spec) {
    char text[4096];
    lfft_plan *plan = must_plan(spec);
    lfft_plan_describe(plan, text, sizeof text);
    lfft_plan_destroy(plan);
    return strstr(text, "along the row, depth first") != NULL;
}

/* For that length of the complex transform. */
static lfft_spec spec_for(size_t n, rng *random) {
    lfft_spec spec = random_spec(random, 3);
    spec.n = is_complex(&spec) ? n : 2 * n;
    spec.scale = rng_one_in(random, 3) ? 0.25 : 0;
    return spec;
}

/* Small primes are the likeliest, and a third of the lengths have no factor of 2. */
static size_t smooth_length(size_t least, size_t most, rng *random) {
    static const size_t primes[] = {2, 2, 2, 2, 2, 2, 3, 3, 3, 5, 5, 7, 11, 13};
    const size_t first = rng_one_in(random, 3) ? 6 : 0;
    const size_t wanted = least + rng_below(random, most - least);
    size_t n = 1;
    while (n < wanted || n > 2 * most) {
        n = n > 2 * most ? 1 : n * primes[first + rng_below(random, COUNT_OF(primes) - first)];
    }
    return n;
}

/* Aligned or not, at either guard page; in place; and from a strided input. */
static void check_placements(const lfft_spec *spec, signals input, signals expected, rng *random) {
    const size_t line = 64 / scalar_bytes(spec);
    for (guard_edge edge = 0; edge < 2; edge++) {
        const placement place = {.edge = edge,
                                 .margin = {rng_below(random, line), rng_below(random, line)}};
        assert_transform(spec, (placement){.edge = edge}, input, expected);
        assert_transform(spec, place, input, expected);
    }
    const lfft_spec padded = with_padded_rows(spec, 0);
    assert_transform(&padded, (placement){.in_place = true}, input, expected);
    const lfft_spec strided =
        with_layouts(spec, STRIDED, rng_one_in(random, 2) ? ROWS : STRIDED, input.count);
    assert_transform(&strided, (placement){0}, input, expected);
}

static void check_teams(lfft_spec spec, signals input, signals expected, rng *random) {
    force_teams(rng_one_in(random, 4) ? TEAM_OF_THREADS : TEAM_PLAYED);
    spec.threads = 2 + (int)rng_below(random, 4);
    assert_transform(&spec, (placement){.margin[OUTPUT] = rng_below(random, 8)}, input, expected);
    spec = with_padded_rows(&spec, 0);
    assert_transform(&spec, (placement){.in_place = true}, input, expected);
    force_teams(TEAM_UNFORCED);
}

static void check_length(size_t n, rng *random) {
    lfft_spec spec = spec_for(n, random);
    const signals input = random_input(&spec, n < LONGEST_STAGED ? 2 : 1, random);
    const signals expected = transform_rows(&spec, input);
    assert_accurate(&spec, signal_range(input, 0, 1), signal_range(expected, 0, 1));
    spec.isa = spec.isa == LFFT_ISA_SCALAR ? spec.isa : LFFT_ISA_AUTO;
    check_placements(&spec, input, expected, random);
    check_teams(spec, input, expected, random);
    free(expected.values);
    free(input.values);
}

static void any_smooth_length_is_accurate_wherever_it_lies(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 2 + effort_scaled(100); trial++) {
        check_length(smooth_length(SHORTEST, trial % 2 != 0 ? LONGEST_STAGED : LONGEST, &random),
                     &random);
    }
    static const size_t lengths[] = {2048, 4096, 32768, 65536, 3 * 3 * 3 * 3 * 7 * 7 * 7 * 7};
    for (size_t i = 0; i < effort_scaled(2 * COUNT_OF(lengths)); i++) {
        check_length(lengths[i / 2], &random);
    }
    assert_true(effort_scaled(100) < 100 || divided_batches(TEAM_PLAYED) > 0);
}

/* Narrow vectors gather these lengths' samples, on the rows of tuning that say so. */
static void an_opening_at_a_critical_stride_keeps_its_bits(void **state) {
    (void)state;
    static const size_t lengths[] = {16384, 8192, 4096, 3 * 8192, 32768};
    rng random = rng_stream(4);
    for (size_t trial = 0; trial < 4 + effort_scaled(26); trial++) {
        lfft_spec spec = spec_for(lengths[trial % COUNT_OF(lengths)], &random);
        const signals input = random_input(&spec, 1, &random);
        const signals expected = transform_rows(&spec, input);
        assert_accurate(&spec, input, expected);
        check_placements(&spec, input, expected, &random);
        check_teams(spec, input, expected, &random);
        free(expected.values);
        free(input.values);
    }
}

/* Signs of zeros tell which of two formulas made the middle bin of a real signal. */
static void a_row_has_the_bits_of_columns(void **state) {
    (void)state;
    enum { COLUMNS_IN_A_TILE = 16 };
    rng random = rng_stream(2);
    for (size_t trial = 0; trial < 1 + effort_scaled(60);) {
        lfft_spec spec = spec_for(smooth_length(SHORTEST, LONGEST_STAGED / 2, &random), &random);
        if (!goes_depth_first(&spec)) {
            continue;
        }
        const signals input = random_input(&spec, COLUMNS_IN_A_TILE, &random);
        for (size_t i = 0; i < 8 * input.width; i++) {
            input.values[i] = copysign(0, i < input.width ? -1 : input.values[i]);
        }
        const signals expected = transform_rows(&spec, input);
        spec = with_layouts(&spec, COLUMNS, COLUMNS, input.count);
        spec.split = trial++ % 2 != 0;
        assert_transform(&spec, (placement){0}, input, expected);
        free(expected.values);
        free(input.values);
    }
}

static void the_ignored_parts_of_a_real_signals_bins_raise_nothing(void **state) {
    (void)state;
    rng random = rng_stream(3);
    for (size_t trial = 0; trial < 1 + effort_scaled(12); trial++) {
        lfft_spec spec = random_spec(&random, 3);
        spec.n = 4096;
        spec.kind = LFFT_C2R;
        assert_true(goes_depth_first(&spec));
        const signals input = random_input(&spec, 1, &random);
        const signals expected = transform_rows(&spec, input);
        input.values[1] = input.values[spec.n + 1] = INFINITY;
        feclearexcept(FE_INVALID);
        assert_transform(&spec, (placement){0}, input, expected);
        assert_int_equal(fetestexcept(FE_INVALID), 0);
        free(expected.values);
        free(input.values);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_smooth_length_is_accurate_wherever_it_lies),
        cmocka_unit_test(an_opening_at_a_critical_stride_keeps_its_bits),
        cmocka_unit_test(a_row_has_the_bits_of_columns),
        cmocka_unit_test(the_ignored_parts_of_a_real_signals_bins_raise_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
