/* Refusals, resources, and the stream's controls. */
#include "spectrum/definitions.h"

#include <math.h>
#include <string.h>

/* The linker sends the library's requests for scratch here. */
static int scratch_requests;
static bool out_of_memory;
void *real_aligned_alloc(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
void *mock_aligned_alloc(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");
void *mock_aligned_alloc(size_t alignment, size_t size) {
    scratch_requests++;
    return out_of_memory ? NULL : real_aligned_alloc(alignment, size);
}

_Static_assert(sizeof(void *) != 8 || sizeof(lfft_spectrum_spec) == 224, "programs know the size");

static _Alignas(double) float samples[2 * 40 * 4096], out[40 * 4096];

static int make_noise(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        samples[i] = (float)rng_uniform(&random);
    }
    memset(out, 0, sizeof out);
    return 0;
}

static void assert_output_untouched(void) {
    for (size_t i = 0; i < COUNT_OF(out); i++) {
        assert_true(out[i] == 0);
    }
}

static lfft_spectrum_plan *plan_for(lfft_spectrum_spec spec) {
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, &spec), LFFT_OK);
    return plan;
}

static void bad_specs_name_their_cause(void **state) {
    (void)state;
    const float cancelling[4] = {1, -1, 1, -1}, spoilt[4] = {1, NAN}, zeros[4] = {0};
    const double wide[4] = {1, 1, 1, INFINITY};
    const struct {
        lfft_spectrum_spec spec;
        lfft_status status;
    } cases[] = {
        {{.n = 0}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = SIZE_MAX}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = LFFT_MAX_LENGTH + 1}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = 4, .frame_length = 5}, LFFT_ERROR_FRAME_LENGTH},
        {{.n = 4, .in.stride = PTRDIFF_MAX}, LFFT_ERROR_OVERFLOW},
        {{.n = 4, .out.dist = PTRDIFF_MIN}, LFFT_ERROR_OVERFLOW},
        {{.n = 4, .sample_type = 8, .precision = LFFT_F64}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 4, .sample_type = LFFT_SAMPLE_CF64}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 4, .sample_type = LFFT_SAMPLE_RF64}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 4, .precision = 2}, LFFT_ERROR_PRECISION},
        {{.n = 4, .sample_type = LFFT_SAMPLE_CU8, .zero_level = NAN}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 4, .sample_type = LFFT_SAMPLE_CU8, .zero_level = 256}, LFFT_ERROR_SAMPLE_TYPE},
        {{.n = 4, .window = 7}, LFFT_ERROR_WINDOW},
        {{.n = 4, .kaiser_beta = 8}, LFFT_ERROR_WINDOW},
        {{.n = 4, .custom_window = cancelling}, LFFT_ERROR_WINDOW},
        {{.n = 4, .window = LFFT_WINDOW_KAISER, .kaiser_beta = 701}, LFFT_ERROR_WINDOW},
        {{.n = 4, .window = LFFT_WINDOW_KAISER, .kaiser_beta = NAN}, LFFT_ERROR_WINDOW},
        {{.n = 4, .window = LFFT_WINDOW_CUSTOM}, LFFT_ERROR_WINDOW},
        {{.n = 4, .window = LFFT_WINDOW_CUSTOM, .custom_window = spoilt}, LFFT_ERROR_WINDOW},
        {{.n = 4, .window = LFFT_WINDOW_CUSTOM, .custom_window = cancelling}, LFFT_ERROR_SCALING},
        {{.n = 4,
          .window = LFFT_WINDOW_CUSTOM,
          .custom_window = zeros,
          .scaling = LFFT_SCALING_DENSITY},
         LFFT_ERROR_SCALING},
        {{.n = 4, .custom_window_f64 = wide}, LFFT_ERROR_WINDOW},
        {{.n = 4, .window = LFFT_WINDOW_CUSTOM, .custom_window_f64 = wide}, LFFT_ERROR_WINDOW},
        {{.n = 2, .window = LFFT_WINDOW_CUSTOM, .custom_window = zeros, .custom_window_f64 = wide},
         LFFT_ERROR_WINDOW},
        {{.n = 4, .output = 3}, LFFT_ERROR_OUTPUT},
        {{.n = 4, .scaling = 3}, LFFT_ERROR_SCALING},
        {{.n = 4, .scaling = LFFT_SCALING_DENSITY, .sample_rate = -1}, LFFT_ERROR_SCALING},
        {{.n = 4, .scaling = LFFT_SCALING_DENSITY, .sample_rate = 1e300}, LFFT_ERROR_SCALING},
        {{.n = 4, .reduction = 3}, LFFT_ERROR_REDUCTION},
        {{.n = 4, .frames_per_row = 2}, LFFT_ERROR_REDUCTION},
        {{.n = 4, .reduction = LFFT_REDUCE_MAX, .output = LFFT_OUTPUT_COMPLEX},
         LFFT_ERROR_REDUCTION},
        {{.n = 4, .threads = -1}, LFFT_ERROR_THREADS},
        {{.n = 4, .isa = 5}, LFFT_ERROR_ISA_UNKNOWN},
        {{.n = 4, .isa = lfft_isa_available(LFFT_ISA_NEON) ? LFFT_ISA_AVX2 : LFFT_ISA_NEON},
         LFFT_ERROR_ISA_UNAVAILABLE},
        {{.n = 4, .reserved[0] = 1}, LFFT_ERROR_RESERVED},
        {{.n = 4, .reserved[11] = 1}, LFFT_ERROR_RESERVED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_spectrum_plan *plan = (lfft_spectrum_plan *)out;
        assert_int_equal(lfft_spectrum_plan_create(&plan, &cases[i].spec), cases[i].status);
        assert_null(plan);
    }
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_spectrum_plan_create(NULL, &cases[0].spec), LFFT_ERROR_NULL_POINTER);
    lfft_spectrum_plan_destroy(
        plan_for((lfft_spectrum_spec){.n = 64, .window = LFFT_WINDOW_KAISER, .kaiser_beta = 700}));
}

static void bad_calls_leave_the_output_untouched(void **state) {
    (void)state;
    lfft_spectrum_plan *plan = plan_for((lfft_spectrum_spec){.n = 12, .out = {4, 1, 0, 0}});
    assert_int_equal(lfft_spectrum_execute(NULL, 1, samples, out, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_spectrum_execute(plan, 1, NULL, out, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_spectrum_execute(plan, 1, samples, NULL, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_spectrum_execute(plan, 1, (char *)samples + 2, out, NULL),
                     LFFT_ERROR_ALIGNMENT);
    assert_int_equal(lfft_spectrum_execute(plan, SIZE_MAX, samples, out, NULL),
                     LFFT_ERROR_OVERFLOW);
    assert_int_equal(lfft_spectrum_execute(plan, 5, samples, out, NULL), LFFT_ERROR_COLLISION);
    assert_int_equal(lfft_spectrum_execute(plan, 1, out, out + 23, NULL), LFFT_ERROR_OVERLAP);
    lfft_spectrum_counts counts = {1, 1};
    assert_int_equal(lfft_spectrum_execute(plan, 0, NULL, NULL, &counts), LFFT_OK);
    assert_int_equal(counts.frames + counts.skipped, 0);
    assert_int_equal(
        lfft_spectrum_rows(plan, 0) + lfft_spectrum_rows(NULL, 1) + lfft_spectrum_bins(NULL), 0);
    assert_output_untouched();
    lfft_spectrum_plan_destroy(plan);
}

/* The left half of each row of a matrix is a frame, and the right half takes its power. */
static void frames_and_rows_may_share_a_matrix(void **state) {
    (void)state;
    float matrix[3][16] = {{1, 1, 1, 1, 1, 1, 1, 1}, {0}, {2, 2, 2, 2, 2, 2, 2, 2}};
    const lfft_spectrum_spec spec = {.n = 8,
                                     .sample_type = LFFT_SAMPLE_RF32,
                                     .window = LFFT_WINDOW_RECTANGULAR,
                                     .in.dist = 16,
                                     .out.dist = 16};
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, &spec), LFFT_OK);
    assert_int_equal(lfft_spectrum_execute(plan, 3, matrix, &matrix[0][7], NULL),
                     LFFT_ERROR_OVERLAP);
    assert_int_equal(lfft_spectrum_execute(plan, 3, matrix, &matrix[0][8], NULL), LFFT_OK);
    assert_true(matrix[0][8] == 1 && matrix[1][8] == 0 && matrix[2][8] == 4);
    lfft_spectrum_plan_destroy(plan);
}

static void calls_must_have_the_plans_precision(void **state) {
    (void)state;
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        lfft_spectrum_plan *plan = plan_for((lfft_spectrum_spec){.n = 12, .precision = precision});
        lfft_spectrum_stream *stream;
        assert_int_equal(lfft_spectrum_stream_create(&stream, plan), LFFT_OK);
        void *to = out;
        size_t rows;
        const bool single = precision == LFFT_F32;
        assert_int_equal(single ? lfft_spectrum_execute_f64(plan, 1, samples, to, NULL)
                                : lfft_spectrum_execute(plan, 1, samples, to, NULL),
                         LFFT_ERROR_WRONG_PRECISION);
        assert_int_equal(single ? lfft_spectrum_stream_push_f64(stream, 12, samples, to, 1, &rows)
                                : lfft_spectrum_stream_push(stream, 12, samples, to, 1, &rows),
                         LFFT_ERROR_WRONG_PRECISION);
        assert_int_equal(single ? lfft_spectrum_stream_flush_f64(stream, to, &rows)
                                : lfft_spectrum_stream_flush(stream, to, &rows),
                         LFFT_ERROR_WRONG_PRECISION);
        if (!single) {
            assert_int_equal(lfft_spectrum_execute_f64(plan, 1, samples, (void *)(out + 1), NULL),
                             LFFT_ERROR_ALIGNMENT);
        }
        lfft_spectrum_stream_destroy(stream);
        lfft_spectrum_plan_destroy(plan);
    }
    assert_output_untouched();
}

static void plans_report_their_back_end(void **state) {
    (void)state;
    for (lfft_isa isa = LFFT_ISA_SCALAR; isa <= LFFT_ISA_NEON; isa++) {
        if (lfft_isa_available(isa)) {
            lfft_spectrum_plan *plan = plan_for((lfft_spectrum_spec){.n = 12, .isa = isa});
            lfft_plan_info info;
            assert_int_equal(lfft_spectrum_plan_get_info(plan, &info), LFFT_OK);
            assert_int_equal(info.isa, isa);
            assert_int_equal(lfft_spectrum_plan_get_info(plan, NULL), LFFT_ERROR_NULL_POINTER);
            lfft_spectrum_plan_destroy(plan);
        }
    }
}

static void only_long_transforms_take_scratch(void **state) {
    (void)state;
    for (size_t n = 1; n <= 128; n++) {
        for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
            const lfft_spectrum_spec spec = {.n = n,
                                             .reduction = LFFT_REDUCE_MEAN,
                                             .frames_per_row = 300,
                                             .threads = 1,
                                             .precision = precision};
            lfft_spectrum_plan *plan = plan_for(spec);
            scratch_requests = 0;
            assert_int_equal(execute_as(&spec, plan, 700, samples, out, NULL), LFFT_OK);
            assert_int_equal(scratch_requests, n > 64);
            lfft_spectrum_plan_destroy(plan);
        }
    }
}

static void streams_need_consecutive_samples(void **state) {
    (void)state;
    const lfft_layout layouts[] = {{.stride = 2}, {.dist = -4}, {.group = 2, .group_dist = 99}};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        lfft_spectrum_plan *plan = plan_for((lfft_spectrum_spec){.n = 12, .in = layouts[i]});
        lfft_spectrum_stream *stream = (lfft_spectrum_stream *)out;
        assert_int_equal(lfft_spectrum_stream_create(&stream, plan), LFFT_ERROR_STREAM_LAYOUT);
        assert_null(stream);
        lfft_spectrum_plan_destroy(plan);
    }
}

static void a_refused_push_consumes_nothing(void **state) {
    (void)state;
    enum { N = 128 };
    lfft_spectrum_plan *plan = plan_for((lfft_spectrum_spec){.n = N});
    lfft_spectrum_stream *stream;
    assert_int_equal(lfft_spectrum_stream_create(&stream, plan), LFFT_OK);
    size_t rows;
    assert_int_equal(lfft_spectrum_stream_push(stream, 5, samples, NULL, 0, &rows), LFFT_OK);
    const float *rest = samples + 2 * 5;
    assert_int_equal(lfft_spectrum_stream_push(stream, 2 * N, rest, out, 1, &rows),
                     LFFT_ERROR_CAPACITY);
    assert_int_equal(lfft_spectrum_stream_push(stream, 2 * N, rest, NULL, 2, &rows),
                     LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_spectrum_stream_push(stream, 2 * N, out, out, 2, &rows),
                     LFFT_ERROR_OVERLAP);
    assert_int_equal(lfft_spectrum_stream_push(stream, SIZE_MAX, rest, out, SIZE_MAX, &rows),
                     LFFT_ERROR_OVERFLOW);
    out_of_memory = true;
    assert_int_equal(lfft_spectrum_stream_push(stream, 2 * N, rest, out, 2, &rows),
                     LFFT_ERROR_MEMORY);
    assert_int_equal(lfft_spectrum_execute(plan, 2, samples, out, NULL), LFFT_ERROR_MEMORY);
    out_of_memory = false;
    assert_int_equal(rows, 0);
    assert_output_untouched();

    assert_int_equal(lfft_spectrum_stream_push(stream, 2 * N, rest, out, 2, &rows), LFFT_OK);
    assert_int_equal(lfft_spectrum_execute(plan, 2, samples, out + 2 * N, NULL), LFFT_OK);
    assert_memory_equal(out, out + 2 * N, 2 * N * sizeof *out);
    lfft_spectrum_stream_destroy(stream);
    lfft_spectrum_plan_destroy(plan);
}

/* Runs of 3 frames and 5 spare samples, with a break after each, are groups to a single call. */
static void a_break_ends_the_frame_and_a_flush_the_row(void **state) {
    (void)state;
    enum { N = 12, RUN = N + 2 * 6 + 5, RUNS = 100 };
    lfft_spectrum_spec spec = {.n = N, .in.dist = 6, .reduction = LFFT_REDUCE_MEAN};
    lfft_spectrum_plan *plan = plan_for(spec);
    spec.in = (lfft_layout){.dist = 6, .group = 3, .group_dist = RUN};
    spec.frames_per_row = 3 * RUNS;
    lfft_spectrum_plan *grouped = plan_for(spec);
    assert_int_equal(lfft_spectrum_execute(grouped, 2 * 3 * RUNS, samples, out, NULL), LFFT_OK);

    lfft_spectrum_stream *stream;
    assert_int_equal(lfft_spectrum_stream_create(&stream, plan), LFFT_OK);
    size_t rows;
    for (size_t row = 0; row < 2; row++) {
        for (size_t run = row * RUNS; run < (row + 1) * RUNS; run++) {
            assert_int_equal(
                lfft_spectrum_stream_push(stream, RUN, samples + 2 * RUN * run, NULL, 0, &rows),
                LFFT_OK);
            assert_int_equal(lfft_spectrum_stream_break(stream), LFFT_OK);
        }
        lfft_spectrum_counts counts;
        assert_int_equal(lfft_spectrum_stream_get_counts(stream, &counts), LFFT_OK);
        assert_int_equal(counts.frames, row * 3 * RUNS);
        float power[N];
        assert_int_equal(lfft_spectrum_stream_flush(stream, NULL, &rows), LFFT_ERROR_NULL_POINTER);
        assert_int_equal(lfft_spectrum_stream_flush(stream, power, &rows), LFFT_OK);
        assert_int_equal(rows, 1);
        assert_memory_equal(power, out + row * N, sizeof power);
    }
    assert_int_equal(lfft_spectrum_stream_flush(stream, NULL, &rows), LFFT_OK);
    assert_int_equal(rows, 0);
    lfft_spectrum_stream_destroy(stream);
    lfft_spectrum_plan_destroy(grouped);
    lfft_spectrum_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_specs_name_their_cause),
        cmocka_unit_test_setup(bad_calls_leave_the_output_untouched, make_noise),
        cmocka_unit_test(frames_and_rows_may_share_a_matrix),
        cmocka_unit_test_setup(calls_must_have_the_plans_precision, make_noise),
        cmocka_unit_test(plans_report_their_back_end),
        cmocka_unit_test(only_long_transforms_take_scratch),
        cmocka_unit_test(streams_need_consecutive_samples),
        cmocka_unit_test_setup(a_refused_push_consumes_nothing, make_noise),
        cmocka_unit_test_setup(a_break_ends_the_frame_and_a_flush_the_row, make_noise)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
