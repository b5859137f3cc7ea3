/* CFAR against its definition, its false-alarm rates, and its refusals. */
#include "cfar/factors.h"
#include "spectrum/stored.h"
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/forced_teams.h"

#include <fenv.h>
#include <malloc.h>
#include <math.h>
#include <string.h>

static void fill_noise(float *power, size_t count, size_t looks, rng *random) {
    for (size_t i = 0; i < count; i++) {
        double product = 1;
        for (size_t look = 0; look < looks; look++) {
            product *= (1 - rng_uniform(random)) / 2;
        }
        power[i] = (float)-log(product);
    }
}

/* With one look, each method's rate has a closed form: Gandhi and Kassam's for the halves, and
 * Rohling's for the ordered statistic. */
static double rate_of_one_look(lfft_cfar_method method, double factor, size_t half) {
    const double n = (double)half, t = factor / n;
    double rate = method == LFFT_CFAR_OS ? 1 : 0, term = 2 * pow(2 + t, -n);
    if (method == LFFT_CFAR_CA) {
        return pow(1 + t / 2, -2 * n);
    }
    for (size_t i = 0; method == LFFT_CFAR_OS && 4 * i < 6 * half; i++) {
        rate *= (2 * n - (double)i) / (2 * n - (double)i + factor);
    }
    for (size_t i = 0; method != LFFT_CFAR_OS && i < 60 * half + 60; i++) {
        rate += (i < half) == (method == LFFT_CFAR_SO) ? term : 0;
        term *= (n + (double)i) / ((double)i + 1) / (2 + t);
    }
    return rate;
}

static void factors_have_the_rates_of_the_closed_forms(void **state) {
    (void)state;
    const size_t halves[] = {1, 2, 7, 124};
    const double rates[] = {0.5, 1e-2, 1e-6, 1e-30};
    for (size_t i = 0; i < 4 * COUNT_OF(halves) * COUNT_OF(rates); i++) {
        const lfft_cfar_method method = (lfft_cfar_method)(i % 4);
        const size_t half = halves[i / 4 % COUNT_OF(halves)];
        const double pfa = rates[i / 4 / COUNT_OF(halves)];
        const double factor = lfft_cfar_factor(method, pfa, 1, half, half);
        assert_true(fabs(rate_of_one_look(method, factor, half) / pfa - 1) < 1e-5);
    }
    /* scipy.stats.f.isf(1e-6, 16, 16 * 248), and the same at 65536 looks. */
    assert_true(fabs(lfft_cfar_factor(LFFT_CFAR_CA, 1e-6, 8, 124, 124) / 3.6656925797 - 1) < 1e-7);
    assert_true(fabs(lfft_cfar_factor(LFFT_CFAR_CA, 1e-6, 65536, 124, 124) / 1.0187163784 - 1) <
                1e-7);
}

static int ascending(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static double threshold_of(const lfft_cfar_spec *spec, const float *map, int row, int column) {
    const int rows = (int)spec->doppler_bins, columns = (int)spec->range_bins;
    const lfft_cfar_reach guard = *spec->test.guard, train = *spec->test.train;
    const int height = (int)fmin((double)(guard.doppler + train.doppler), (rows - 1) >> 1);
    const int width = (int)(guard.range + train.range);
    float cells[1024];
    size_t counts[2] = {0, 0};
    double sums[2] = {0, 0};
    for (int down = -height; down <= height; down++) {
        for (int along = -width; along <= width; along++) {
            if (column + along >= 0 && column + along < columns &&
                (abs(down) > (int)guard.doppler || abs(along) > (int)guard.range)) {
                const int half = along != 0 ? along > 0 : down > 0;
                const float cell = map[(row + down + rows) % rows * columns + column + along];
                cells[counts[0] + counts[1]] = cell;
                sums[half] += cell;
                counts[half]++;
            }
        }
    }
    const size_t all = counts[0] + counts[1];
    const double near = counts[0] > 0 ? sums[0] / (double)counts[0] : NAN;
    const double far = counts[1] > 0 ? sums[1] / (double)counts[1] : NAN;
    qsort(cells, all, sizeof *cells, ascending);
    const double statistics[] = {(sums[0] + sums[1]) / (double)all, fmax(near, far),
                                 fmin(near, far), cells[(size_t)ceil(0.75 * (double)all) - 1]};
    return statistics[spec->test.method] *
           lfft_cfar_factor(spec->test.method, spec->test.pfa, spec->looks, counts[0], counts[1]);
}

/* glibc fills each block with the complement of that byte, so scratch holds huge floats. */
static void must_test(const lfft_cfar_spec *spec, size_t maps, const float *power, void *masks) {
    lfft_cfar_plan *plan;
    mallopt(M_PERTURB, 0x80);
    feclearexcept(FE_ALL_EXCEPT);
    assert_int_equal(lfft_cfar_plan_create(&plan, spec), LFFT_OK);
    assert_int_equal(lfft_cfar_execute(plan, maps, power, masks), LFFT_OK);
    assert_int_equal(fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO), 0);
    mallopt(M_PERTURB, 0);
    lfft_cfar_plan_destroy(plan);
}

static void any_map_follows_the_definition_on_any_team(void **state) {
    (void)state;
    enum { MAPS = 3 };
    rng random = rng_stream(0);
    for (size_t trial = 0; trial < 8 + effort_scaled(100); trial++) {
        const lfft_cfar_reach guard = {rng_below(&random, 4), rng_below(&random, 3)};
        const lfft_cfar_reach train = {1 + rng_below(&random, 20), rng_below(&random, 2) * 3};
        lfft_cfar_spec spec = {.doppler_bins = 1 + rng_below(&random, 20),
                               .range_bins = 2 * guard.range + 2 + rng_below(&random, 140),
                               .looks = 1 + rng_below(&random, 12),
                               .test = {0.3, &guard, &train, (lfft_cfar_method)(trial % 4)},
                               .threads = 1,
                               .isa = random_isa(&random)};
        const size_t cells = spec.doppler_bins * spec.range_bins;
        guarded in = guarded_create(MAPS * cells * sizeof(float), (guard_edge)(trial / 4 % 2), 0);
        guarded masks = guarded_create(MAPS * cells, GUARD_END, 0);
        char *again = must_allocate(MAPS, cells);
        float *power = (float *)in.data;
        fill_noise(power, MAPS * cells, spec.looks, &random);
        power[rng_below(&random, cells)] = 1e20F; /* which a running sum would not forget */
        force_teams(TEAM_UNFORCED);
        must_test(&spec, MAPS, power, masks.data);
        for (size_t i = 0; i < 12; i++) {
            const size_t at = i < 2 ? i * (MAPS * cells - 1) : rng_below(&random, MAPS * cells);
            const double margin = power[at] / threshold_of(&spec, power + at / cells * cells,
                                                           (int)(at % cells / spec.range_bins),
                                                           (int)(at % spec.range_bins));
            assert_true(masks.data[at] == (margin > 1) || fabs(margin - 1) < 1e-5);
        }
        spec.threads = 2;
        force_teams(trial % 8 == 0 ? TEAM_OF_THREADS : TEAM_PLAYED);
        must_test(&spec, MAPS, power, again);
        assert_memory_equal(again, masks.data, MAPS * cells);
        free(again);
        guarded_destroy(&in);
        guarded_destroy(&masks);
    }
    force_teams(TEAM_UNFORCED);
}

/* Each band has about a thousand false alarms, so a quarter is eight standard deviations. */
static void noise_keeps_its_rate_at_the_edges_too(void **state) {
    (void)state;
    enum { ROWS = 4096, COLUMNS = 36, BAND = 3, CELLS = ROWS * COLUMNS };
    static float power[CELLS];
    static uint8_t mask[CELLS];
    rng random = rng_stream(1);
    for (size_t looks = 1; looks <= 12; looks += looks > 1 && !effort_includes(&random) ? 5 : 1) {
        fill_noise(power, CELLS, looks, &random);
        for (lfft_cfar_method method = LFFT_CFAR_CA; method <= LFFT_CFAR_OS; method++) {
            const lfft_cfar_reach few = {2, looks % 2};
            must_test(&(lfft_cfar_spec){ROWS,
                                        COLUMNS,
                                        looks,
                                        {0.05, NULL, looks % 3 ? NULL : &few, method},
                                        .threads = 1},
                      1, power, mask);
            size_t counts[COLUMNS / 2 / BAND] = {0};
            for (size_t i = 0; i < CELLS; i++) {
                const size_t column = i % COLUMNS;
                counts[(2 * column < COLUMNS ? column : COLUMNS - 1 - column) / BAND] += mask[i];
            }
            for (size_t i = 0; i < COUNT_OF(counts); i++) {
                assert_true(fabs((double)counts[i] / (0.05 * 2 * BAND * ROWS) - 1) < 0.25);
            }
        }
    }
}

static void bad_requests_are_named(void **state) {
    (void)state;
    static const lfft_cfar_reach none = {0, 0}, far = {250, 0}, high = {0, SIZE_MAX};
    static const struct {
        lfft_cfar_spec spec;
        lfft_status status;
    } cases[] = {{{0, 9, .threads = 1}, LFFT_ERROR_LENGTH_RANGE},
                 {{9, 0, .threads = 1}, LFFT_ERROR_LENGTH_RANGE},
                 {{9, 9, .looks = 65537}, LFFT_ERROR_CFAR_TEST},
                 {{9, 9, .test.pfa = 0.6}, LFFT_ERROR_CFAR_TEST},
                 {{9, 9, .test.pfa = NAN}, LFFT_ERROR_CFAR_TEST},
                 {{9, 9, .test.method = (lfft_cfar_method)4}, LFFT_ERROR_CFAR_TEST},
                 {{5, 5, .threads = 1}, LFFT_ERROR_CFAR_CELLS},
                 {{9, 9, .test.train = &none}, LFFT_ERROR_CFAR_CELLS},
                 {{9, 9, .test.guard = &far}, LFFT_ERROR_CFAR_CELLS},
                 {{9, 9, .test.guard = &high}, LFFT_ERROR_CFAR_CELLS},
                 {{9, 9, .threads = -1}, LFFT_ERROR_THREADS},
                 {{9, 9, .isa = (lfft_isa)9}, LFFT_ERROR_ISA_UNKNOWN},
                 {{9, 9, .reserved[7] = 1}, LFFT_ERROR_RESERVED}};
    lfft_cfar_plan *plan;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        plan = (lfft_cfar_plan *)&plan;
        assert_int_equal(lfft_cfar_plan_create(&plan, &cases[i].spec), cases[i].status);
        assert_null(plan);
    }
    static float power[81];
    assert_int_equal(lfft_cfar_plan_create(NULL, &cases[0].spec), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_cfar_plan_create(&plan, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_cfar_execute(NULL, 1, power, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_cfar_plan_create(&plan, &(lfft_cfar_spec){9, 9, .threads = 1}), LFFT_OK);
    assert_int_equal(lfft_cfar_execute(plan, 0, NULL, NULL), LFFT_OK);
    assert_int_equal(lfft_cfar_execute(plan, 1, power, (uint8_t *)power), LFFT_ERROR_OVERLAP);
    const float last[] = {-0.F, -NAN, INFINITY, -1e-45F, -30, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(last); i++) {
        power[80] = last[i];
        assert_int_equal(lfft_cfar_execute(plan, 1, power, (uint8_t[81]){0}),
                         i < 3 ? LFFT_OK : LFFT_ERROR_NEGATIVE_POWER);
    }
    lfft_cfar_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factors_have_the_rates_of_the_closed_forms),
        cmocka_unit_test(any_map_follows_the_definition_on_any_team),
        cmocka_unit_test(noise_keeps_its_rate_at_the_edges_too),
        cmocka_unit_test(bad_requests_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
