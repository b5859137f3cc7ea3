/* Lengths of every method against FFTW. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/exact.h"
#include "transform/harness/layouts.h"

#include <fftw3.h>

static fftw_plan plan_row(const lfft_spec *spec, void *in, void *out) {
    int n = (int)spec->n;
    unsigned flags = FFTW_ESTIMATE | FFTW_PRESERVE_INPUT | FFTW_UNALIGNED;
    if (spec->kind == LFFT_R2C) {
        return fftw_plan_dft_r2c_1d(n, in, out, flags);
    }
    if (spec->kind == LFFT_C2R) {
        return fftw_plan_dft_c2r_1d(n, in, out, flags);
    }
    int sign = spec->kind == LFFT_C2C_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD;
    return fftw_plan_dft_1d(n, in, out, sign, flags);
}

/* FFTW takes far longer to plan than to run, so each kind's last plan is kept. */
static fftw_plan kept_plan(const lfft_spec *spec, void *in, void *out) {
    static fftw_plan plans[LFFT_C2R + 1];
    static size_t lengths[LFFT_C2R + 1];
    if (lengths[spec->kind] != spec->n) {
        fftw_destroy_plan(plans[spec->kind]);
        plans[spec->kind] = plan_row(spec, in, out);
        lengths[spec->kind] = spec->n;
    }
    assert_non_null(plans[spec->kind]);
    return plans[spec->kind];
}

static signals peer_transform(const lfft_spec *spec, signals input) {
    signals output = zero_signals(spec, OUTPUT, input.count);
    fftw_plan plan = kept_plan(spec, input.values, output.values);
    for (size_t j = 0; j < input.count; j++) {
        void *in = signal_at(input, j), *out = signal_at(output, j);
        if (spec->kind == LFFT_R2C) {
            fftw_execute_dft_r2c(plan, in, out);
        } else if (spec->kind == LFFT_C2R) {
            fftw_execute_dft_c2r(plan, in, out);
        } else {
            fftw_execute_dft(plan, in, out);
        }
    }
    return output;
}

static void check(const lfft_spec *spec, size_t count, rng *random) {
    signals input = random_input(spec, count, random);
    signals output = transform_at(spec, (placement){0}, input);
    signals expected = peer_transform(spec, input);
    /* FFTW in double is as good as exact for floats, but brings as much error again to doubles. */
    assert_close(spec, output, expected, spec->precision == LFFT_F32 ? 1 : 2);
    free(input.values);
    free(output.values);
    free(expected.values);
}

static void check_every_layout(const lfft_spec *spec, rng *random) {
    for (layout_name name = ROWS; name < LAYOUT_NAMES; name++) {
        size_t count = 1 + rng_below(random, 40);
        lfft_spec laid_out = with_layouts(spec, name, name, count);
        laid_out.split = rng_one_in(random, 2);
        check(&laid_out, count, random);
    }
}

static void check_rows_or_columns(const lfft_spec *spec, rng *random) {
    size_t count = 1 + rng_below(random, spec->n <= 512 ? 20 : spec->n <= SWEPT_LENGTH ? 5 : 2);
    layout_name name = rng_one_in(random, 2) ? ROWS : COLUMNS;
    lfft_spec laid_out = with_layouts(spec, name, name, count);
    check(&laid_out, count, random);
}

static void short_lengths_match_in_every_layout(void **state) {
    (void)state;
    for_sampled_specs(1, SHORT_LENGTH, check_every_layout);
}

static void every_fast_length_matches(void **state) {
    (void)state;
    for_sampled_specs(SHORT_LENGTH + 1, SWEPT_LENGTH, check_rows_or_columns);
}

/* Each takes the next kind, precision and back end that come up. */
static void every_other_length_matches(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t n = DENSE_LENGTH; n < 3000; n += 1 + rng_below(&random, 1 + n / 128)) {
        lfft_spec spec = random_spec(&random, 3);
        spec.n = n;
        if (effort_includes(&random)) {
            check_rows_or_columns(&spec, &random);
        }
    }
}

/* The ends of the staged range, and matrices: of fast sides, of primes on either side or on both,
 * and of odd real ones; and Rader's method on matrices, with padding and without. */
static void long_lengths_match(void **state) {
    (void)state;
    static const size_t lengths[] = {8192,  16384,  27720,  32768,    35 * 1021, 2 * 32771, 59049,
                                     65537, 100003, 131072, 17 << 12, 257 * 263, 255255};
    rng random = rng_stream(2);
    for (size_t i = 0; i < COUNT_OF(lengths) * 4; i++) {
        lfft_spec spec = random_spec(&random, 3);
        spec.n = lengths[i / 4];
        spec.kind = (lfft_kind)(i % 4);
        spec.threads = 0;
        if (effort_includes(&random)) {
            check_rows_or_columns(&spec, &random);
        }
    }
}

/* Its scratch asks for huge pages, and a team shares the one signal. */
static void the_longest_length_matches(void **state) {
    (void)state;
    if (effort_scaled(100) < 100) {
        skip();
    }
    rng random = rng_stream(3);
    check(&(lfft_spec){.n = LFFT_MAX_LENGTH}, 1, &random);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_lengths_match_in_every_layout),
        cmocka_unit_test(every_fast_length_matches),
        cmocka_unit_test(every_other_length_matches),
        cmocka_unit_test(long_lengths_match),
        cmocka_unit_test(the_longest_length_matches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
