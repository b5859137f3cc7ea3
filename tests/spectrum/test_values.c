#include "spectrum/definitions.h"
#include "support/effort.h"

#include <math.h>
#include <string.h>

static void random_jobs_match_the_definitions(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = effort_scaled(400); i > 0; i--) {
        job work = job_draw(&random);
        if (rng_one_in(&random, 2)) {
            job_scramble(&work, &random);
        }
        job_fill(&work, &random);
        job_spoil(&work, &random, rng_one_in(&random, 2) ? 0 : 1 + rng_below(&random, 12));
        assert_job_is_right(&work);
        job_destroy(&work);
    }
}

static void long_transforms_match_the_definitions(void **state) {
    (void)state;
    rng random = rng_stream(2);
    const struct {
        size_t frames;
        lfft_spectrum_spec spec;
    } cases[] = {
        {18,
         {.n = 1024,
          .sample_type = LFFT_SAMPLE_CU8,
          .in.dist = 512,
          .reduction = LFFT_REDUCE_MEAN}},
        {18, {.n = 1001, .sample_type = LFFT_SAMPLE_RI16, .output = LFFT_OUTPUT_COMPLEX}},
        {3,
         {.n = 1024, .sample_type = LFFT_SAMPLE_RF64, .remove_mean = true, .precision = LFFT_F64}},
        {2, {.n = 4096, .frame_length = 4000, .remove_mean = true, .centered = true}},
        {2, {.n = 2057, .sample_type = LFFT_SAMPLE_CI16}},
        {3, {.n = 4097, .sample_type = LFFT_SAMPLE_RI16, .remove_mean = true}},
        {18,
         {.n = 8192,
          .in.dist = 77,
          .sample_type = LFFT_SAMPLE_CI8,
          .reduction = LFFT_REDUCE_MAX,
          .swap_iq = true}},
        {2,
         {.n = 9000,
          .frame_length = 8999,
          .window = LFFT_WINDOW_KAISER,
          .kaiser_beta = 9,
          .output = LFFT_OUTPUT_DB}},
        {2,
         {.n = 70035,
          .sample_type = LFFT_SAMPLE_CF64,
          .scaling = LFFT_SCALING_DENSITY,
          .reduction = LFFT_REDUCE_MEAN,
          .remove_mean = true,
          .centered = true,
          .precision = LFFT_F64}}};
    for (size_t i = 0; i < COUNT_OF(cases) && i < effort_scaled(COUNT_OF(cases)); i++) {
        job work = job_from(cases[i].spec, effort_scaled(cases[i].frames));
        job_fill(&work, &random);
        assert_job_is_right(&work);
        job_destroy(&work);
    }
}

static void analyse(lfft_spectrum_spec spec, size_t frames, const void *in, void *out) {
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, &spec), LFFT_OK);
    assert_int_equal(execute_as(&spec, plan, frames, in, out, NULL), LFFT_OK);
    lfft_spectrum_plan_destroy(plan);
}

/* A tone at a quarter of the rate and half of full scale: Hann leaks a quarter to each side. */
static void a_tone_has_its_known_spectrum(void **state) {
    (void)state;
    int16_t tone[8][2] = {{16384, 0}, {0, 16384}, {-16384, 0}, {0, -16384}};
    memcpy(tone[4], tone[0], sizeof tone / 2);
    float power[8];
    lfft_spectrum_spec spec = {.n = 8, .sample_type = LFFT_SAMPLE_CI16, .centered = true};
    analyse(spec, 1, tone, power);
    const float right[] = {0, 0, 0, 0, 0, 0.0625F, 0.25F, 0.0625F};
    for (size_t k = 0; k < 8; k++) {
        assert_true(fabsf(power[k] - right[k]) < 1e-7F);
    }
    spec.swap_iq = true;
    spec.output = LFFT_OUTPUT_DB;
    spec.window = LFFT_WINDOW_RECTANGULAR;
    analyse(spec, 1, tone, power);
    assert_true(fabsf(power[2] + 6.0206F) < 1e-4F);
    assert_true(isinf(power[6]) && power[6] < 0);
}

/* The second weight of scipy.signal.get_window(window, 12), which an impulse picks out. */
static void windows_are_scipys(void **state) {
    (void)state;
    const struct {
        lfft_window window;
        double beta, weight;
    } known[] = {{LFFT_WINDOW_HANN, 0, 0.0669872981078},
                 {LFFT_WINDOW_RECTANGULAR, 0, 1},
                 {LFFT_WINDOW_HAMMING, 0, 0.141628314259},
                 {LFFT_WINDOW_BLACKMAN_HARRIS, 0, 0.0065184555861},
                 {LFFT_WINDOW_FLAT_TOP, 0, -0.0100766872988},
                 {LFFT_WINDOW_KAISER, 0, 1},
                 {LFFT_WINDOW_KAISER, 8.6, 0.0291528740535},
                 {LFFT_WINDOW_KAISER, 150, 9.87749659481e-30}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        float impulse[12] = {0, 1}, bins[7][2];
        analyse((lfft_spectrum_spec){.n = 12,
                                     .sample_type = LFFT_SAMPLE_RF32,
                                     .window = known[i].window,
                                     .kaiser_beta = known[i].beta,
                                     .output = LFFT_OUTPUT_COMPLEX,
                                     .scaling = LFFT_SCALING_NONE},
                1, impulse, bins[0]);
        assert_true(fabs(bins[0][0] / known[i].weight - 1) < 1e-7);
    }
}

/* Two weights of scipy.signal.get_window(("kaiser", beta), 12), on both sides of the argument at
 * which the Bessel function changes its method. */
static void steep_kaiser_windows_are_scipys_in_double(void **state) {
    (void)state;
    const double known[][3] = {{24.9, 0.7109509127980523, 0.002045962853712962},
                               {25.1, 0.708964481873953, 0.0019443439137368955},
                               {30, 0.6619950737876337, 0.000558145557304262},
                               {700, 5.636587049116071e-05, 4.472018082357652e-78}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        double impulses[2][12] = {{[5] = 1}, {[2] = 1}}, bins[2][7][2];
        analyse((lfft_spectrum_spec){.n = 12,
                                     .sample_type = LFFT_SAMPLE_RF64,
                                     .window = LFFT_WINDOW_KAISER,
                                     .kaiser_beta = known[i][0],
                                     .output = LFFT_OUTPUT_COMPLEX,
                                     .scaling = LFFT_SCALING_NONE,
                                     .precision = LFFT_F64},
                2, impulses, bins);
        for (size_t j = 0; j < 2; j++) {
            assert_true(fabs(bins[j][0][0] / known[i][1 + j] - 1) < 4e-16 * known[i][0]);
        }
    }
}

static void clutter_leaves_no_trace(void **state) {
    (void)state;
    const size_t lengths[] = {1000, effort_scaled(256) << 14};
    for (size_t c = 0; c < COUNT_OF(lengths); c++) {
        const size_t n = lengths[c];
        float *samples = must_allocate(n, sizeof *samples),
              *power = must_allocate(n, sizeof *power);
        for (size_t i = 0; i < n; i++) {
            samples[i] = 30000.123F + (i % 2 ? 0.25F : -0.25F);
        }
        analyse((lfft_spectrum_spec){.n = n, .sample_type = LFFT_SAMPLE_RF32, .remove_mean = true},
                1, samples, power);
        assert_true(power[0] < 1e-12F);
        assert_true(fabsf(power[n / 2] - 0.0625F) < 1e-6F);
        free(samples);
        free(power);
    }
}

/* An offset, or a scale, that single precision cannot hold. */
static void doubles_keep_their_range_and_digits(void **state) {
    (void)state;
    enum { N = 256 };
    const double cases[][2] = {{1e9, 0.25}, {101325, 0x1p-10}, {0, 1e-100}, {0, 1e100}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        const double offset = cases[c][0], amplitude = cases[c][1];
        double samples[N], power[N / 2 + 1];
        for (size_t i = 0; i < N; i++) {
            samples[i] = offset + (i % 2 ? amplitude : -amplitude);
        }
        analyse((lfft_spectrum_spec){.n = N,
                                     .sample_type = LFFT_SAMPLE_RF64,
                                     .reduction = LFFT_REDUCE_MEAN,
                                     .remove_mean = true,
                                     .precision = LFFT_F64},
                1, samples, power);
        assert_true(power[0] / (amplitude * amplitude) < 1e-28);
        assert_true(fabs(power[N / 2] / (amplitude * amplitude) - 1) < 1e-14);
    }
}

/* Integers less their mean all end in the same bits, so careless sums of them round one way. */
static void the_mean_of_integers_is_removed_without_bias(void **state) {
    (void)state;
    enum { N = 3000, FRAMES = 32 };
    rng random = rng_stream(4);
    static int16_t samples[FRAMES * N];
    static float power[N / 2 + 1];
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        samples[i] = (int16_t)rng_next(&random);
    }
    analyse((lfft_spectrum_spec){.n = N,
                                 .sample_type = LFFT_SAMPLE_RI16,
                                 .window = LFFT_WINDOW_RECTANGULAR,
                                 .reduction = LFFT_REDUCE_MEAN,
                                 .remove_mean = true},
            FRAMES, samples, power);
    assert_true(sqrtf(power[0]) < 6e-8F);
}

/* Equal terms are the worst case for a sum. The groups overlap, so the input stays small. */
static void long_averages_stay_accurate(void **state) {
    (void)state;
    enum { GROUP = 8192 };
    rng random = rng_stream(3);
    const char *asked = getenv("LFFT_TEST_AVERAGED_FRAMES");
    const size_t groups =
        asked != NULL ? strtoull(asked, NULL, 10) / GROUP + 1 : effort_scaled(8192);
    int16_t(*samples)[2] = must_allocate(GROUP + 4 + groups, sizeof *samples);
    const int16_t pair[2] = {(int16_t)(rng_next(&random) | 0x1001), -12345};
    for (size_t i = 0; i < GROUP + 4 + groups; i++) {
        memcpy(samples[i], pair, sizeof pair);
    }
    lfft_spectrum_spec spec = {.n = 4,
                               .in = {.dist = 1, .group = GROUP, .group_dist = 1},
                               .sample_type = LFFT_SAMPLE_CI16,
                               .reduction = LFFT_REDUCE_MEAN,
                               .threads = 1};
    float power[4];
    analyse(spec, groups * GROUP, samples, power);
    const double right = ((double)pair[0] * pair[0] + (double)pair[1] * pair[1]) * 0x1p-30;
    assert_true(fabs(power[0] / right - 1) < 1e-6);
    assert_true(fabs(power[1] / right - 0.25) < 1e-6);
    free(samples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_has_its_known_spectrum),
        cmocka_unit_test(windows_are_scipys),
        cmocka_unit_test(steep_kaiser_windows_are_scipys_in_double),
        cmocka_unit_test(random_jobs_match_the_definitions),
        cmocka_unit_test(long_transforms_match_the_definitions),
        cmocka_unit_test(clutter_leaves_no_trace),
        cmocka_unit_test(doubles_keep_their_range_and_digits),
        cmocka_unit_test(the_mean_of_integers_is_removed_without_bias),
        cmocka_unit_test(long_averages_stay_accurate)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
