/* A pulse's echo is listed once, at its own range, however the samples cut it. One that began
 * before them is not listed. */
#include "findings.h"
#include "support/effort.h"
#include "support/test.h"

#include <math.h>
#include <string.h>

enum { LONG = 1024, MOST_CHIRPS = 32, SHORT = 200, SPEED = 5 };

/* A sweep over that share of the rate. With none, it is rectangular. */
static findings detect_pulse(size_t length, double band, ptrdiff_t delay, lfft_radar_spec spec,
                             lfft_cfar_test test) {
    static double complex pulse[LONG];
    static float complex in[MOST_CHIRPS][LONG];
    rng random = rng_stream(length);
    for (size_t i = 0; i < length; i++) {
        const double t = (double)i - (double)length / 2;
        pulse[i] = cexp(I * M_PI * band * t * t / (double)length);
    }
    for (size_t chirp = 0; chirp < spec.chirps; chirp++) {
        const double complex echo = 100 * cexp(2 * I * M_PI * 5 * (double)chirp / MOST_CHIRPS);
        for (size_t i = 0; i < LONG; i++) {
            const size_t lag = i - (size_t)delay;
            in[chirp][i] =
                (float complex)(gaussian(&random) + (lag < length ? echo * pulse[lag] : 0));
        }
    }
    spec.samples = LONG;
    spec.pulse = spec.compressed ? NULL : (const double *)pulse;
    spec.pulse_length = spec.compressed ? 0 : length;
    test.pfa = 1e-10;
    return detect(spec, (lfft_detector_spec){.test = test}, in);
}

static void a_pulse_of_any_width_is_one_target(void **state) {
    (void)state;
    static const struct {
        size_t length;
        double band;
        ptrdiff_t delay;
        lfft_radar_spec spec;
    } cases[] = {{40, 0, .delay = 300},
                 {300, 0, .delay = 300},
                 {400, 0.05, .delay = 300},
                 {400, 0.03, .delay = 300},
                 {128, 0.8, .delay = 3},
                 {128, 0.8, .delay = 960}, /* cut by the end */
                 {128, 0.8, .delay = 1000},
                 {20, 0, 300, {.remove_offset = true}},
                 {1, 0, 300, {.remove_offset = true, .compressed = true}}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const size_t k = i / 2;
        lfft_radar_spec spec = cases[k].spec;
        spec.chirps = MOST_CHIRPS;
        const lfft_cfar_test test = {.method = i % 2 ? LFFT_CFAR_OS : LFFT_CFAR_CA};
        assert_only(detect_pulse(cases[k].length, cases[k].band, cases[k].delay, spec, test), i,
                    (double)cases[k].delay, 5, 1);
    }
    const lfft_radar_spec many = {.chirps = MOST_CHIRPS}, one = {.chirps = 1};
    assert_int_equal(detect_pulse(128, 0.8, -20, many, (lfft_cfar_test){0}).count, 0);
    assert_only(detect_pulse(100, 0, 300, one, (lfft_cfar_test){0}), 0, 300, 0, 1);
    assert_int_equal(detect_pulse(300, 0, 300, one, (lfft_cfar_test){0}).status,
                     LFFT_ERROR_CFAR_CELLS);

    /* The reach that is left open makes room for the other. */
    const lfft_cfar_reach wide = {200, 4};
    assert_only(detect_pulse(100, 0, 300, many, (lfft_cfar_test){.guard = &wide}), 1, 300, 5, 1);
    assert_only(detect_pulse(100, 0, 300, many, (lfft_cfar_test){.train = &wide}), 2, 300, 5, 1);
}

typedef struct {
    size_t length;
    double complex values[SHORT + 40]; /* as it is sent */
    const double complex *given;       /* to the plan, if that is not the same */
} pulse;

static pulse coded(const char *chips, size_t width) {
    pulse p = {.length = strlen(chips) * width};
    for (size_t i = 0; i < p.length; i++) {
        p.values[i] = chips[i / width] == '+' ? 1 : -1;
    }
    return p;
}

/* Both are shares of the rate. */
static pulse swept(size_t length, double band, double middle, bool is_tapered) {
    pulse p = {.length = length};
    for (size_t i = 0; i < length; i++) {
        const double t = (double)i - (double)length / 2, taper = cos(M_PI * t / (double)length);
        p.values[i] = (is_tapered ? taper * taper : 1) *
                      cexp(I * M_PI * t * (band * t / (double)length + 2 * middle));
    }
    return p;
}

static const char BARKER[] = "+++++--++-+-+";
static const char SEQUENCE[] =
    "++++++-+-+-++--++-+++-++-+--+--+++---+-++++--+-+---++----+-----"; /* maximal */

typedef struct {
    double delay, size;
} echo;

/* Between samples, it is what a receiver that integrates over each sample gives. */
static double complex echo_at(const pulse *p, echo e, size_t sample) {
    const double lag = floor((double)sample - e.delay), late = (double)sample - e.delay - lag;
    const size_t i = (size_t)(ptrdiff_t)lag;
    return e.size * ((i < p->length ? (1 - late) * p->values[i] : 0) +
                     (i + 1 < p->length ? late * p->values[i + 1] : 0));
}

/* Both echoes have one speed. The samples last until the next call. */
static const void *receive(const pulse *p, lfft_radar_spec *spec, echo first, echo second) {
    static union {
        float reals[2 * SHORT * MOST_CHIRPS * 5];
        double doubles[SHORT * MOST_CHIRPS * 5];
    } in;
    rng random = rng_stream((uint64_t)(first.delay + LONG));
    spec->samples = SHORT;
    spec->pulse = (const double *)(p->given != NULL ? p->given : p->values);
    spec->pulse_length = p->length;
    const size_t rows = spec->antennas + (spec->antennas == 0);
    const size_t parts = spec->sample_type == LFFT_SAMPLE_RF32 ? 1 : 2;
    for (size_t row = 0, at = 0; row < spec->chirps * rows; row++) {
        const size_t chirp = row / rows;
        const double complex turn = cexp(2 * I * M_PI * SPEED * (double)chirp / MOST_CHIRPS);
        for (size_t i = 0; i < SHORT; i++) {
            const double complex x =
                gaussian(&random) + turn * (echo_at(p, first, i) + echo_at(p, second, i));
            for (size_t part = 0; part < parts; part++, at++) {
                if (spec->sample_type == LFFT_SAMPLE_CF64) {
                    in.doubles[at] = part == 0 ? creal(x) : cimag(x);
                } else {
                    in.reals[at] = (float)(part == 0 ? creal(x) : cimag(x));
                }
            }
        }
    }
    return &in;
}

static findings detect_echoes(const pulse *p, lfft_radar_spec spec, lfft_cfar_method method,
                              echo first, echo second) {
    const void *in = receive(p, &spec, first, second);
    return detect(spec, (lfft_detector_spec){.test = {1e-10, .method = method}}, in);
}

static void check_echo(const pulse *p, lfft_radar_spec spec, lfft_cfar_method method,
                       double delay) {
    const findings f = detect_echoes(p, spec, method, (echo){delay, 1000}, (echo){0});
    const double speed = (double)(spec.chirps > 1) * SPEED * (double)spec.chirps / MOST_CHIRPS;
    if (f.count != (delay >= 0) || (f.count > 0 && !(hypot(f.list[0].range_bin - delay,
                                                           f.list[0].doppler_bin - speed) < 0.6))) {
        fail_msg("%zu samples at %g give %zu detections, from %g, by method %d on %zu chirps",
                 p->length, delay, f.count, f.list[0].range_bin, method, spec.chirps);
    }
}

/* Each of `kinds` takes its turn along the delays at which an end cuts the pulse or its sidelobes.
 */
static void check_both_ends(const pulse *p, const lfft_radar_spec *kinds, size_t count,
                            size_t least) {
    rng random = rng_stream(p->length);
    const ptrdiff_t length = (ptrdiff_t)p->length, last = SHORT - (ptrdiff_t)least;
    for (ptrdiff_t delay = (ptrdiff_t)least - length; delay <= last; delay++) {
        if ((delay < length || delay > SHORT - 2 * length) && effort_includes(&random)) {
            const lfft_radar_spec spec = kinds[rng_below(&random, count)];
            const lfft_cfar_method method = (lfft_cfar_method)rng_below(&random, 4);
            /* At the end of a lone row, the smaller half may be worth one cell, which nothing
             * passes. */
            check_echo(p, spec, spec.chirps == 1 && method == LFFT_CFAR_SO ? LFFT_CFAR_CA : method,
                       (double)delay);
        }
    }
}

static void a_cut_echo_keeps_its_range(void **state) {
    (void)state;
    static const lfft_radar_spec kinds[] = {
        {.chirps = MOST_CHIRPS},
        {.chirps = 1},
        {.chirps = 1, .antennas = 70},
        {.chirps = MOST_CHIRPS, .remove_offset = true, .remove_clutter = true},
        {.chirps = MOST_CHIRPS, .antennas = 2, .sample_type = LFFT_SAMPLE_CF64}};
    const pulse pulses[] = {coded(BARKER, 1),         coded("+++--+-", 1), coded(BARKER, 3),
                            coded(SEQUENCE, 1),       coded("+", 20),      swept(49, 0.8, 0, false),
                            swept(64, 0.25, 0, false)};
    for (size_t i = 0; i < COUNT_OF(pulses); i++) {
        check_both_ends(&pulses[i], kinds, COUNT_OF(kinds), 1);
    }
    const pulse tapered = swept(64, 0.8, 0, true), longer = swept(SHORT + 40, 0.8, 0, false);
    check_both_ends(&tapered, kinds, COUNT_OF(kinds), 10);
    check_both_ends(&longer, kinds, 1, 1);
}

static void a_pulse_may_be_tapered_only_to_compress_it(void **state) {
    (void)state;
    static const lfft_radar_spec kinds[] = {{.chirps = MOST_CHIRPS}, {.chirps = 1, .antennas = 4}};
    const pulse tapered = swept(64, 0.8, 0, true);
    pulse sent = swept(64, 0.8, 0, false);
    sent.given = tapered.values;
    check_both_ends(&sent, kinds, COUNT_OF(kinds), 24);
    assert_only(detect_echoes(&sent, kinds[0], LFFT_CFAR_OS, (echo){-54, 1000}, (echo){8, 300}), 0,
                8, SPEED, 0.5);
}

/* Its carrier's nulls do not end its main lobe, and its image does not mask it. */
static void a_real_burst_is_listed_at_both_signs(void **state) {
    (void)state;
    for (size_t length = 16; length <= 80; length += 32) {
        const pulse sent = swept(length, 0, 0.23, false);
        pulse real = sent, p = sent;
        for (size_t i = 0; i < length; i++) {
            real.values[i] = creal(real.values[i]);
        }
        p.given = real.values;
        const findings f = detect_echoes(
            &p, (lfft_radar_spec){.chirps = MOST_CHIRPS, .sample_type = LFFT_SAMPLE_RF32},
            LFFT_CFAR_CA, (echo){60, 100}, (echo){0});
        assert_int_equal(f.count, 2);
        for (size_t i = 0; i < 2; i++) {
            assert_float_equal(f.list[i].range_bin, 60, 1);
            assert_float_equal(f.list[i].doppler_bin, i == 0 ? -SPEED : SPEED, 0.1);
        }
    }
}

static void echoes_of_a_short_pulse_stay_apart(void **state) {
    (void)state;
    const pulse pulses[] = {coded("+", 1), coded("+-", 1), coded("++-", 1)};
    for (const pulse *p = pulses; p < pulses + COUNT_OF(pulses); p++) {
        const echo second = {(double)(102 + p->length), 500};
        assert_int_equal(detect_echoes(p, (lfft_radar_spec){.chirps = MOST_CHIRPS}, LFFT_CFAR_OS,
                                       (echo){100, 1000}, second)
                             .count,
                         2);
    }
}

/* Columns that hold only the zeros have no noise, and must not lower a threshold. */
static void zeros_around_a_pulse_change_nothing(void **state) {
    (void)state;
    enum { BEFORE = 9, PADDED = 120 };
    const pulse bare = coded(BARKER, 1);
    pulse p = {.length = PADDED};
    memcpy(p.values + BEFORE, bare.values, bare.length * sizeof *p.values);
    for (size_t method = 0; method <= LFFT_CFAR_OS; method++) {
        const lfft_radar_spec spec = {.chirps = MOST_CHIRPS, .antennas = 4};
        check_echo(&p, spec, (lfft_cfar_method)method, -BEFORE - 5);
        check_echo(&p, spec, (lfft_cfar_method)method, SHORT - BEFORE - 5);
        const findings f =
            detect_echoes(&p, spec, (lfft_cfar_method)method, (echo){50, 1000}, (echo){90, 10});
        assert_true(f.count == 2 && f.list[0].column == 50 && f.list[1].column == 90);
    }
}

static void real_samples_give_no_image_of_a_pulse(void **state) {
    (void)state;
    const pulse p = swept(64, 0.3, 0.25, false);
    check_both_ends(&p, &(lfft_radar_spec){.chirps = MOST_CHIRPS, .sample_type = LFFT_SAMPLE_RF32},
                    1, 16);
}

static void an_echo_between_samples_is_one_target(void **state) {
    (void)state;
    const pulse pulses[] = {coded(BARKER, 1), coded(BARKER, 3), coded(SEQUENCE, 1)};
    const lfft_radar_spec spec = {.chirps = MOST_CHIRPS};
    rng random = rng_stream(0);
    for (const pulse *p = pulses; p < pulses + COUNT_OF(pulses); p++) {
        for (size_t cut = 1; cut + 4 < p->length; cut++) {
            if (effort_includes(&random)) {
                check_echo(p, spec, LFFT_CFAR_OS, -0.4 - (double)cut);
                check_echo(p, spec, LFFT_CFAR_OS, 0.55 + (double)(SHORT - p->length + cut));
            }
        }
    }
}

/* Half way between samples, a code's alternating chips cancel. */
static void a_remnant_of_a_code_is_no_target(void **state) {
    (void)state;
    static const char *const codes[] = {BARKER, "+++---+--+-", "+++--+-", "+++-+", "++-+", "++-"};
    const lfft_radar_spec spec = {.chirps = MOST_CHIRPS};
    for (size_t i = 0; i < 2 * COUNT_OF(codes); i++) {
        const pulse p = coded(codes[i / 2], 1);
        const lfft_cfar_method method = i % 2 ? LFFT_CFAR_OS : LFFT_CFAR_CA;
        for (size_t whole = 1; whole < p.length && whole < 6; whole++) {
            for (size_t step = 0; step < 4; step++) {
                const double late = 0.32 + 0.05 * (double)step;
                check_echo(&p, spec, method, (double)(whole - 1) + late - (double)p.length);
                check_echo(&p, spec, method, (double)(whole - 1) + late);
            }
        }
    }
}

/* Its phase turns by that many cycles from its first sample to its last. */
static void check_moving(const pulse *p, double cycles, double delay) {
    pulse moving = *p;
    moving.given = p->values;
    for (size_t i = 0; i < p->length; i++) {
        moving.values[i] *= cexp(2 * I * M_PI * cycles * (double)i / (double)p->length);
    }
    const findings f = detect_echoes(&moving, (lfft_radar_spec){.chirps = MOST_CHIRPS},
                                     LFFT_CFAR_OS, (echo){delay, 100}, (echo){0});
    if (f.count != 1 || !(fabs(f.list[0].range_bin - delay) < 1.5)) {
        fail_msg("%zu samples at %g, turned by %g, give %zu detections, from %g", p->length, delay,
                 cycles, f.count, f.list[0].range_bin);
    }
}

static void doppler_within_a_pulse_adds_no_target(void **state) {
    (void)state;
    enum { TONES = 10, TONE = 12 };
    static const double costas[TONES] = {2, 4, 8, 5, 10, 9, 7, 3, 6, 1};
    pulse pulses[] = {
        {.length = 128}, {.length = 63}, {.length = (size_t)TONES * TONE}, coded(BARKER, 4)};
    for (size_t i = 0; i < 128; i++) {
        const size_t chip = i / 2, tone = i / TONE % TONES, frank = chip / 8 * (chip % 8);
        pulses[0].values[i] = cexp(2 * I * M_PI * (double)frank / 8);
        pulses[1].values[i] = cexp(-I * M_PI * (double)(25 * i * (i + 1)) / 63); /* Zadoff-Chu */
        pulses[2].values[i] = cexp(2 * I * M_PI * (costas[tone] - 5) * (double)i / TONE);
    }
    for (const pulse *p = pulses; p < pulses + COUNT_OF(pulses); p++) {
        for (int step = -5; step <= 5; step++) {
            check_moving(p, 0.05 * step, 30);
            check_moving(p, 0.05 * step, 30.3);
        }
    }
}

static void a_cut_echo_hides_no_more_than_it_must(void **state) {
    (void)state;
    const pulse p = swept(64, 0.8, 0, false);
    const lfft_radar_spec spec = {.chirps = MOST_CHIRPS};
    assert_only(detect_echoes(&p, spec, LFFT_CFAR_CA, (echo){-30, 1000}, (echo){20, 300}), 0, 20,
                SPEED, 0.5);
    assert_only(detect_echoes(&p, spec, LFFT_CFAR_CA, (echo){-30, 1000}, (echo){60, 2}), 1, 60,
                SPEED, 0.5);
    const findings f =
        detect_echoes(&p, spec, LFFT_CFAR_CA, (echo){SHORT - 30, 1000}, (echo){SHORT - 70, 300});
    assert_true(f.count == 2 && f.list[0].column == SHORT - 70 && f.list[1].column == SHORT - 30);
}

static void an_echo_between_samples_hides_none_beyond_its_length(void **state) {
    (void)state;
    const pulse pulses[] = {coded(BARKER, 1), coded("+++--+-", 1), swept(32, 1, 0, false)};
    for (size_t i = 0; i < 2 * COUNT_OF(pulses); i++) {
        const lfft_radar_spec spec = {.chirps = i % 2 ? 1 : MOST_CHIRPS};
        const findings f =
            detect_echoes(&pulses[i / 2], spec, LFFT_CFAR_CA, (echo){40.5, 1e5}, (echo){120, 10});
        assert_true(f.count == 2 && f.list[1].column == 120);
    }
}

/* An ideal filter gives an echo between samples tails over the whole row. */
static void the_tails_of_an_echo_are_no_targets(void **state) {
    (void)state;
    const pulse pulses[] = {coded(BARKER, 1), coded("+++--+-", 1), coded(SEQUENCE, 1)};
    for (const pulse *p = pulses; p < pulses + COUNT_OF(pulses); p++) {
        pulse filtered = {.length = SHORT};
        for (size_t i = 0; i < SHORT; i++) {
            for (size_t chip = 0; chip < p->length; chip++) {
                const double x = M_PI * ((double)i - (double)chip - 70.4);
                filtered.values[i] += p->values[chip] * sin(x) / x;
            }
        }
        for (size_t size = 10; size <= 10000; size *= 10) {
            lfft_radar_spec spec = {.chirps = MOST_CHIRPS};
            const void *in = receive(&filtered, &spec, (echo){0, (double)size}, (echo){0});
            spec.pulse = (const double *)p->values;
            spec.pulse_length = p->length;
            assert_only(
                detect(spec, (lfft_detector_spec){.test = {1e-10, .method = LFFT_CFAR_OS}}, in),
                size, 70.4, SPEED, 0.5);
        }
    }
}

static void a_hidden_echo_leaves_no_ghost(void **state) {
    (void)state;
    const pulse p = coded(SEQUENCE, 1);
    for (size_t apart = 10; apart < p.length; apart += 4) {
        assert_only(detect_echoes(&p, (lfft_radar_spec){.chirps = MOST_CHIRPS}, LFFT_CFAR_OS,
                                  (echo){70, 1000}, (echo){70 + (double)apart, 30}),
                    apart, 70, SPEED, 0.5);
    }
}

/* An oversampled pulse makes neighbouring cells alike, and a real one keeps real samples real.
 * Either would give several times the rate. */
static void compressed_noise_keeps_its_rate(void **state) {
    (void)state;
    enum { SAMPLES = 6000 * SHORT };
    static const double PFA = 1e-4;
    static const struct {
        size_t width;
        lfft_radar_spec spec;
    } cases[] = {{4, {SHORT, .chirps = 1}},
                 {1, {SHORT, 1, .sample_type = LFFT_SAMPLE_RF32}},
                 {1, {SHORT, 8, .sample_type = LFFT_SAMPLE_RF32}},
                 {1, {SHORT, 1, .antennas = 2, .sample_type = LFFT_SAMPLE_RF32}},
                 {1, {SHORT, 8, .sample_type = LFFT_SAMPLE_RF32, .compressed = true}}};
    static float complex in[SAMPLES];
    rng random = rng_stream(1);
    for (size_t i = 0; i < SAMPLES; i++) {
        in[i] = (float complex)gaussian(&random);
    }
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const pulse p = coded(BARKER, cases[i].width);
        lfft_radar_spec spec = cases[i].spec;
        spec.pulse = spec.compressed ? NULL : (const double *)p.values;
        spec.pulse_length = spec.compressed ? 0 : p.length;
        const size_t alarms = count_detections(spec, (lfft_detector_spec){.test.pfa = PFA},
                                               SAMPLES / SHORT / spec.chirps, in);
        assert_in_range(alarms, 0.1 * PFA * SAMPLES, 1.6 * PFA * SAMPLES);
    }
}

/* The columns before range bin 0 and the evening of the noise stay inside the detector. */
static void detections_name_cells_of_the_plain_map(void **state) {
    (void)state;
    static float map[MOST_CHIRPS][SHORT], plain[MOST_CHIRPS][SHORT];
    static lfft_detection list[MOST_CHIRPS * SHORT];
    const pulse p = swept(40, 0.8, 0, false);
    for (size_t i = 0; i < 4; i++) {
        lfft_radar_spec spec = {.chirps = MOST_CHIRPS,
                                .sample_type = i % 2 ? LFFT_SAMPLE_CF64 : LFFT_SAMPLE_CF32,
                                .output = LFFT_OUTPUT_DB};
        const void *in = receive(&p, &spec, (echo){-10, 100}, (echo){SHORT - 20, 100});
        lfft_radar_plan *plan;
        lfft_detector *detector;
        lfft_detector_info info;
        size_t count;
        assert_int_equal(lfft_radar_plan_create(&plan, &spec), LFFT_OK);
        const lfft_detector_spec how = {.test.pfa = 1e-2, .ungrouped = i / 2};
        assert_int_equal(lfft_detector_create(&detector, plan, &how), LFFT_OK);
        assert_int_equal(lfft_detector_get_info(detector, &info), LFFT_OK);
        assert_int_equal(info.most, COUNT_OF(list) / (how.ungrouped ? 1 : 4));
        const lfft_detections out = {list, COUNT_OF(list), &count, map[0]};
        assert_int_equal(lfft_detector_execute(detector, 1, in, &out), LFFT_OK);
        assert_int_equal(lfft_radar_execute(plan, 1, in, plain[0], NULL), LFFT_OK);
        assert_memory_equal(map, plain, sizeof map);
        bool has_echo = false;
        for (const lfft_detection *d = list; d < list + count; d++) {
            assert_true(d->column < SHORT && d->range_bin >= 0);
            assert_float_equal(d->power_db, map[d->row][d->column], 1e-3);
            has_echo |= d->column == SHORT - 20 && d->row == MOST_CHIRPS / 2 + SPEED;
        }
        assert_true(has_echo);
        lfft_detector_destroy(detector);
        lfft_radar_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pulse_of_any_width_is_one_target),
        cmocka_unit_test(a_cut_echo_keeps_its_range),
        cmocka_unit_test(a_pulse_may_be_tapered_only_to_compress_it),
        cmocka_unit_test(a_real_burst_is_listed_at_both_signs),
        cmocka_unit_test(echoes_of_a_short_pulse_stay_apart),
        cmocka_unit_test(zeros_around_a_pulse_change_nothing),
        cmocka_unit_test(real_samples_give_no_image_of_a_pulse),
        cmocka_unit_test(an_echo_between_samples_is_one_target),
        cmocka_unit_test(a_remnant_of_a_code_is_no_target),
        cmocka_unit_test(doppler_within_a_pulse_adds_no_target),
        cmocka_unit_test(a_cut_echo_hides_no_more_than_it_must),
        cmocka_unit_test(an_echo_between_samples_hides_none_beyond_its_length),
        cmocka_unit_test(the_tails_of_an_echo_are_no_targets),
        cmocka_unit_test(a_hidden_echo_leaves_no_ghost),
        cmocka_unit_test(compressed_noise_keeps_its_rate),
        cmocka_unit_test(detections_name_cells_of_the_plain_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
