/* A detector lists an echo once and nothing beside it, and keeps its rate on noise, whatever the
 * chain has done to either. */
#include "findings.h"
#include "support/effort.h"
#include "support/test.h"

#include <math.h>

enum { SAMPLES = 128, CHIRPS = 64 };

static void a_beat_leaves_no_ghost(void **state) {
    (void)state;
    static const struct {
        lfft_radar_spec spec;
        double range, doppler, slack;
    } cases[] = {
        {{0}, 25.5, 31.7, 0.05}, /* which peaks in the row of -32 */
        {{.remove_offset = true}, 25.5, 9, 0.05},
        {{.remove_offset = true, .remove_clutter = true}, 110.5, -9.5, 0.05},
        {{.remove_offset = true, .sample_type = LFFT_SAMPLE_RF32}, 25.5, 9, 0.05},
        {{.sample_type = LFFT_SAMPLE_RF32}, 5.5, 9, 0.05},
        {{.sample_type = LFFT_SAMPLE_RF32}, 58.5, -20.3, 0.05},
        {{.sample_type = LFFT_SAMPLE_RF32, .range_window = LFFT_WINDOW_HAMMING}, 25.5, 9, 0.05},
        {{.sample_type = LFFT_SAMPLE_RF32, .range_window = LFFT_WINDOW_RECTANGULAR}, 25.5, 9, 0.2},
        {{.remove_clutter = true}, 40, 0.4, 0.7}, /* which the notch splits */
        {{.remove_clutter = true, .doppler_length = 4 * CHIRPS}, 40, 5.5, 0.2},
        {{.range_window = LFFT_WINDOW_FLAT_TOP, .doppler_window = LFFT_WINDOW_FLAT_TOP}, 40, 7, 1}};
    static float in[2 * CHIRPS * SAMPLES];
    rng random = rng_stream(0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_radar_spec spec = cases[i].spec;
        spec.samples = SAMPLES;
        spec.chirps = CHIRPS;
        const size_t parts = spec.sample_type == LFFT_SAMPLE_RF32 ? 1 : 2;
        for (size_t k = 0; k < CHIRPS * SAMPLES; k++) {
            const size_t chirp = k / SAMPLES;
            const double turns = cases[i].range * (double)(k % SAMPLES) / SAMPLES +
                                 cases[i].doppler * (double)chirp / CHIRPS;
            const double complex x =
                200 * cexp(2 * I * M_PI * turns) + gaussian(&random) + 2048 * spec.remove_offset;
            in[parts * k + parts - 1] = (float)cimag(x);
            in[parts * k] = (float)creal(x);
        }
        const findings f = detect(spec, (lfft_detector_spec){.test.pfa = 1e-10}, in);
        assert_only(f, i, cases[i].range, cases[i].doppler * (spec.doppler_length ? 4 : 1),
                    cases[i].slack);
        assert_true(f.list[0].snr_db > 30);
    }
}

/* Without a window, sidelobes that are far below a threshold still help noise across it. */
static void sidelobes_near_the_noise_add_no_false_alarms(void **state) {
    (void)state;
    enum { SIDE = 32, FRAMES = 2000 };
    static float complex in[FRAMES][SIDE][SIDE];
    const lfft_radar_spec spec = {SIDE, SIDE, .range_window = LFFT_WINDOW_RECTANGULAR,
                                  .doppler_window = LFFT_WINDOW_RECTANGULAR};
    rng random = rng_stream(4);
    for (size_t chirp = 0; chirp < SIDE; chirp++) {
        for (size_t i = 0; i < SIDE; i++) {
            const double complex x =
                1.3 * cexp(2 * I * M_PI * (15.5 * (double)i + 3.5 * (double)chirp) / SIDE);
            for (size_t frame = 0; frame < FRAMES; frame++) {
                in[frame][chirp][i] = (float complex)(x + gaussian(&random));
            }
        }
    }
    const lfft_detector_spec how = {.test = {1e-5, .method = LFFT_CFAR_OS}};
    assert_in_range(count_detections(spec, how, FRAMES, in), FRAMES, FRAMES + 11);
}

/* More than are searched for sidelobes. */
static void a_crowd_is_listed_whole(void **state) {
    (void)state;
    enum { RANGES = 10, SPEEDS = 8, APART = 12 };
    static float complex in[CHIRPS][SAMPLES];
    rng random = rng_stream(2);
    for (size_t chirp = 0; chirp < CHIRPS; chirp++) {
        for (size_t i = 0; i < SAMPLES; i++) {
            double complex along = 0;
            for (size_t k = 0; k < RANGES; k++) {
                along += cexp(2 * I * M_PI * (5.2 + (double)(APART * k)) * (double)i / SAMPLES);
            }
            in[chirp][i] = (float complex)(gaussian(&random) + (chirp % SPEEDS == 0) * 20 * along);
        }
    }
    const lfft_radar_spec spec = {.samples = SAMPLES, .chirps = CHIRPS};
    assert_int_equal(detect(spec, (lfft_detector_spec){.test.pfa = 1e-8}, in).count,
                     RANGES * SPEEDS);
}

/* The window weighs the middle chirps most, so the removal of their plain mean leaves a peak. */
static void clutter_that_swells_is_not_listed(void **state) {
    (void)state;
    static float complex in[CHIRPS][SAMPLES];
    rng random = rng_stream(3);
    for (size_t chirp = 0; chirp < CHIRPS; chirp++) {
        const double size = 200 - 50 * cos(2 * M_PI * (double)chirp / CHIRPS) -
                            25 * cos(4 * M_PI * (double)chirp / CHIRPS);
        for (size_t i = 0; i < SAMPLES; i++) {
            in[chirp][i] = (float complex)(gaussian(&random) +
                                           size * cexp(2 * I * M_PI * 40 * (double)i / SAMPLES));
        }
    }
    const lfft_radar_spec spec = {.samples = SAMPLES, .chirps = CHIRPS, .remove_clutter = true};
    assert_int_equal(detect(spec, (lfft_detector_spec){.test.pfa = 1e-10}, in).count, 0);
}

/* A mask silences the antennas from `live` on, which leaves zeros of both signs. */
static void fill_with_noise(const lfft_radar_spec *spec, size_t live, void *in, rng *random) {
    for (size_t i = 0; i < spec->chirps * spec->antennas * spec->samples; i++) {
        const double complex x = gaussian(random);
        const double gain = i / spec->samples % spec->antennas < live ? 1000 : 0;
        for (size_t part = 0; part < 2; part++) {
            const double value = gain * (part == 0 ? creal(x) : cimag(x));
            if (spec->sample_type == LFFT_SAMPLE_CI16) {
                ((int16_t *)in)[2 * i + part] = (int16_t)value;
            } else if (spec->sample_type == LFFT_SAMPLE_CF64) {
                ((double *)in)[2 * i + part] = value;
            } else {
                ((float *)in)[2 * i + part] = (float)value;
            }
        }
    }
}

/* Without their corrections, these cases have three to forty times the rate. */
static void noise_keeps_its_rate(void **state) {
    (void)state;
    static const double PFA = 2e-3;
    static const struct {
        lfft_radar_spec spec;
        size_t live;
        lfft_cfar_method method;
    } cases[] = {{{32, 8, 16, .remove_clutter = true}, .live = 16},
                 {{8, 32, 16, .remove_offset = true}, .live = 16},
                 {{32, 8, .antennas = 8}, .live = 3},
                 {{32, 8, 8, .sample_type = LFFT_SAMPLE_CI16}, 3, LFFT_CFAR_OS},
                 {{32, 8, 8, .sample_type = LFFT_SAMPLE_CF64}, 1, LFFT_CFAR_GO},
                 {{32, 8, .antennas = 40}, .live = 1}};
    static double in[2 * 32 * 8 * 40];
    const size_t frames = 100 + effort_scaled(300);
    rng random = rng_stream(1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_radar_spec spec = cases[i].spec;
        spec.range_window = spec.doppler_window = LFFT_WINDOW_RECTANGULAR;
        const lfft_detector_spec how = {{PFA, .method = cases[i].method}, .ungrouped = true};
        lfft_radar_plan *plan;
        lfft_detector *detector;
        assert_int_equal(lfft_radar_plan_create(&plan, &spec), LFFT_OK);
        assert_int_equal(lfft_detector_create(&detector, plan, &how), LFFT_OK);
        size_t alarms = 0;
        for (size_t frame = 0, count; frame < frames; frame++, alarms += count) {
            fill_with_noise(&spec, cases[i].live, in, &random);
            const lfft_detections out = {.counts = &count};
            assert_int_equal(lfft_detector_execute(detector, 1, in, &out), LFFT_OK);
        }
        const double rate = (double)alarms / (PFA * (double)(frames * spec.samples * spec.chirps));
        if (rate < 0.5 || rate > 1.6) {
            fail_msg("case %zu has %g times the rate", i, rate);
        }
        lfft_detector_destroy(detector);
        lfft_radar_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_beat_leaves_no_ghost),
        cmocka_unit_test(sidelobes_near_the_noise_add_no_false_alarms),
        cmocka_unit_test(a_crowd_is_listed_whole),
        cmocka_unit_test(clutter_that_swells_is_not_listed),
        cmocka_unit_test(noise_keeps_its_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
