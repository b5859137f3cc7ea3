/* Detections and range-azimuth maps of known scenes, in any blocks and on any team, and their
 * refusals. */
#include "spectrum/scenes.h"
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/forced_teams.h"

#include <complex.h>
#include <fenv.h>
#include <malloc.h>
#include <math.h>
#include <string.h>

enum { ROOM = 8 };

typedef struct {
    lfft_detection list[SCENE_FRAMES][ROOM];
    size_t counts[SCENE_FRAMES];
} findings;

static lfft_radar_plan *must_plan(const lfft_radar_spec *spec) {
    lfft_radar_plan *plan = NULL;
    assert_int_equal(lfft_radar_plan_create(&plan, spec), LFFT_OK);
    return plan;
}

static lfft_detector *must_detect(const lfft_radar_plan *plan, const lfft_detector_spec *spec) {
    lfft_detector *detector = NULL;
    assert_int_equal(lfft_detector_create(&detector, plan, spec), LFFT_OK);
    return detector;
}

static void assert_near(double value, double expected, double tolerance) {
    if (isnan(expected) ? !isnan(value) : !(fabs(value - expected) <= tolerance)) {
        fail_msg("%g is not within %g of %g", value, tolerance, expected);
    }
}

/* A range bin is 2 m, and a Doppler bin 3 m/s. */
static void check_detection(const lfft_detection *d, const target *t, lfft_detector_info info) {
    const double range = 2 * t->range_bin, ahead = sqrt(1 - t->u * t->u - t->v * t->v);
    assert_near(d->range_bin, t->range_bin, 0.05);
    assert_near(d->doppler_bin, t->doppler_bin, 0.05);
    assert_near(d->range_m, range, 0.1);
    assert_near(d->velocity_m_s, 3 * t->doppler_bin, 0.15);
    assert_near(d->azimuth_deg, info.has_azimuth ? atan2(t->u, ahead) * 180 / M_PI : NAN, 1);
    assert_near(d->elevation_deg, info.has_elevation ? asin(t->v) * 180 / M_PI : NAN, 1);
    assert_near(d->x_m, info.has_azimuth ? range * t->u : NAN, range / 50);
    assert_near(d->y_m, info.has_azimuth ? range * ahead : NAN, range / 50);
    assert_near(d->z_m, info.has_elevation ? range * t->v : NAN, range / 50);
}

/* Either plan may be NULL. */
static void push_all(const scene *s, const lfft_radar_plan *plan, const lfft_detector *detector,
                     findings *f, const lfft_azimuth_plan *azimuth, float *maps, size_t cells,
                     rng *random) {
    lfft_radar_stream *stream;
    assert_int_equal(lfft_radar_stream_create(&stream, plan), LFFT_OK);
    const size_t total = SCENE_FRAMES * s->frame_samples;
    size_t frames = 0, written = 0;
    for (size_t done = 0, count; done < total; done += count, frames += written) {
        count = rng_below(random, total - done + 1);
        const char *in = s->samples.data + done * s->sample_bytes;
        const size_t left = SCENE_FRAMES - frames;
        assert_int_equal(detector != NULL
                             ? lfft_detector_push(detector, stream, count, in,
                                                  &(lfft_detections){f->list[frames], ROOM,
                                                                     f->counts + frames, NULL},
                                                  left, &written)
                             : lfft_azimuth_push(azimuth, stream, count, in, maps + frames * cells,
                                                 left, &written),
                         LFFT_OK);
    }
    assert_int_equal(frames, SCENE_FRAMES);
    lfft_radar_stream_destroy(stream);
}

/* glibc fills each block with the complement of that byte, so scratch holds huge floats. */
static void start_watching(void) {
    mallopt(M_PERTURB, 0x80);
    feclearexcept(FE_ALL_EXCEPT);
}

static void assert_no_exception(void) {
    assert_int_equal(fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO), 0);
    mallopt(M_PERTURB, 0);
}

static void check_scene(scene *s, lfft_cfar_method method, team_mode mode, rng *random) {
    static findings found, again;
    const lfft_detector_spec spec = {
        {.pfa = 1e-12, .method = method}, s->array, .range_per_bin = 2, .velocity_per_bin = 3};
    memset(&found, 0, sizeof found);
    again = found;
    force_teams(TEAM_UNFORCED);
    start_watching();
    lfft_radar_plan *plan = must_plan(&s->spec);
    lfft_detector *detector = must_detect(plan, &spec);
    const size_t bins = lfft_radar_range_bins(plan), cells = bins * s->spec.doppler_length;
    float *maps = must_allocate(2 * SCENE_FRAMES * cells, sizeof *maps);
    assert_int_equal(
        lfft_detector_execute(detector, SCENE_FRAMES, s->samples.data,
                              &(lfft_detections){*found.list, ROOM, found.counts, maps}),
        LFFT_OK);
    assert_no_exception();
    float *plain = maps + SCENE_FRAMES * cells;
    assert_int_equal(lfft_radar_execute(plan, SCENE_FRAMES, s->samples.data, plain, NULL), LFFT_OK);
    assert_memory_equal(maps, plain, SCENE_FRAMES * cells * sizeof *maps);
    lfft_detector_info info;
    assert_int_equal(lfft_detector_get_info(detector, &info), LFFT_OK);
    assert_int_equal(info.has_azimuth, s->targets[0][0].u != 0);
    assert_int_equal(info.has_elevation, s->targets[0][0].v != 0);
    for (size_t i = 0; i < SCENE_FRAMES * SCENE_TARGETS; i++) {
        const size_t frame = i / SCENE_TARGETS;
        const lfft_detection *d = &found.list[frame][i % SCENE_TARGETS];
        const double cell = maps[frame * cells + d->row * bins + d->column];
        assert_int_equal(found.counts[frame], SCENE_TARGETS);
        check_detection(d, &s->targets[frame][i % SCENE_TARGETS], info);
        assert_near(d->power_db, s->spec.output == LFFT_OUTPUT_DB ? cell : 10 * log10(cell), 1e-4);
    }
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(plan);

    s->spec.threads = 2;
    s->spec.isa = s->spec.isa == LFFT_ISA_SCALAR ? s->spec.isa : LFFT_ISA_AUTO;
    force_teams(mode);
    plan = must_plan(&s->spec);
    detector = must_detect(plan, &spec);
    push_all(s, plan, detector, &again, NULL, NULL, 0, random);
    assert_memory_equal(&found, &again, sizeof found);
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(plan);
    free(maps);
}

static void every_target_is_found_where_it_is(void **state) {
    (void)state;
    rng random = rng_stream(0);
    for (size_t trial = 0; trial < 4 + effort_scaled(120); trial++) {
        scene s;
        scene_draw(&s, &random);
        check_scene(&s, (lfft_cfar_method)(trial % 4), trial % 5 ? TEAM_PLAYED : TEAM_OF_THREADS,
                    &random);
        guarded_destroy(&s.samples);
    }
}

static double beam_power(const scene *s, const float complex *cube, size_t bins, size_t bin,
                         double sine) {
    const size_t rows = s->spec.doppler_length, middle = rows / 2, antennas = s->spec.antennas;
    const size_t turns = s->array.transmitters > 0 ? s->array.transmitters : 1;
    double power = 0;
    for (size_t row = 0; row < rows; row++) {
        double complex beam = 0;
        for (size_t a = 0; a < antennas; a++) {
            const size_t turn = a / (antennas / turns);
            const double late =
                ((double)row - (double)middle) * (double)turn / (double)(rows * turns);
            beam += cube[(a * rows + row) * bins + bin] *
                    cexp(-I * M_PI * (s->positions[a].x * sine + 2 * late));
        }
        power += creal(beam * conj(beam));
    }
    return power;
}

static void check_beams(const scene *s, const lfft_radar_plan *plan, const float *map,
                        size_t angles, rng *random) {
    const size_t bins = lfft_radar_range_bins(plan), cells = bins * s->spec.doppler_length;
    float *cube = must_allocate((2 * s->spec.antennas + 1) * cells, sizeof *cube);
    assert_int_equal(
        lfft_radar_execute(plan, 1, s->samples.data, cube + 2 * s->spec.antennas * cells, cube),
        LFFT_OK);
    for (size_t i = 0; i < 12; i++) {
        const size_t angle = rng_below(random, angles), ahead = angles / 2;
        const size_t bin = i < 2 ? i * (bins - 1) : rng_below(random, bins);
        const double expected = beam_power(s, (float complex *)cube, bins, bin,
                                           2 * ((double)angle - (double)ahead) / (double)angles);
        const double got = map[angle * bins + bin];
        assert_near(s->spec.output == LFFT_OUTPUT_DB ? pow(10, got / 10) : got, expected,
                    1e-3 * expected);
    }
    free(cube);
}

static void range_azimuth_maps_follow_the_definition(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 4 + effort_scaled(60); trial++) {
        scene s;
        scene_draw(&s, &random);
        const lfft_azimuth_spec spec = {s.array, .angle_bins = trial % 2 * rng_below(&random, 40)};
        const size_t angles = spec.angle_bins != 0 ? spec.angle_bins : 64;
        guarded maps[2];
        for (size_t i = 0; i < 2; i++) {
            force_teams(i == 0 ? TEAM_UNFORCED : TEAM_PLAYED);
            start_watching();
            lfft_radar_plan *radar = must_plan(&s.spec);
            lfft_azimuth_plan *plan;
            assert_int_equal(lfft_azimuth_plan_create(&plan, radar, &spec), LFFT_OK);
            const size_t cells = angles * lfft_radar_range_bins(radar);
            maps[i] = guarded_create(SCENE_FRAMES * cells * sizeof(float), (guard_edge)i, 0);
            if (i == 0) {
                assert_int_equal(
                    lfft_azimuth_execute(plan, SCENE_FRAMES, s.samples.data, (float *)maps[0].data),
                    LFFT_OK);
                check_beams(&s, radar, (float *)maps[0].data, angles, &random);
            } else {
                push_all(&s, radar, NULL, NULL, plan, (float *)maps[1].data, cells, &random);
            }
            assert_no_exception();
            lfft_azimuth_plan_destroy(plan);
            lfft_radar_plan_destroy(radar);
            s.spec.threads = 2;
            s.spec.isa = s.spec.isa == LFFT_ISA_SCALAR ? s.spec.isa : LFFT_ISA_AUTO;
        }
        assert_memory_equal(maps[0].data, maps[1].data, maps[0].size);
        guarded_destroy(&maps[0]);
        guarded_destroy(&maps[1]);
        guarded_destroy(&s.samples);
    }
}

/* One chirp of range bins at two antennas, which is its own map. */
static size_t detect_in(float (*bins)[40][2], const lfft_detector_spec *spec, lfft_detection *list,
                        size_t room) {
    lfft_radar_plan *plan = must_plan(
        &(lfft_radar_spec){.samples = 40, .chirps = 1, .antennas = 2, .compressed = true});
    lfft_detector *detector = must_detect(plan, spec);
    size_t count = 0;
    assert_int_equal(
        lfft_detector_execute(detector, 1, bins, &(lfft_detections){list, room, &count, NULL}),
        LFFT_OK);
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(plan);
    return count;
}

static void a_short_list_has_the_strongest(void **state) {
    (void)state;
    static float bins[2][40][2];
    for (size_t i = 0; i < 40; i++) {
        bins[0][i][0] = i == 0 ? 100 : i == 20 || i == 21 ? 1000 : i == 39 ? 300 : 1;
    }
    lfft_detection list[4];
    for (lfft_cfar_method method = LFFT_CFAR_CA; method <= LFFT_CFAR_OS; method++) {
        lfft_detector_spec spec = {.test.method = method};
        const double quartile = method == LFFT_CFAR_OS ? 1.3463 : 1; /* of two looks */
        assert_int_equal(detect_in(bins, &spec, NULL, 0), 3);
        assert_int_equal(detect_in(bins, &spec, list, 2), 3);
        assert_near(list[0].range_bin, 20.5, 1e-6);
        assert_near(list[0].snr_db, 60 + 10 * log10(quartile), 1e-3);
        assert_near(list[1].range_bin, 39, 0);
        assert_true(isnan(list[0].range_m) && isnan(list[0].azimuth_deg));
        spec.ungrouped = true;
        assert_int_equal(detect_in(bins, &spec, list, 4), 4);
        assert_int_equal(list[2].column, 21);
    }
}

static void an_echo_from_the_side_has_its_angle(void **state) {
    (void)state;
    static float bins[2][40][2] = {[0][9] = {1, 0}};
    static const struct {
        lfft_position second;
        double half_turns, azimuth;
    } cases[] = {{{1, 0}, 0.999, 87.437},
                 {{0.5, 0}, 0.7, 90},
                 {{4, 0}, -0.4, -5.739},
                 {{1, 1}, 0.5, 30},
                 {{0, 0}, 0.5, NAN}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bins[1][9][0] = (float)cos(M_PI * cases[i].half_turns);
        bins[1][9][1] = (float)sin(M_PI * cases[i].half_turns);
        const lfft_position positions[] = {{0, 0}, cases[i].second};
        lfft_detection found;
        assert_int_equal(
            detect_in(bins, &(lfft_detector_spec){.array.positions = positions}, &found, 1), 1);
        assert_near(found.azimuth_deg, cases[i].azimuth, 0.05);
        assert_true(isnan(found.elevation_deg) && isinf(found.snr_db));
    }
    bins[0][35][0] = NAN;
    bins[0][20][0] = 1e30F;
    lfft_detection list[4];
    assert_int_equal(detect_in(bins, &(lfft_detector_spec){0}, list, 4), 2);
    assert_true(list[0].column == 9 && isinf(list[1].power_db) && list[1].range_bin == 20);
}

static void bad_requests_are_named(void **state) {
    (void)state;
    static const lfft_position line[300] = {{1, 0}}, wide[4] = {{0, 257}},
                               lost[2][4] = {{{NAN, 0}}, {{0, INFINITY}}};
    static const struct {
        lfft_detector_spec spec;
        lfft_status status;
    } cases[] = {{{.array.transmitters = 3}, LFFT_ERROR_ARRAY},
                 {{.array.positions = wide}, LFFT_ERROR_ARRAY},
                 {{.array.positions = lost[0]}, LFFT_ERROR_ARRAY},
                 {{.array.positions = lost[1]}, LFFT_ERROR_ARRAY},
                 {{.test.pfa = 1}, LFFT_ERROR_CFAR_TEST},
                 {{.range_per_bin = -1}, LFFT_ERROR_UNITS},
                 {{.velocity_per_bin = NAN}, LFFT_ERROR_UNITS},
                 {{.reserved[0] = 1}, LFFT_ERROR_RESERVED}};
    lfft_radar_plan *plan = must_plan(&(lfft_radar_spec){.samples = 9, .chirps = 9, .antennas = 4});
    lfft_radar_plan *large =
        must_plan(&(lfft_radar_spec){.samples = 9, .chirps = 9, .antennas = 300});
    lfft_detector *detector;
    lfft_azimuth_plan *azimuth;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        detector = (lfft_detector *)&detector;
        assert_int_equal(lfft_detector_create(&detector, plan, &cases[i].spec), cases[i].status);
        assert_null(detector);
    }
    const lfft_azimuth_spec specs[] = {{.array.positions = line},
                                       {.angle_bins = 8},
                                       {{line, 1}, .angle_bins = 4097},
                                       {.reserved[0] = 1}};
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        assert_int_equal(lfft_azimuth_plan_create(&azimuth, i == 0 ? large : plan, &specs[i]),
                         i < 3 ? LFFT_ERROR_ARRAY : LFFT_ERROR_RESERVED);
    }
    detector = must_detect(plan, &(lfft_detector_spec){0});
    lfft_radar_stream *stream;
    assert_int_equal(lfft_radar_stream_create(&stream, large), LFFT_OK);
    static float in[2 * 9 * 9 * 4];
    size_t count;
    lfft_detection one;
    lfft_detector *refused;
    const lfft_detections out = {&one, 1, &count, NULL};
    const lfft_status missing[] = {
        lfft_detector_create(NULL, plan, &cases[0].spec),
        lfft_detector_create(&refused, NULL, &cases[0].spec),
        lfft_detector_create(&refused, plan, NULL),
        lfft_detector_get_info(NULL, &(lfft_detector_info){0}),
        lfft_detector_get_info(detector, NULL),
        lfft_detector_execute(NULL, 1, in, &out),
        lfft_detector_execute(detector, 1, in, NULL),
        lfft_detector_execute(detector, 1, in, &(lfft_detections){&one, 1, NULL, NULL}),
        lfft_detector_push(detector, NULL, 1, in, &out, 1, &count),
        lfft_azimuth_plan_create(NULL, plan, specs),
        lfft_azimuth_plan_create(&azimuth, NULL, specs),
        lfft_azimuth_plan_create(&azimuth, plan, NULL),
        lfft_azimuth_execute(NULL, 1, in, in)};
    for (size_t i = 0; i < COUNT_OF(missing); i++) {
        assert_int_equal(missing[i], LFFT_ERROR_NULL_POINTER);
    }
    assert_int_equal(lfft_detector_push(detector, stream, 1, in, &out, 1, &count),
                     LFFT_ERROR_STREAM_LAYOUT);
    assert_int_equal(
        lfft_detector_execute(detector, 1, in, &(lfft_detections){&one, 1, &count, in}),
        LFFT_ERROR_OVERLAP);
    assert_int_equal(
        lfft_detector_execute(detector, 1, in, &(lfft_detections){&one, SIZE_MAX, &count, NULL}),
        LFFT_ERROR_OVERFLOW);
    lfft_radar_stream_destroy(stream);
    lfft_detector_destroy(detector);
    lfft_detector_destroy(NULL);
    lfft_azimuth_plan_destroy(NULL);
    lfft_radar_plan_destroy(large);
    lfft_radar_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_target_is_found_where_it_is),
        cmocka_unit_test(range_azimuth_maps_follow_the_definition),
        cmocka_unit_test(a_short_list_has_the_strongest),
        cmocka_unit_test(an_echo_from_the_side_has_its_angle),
        cmocka_unit_test(bad_requests_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
