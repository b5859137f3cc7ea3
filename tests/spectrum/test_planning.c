/* What the chains' plans and streams say, and do without memory or arguments. */
#include "spectrum/definitions.h"
#include "support/wrap.h"

#include <lfft/channelizer.h>
#include <lfft/detector.h>

/* The linker sends the library's requests here. All after the first `granted` fail. */
static size_t granted = SIZE_MAX, refusals;

static bool grants(void) {
    refusals += granted == 0;
    return granted > 0 && granted-- > 0;
}

WRAP(void *, malloc, size_t size) {
    return grants() ? real_malloc(size) : NULL;
}

WRAP(void *, calloc, size_t count, size_t size) {
    return grants() ? real_calloc(count, size) : NULL;
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size) {
    return grants() ? real_aligned_alloc(alignment, size) : NULL;
}

WRAP(int, lfft_team_size, int limit, size_t bytes) {
    return limit > 0 ? limit : real_lfft_team_size(limit, bytes);
}

/* One for each chain: a kernel, staged tiles, rows, bands, groups too narrow for bands, a
 * long prime, and fused ends. */
static const lfft_spectrum_spec specs[] = {{.n = 12},
                                           {.n = 45, .sample_type = LFFT_SAMPLE_RI16},
                                           {.n = 128},
                                           {.n = 128, .in = {.stride = 99, .dist = 1}},
                                           {.n = 128, .in = {.stride = 99, .dist = 1, .group = 3}},
                                           {.n = 4099},
                                           {.n = 2048}};

static void planning_reports_a_lack_of_memory(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(specs); i++) {
        lfft_spectrum_plan *plan = NULL;
        for (size_t limit = 0; plan == NULL; limit++) {
            granted = limit;
            refusals = 0;
            const lfft_status status = lfft_spectrum_plan_create(&plan, &specs[i]);
            granted = SIZE_MAX;
            assert_int_equal(status, refusals > 0 ? LFFT_ERROR_MEMORY : LFFT_OK);
            assert_int_equal(plan == NULL, refusals > 0);
            assert_true(limit > 0 || plan == NULL);
        }
        lfft_spectrum_plan_destroy(plan);
    }
}

static void a_channelizer_needs_memory_only_to_be_made(void **state) {
    (void)state;
    enum { CHANNELS = 128, STEPS = 99, SAMPLES = CHANNELS * STEPS };
    const lfft_channelizer_spec spec = {
        .channels = CHANNELS, .keep = (const size_t[]){0}, .keep_count = 1, .threads = 2};
    lfft_channelizer *channelizer = NULL;
    for (size_t limit = 0; channelizer == NULL; limit++) {
        granted = limit;
        refusals = 0;
        const lfft_status status = lfft_channelizer_create(&channelizer, &spec);
        granted = SIZE_MAX;
        assert_int_equal(status, refusals > 0 ? LFFT_ERROR_MEMORY : LFFT_OK);
    }
    static float ones[2 * SAMPLES], out[2 * STEPS];
    for (size_t i = 0; i < COUNT_OF(ones); i++) {
        ones[i] = 1;
    }
    size_t steps;
    granted = 0;
    const lfft_status status =
        lfft_channelizer_push(channelizer, SAMPLES, ones, out, STEPS, &steps);
    granted = SIZE_MAX;
    assert_true(status == LFFT_OK && refusals == 1 && steps == STEPS);
    assert_float_equal(out[2 * STEPS - 1], 1, 1e-5);
    lfft_channelizer_destroy(channelizer);
}

static lfft_status make_what_finds_targets(void) {
    static const double pulse[] = {1, 0, 0, 1};
    static const lfft_position positions[] = {{0, 0}, {1, 0}, {0, 1}};
    static const float power[12];
    const lfft_radar_spec spec = {
        .samples = 12, .chirps = 2, .antennas = 3, .pulse = pulse, .pulse_length = 2};
    lfft_radar_plan *radar;
    lfft_detector *detector = NULL;
    lfft_azimuth_plan *azimuth = NULL;
    lfft_cfar_plan *cfar = NULL;
    lfft_status status = lfft_radar_plan_create(&radar, &spec);
    if (status == LFFT_OK) {
        status = lfft_detector_create(&detector, radar,
                                      &(lfft_detector_spec){.array.positions = positions});
    }
    if (status == LFFT_OK) {
        status = lfft_azimuth_plan_create(&azimuth, radar,
                                          &(lfft_azimuth_spec){.array.positions = positions});
    }
    if (status == LFFT_OK) {
        status =
            lfft_cfar_plan_create(&cfar, &(lfft_cfar_spec){.doppler_bins = 1, .range_bins = 12});
    }
    if (status == LFFT_OK) {
        status = lfft_cfar_execute(cfar, 1, power, (uint8_t[12]){0});
    }
    lfft_cfar_plan_destroy(cfar);
    lfft_azimuth_plan_destroy(azimuth);
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(radar);
    return status;
}

static void what_finds_targets_reports_a_lack_of_memory(void **state) {
    (void)state;
    lfft_status status = LFFT_ERROR_MEMORY;
    for (size_t limit = 0; status != LFFT_OK; limit++) {
        granted = limit;
        refusals = 0;
        status = make_what_finds_targets();
        granted = SIZE_MAX;
        assert_int_equal(status, refusals > 0 ? LFFT_ERROR_MEMORY : LFFT_OK);
    }
}

static void a_radar_without_memory_loses_nothing(void **state) {
    (void)state;
    const lfft_radar_spec spec = {.samples = 2,
                                  .chirps = 1,
                                  .sample_type = LFFT_SAMPLE_RF32,
                                  .range_window = LFFT_WINDOW_RECTANGULAR};
    lfft_radar_plan *plan = NULL;
    for (size_t limit = 0; plan == NULL; limit++) {
        granted = limit;
        refusals = 0;
        const lfft_status status = lfft_radar_plan_create(&plan, &spec);
        granted = SIZE_MAX;
        assert_int_equal(status, refusals > 0 ? LFFT_ERROR_MEMORY : LFFT_OK);
    }
    static const float in[] = {5, 1};
    float map[2] = {0};
    size_t frames;
    lfft_radar_stream *stream, *refused;
    assert_int_equal(lfft_radar_stream_create(&stream, plan), LFFT_OK);
    assert_int_equal(lfft_radar_stream_push(stream, 1, in, NULL, NULL, 0, &frames), LFFT_OK);
    granted = 0;
    const lfft_status statuses[] = {
        lfft_radar_stream_create(&refused, plan), lfft_radar_execute(plan, 1, in, map, NULL),
        lfft_radar_stream_push(stream, 1, in + 1, map, NULL, 1, &frames)};
    granted = SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        assert_int_equal(statuses[i], LFFT_ERROR_MEMORY);
    }
    assert_true(frames == 0 && map[0] == 0);
    assert_int_equal(lfft_radar_stream_push(stream, 1, in + 1, map, NULL, 1, &frames), LFFT_OK);
    assert_true(frames == 1 && map[0] == 9 && map[1] == 4);
    lfft_radar_stream_destroy(stream);
    lfft_radar_plan_destroy(plan);
}

static void a_plan_reports_the_form_of_its_transform(void **state) {
    (void)state;
    for (size_t n = 1; n <= 128; n++) {
        lfft_spectrum_plan *spectrum;
        lfft_plan *transform;
        lfft_plan_info info, expected;
        assert_int_equal(lfft_spectrum_plan_create(&spectrum, &(lfft_spectrum_spec){.n = n}),
                         LFFT_OK);
        assert_int_equal(lfft_plan_create(&transform, &(lfft_spec){.n = n}), LFFT_OK);
        assert_int_equal(lfft_spectrum_plan_get_info(spectrum, &info), LFFT_OK);
        assert_int_equal(lfft_plan_get_info(transform, &expected), LFFT_OK);
        assert_int_equal(info.form, expected.form);
        assert_string_equal(info.factors, expected.factors);
        lfft_plan_destroy(transform);
        lfft_spectrum_plan_destroy(spectrum);
    }
}

static void missing_arguments_and_memory_are_refused(void **state) {
    (void)state;
    lfft_spectrum_plan *plan;
    lfft_spectrum_stream *stream;
    lfft_spectrum_counts counts;
    lfft_plan_info info;
    float values[64] = {0};
    size_t rows;
    assert_int_equal(lfft_spectrum_plan_create(&plan, &specs[0]), LFFT_OK);
    granted = 0;
    const lfft_status starved = lfft_spectrum_stream_create(&stream, plan);
    granted = SIZE_MAX;
    assert_int_equal(starved, LFFT_ERROR_MEMORY);
    assert_int_equal(lfft_spectrum_stream_create(&stream, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_spectrum_stream_create(&stream, plan), LFFT_OK);
    const lfft_status statuses[] = {lfft_spectrum_plan_get_info(NULL, &info),
                                    lfft_spectrum_stream_create(NULL, plan),
                                    lfft_spectrum_stream_push(NULL, 1, values, NULL, 0, &rows),
                                    lfft_spectrum_stream_push(stream, 1, values, NULL, 0, NULL),
                                    lfft_spectrum_stream_flush(NULL, values, &rows),
                                    lfft_spectrum_stream_break(NULL),
                                    lfft_spectrum_stream_get_counts(NULL, &counts),
                                    lfft_spectrum_stream_get_counts(stream, NULL)};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        assert_int_equal(statuses[i], LFFT_ERROR_NULL_POINTER);
    }
    assert_int_equal(lfft_spectrum_stream_rows(NULL, 99), 0);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): an output that would wrap around. */
    assert_int_equal(lfft_spectrum_execute(plan, 1, values, (float *)(UINTPTR_MAX - 7), NULL),
                     LFFT_ERROR_OVERFLOW);
    lfft_spectrum_stream_destroy(stream);
    lfft_spectrum_plan_destroy(plan);
    lfft_spectrum_plan_destroy(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planning_reports_a_lack_of_memory),
        cmocka_unit_test(a_channelizer_needs_memory_only_to_be_made),
        cmocka_unit_test(what_finds_targets_reports_a_lack_of_memory),
        cmocka_unit_test(a_radar_without_memory_loses_nothing),
        cmocka_unit_test(a_plan_reports_the_form_of_its_transform),
        cmocka_unit_test(missing_arguments_and_memory_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
