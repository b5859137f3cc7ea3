/* Range-Doppler maps against their definition, in any blocks and on any team, and their refusals.
 */
#include "spectrum/stored.h"
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/forced_teams.h"
#include "transform/harness/tuning_rows.h"

#include <complex.h>
#include <fenv.h>
#include <lfft/radar.h>
#include <malloc.h>
#include <math.h>
#include <string.h>

/* Its spec leaves nothing to a default. */
typedef struct {
    lfft_radar_spec spec;
    size_t frames, bins, cells;
    stored in;
} job;

/* The three axes in any order, with gaps. */
static void draw_strides(lfft_radar_spec *spec, rng *random) {
    size_t *const strides[] = {&spec->sample_stride, &spec->antenna_stride, &spec->chirp_stride};
    const size_t sizes[] = {spec->samples, spec->antennas, spec->chirps};
    const size_t first = spec->iiqq || rng_one_in(random, 2) ? 0 : rng_below(random, 3);
    const size_t turn = 1 + rng_below(random, 2);
    spec->frame_stride = 1;
    for (size_t i = 0, axis = first; i < 3; i++, axis = (axis + turn) % 3) {
        *strides[axis] = spec->frame_stride;
        spec->frame_stride = spec->frame_stride * sizes[axis] + 2 * rng_below(random, 2);
    }
}

static job draw(rng *random) {
    lfft_radar_spec spec = {.samples = 1 + rng_below(random, rng_one_in(random, 9) ? 200 : 40),
                            .threads = 1};
    spec.samples = rng_one_in(random, 2) ? 16 * (1 + rng_below(random, 3)) : spec.samples;
    spec.chirps = 1 + rng_below(random, rng_one_in(random, 9) ? 80 : 20);
    spec.antennas = 1 + rng_below(random, spec.samples * spec.chirps < 40 ? 200 : 3);
    spec.sample_type = (lfft_sample_type)rng_below(random, LFFT_SAMPLE_RF64 + 1);
    spec.compressed = rng_one_in(random, 4);
    spec.range_length =
        spec.samples + (spec.compressed ? 0 : rng_below(random, 2) * rng_below(random, 40));
    spec.doppler_length = spec.chirps + rng_below(random, 2) * rng_below(random, 9);
    spec.range_window = rng_one_in(random, 2) ? LFFT_WINDOW_HAMMING : LFFT_WINDOW_RECTANGULAR;
    spec.doppler_window = rng_one_in(random, 2) ? LFFT_WINDOW_HAMMING : LFFT_WINDOW_KAISER;
    spec.output = rng_one_in(random, 3) ? LFFT_OUTPUT_DB : LFFT_OUTPUT_POWER;
    spec.isa = random_isa(random);
    spec.iiqq = (spec.sample_type < LFFT_SAMPLE_RF32 || spec.sample_type == LFFT_SAMPLE_CF64) &&
                spec.samples % 2 == 0 && rng_one_in(random, 2);
    spec.swap_iq = rng_one_in(random, 3);
    spec.remove_offset = rng_one_in(random, 3);
    spec.remove_clutter = rng_one_in(random, 2);
    draw_strides(&spec, random);
    job j = {.spec = spec, .frames = 1 + rng_below(random, 3)};
    j.in = stored_noise(spec.sample_type, 0, j.frames * spec.frame_stride, random);
    j.bins = j.in.parts == 1 && !spec.compressed ? spec.range_length / 2 + 1 : spec.range_length;
    j.cells = j.bins * spec.doppler_length;
    return j;
}

static double complex sample_of(const job *j, size_t start, size_t i) {
    const lfft_radar_spec *spec = &j->spec;
    const double *x = j->in.values + (start + i * spec->sample_stride) * j->in.parts;
    if (j->in.parts == 1) {
        return x[0];
    }
    const double parts[] = {spec->iiqq ? *(x - i % 2) : x[0], spec->iiqq ? x[2 - i % 2] : x[1]};
    return parts[spec->swap_iq] + I * parts[!spec->swap_iq];
}

/* Bin k of `length`, with the mean removed if asked. A Kaiser window's beta is 0 here. */
static double complex windowed_bin(const double complex *x, size_t count, lfft_window window,
                                   bool remove_mean, size_t k, size_t length) {
    double complex sum = 0, mean = 0;
    double weights = 0;
    for (size_t i = 0; remove_mean && i < count; i++) {
        mean += x[i] / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        const double weight = window == LFFT_WINDOW_HAMMING && count > 2
                                  ? 0.54 - 0.46 * cos(2 * M_PI * (double)i / (double)count)
                                  : 1;
        sum += weight * (x[i] - mean) *
               cexp(-2 * M_PI * I * (double)(i * k % length) / (double)length);
        weights += weight;
    }
    return sum / weights;
}

/* In the textbook's order: range first, and then the clutter of each range bin. */
static double complex by_definition(const job *j, size_t start, size_t cell) {
    const lfft_radar_spec *spec = &j->spec;
    const size_t n = spec->doppler_length, bin = cell % j->bins;
    double complex chirp[200], ranges[80];
    for (size_t c = 0; c < spec->chirps; c++) {
        for (size_t i = 0; i < spec->samples; i++) {
            chirp[i] = sample_of(j, start + c * spec->chirp_stride, i);
        }
        ranges[c] = !spec->compressed ? windowed_bin(chirp, spec->samples, spec->range_window,
                                                     spec->remove_offset, bin, spec->range_length)
                    : spec->remove_offset
                        ? chirp[bin] - windowed_bin(chirp, spec->samples, LFFT_WINDOW_RECTANGULAR,
                                                    false, 0, 1)
                        : chirp[bin];
    }
    return windowed_bin(ranges, spec->chirps, spec->doppler_window, spec->remove_clutter,
                        (cell / j->bins + (n + 1) / 2) % n, n);
}

static void check_cell(const job *j, const float *maps, const float *cubes, size_t frame,
                       size_t cell) {
    const lfft_radar_spec *spec = &j->spec;
    const double tolerance =
        1e-6 / sqrt((double)(spec->chirps * (spec->compressed ? 1 : spec->samples)));
    double power = 0;
    for (size_t a = 0; a < spec->antennas; a++) {
        const float *got = cubes + 2 * ((frame * spec->antennas + a) * j->cells + cell);
        const double complex bin =
            by_definition(j, frame * spec->frame_stride + a * spec->antenna_stride, cell);
        assert_true(cabs(got[0] + I * got[1] - bin) <= tolerance);
        power += (double)got[0] * got[0] + (double)got[1] * got[1];
    }
    const double got = maps[frame * j->cells + cell];
    assert_true(fabs((spec->output == LFFT_OUTPUT_DB ? pow(10, got / 10) : got) - power) <=
                1e-5 * power);
}

static lfft_radar_plan *must_plan(const lfft_radar_spec *spec) {
    lfft_radar_plan *plan = NULL;
    assert_int_equal(lfft_radar_plan_create(&plan, spec), LFFT_OK);
    return plan;
}

static void stream_all(const job *j, const lfft_radar_plan *plan, float *maps, float *cubes,
                       rng *random) {
    lfft_radar_stream *stream;
    assert_int_equal(lfft_radar_stream_create(&stream, plan), LFFT_OK);
    const size_t total = j->frames * j->spec.frame_stride;
    size_t frames = 0, written;
    for (size_t done = 0, count; done < total; done += count, frames += written) {
        count = rng_below(random, total - done + 1);
        const size_t due = lfft_radar_stream_frames(stream, count);
        assert_int_equal(
            lfft_radar_stream_push(stream, count, j->in.memory.data + done * j->in.sample_bytes,
                                   maps + frames * j->cells,
                                   cubes + frames * 2 * j->spec.antennas * j->cells, due, &written),
            LFFT_OK);
        assert_int_equal(written, due);
    }
    assert_int_equal(frames, j->frames);
    lfft_radar_stream_destroy(stream);
}

static void check_job(job j, team_mode mode, rng *random) {
    const size_t map_bytes = j.frames * j.cells * sizeof(float);
    guarded maps[2], cubes[2];
    for (size_t i = 0; i < 2; i++) {
        maps[i] = guarded_create(map_bytes, (guard_edge)i, 0);
        cubes[i] = guarded_create(2 * j.spec.antennas * map_bytes, (guard_edge)i, 0);
    }
    force_teams(TEAM_UNFORCED);
    lfft_radar_plan *plan = must_plan(&j.spec);
    assert_int_equal(lfft_radar_range_bins(plan), j.bins);
    assert_int_equal(lfft_radar_execute(plan, j.frames, j.in.memory.data, (float *)maps[0].data,
                                        (float *)cubes[0].data),
                     LFFT_OK);
    for (size_t trial = 0; trial < 5; trial++) {
        check_cell(&j, (float *)maps[0].data, (float *)cubes[0].data, rng_below(random, j.frames),
                   trial < 2 ? trial * (j.cells - 1) : rng_below(random, j.cells));
    }
    stream_all(&j, plan, (float *)maps[1].data, (float *)cubes[1].data, random);
    assert_memory_equal(maps[0].data, maps[1].data, map_bytes);
    assert_memory_equal(cubes[0].data, cubes[1].data, cubes[0].size);
    lfft_radar_plan_destroy(plan);

    j.spec.threads = 2;
    j.spec.isa = j.spec.isa == LFFT_ISA_SCALAR ? j.spec.isa : LFFT_ISA_AUTO;
    force_teams(mode);
    plan = must_plan(&j.spec);
    memset(maps[1].data, CANARY, map_bytes);
    assert_int_equal(
        lfft_radar_execute(plan, j.frames, j.in.memory.data, (float *)maps[1].data, NULL), LFFT_OK);
    assert_memory_equal(maps[0].data, maps[1].data, map_bytes);
    lfft_radar_plan_destroy(plan);
    for (size_t i = 0; i < 2; i++) {
        guarded_destroy(&maps[i]);
        guarded_destroy(&cubes[i]);
    }
    stored_destroy(&j.in);
}

static void any_job_follows_the_definition_with_the_same_bits(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 10 + effort_scaled(500); trial++) {
        check_job(draw(&random), trial % 2 ? TEAM_PLAYED : TEAM_OF_THREADS, &random);
    }
    assert_true(divided_batches(TEAM_PLAYED) + divided_batches(TEAM_OF_THREADS) > 0);
    force_teams(TEAM_UNFORCED);
}

/* With every default: Hann windows, and [chirp][antenna][sample]. */
static void a_weak_target_stands_out_of_strong_clutter(void **state) {
    (void)state;
    enum { SAMPLES = 32, CHIRPS = 16, ANTENNAS = 2, RANGE = 5, SPEED = 3 };
    static float complex frame[CHIRPS][ANTENNAS][SAMPLES];
    for (int i = 0; i < CHIRPS * ANTENNAS * SAMPLES; i++) {
        const int chirp = i / (ANTENNAS * SAMPLES), sample = i % SAMPLES;
        const double complex echo = cexp(2 * M_PI * I * RANGE * sample / SAMPLES);
        frame[chirp][i / SAMPLES % ANTENNAS][sample] =
            (float complex)(echo * (1000 + 0.5 * cexp(2 * M_PI * I * SPEED * chirp / CHIRPS)));
    }
    lfft_radar_plan *plan = must_plan(&(lfft_radar_spec){
        .samples = SAMPLES, .chirps = CHIRPS, .antennas = ANTENNAS, .remove_clutter = true});
    float map[CHIRPS][SAMPLES];
    assert_int_equal(lfft_radar_execute(plan, 1, frame, map[0], NULL), LFFT_OK);
    assert_true(fabs(map[CHIRPS / 2 + SPEED][RANGE] - ANTENNAS * 0.25) < 1e-4);
    assert_true(map[CHIRPS / 2][RANGE] < 1e-9);
    lfft_radar_plan_destroy(plan);
}

static void must_map(const lfft_radar_spec *spec, const void *frame, float *map, float *cube) {
    lfft_radar_plan *plan = must_plan(spec);
    assert_int_equal(lfft_radar_execute(plan, 1, frame, map, cube), LFFT_OK);
    lfft_radar_plan_destroy(plan);
}

/* Adjacent samples are converted by the first pass, and without a cube the last adds the power. */
static void fused_ends_equal_separate_steps(void **state) {
    (void)state;
    static const size_t samples[] = {512, 128, 64, 192, 256, 2048},
                        chirps[] = {5, 16, 60, 64, 96, 128, 256};
    rng random = rng_stream(3);
    for (size_t i = 0; i < 2 + effort_scaled(2 * COUNT_OF(samples) * COUNT_OF(chirps)); i++) {
        lfft_radar_spec spec = {.samples = samples[i % COUNT_OF(samples)],
                                .chirps = chirps[i % COUNT_OF(chirps)],
                                .sample_type =
                                    rng_one_in(&random, 3) ? LFFT_SAMPLE_CF32 : LFFT_SAMPLE_CI16,
                                .isa = random_isa(&random)};
        const size_t cells = spec.samples * spec.chirps;
        spec.antennas = cells <= 2048 ? 130 : cells <= 1 << 16 ? 3 : 1;
        stored in = stored_noise(spec.sample_type, 0, spec.antennas * cells, &random);
        char *spread = must_allocate(2 * spec.antennas * cells, in.sample_bytes);
        for (size_t k = 0; k < spec.antennas * cells; k++) {
            memcpy(spread + 2 * k * in.sample_bytes, in.memory.data + k * in.sample_bytes,
                   in.sample_bytes);
        }
        float *maps = must_allocate(2 * (1 + spec.antennas) * cells, sizeof *maps);
        must_map(&spec, in.memory.data, maps, NULL);
        spec.sample_stride = 2;
        must_map(&spec, spread, maps + cells, maps + 2 * cells);
        assert_memory_equal(maps, maps + cells, cells * sizeof *maps);
        free(maps);
        free(spread);
        stored_destroy(&in);
    }
}

enum { LONGEST_SHORT_AXIS = 12 };

static void check_every_bin(lfft_radar_spec spec) {
    const size_t n = spec.chirps * spec.samples;
    for (size_t bin = 0; bin < n; bin++) {
        float complex frame[LONGEST_SHORT_AXIS];
        float map[LONGEST_SHORT_AXIS];
        for (size_t i = 0; i < n; i++) {
            frame[i] = (float complex)cexp(2 * M_PI * I * (double)(i * bin) / (double)n);
        }
        must_map(&spec, frame, map, NULL);
        const size_t place = (bin + spec.chirps / 2) % n;
        for (size_t i = 0; i < n; i++) {
            assert_true(i == place ? fabsf(map[i] - 1) < 1e-5F : map[i] < 0.97F);
        }
    }
}

static void no_window_hides_a_target_on_a_short_axis(void **state) {
    (void)state;
    for (int kind = 0; kind < LFFT_WINDOW_CUSTOM + 2; kind++) {
        const lfft_window window = kind < LFFT_WINDOW_CUSTOM ? kind : LFFT_WINDOW_KAISER;
        const double beta = kind < LFFT_WINDOW_CUSTOM ? 0 : kind == LFFT_WINDOW_CUSTOM ? 14 : 700;
        for (size_t n = 1; n <= LONGEST_SHORT_AXIS; n++) {
            check_every_bin((lfft_radar_spec){
                .samples = n, .chirps = 1, .range_window = window, .kaiser_beta = beta});
            check_every_bin((lfft_radar_spec){
                .samples = 1, .chirps = n, .doppler_window = window, .kaiser_beta = beta});
        }
    }
}

static void doubles_keep_a_tiny_target_beside_a_large_offset(void **state) {
    (void)state;
    enum { N = 16, RANGE = 5, SPEED = 3 };
    static double complex frame[N][N];
    for (int i = 0; i < N * N; i++) {
        const int turns = RANGE * (i % N) + SPEED * (i / N);
        frame[i / N][i % N] = 1e-14 + 1e-24 * cexp(2 * M_PI * I * turns / N);
    }
    float map[N][N];
    const lfft_radar_spec spec = {
        .samples = N, .chirps = N, .sample_type = LFFT_SAMPLE_CF64, .output = LFFT_OUTPUT_DB};
    must_map(&spec, frame, map[0], NULL);
    assert_true(fabsf(map[N / 2 + SPEED][RANGE] + 480) < 1e-3F);
}

static void long_sums_keep_their_accuracy_and_their_range(void **state) {
    (void)state;
    enum { MANY = 1 << 17 };
    static float samples[MANY], map[MANY], cube[2 * MANY];
    for (size_t i = 0; i < MANY; i++) {
        samples[i] = 0.7F;
    }
    lfft_radar_spec spec = {.samples = 1, .chirps = 1, .sample_type = LFFT_SAMPLE_RF32};
    spec.antennas = MANY;
    must_map(&spec, samples, map, NULL);
    assert_true(fabs(map[0] / (MANY * 0.49) - 1) < 2e-6);

    /* Only the first chirp, which the Hann window zeroes, is not clutter. */
    spec.antennas = 1;
    spec.chirps = MANY;
    spec.remove_clutter = true;
    const float levels[] = {0.7F, 7e37F};
    for (size_t level = 0; level < COUNT_OF(levels); level++) {
        for (size_t i = 0; i < MANY; i++) {
            samples[i] = i > 0 ? levels[level] : 0;
        }
        must_map(&spec, samples, map, cube);
        assert_true(fabs(cube[MANY] / (double)levels[level] - 1.0 / MANY) < 1e-6);
    }
}

/* glibc fills each block with the complement of this byte, here making floats and doubles so large
 * that any product of theirs overflows. */
static void what_the_heap_held_raises_no_exception(void **state) {
    (void)state;
    rng random = rng_stream(2);
    for (size_t trial = 0; trial < 10 + effort_scaled(500); trial++) {
        job j = draw(&random);
        guarded maps = guarded_create(j.frames * j.cells * sizeof(float), 0, 0);
        mallopt(M_PERTURB, 0x80);
        feclearexcept(FE_ALL_EXCEPT);
        must_map(&j.spec, j.in.memory.data, (float *)maps.data, NULL);
        const int raised = fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
        mallopt(M_PERTURB, 0);
        assert_int_equal(raised, 0);
        guarded_destroy(&maps);
        stored_destroy(&j.in);
    }
}

/* The Doppler window is Hamming's, as huge values. */
static void pulses_are_compressed_without_wrapping(void **state) {
    (void)state;
    rng random = rng_stream(3);
    for (size_t trial = 0; trial < 10 + effort_scaled(200); trial++) {
        job j = draw(&random);
        lfft_radar_spec *spec = &j.spec;
        double complex pulse[50];
        double window[80];
        spec->pulse_length = 1 + rng_below(&random, COUNT_OF(pulse));
        for (size_t i = 0; i < COUNT_OF(window); i++) {
            pulse[i % COUNT_OF(pulse)] = cexp(3 * I * rng_uniform(&random));
            window[i] = 1e200 * (0.54 - 0.46 * cos(2 * M_PI * (double)i / (double)spec->chirps));
        }
        spec->pulse = (const double *)pulse;
        spec->range_length = j.bins = spec->samples;
        spec->compressed = spec->remove_offset = false;
        spec->doppler_window = LFFT_WINDOW_CUSTOM;
        spec->custom_doppler_window = window;
        const size_t n = spec->doppler_length, cells = j.bins * n, cell = rng_below(&random, cells);
        float complex *cube = must_allocate((spec->antennas + 1) * cells, sizeof *cube);
        must_map(spec, j.in.memory.data, (float *)(cube + spec->antennas * cells), (float *)cube);
        double complex ranges[80] = {0};
        for (size_t c = 0; c < spec->chirps; c++) {
            for (size_t i = 0; i < spec->pulse_length && cell % j.bins + i < spec->samples; i++) {
                double complex x = sample_of(&j, c * spec->chirp_stride, cell % j.bins + i);
                ranges[c] += x * conj(pulse[i]);
            }
        }
        const double complex expected =
            windowed_bin(ranges, spec->chirps, LFFT_WINDOW_HAMMING, spec->remove_clutter,
                         (cell / j.bins + (n + 1) / 2) % n, n);
        assert_true(cabs(cube[cell] - expected) < 1e-5);
        free(cube);
        stored_destroy(&j.in);
    }
}

static void bad_specs_are_refused(void **state) {
    (void)state;
    static const double zeros[9], lost[] = {1, NAN};
    static const struct {
        lfft_radar_spec spec;
        lfft_status status;
    } cases[] = {
        {{.samples = 0, .chirps = 4, .threads = 1}, LFFT_ERROR_LENGTH_RANGE},
        {{.samples = 4, .chirps = 0, .threads = 1}, LFFT_ERROR_LENGTH_RANGE},
        {{.samples = 4, .chirps = 4, .antennas = SIZE_MAX}, LFFT_ERROR_LENGTH_RANGE},
        {{.samples = 4, .chirps = 4, .range_length = 3}, LFFT_ERROR_FRAME_LENGTH},
        {{.samples = 4, .chirps = 4, .doppler_length = 3}, LFFT_ERROR_FRAME_LENGTH},
        {{.samples = 4, .chirps = 4, .range_length = 8, .compressed = true},
         LFFT_ERROR_FRAME_LENGTH},
        {{.samples = 4, .chirps = 4, .sample_type = (lfft_sample_type)8}, LFFT_ERROR_SAMPLE_TYPE},
        {{.samples = 3, .chirps = 4, .iiqq = true}, LFFT_ERROR_SAMPLE_ORDER},
        {{.samples = 4, .chirps = 4, .iiqq = true, .sample_stride = 2}, LFFT_ERROR_SAMPLE_ORDER},
        {{.samples = 4, .chirps = 4, .iiqq = true, .sample_type = LFFT_SAMPLE_RI16},
         LFFT_ERROR_SAMPLE_ORDER},
        {{.samples = 4, .chirps = 4, .output = LFFT_OUTPUT_COMPLEX}, LFFT_ERROR_OUTPUT},
        {{.samples = 4, .chirps = 4, .kaiser_beta = 3}, LFFT_ERROR_WINDOW},
        {{.samples = 4, .chirps = 4, .range_window = LFFT_WINDOW_CUSTOM}, LFFT_ERROR_WINDOW},
        {{.samples = 4, .chirps = 4, .range_window = LFFT_WINDOW_KAISER, .kaiser_beta = -1},
         LFFT_ERROR_WINDOW},
        {{.samples = 4, .chirps = 4, .doppler_window = LFFT_WINDOW_KAISER, .kaiser_beta = -1},
         LFFT_ERROR_WINDOW},
        {{.samples = 4, .chirps = 4, .custom_doppler_window = zeros}, LFFT_ERROR_WINDOW},
        {{.samples = 9,
          .chirps = 4,
          .range_window = LFFT_WINDOW_CUSTOM,
          .custom_range_window = zeros},
         LFFT_ERROR_SCALING},
        {{.samples = 4, .chirps = 4, .pulse = zeros}, LFFT_ERROR_PULSE},
        {{.samples = 4, .chirps = 4, .pulse = zeros, .pulse_length = 4}, LFFT_ERROR_PULSE},
        {{.samples = 4, .chirps = 4, .pulse = lost, .pulse_length = 1}, LFFT_ERROR_PULSE},
        {{.samples = 4, .chirps = 4, .pulse = lost, .pulse_length = 1, .compressed = true},
         LFFT_ERROR_PULSE},
        {{.samples = 4, .chirps = 4, .pulse = lost, .pulse_length = 1, .range_length = 8},
         LFFT_ERROR_FRAME_LENGTH},
        {{.samples = 4, .chirps = 4, .pulse = lost, .pulse_length = LFFT_MAX_LENGTH},
         LFFT_ERROR_LENGTH_RANGE},
        {{.samples = 4, .chirps = 4, .chirp_stride = SIZE_MAX}, LFFT_ERROR_OVERFLOW},
        {{.samples = 4, .chirps = 4, .frame_stride = SIZE_MAX / 16}, LFFT_ERROR_OVERFLOW},
        {{.samples = 4, .chirps = 4, .threads = -1}, LFFT_ERROR_THREADS},
        {{.samples = 4, .chirps = 4, .isa = (lfft_isa)9}, LFFT_ERROR_ISA_UNKNOWN},
        {{.samples = 4, .chirps = 4, .reserved[0] = 1}, LFFT_ERROR_RESERVED}};
    lfft_radar_plan *plan;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        plan = (lfft_radar_plan *)&plan;
        assert_int_equal(lfft_radar_plan_create(&plan, &cases[i].spec), cases[i].status);
        assert_null(plan);
    }
    assert_int_equal(lfft_radar_plan_create(&plan, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_plan_create(NULL, &cases[0].spec), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_range_bins(NULL) + lfft_radar_stream_frames(NULL, 9), 0);
    assert_int_equal(sizeof(lfft_radar_spec), 184);
}

static void bad_calls_are_refused(void **state) {
    (void)state;
    static float in[16], out[64];
    lfft_radar_plan *plan = must_plan(&(lfft_radar_spec){.samples = 2, .chirps = 2});
    assert_int_equal(lfft_radar_execute(NULL, 1, in, out, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_execute(plan, 1, in, NULL, out), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_execute(plan, 1, in, out, out + 3), LFFT_ERROR_OVERLAP);
    assert_int_equal(lfft_radar_execute(plan, 1, in, in + 7, NULL), LFFT_ERROR_OVERLAP);
    assert_int_equal(lfft_radar_execute(plan, 0, NULL, NULL, NULL), LFFT_OK);
    lfft_radar_stream *stream;
    size_t frames = 9;
    assert_int_equal(lfft_radar_stream_create(NULL, plan), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_stream_create(&stream, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_stream_push(NULL, 1, in, out, NULL, 1, &frames),
                     LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_stream_create(&stream, plan), LFFT_OK);
    assert_int_equal(lfft_radar_stream_push(stream, 1, in, out, NULL, 1, NULL),
                     LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_radar_stream_push(stream, 3, in, NULL, NULL, 0, &frames), LFFT_OK);
    assert_int_equal(lfft_radar_stream_push(stream, 5, in, out, NULL, 1, &frames),
                     LFFT_ERROR_CAPACITY);
    assert_int_equal(lfft_radar_stream_frames(stream, 5), 2);
    lfft_radar_stream_destroy(stream);
    lfft_radar_plan_destroy(plan);
    plan = must_plan(&(lfft_radar_spec){.samples = 2, .chirps = 2, .frame_stride = 2});
    assert_int_equal(lfft_radar_stream_create(&stream, plan), LFFT_ERROR_STREAM_LAYOUT);
    lfft_radar_plan_destroy(plan);
}

int main(void) {
    mix_tunings();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_job_follows_the_definition_with_the_same_bits),
        cmocka_unit_test(fused_ends_equal_separate_steps),
        cmocka_unit_test(a_weak_target_stands_out_of_strong_clutter),
        cmocka_unit_test(no_window_hides_a_target_on_a_short_axis),
        cmocka_unit_test(doubles_keep_a_tiny_target_beside_a_large_offset),
        cmocka_unit_test(long_sums_keep_their_accuracy_and_their_range),
        cmocka_unit_test(what_the_heap_held_raises_no_exception),
        cmocka_unit_test(pulses_are_compressed_without_wrapping),
        cmocka_unit_test(bad_specs_are_refused),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
