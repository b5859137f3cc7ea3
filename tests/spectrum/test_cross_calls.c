/* Between channels, each bad request gets its own status, and memory is what the manual says. */
#include "support/test.h"
#include "support/wrap.h"

#include <lfft/cross.h>
#include <string.h>

/* The linker sends the library's requests here. So many are granted, and the last is noted. */
static size_t granted = SIZE_MAX, asked;
static int team = 1;

static bool grants(size_t size) {
    asked = size;
    return granted != 0 && granted-- != 0;
}

WRAP(void *, malloc, size_t size) {
    return grants(size) ? real_malloc(size) : NULL;
}

WRAP(void *, calloc, size_t count, size_t size) {
    return grants(count * size) ? real_calloc(count, size) : NULL;
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size) {
    return grants(size) ? real_aligned_alloc(alignment, size) : NULL;
}

WRAP(int, lfft_team_size, int limit, size_t bytes) {
    (void)limit, (void)bytes;
    return team;
}

static lfft_cross_plan *must_plan(lfft_cross_spec spec) {
    lfft_cross_plan *plan;
    assert_int_equal(lfft_cross_plan_create(&plan, &spec), LFFT_OK);
    return plan;
}

static void a_bad_spec_is_named(void **state) {
    (void)state;
    const struct {
        lfft_cross_spec spec;
        lfft_status status;
    } cases[] = {
        {{.n = 8, .channels = 2, .reserved[14] = 1}, LFFT_ERROR_RESERVED},
        {{.n = 8, .channels = 2, .output = (lfft_cross_output)4}, LFFT_ERROR_OUTPUT},
        {{.n = 8, .output = LFFT_CROSS_MATRIX}, LFFT_ERROR_CHANNEL_COUNT},
        {{.n = 8, .channels = 1}, LFFT_ERROR_CHANNEL_COUNT},
        {{.n = 8, .channels = 1, .output = LFFT_CROSS_COHERENCE}, LFFT_ERROR_CHANNEL_COUNT},
        {{.n = 8, .channels = LFFT_MAX_CROSS_CHANNELS + 1}, LFFT_ERROR_CHANNEL_COUNT},
        {{.n = 257, .channels = LFFT_MAX_CROSS_CHANNELS}, LFFT_ERROR_CROSS_SIZE},
        {{.n = 8, .channels = 1, .output = LFFT_CROSS_KURTOSIS, .frames_per_row = 1},
         LFFT_ERROR_KURTOSIS_FRAMES},
        {{.n = 0, .channels = 2}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = SIZE_MAX, .channels = 2}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = 8, .channels = 2, .frame_length = 9}, LFFT_ERROR_FRAME_LENGTH},
        {{.n = 8, .channels = 2, .hop = SIZE_MAX}, LFFT_ERROR_OVERFLOW},
        {{.n = 8, .channels = 2, .stride = PTRDIFF_MIN}, LFFT_ERROR_OVERFLOW},
        {{.n = 8, .channels = 2, .sample_type = (lfft_sample_type)-1}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 8, .channels = 2, .sample_type = LFFT_SAMPLE_RF64}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 8, .channels = 2, .window = LFFT_WINDOW_CUSTOM}, LFFT_ERROR_WINDOW},
        {{.n = 8, .channels = 2, .scaling = (lfft_scaling)3}, LFFT_ERROR_SCALING},
        {{.n = 8, .channels = 2, .precision = (lfft_precision)2}, LFFT_ERROR_PRECISION},
        {{.n = 8, .channels = 2, .threads = -1}, LFFT_ERROR_THREADS},
        {{.n = 8, .channels = 2, .isa = (lfft_isa)9}, LFFT_ERROR_ISA_UNKNOWN},
        {{.n = 8, .channels = 2, .frame_length = 8, .taps_per_bin = 2}, LFFT_ERROR_TAPS}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_cross_plan *plan = (lfft_cross_plan *)cases;
        assert_int_equal(lfft_cross_plan_create(&plan, &cases[i].spec), cases[i].status);
        assert_null(plan);
        assert_string_not_equal(lfft_status_string(cases[i].status),
                                lfft_status_string((lfft_status)1000));
    }
}

static void null_is_refused_or_empty(void **state) {
    (void)state;
    lfft_cross_plan *plan;
    lfft_cross_stream *stream;
    lfft_plan_info info;
    size_t rows;
    const lfft_status statuses[] = {lfft_cross_plan_create(NULL, &(lfft_cross_spec){0}),
                                    lfft_cross_plan_create(&plan, NULL),
                                    lfft_cross_plan_get_info(NULL, &info),
                                    lfft_cross_execute(NULL, 0, NULL, NULL, NULL),
                                    lfft_cross_stream_create(NULL, NULL),
                                    lfft_cross_stream_create(&stream, NULL),
                                    lfft_cross_stream_push(NULL, 0, NULL, NULL, 0, &rows),
                                    lfft_cross_stream_break(NULL),
                                    lfft_cross_stream_flush(NULL, NULL, &rows),
                                    lfft_cross_stream_get_counts(NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        assert_int_equal(statuses[i], LFFT_ERROR_NULL_POINTER);
    }
    assert_true(plan == NULL && stream == NULL);
    assert_int_equal(lfft_cross_bins(NULL) + lfft_cross_row_reals(NULL) + lfft_cross_rows(NULL, 1) +
                         lfft_cross_stream_rows(NULL, 1),
                     0);
    lfft_cross_stream_destroy(NULL);
    lfft_cross_plan_destroy(NULL);
}

/* Its row is the product of two samples. */
static const lfft_cross_spec tiny = {
    .n = 1, .channels = 2, .frames_per_row = 1, .sample_type = LFFT_SAMPLE_RF32};

static void a_bad_call_is_named_and_changes_nothing(void **state) {
    (void)state;
    static const float x[] = {3, 0}, y[] = {5};
    float out[2] = {7, 7};
    const void *in[] = {x, y};
    lfft_cross_plan *plan = must_plan(tiny);
    lfft_cross_stream *stream;
    lfft_plan_info info;
    size_t rows;
    assert_int_equal(lfft_cross_plan_get_info(plan, &info), LFFT_OK);
    assert_true(lfft_isa_available(info.isa));
    assert_int_equal(lfft_cross_stream_create(&stream, plan), LFFT_OK);
    const struct {
        size_t count;
        const void *const *in;
        float *out;
        lfft_status status;
    } cases[] = {{1, NULL, out, LFFT_ERROR_NULL_POINTER},
                 {1, (const void *[]){x, NULL}, out, LFFT_ERROR_NULL_POINTER},
                 {1, in, NULL, LFFT_ERROR_NULL_POINTER},
                 {1, (const void *[]){x, (const char *)x + 1}, out, LFFT_ERROR_ALIGNMENT},
                 {1, (const void *[]){x, out + 1}, out, LFFT_ERROR_OVERLAP},
                 {SIZE_MAX / 2, in, out, LFFT_ERROR_OVERFLOW},
                 {0, NULL, NULL, LFFT_OK}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(lfft_cross_execute(plan, cases[i].count, cases[i].in, cases[i].out, NULL),
                         cases[i].status);
        assert_int_equal(lfft_cross_stream_push(stream, cases[i].count, cases[i].in, cases[i].out,
                                                SIZE_MAX, &rows),
                         cases[i].status);
    }
    assert_int_equal(lfft_cross_execute_f64(plan, 1, in, NULL, NULL), LFFT_ERROR_WRONG_PRECISION);
    assert_int_equal(lfft_cross_stream_push(stream, 1, in, out, 0, &rows), LFFT_ERROR_CAPACITY);
    granted = 0;
    const lfft_status starved[] = {lfft_cross_execute(plan, 1, in, out, NULL),
                                   lfft_cross_stream_push(stream, 1, in, out, 1, &rows)};
    granted = SIZE_MAX;
    assert_true(starved[0] == LFFT_ERROR_MEMORY && starved[1] == LFFT_ERROR_MEMORY);
    assert_true(out[0] == 7 && out[1] == 7);
    assert_int_equal(lfft_cross_stream_push(stream, 1, in, out, 1, &rows), LFFT_OK);
    assert_true(rows == 1 && out[0] == 15 && out[1] == 0);
    lfft_cross_stream_destroy(stream);
    lfft_cross_plan_destroy(plan);
}

static void planning_survives_each_refused_allocation(void **state) {
    (void)state;
    lfft_cross_plan *plan = NULL;
    for (size_t limit = 0; plan == NULL; limit++) {
        granted = limit;
        const lfft_status status = lfft_cross_plan_create(&plan, &tiny);
        granted = SIZE_MAX;
        assert_int_equal(status, plan == NULL ? LFFT_ERROR_MEMORY : LFFT_OK);
    }
    lfft_cross_plan_destroy(plan);
}

static void the_most_channels_are_served(void **state) {
    (void)state;
    enum { K = LFFT_MAX_CROSS_CHANNELS };
    static float samples[K];
    static const void *in[K];
    for (size_t c = 0; c < K; c++) {
        samples[c] = (float)c;
        in[c] = samples + c;
    }
    lfft_cross_spec spec = tiny;
    spec.channels = K;
    lfft_cross_plan *plan = must_plan(spec);
    float *out = must_allocate(lfft_cross_row_reals(plan), sizeof *out), *pair = out;
    assert_int_equal(lfft_cross_execute(plan, 1, in, out, NULL), LFFT_OK);
    for (size_t i = 0; i < K; i++) {
        for (size_t j = i + 1; j < K; j++, pair += 2) {
            assert_true(pair[0] == (float)(i * j) && pair[1] == 0);
        }
    }
    free(out);
    lfft_cross_plan_destroy(plan);
}

enum { FRAMES = 64 };

static size_t scratch_of(const lfft_cross_spec *spec, const lfft_cross_plan *plan, int size) {
    void *samples = must_allocate(spec->n + FRAMES, 2 * sizeof(float));
    void *out = must_allocate(lfft_cross_row_reals(plan), sizeof(double));
    const void *in[LFFT_MAX_CROSS_CHANNELS];
    for (size_t c = 0; c < spec->channels; c++) {
        in[c] = samples;
    }
    team = size;
    granted = 0;
    const lfft_status status = spec->precision == LFFT_F32
                                   ? lfft_cross_execute(plan, FRAMES, in, out, NULL)
                                   : lfft_cross_execute_f64(plan, FRAMES, in, out, NULL);
    granted = SIZE_MAX;
    team = 1;
    assert_int_equal(status, LFFT_ERROR_MEMORY);
    free(samples);
    free(out);
    return asked;
}

static void memory_is_a_few_times_the_sums(void **state) {
    (void)state;
    const size_t shapes[][2] = {{2, 64}, {8, 64}, {2, 1000}, {3, 65536}, {16, 8192}, {100, 256}};
    const size_t mib = 1 << 20;
    for (size_t i = 0; i < 4 * COUNT_OF(shapes); i++) {
        const lfft_cross_spec spec = {.channels = shapes[i / 4][0],
                                      .n = shapes[i / 4][1],
                                      .hop = 1,
                                      .precision = i / 2 % 2 ? LFFT_F64 : LFFT_F32,
                                      .output = i % 2 ? LFFT_CROSS_KURTOSIS : LFFT_CROSS_COHERENCE};
        const bool wide = spec.precision == LFFT_F64;
        const size_t k = spec.channels, frame = (wide ? 16 : 8) * spec.n;
        const size_t sums = (i % 2 ? 4 * k : (k + k % 2) * (k + k % 2)) * spec.n * sizeof(double);
        const size_t thread = (wide ? 5 : 3) * sums + 6 * frame + 6 * mib;
        lfft_cross_plan *plan = must_plan(spec);
        assert_in_range(scratch_of(&spec, plan, 1), sums, thread);
        assert_in_range(scratch_of(&spec, plan, 4), 4 * sums, 4 * thread);
        assert_in_range(scratch_of(&spec, plan, 4096), 4 * sums, 1024 * mib);
        lfft_cross_stream *stream;
        granted = 0;
        const lfft_status status = lfft_cross_stream_create(&stream, plan);
        granted = SIZE_MAX;
        assert_int_equal(status, LFFT_ERROR_MEMORY);
        assert_in_range(asked, sums, sums + k * (3 * frame + 2 * sizeof(float) * mib));
        lfft_cross_plan_destroy(plan);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_bad_spec_is_named),
                                       cmocka_unit_test(null_is_refused_or_empty),
                                       cmocka_unit_test(a_bad_call_is_named_and_changes_nothing),
                                       cmocka_unit_test(planning_survives_each_refused_allocation),
                                       cmocka_unit_test(the_most_channels_are_served),
                                       cmocka_unit_test(memory_is_a_few_times_the_sums)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
