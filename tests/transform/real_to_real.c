/* The real-to-real kinds: their definitions, and the same bits on every way in. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/forced_teams.h"
#include "transform/harness/layouts.h"

#include <fenv.h>
#include <math.h>

enum { MOST_BINS = 160 };

/* Of `eighths` eighths of a turn over n. */
static long double cosine(size_t eighths, size_t n) {
    return cosl(atanl(1) * (long double)(eighths % (8 * n)) / (long double)n);
}

static long double sine(size_t eighths, size_t n) {
    return cosine(eighths + 6 * n, n);
}

static long double half_complex_entry(size_t n, size_t i, size_t k) {
    return 2 * k <= n ? cosine(8 * i * k, n) : sine(8 * i * k, n);
}

/* What sample i adds to bin k, by FFTW's manual. */
static long double entry(lfft_kind kind, size_t n, size_t i, size_t k) {
    switch (kind) {
    case LFFT_DCT1:
        return (i == 0 || i == n - 1 ? 1 : 2) * cosine(4 * i * k, n - 1);
    case LFFT_DCT2:
        return 2 * cosine(2 * (2 * i + 1) * k, n);
    case LFFT_DCT3:
        return (i == 0 ? 1 : 2) * cosine(2 * i * (2 * k + 1), n);
    case LFFT_DCT4:
        return 2 * cosine((2 * i + 1) * (2 * k + 1), n);
    case LFFT_DST1:
        return 2 * sine(4 * (i + 1) * (k + 1), n + 1);
    case LFFT_DST2:
        return 2 * sine(2 * (2 * i + 1) * (k + 1), n);
    case LFFT_DST3:
        return (i == n - 1 ? 1 : 2) * sine(2 * (i + 1) * (2 * k + 1), n);
    case LFFT_DST4:
        return 2 * sine((2 * i + 1) * (2 * k + 1), n);
    case LFFT_R2HC:
        return half_complex_entry(n, i, k);
    case LFFT_HC2R:
        return (i == 0 || 2 * i == n ? 1 : 2) * half_complex_entry(n, k, i);
    default:
        return cosine(8 * i * k, n) + sine(8 * i * k, n);
    }
}

/* A long signal is checked at its ends, its middle and a few other bins. The promise is for the
 * error over the size of all of them. */
static void assert_definition(const lfft_spec *spec, const double *x, const double *y,
                              rng *random) {
    const size_t n = spec->n, bins = n <= MOST_BINS ? n : n < 20000 ? 24 : 8;
    const size_t special[] = {0, n - 1, n / 2, (n - 1) / 2};
    long double error = 0, size = 0;
    for (size_t bin = 0; bin < bins; bin++) {
        const size_t k = bins == n ? bin : bin < 4 ? special[bin] : rng_below(random, n);
        long double exact = 0;
        for (size_t i = 0; i < n; i++) {
            exact += x[i] * entry(spec->kind, n, i, k);
        }
        exact *= spec->scale != 0 ? spec->scale : 1;
        error += (y[k] - exact) * (y[k] - exact) / (long double)bins;
    }
    for (size_t k = 0; k < n; k++) {
        size += (long double)y[k] * y[k] / (long double)n;
    }
    const size_t period = spec->kind == LFFT_DCT1 ? n - 1 : spec->kind == LFFT_DST1 ? n + 1 : n;
    const double bound = (spec->precision == LFFT_F32 ? 0x1p-24 : 0x1p-53) *
                         (is_fast_length(period) ? 2 : 4) * sqrt(log2(4.0 * (double)n)) *
                         (bins == n ? 1 : 1.5);
    if (!(sqrtl(error / size) <= bound)) {
        print_spec(spec);
        fail_msg("the error is %Lg, above %g", sqrtl(error / size), bound);
    }
}

/* The same signals on the widest vectors, in any layouts, in place and on a team. */
static void check_ways_in(lfft_spec spec, signals input, signals expected, rng *random) {
    spec.isa = spec.isa == LFFT_ISA_SCALAR || rng_one_in(random, 2) ? spec.isa : LFFT_ISA_AUTO;
    for (int trial = 0; trial < 4; trial++) {
        const layout_name in =
            (layout_name)(trial < 2 ? (size_t)trial : rng_below(random, LAYOUT_NAMES));
        const layout_name out = trial < 3 ? in : (layout_name)rng_below(random, LAYOUT_NAMES);
        const size_t count =
            rng_one_in(random, 2) ? input.count : 1 + rng_below(random, input.count);
        lfft_spec laid = with_layouts(&spec, in, out, count);
        laid.split = rng_one_in(random, 8);
        laid.threads = rng_one_in(random, 3) ? 3 : 1;
        force_teams(laid.threads > 1 ? TEAM_PLAYED : TEAM_UNFORCED);
        const placement place = {.in_place = rng_one_in(random, 3),
                                 .edge = (guard_edge)rng_below(random, 2),
                                 .margin = {rng_below(random, 2), rng_below(random, 2)}};
        feclearexcept(FE_INVALID | FE_OVERFLOW);
        assert_transform(&laid, place, signal_range(input, 0, count),
                         signal_range(expected, 0, count));
        assert_int_equal(fetestexcept(FE_INVALID | FE_OVERFLOW), 0);
    }
    force_teams(TEAM_UNFORCED);
}

static void check(lfft_kind kind, size_t n, rng *random) {
    lfft_spec spec = random_spec(random, 3);
    spec.kind = kind;
    spec.n = kind == LFFT_DCT1 && n == 1 ? 2 : n;
    spec.scale = rng_one_in(random, 3) ? 0.125 : 0;
    const signals input = random_input(&spec, n < 1100 ? 43 : n < 9000 ? 17 : 2, random);
    const signals expected = transform_rows(&spec, input);
    assert_definition(&spec, input.values, expected.values, random);
    check_ways_in(spec, input, expected, random);
    free(expected.values);
    free(input.values);
}

static void short_lengths(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (lfft_kind kind = LFFT_DCT1; kind <= LFFT_DHT; kind++) {
        /* Those with kernels come again. */
        const size_t longest = kind == LFFT_DCT2 || kind == LFFT_DCT3 ? SHORT_LENGTH : 17;
        for (size_t trial = 0; trial < 130 + 8 * longest; trial++) {
            const size_t n = 1 + trial % (trial < 130 ? 130 : longest);
            if (trial < 3 || trial == 98 || trial == 129 || effort_includes(&random)) {
                check(kind, n, &random);
            }
        }
        for (size_t trial = 0; kind >= LFFT_R2HC && trial < effort_scaled(18); trial++) {
            check(kind, (const size_t[]){20, 32, 64}[trial % 3], &random);
        }
    }
}

/* With each method of the DFT, at the length itself or at type I's. */
static void long_lengths(void **state) {
    (void)state;
    static const size_t lengths[] = {255,  256,  257,  360,  509,  729,   1000, 1018,
                                     1023, 1024, 1025, 4096, 8193, 19683, 65536};
    rng random = rng_stream(2);
    for (lfft_kind kind = LFFT_DCT1; kind <= LFFT_DHT; kind++) {
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            if (effort_includes(&random) && (lengths[i] < 5000 || rng_one_in(&random, 3))) {
                check(kind, lengths[i], &random);
            }
        }
    }
}

static void bad_requests_name_their_cause(void **state) {
    (void)state;
    lfft_plan *plan;
    assert_int_equal(lfft_plan_create(&plan, &(lfft_spec){.n = 1, .kind = LFFT_DCT1}),
                     LFFT_ERROR_LENGTH_DCT1);
    const lfft_spec direct = {.n = 4, .kind = LFFT_DCT2, .algorithm = LFFT_ALGORITHM_DIRECT};
    assert_int_equal(lfft_plan_create(&plan, &direct), LFFT_ERROR_ALGORITHM);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(short_lengths),
                                       cmocka_unit_test(long_lengths),
                                       cmocka_unit_test(bad_requests_name_their_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
