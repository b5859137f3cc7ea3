/* Prints a hash of one back end's spectra for each of some jobs. The vector back ends promise the
 * same bits, so CI compares what native and emulated builds print. */
#include "spectrum/recordings.h"
#include "spectrum/scenes.h"
#include "spectrum/stored.h"

#include <inttypes.h>
#include <lfft/channelizer.h>
#include <lfft/radar.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SHORT_JOBS = 120, JOBS = SHORT_JOBS + 16 };

/* The options' periods are coprime, so that they meet in many combinations. */
static lfft_spectrum_spec spec_of(size_t i, lfft_isa isa) {
    if (i >= SHORT_JOBS) { /* with fused ends */
        return (lfft_spectrum_spec){.n = (size_t)128 << i / 4 % 4 * 3 / 2,
                                    .sample_type = (lfft_sample_type)(i % 4),
                                    .reduction = LFFT_REDUCE_MEAN,
                                    .isa = isa};
    }
    const size_t lengths[] = {4, 12, 15, 16, 21, 28, 31, 60, 64, 90, 256},
                 per_row[] = {1, 5, 16, 37, 0};
    return (lfft_spectrum_spec){.n = lengths[i % COUNT_OF(lengths)],
                                .sample_type = (lfft_sample_type)(i % 6),
                                .output = i % 7 == 0 ? LFFT_OUTPUT_DB : LFFT_OUTPUT_POWER,
                                .reduction = i % 13 == 0 ? LFFT_REDUCE_MAX : LFFT_REDUCE_MEAN,
                                .frames_per_row = per_row[i % COUNT_OF(per_row)],
                                .remove_mean = i % 17 < 6,
                                .precision = i % 19 < 6 ? LFFT_F64 : LFFT_F32,
                                .isa = isa};
}

static void print_and_free(const char *name, size_t i, double *values, size_t count) {
    rng mixer = {0};
    for (size_t e = 0; e < count; e++) {
        uint64_t bits;
        memcpy(&bits, isnan(values[e]) ? &(double){NAN} : values + e, sizeof bits);
        mixer.state = rng_next(&mixer) ^ bits;
    }
    printf("%s %zu: %016" PRIx64 "\n", name, i, rng_next(&mixer));
    free(values);
}

static void print_digest(size_t i, lfft_isa isa) {
    rng random = rng_stream(i);
    job work = job_from(spec_of(i, isa), i < SHORT_JOBS ? 600 : 5);
    job_fill(&work, &random);
    print_and_free("spectrum", i, job_run(&work, NULL),
                   row_count(&work) * reals_per_row(&work.spec));
    job_destroy(&work);
}

static void print_cross_digest(size_t i, lfft_isa isa) {
    rng random = rng_stream(i);
    lfft_spectrum_spec spec = spec_of(i, isa);
    spec.frames_per_row += spec.frames_per_row == 1;
    recording r = recording_of(job_from(spec, i < SHORT_JOBS ? 100 : 5), 2 + i % 7 % 4,
                               (lfft_cross_output)(i % 4), &random);
    print_and_free("cross", i, recording_run(&r, NULL),
                   recording_rows(&r) * recording_row_reals(&r));
    recording_destroy(&r);
}

static void print_floats(const char *name, size_t i, const float *values, size_t count) {
    rng mixer = {0};
    for (size_t e = 0; e < count; e++) {
        uint32_t bits;
        memcpy(&bits, isnan(values[e]) ? &(float){NAN} : values + e, sizeof bits);
        mixer.state = rng_next(&mixer) ^ bits;
    }
    printf("%s %zu: %016" PRIx64 "\n", name, i, rng_next(&mixer));
}

/* A channelizer and a radar on the same samples. */
static void print_chain_digests(lfft_sample_type type, lfft_isa isa) {
    enum { N = 20, CHIRPS = 15, ANTENNAS = 2, SAMPLES = N * CHIRPS * ANTENNAS };
    static float out[4 * SAMPLES];
    rng random = rng_stream(type);
    stored in = stored_noise(type, 0, SAMPLES, &random);
    lfft_channelizer *channelizer;
    lfft_radar_plan *radar;
    size_t steps;
    assert_int_equal(
        lfft_channelizer_create(
            &channelizer,
            &(lfft_channelizer_spec){.channels = N, .hop = N / 2, .sample_type = type, .isa = isa}),
        LFFT_OK);
    assert_int_equal(
        lfft_channelizer_push(channelizer, SAMPLES, in.memory.data, out, SAMPLES, &steps), LFFT_OK);
    print_floats("channels", type, out, 2 * N * steps);
    assert_int_equal(lfft_radar_plan_create(&radar, &(lfft_radar_spec){.samples = N,
                                                                       .chirps = CHIRPS,
                                                                       .antennas = ANTENNAS,
                                                                       .sample_type = type,
                                                                       .output = LFFT_OUTPUT_DB,
                                                                       .remove_clutter = true,
                                                                       .isa = isa}),
                     LFFT_OK);
    assert_int_equal(lfft_radar_execute(radar, 1, in.memory.data, out, NULL), LFFT_OK);
    print_floats("map", type, out, CHIRPS * lfft_radar_range_bins(radar));
    lfft_channelizer_destroy(channelizer);
    lfft_radar_plan_destroy(radar);
    stored_destroy(&in);
}

/* The scene is rounded to whole numbers, so that no bit of it depends on the C library's sines. */
static void print_target_digests(size_t i, lfft_isa isa) {
    enum { ROOM = 4, ANGLES = 9, MOST_BINS = 151 };
    static lfft_detection list[ROOM];
    static float beams[ANGLES * MOST_BINS];
    rng random = rng_stream(i);
    scene s;
    scene_draw(&s, &random);
    const bool is_double = s.spec.sample_type >= LFFT_SAMPLE_CF64;
    char *in = must_allocate(s.frame_samples, s.sample_bytes);
    for (size_t at = 0; at < s.frame_samples * s.sample_bytes; at += is_double ? 8 : 4) {
        if (is_double) {
            *(double *)(in + at) = round(64 * *(double *)(s.samples.data + at));
        } else {
            *(float *)(in + at) = roundf(64 * *(float *)(s.samples.data + at));
        }
    }
    s.spec.isa = isa;
    lfft_radar_plan *radar;
    lfft_detector *detector;
    lfft_azimuth_plan *azimuth;
    size_t count;
    assert_int_equal(lfft_radar_plan_create(&radar, &s.spec), LFFT_OK);
    const lfft_detector_spec spec = {
        {.method = (lfft_cfar_method)(i % 4)}, s.array, .range_per_bin = 1};
    assert_int_equal(lfft_detector_create(&detector, radar, &spec), LFFT_OK);
    assert_int_equal(lfft_azimuth_plan_create(&azimuth, radar,
                                              &(lfft_azimuth_spec){s.array, .angle_bins = ANGLES}),
                     LFFT_OK);
    assert_int_equal(
        lfft_detector_execute(detector, 1, in, &(lfft_detections){list, ROOM, &count, NULL}),
        LFFT_OK);
    assert_int_equal(lfft_azimuth_execute(azimuth, 1, in, beams), LFFT_OK);
    print_floats("detections", i, (const float *)list, ROOM * (sizeof *list / sizeof *beams));
    print_floats("beams", i, beams, ANGLES * lfft_radar_range_bins(radar));
    lfft_azimuth_plan_destroy(azimuth);
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(radar);
    guarded_destroy(&s.samples);
    free(in);
}

int main(int argc, char **argv) {
    lfft_isa isa = LFFT_ISA_NEON;
    while (isa != LFFT_ISA_AUTO && (argc != 2 || strcmp(argv[1], lfft_isa_name(isa)) != 0)) {
        isa--;
    }
    if (isa == LFFT_ISA_AUTO || !lfft_isa_available(isa)) {
        (void)fputs("name one back end that this build and this CPU have\n", stderr);
        return 2;
    }
    for (size_t i = 0; i < JOBS; i++) {
        print_digest(i, isa);
    }
    for (size_t i = 0; i < JOBS; i += 1 + i % 4 / 3 * 4) {
        print_cross_digest(i, isa);
    }
    for (lfft_sample_type type = LFFT_SAMPLE_CF32; type <= LFFT_SAMPLE_RI16; type++) {
        print_chain_digests(type, isa);
    }
    for (size_t i = 0; i < 8; i++) {
        print_target_digests(i, isa);
    }
    return 0;
}
