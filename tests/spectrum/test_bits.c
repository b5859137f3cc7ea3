/* Neither blocks, threads nor layouts may change a bit. */
#include "spectrum/definitions.h"
#include "spectrum/stored.h"
#include "support/effort.h"

#include <string.h>

/* The linker sends the library's question here, so that any machine can test any team. */
static int team = 1;
int forced_team_size(int limit, size_t bytes) __asm__("__wrap_lfft_team_size");
int forced_team_size(int limit, size_t bytes) {
    (void)limit, (void)bytes;
    return team;
}

static void assert_same_result(const job *work, const double *rows, lfft_spectrum_counts counts) {
    lfft_spectrum_counts own_counts;
    double *own = job_run(work, &own_counts);
    assert_same_values(rows, own, row_count(work) * reals_per_row(&work->spec));
    assert_int_equal(counts.frames, own_counts.frames);
    assert_int_equal(counts.skipped, own_counts.skipped);
    free(own);
}

static job draw_filled(rng *random) {
    job work = job_draw(random);
    do {
        work.spec.isa = (lfft_isa)(LFFT_ISA_SCALAR + rng_below(random, LFFT_ISA_NEON));
    } while (!lfft_isa_available(work.spec.isa));
    job_fill(&work, random);
    job_spoil(&work, random, rng_below(random, 4));
    return work;
}

static lfft_status push(const job *work, lfft_spectrum_stream *stream, size_t samples,
                        const void *in, void *out, size_t capacity, size_t *rows) {
    return work->spec.precision == LFFT_F32
               ? lfft_spectrum_stream_push(stream, samples, in, out, capacity, rows)
               : lfft_spectrum_stream_push_f64(stream, samples, in, out, capacity, rows);
}

static lfft_status flush(const job *work, lfft_spectrum_stream *stream, void *out, size_t *rows) {
    return work->spec.precision == LFFT_F32 ? lfft_spectrum_stream_flush(stream, out, rows)
                                            : lfft_spectrum_stream_flush_f64(stream, out, rows);
}

/* Pushes the job's samples in blocks of up to `most`, each between guard pages of its own. */
static void assert_stream_matches(const job *work, rng *random, size_t most) {
    const size_t bytes = sample_bytes(&work->spec);
    const size_t width = reals_per_row(&work->spec) * real_bytes(&work->spec);
    lfft_spectrum_plan *plan;
    lfft_spectrum_stream *stream;
    assert_int_equal(lfft_spectrum_plan_create(&plan, &work->spec), LFFT_OK);
    assert_int_equal(lfft_spectrum_stream_create(&stream, plan), LFFT_OK);
    char *out = must_allocate(row_count(work), width);
    const guard_edge edge = rng_one_in(random, 2) ? GUARD_END : GUARD_START;
    guarded room = guarded_create(most * bytes, edge, 0);
    size_t written = 0, rows;
    for (size_t at = 0, total = work->memory.size / bytes, count; at < total; at += count) {
        count = rng_below(random, (most < total - at ? most : total - at) + 1);
        char *block = room.data + (edge == GUARD_END ? (most - count) * bytes : 0);
        memcpy(block, work->in + at * bytes, count * bytes);
        const size_t due = lfft_spectrum_stream_rows(stream, count);
        assert_true(written + due <= row_count(work));
        assert_int_equal(
            push(work, stream, count, block, due ? out + written * width : NULL, due, &rows),
            LFFT_OK);
        assert_int_equal(rows, due);
        memset(block, CANARY, count * bytes);
        written += rows;
    }
    assert_int_equal(flush(work, stream, out + written * width, &rows), LFFT_OK);
    assert_int_equal(written + rows, row_count(work));
    lfft_spectrum_counts counts;
    assert_int_equal(lfft_spectrum_stream_get_counts(stream, &counts), LFFT_OK);
    team = 1;
    double *values = widened(&work->spec, out, row_count(work) * reals_per_row(&work->spec));
    assert_same_result(work, values, counts);
    free(values);
    guarded_destroy(&room);
    free(out);
    lfft_spectrum_stream_destroy(stream);
    lfft_spectrum_plan_destroy(plan);
}

static void streams_equal_one_call(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = effort_scaled(1000); i > 0; i--) {
        job work = draw_filled(&random);
        const size_t sizes[] = {3, 2 * work.spec.n, 30 * work.spec.n, 1000 * work.spec.n};
        assert_stream_matches(&work, &random, sizes[i % COUNT_OF(sizes)]);
        job_destroy(&work);
    }
}

static void teams_equal_one_thread(void **state) {
    (void)state;
    if (effort_scaled(100) <= 2) {
        skip(); /* the emulators' effort: batches large enough for teams take them minutes */
    }
    rng random = rng_stream(2);
    const size_t lengths[] = {64, 12, 45, 320}, per_row[] = {0, 1, 7, 40, 1500, 20000};
    for (size_t i = 0; i < COUNT_OF(lengths) * COUNT_OF(per_row); i++) {
        if (i != 0 && i != 3 && !effort_includes(&random)) {
            continue;
        }
        const size_t n = lengths[i % COUNT_OF(lengths)], k = per_row[i / COUNT_OF(lengths)];
        const lfft_spectrum_spec spec = {.n = n,
                                         .in.dist = 3,
                                         .sample_type =
                                             i % 5 == 4 ? LFFT_SAMPLE_RI16 : LFFT_SAMPLE_CF32,
                                         .reduction = k == 1       ? LFFT_REDUCE_NONE
                                                      : i % 3 == 2 ? LFFT_REDUCE_MAX
                                                                   : LFFT_REDUCE_MEAN,
                                         .frames_per_row = k,
                                         .precision = i % 7 < 2 ? LFFT_F64 : LFFT_F32};
        /* One long row takes several rounds. */
        job work = job_from(spec, (k == 0 ? 4500000 : 500000) / n + rng_below(&random, 300));
        job_fill(&work, &random);
        job_spoil(&work, &random, 5);
        for (int size = 4; size >= 2; size--) {
            team = size;
            lfft_spectrum_counts counts;
            double *rows = job_run(&work, &counts);
            team = 1;
            assert_same_result(&work, rows, counts);
            free(rows);
        }
        team = 3;
        assert_stream_matches(&work, &random, work.frames * 2);
        job_destroy(&work);
    }
}

/* `moved` is the same job in other layouts, and has no samples yet. */
static void assert_layouts_match(const job *work, job moved, rng *random) {
    job_fill(&moved, random);
    const size_t length = work->spec.frame_length;
    for (size_t e = 0; e < work->frames * length; e++) {
        memcpy(sample_at(&moved, e / length, e % length), sample_at(work, e / length, e % length),
               sample_bytes(&work->spec));
    }
    lfft_spectrum_counts counts;
    double *rows = job_run(&moved, &counts);
    assert_same_result(work, rows, counts);
    free(rows);
    job_destroy(&moved);
}

static void layouts_equal_rows(void **state) {
    (void)state;
    rng random = rng_stream(3);
    for (size_t i = effort_scaled(300); i > 0; i--) {
        job work = draw_filled(&random), moved = {.spec = work.spec, .frames = work.frames};
        job_scramble(&moved, &random);
        assert_layouts_match(&work, moved, &random);
        job_destroy(&work);
    }
}

/* A row of more frames than a chunk has, in columns, is joined a band at a time. The bins fill
 * their last vector or do not, and some bands hold a bad frame. */
static void long_rows_of_columns_equal_rows(void **state) {
    (void)state;
    enum { FRAMES = 563 };
    const lfft_spectrum_spec specs[] = {
        {.n = 128}, {.n = 256, .sample_type = LFFT_SAMPLE_RF32}, {.n = 13, .precision = LFFT_F64}};
    rng random = rng_stream(5);
    for (lfft_isa isa = LFFT_ISA_SCALAR; isa <= LFFT_ISA_NEON; isa++) {
        for (size_t i = 0; lfft_isa_available(isa) && i < 2 * COUNT_OF(specs); i++) {
            lfft_spectrum_spec spec = specs[i / 2];
            spec.isa = isa;
            spec.reduction = i % 2 ? LFFT_REDUCE_MAX : LFFT_REDUCE_MEAN;
            job work = job_from(spec, FRAMES), moved = work;
            job_fill(&work, &random);
            job_spoil(&work, &random, 3);
            moved.spec.in = (lfft_layout){.stride = FRAMES, .dist = 1};
            assert_layouts_match(&work, moved, &random);
            job_destroy(&work);
        }
    }
}

/* Adjacent samples are converted by the first pass, and their power is added by the last. Strided
 * ones take the separate steps. The lengths have one kernel, two levels, three, an odd closing, and
 * coarse twiddles. */
static void fused_ends_equal_separate_steps(void **state) {
    (void)state;
    static const size_t lengths[] = {512, 128, 256, 384, 1024, 1920, 2048, 3200, 4096, 65536};
    rng random = rng_stream(6);
    for (size_t i = 0; i < COUNT_OF(lengths) + effort_scaled(24 * COUNT_OF(lengths)); i++) {
        const size_t choice = (i + 1) % 3, n = lengths[i % COUNT_OF(lengths)];
        const lfft_spectrum_spec spec = {.n = n,
                                         .in.dist = (ptrdiff_t)(1 + rng_below(&random, 2 * n)),
                                         .sample_type = (lfft_sample_type)((i + i / 20) % 4),
                                         .reduction = choice > 0               ? LFFT_REDUCE_MEAN
                                                      : rng_one_in(&random, 2) ? LFFT_REDUCE_MAX
                                                                               : LFFT_REDUCE_NONE,
                                         .frames_per_row = choice == 2 ? 3 : 0,
                                         .centered = rng_one_in(&random, 2),
                                         .isa = random_isa(&random)};
        job work = job_from(spec, 1 + rng_below(&random, n > 1024 ? 5 : 80)), moved = work;
        job_fill(&work, &random);
        job_spoil(&work, &random, rng_below(&random, 2));
        moved.spec.in = (lfft_layout){.stride = 2, .dist = 2 * (ptrdiff_t)n};
        assert_layouts_match(&work, moved, &random);
        assert_stream_matches(&work, &random, 3 * n);
        job_destroy(&work);
    }
}

/* Whether a frame is left out depends on its DC, which the fused closing never shows. */
static void a_frame_whose_dc_overflows_is_left_out(void **state) {
    (void)state;
    enum { N = 1024 };
    rng random = rng_stream(7);
    for (size_t overflows = 0; overflows < 2; overflows++) {
        job work = job_from((lfft_spectrum_spec){.n = N,
                                                 .window = LFFT_WINDOW_RECTANGULAR,
                                                 .scaling = LFFT_SCALING_NONE,
                                                 .reduction = LFFT_REDUCE_MEAN},
                            3);
        job_fill(&work, &random);
        for (size_t i = 0; i < N; i++) {
            memcpy(sample_at(&work, 1, i), &(float){overflows ? 0x1p119F : 0x1p117F},
                   sizeof(float));
        }
        lfft_spectrum_counts counts;
        free(job_run(&work, &counts));
        assert_int_equal(counts.skipped, overflows);
        job_destroy(&work);
    }
}

static void so_is_one_of_integers_under_a_huge_window(void **state) {
    (void)state;
    enum { LONGEST = 1024, FRAMES = 32 };
    static float window[LONGEST], power[LONGEST];
    static int16_t samples[FRAMES * 2 * LONGEST];
    for (size_t i = 0; i < LONGEST; i++) {
        window[i] = 1e37F;
    }
    for (size_t n = 64; n <= LONGEST; n *= 4) {
        for (size_t i = 0; i < COUNT_OF(samples); i++) {
            samples[i] = i < 2 * n ? INT16_MAX : 0;
        }
        const lfft_spectrum_spec spec = {.n = n,
                                         .sample_type = LFFT_SAMPLE_CI16,
                                         .window = LFFT_WINDOW_CUSTOM,
                                         .custom_window = window,
                                         .scaling = LFFT_SCALING_NONE,
                                         .reduction = LFFT_REDUCE_MEAN};
        lfft_spectrum_plan *plan;
        lfft_spectrum_counts counts;
        assert_int_equal(lfft_spectrum_plan_create(&plan, &spec), LFFT_OK);
        assert_int_equal(execute_as(&spec, plan, FRAMES, samples, power, &counts), LFFT_OK);
        assert_int_equal(counts.skipped, 1);
        assert_true(power[0] == 0 && power[n - 1] == 0);
        lfft_spectrum_plan_destroy(plan);
    }
}

/* A mean of several runs in a band, the first frames too long for bands, and chunks of 8 and 1. */
static void long_frames_have_the_same_bits_everywhere(void **state) {
    (void)state;
    if (effort_scaled(100) <= 2) {
        skip(); /* the emulators' effort */
    }
    rng random = rng_stream(4);
    const struct {
        size_t frames;
        lfft_spectrum_spec spec;
    } cases[] = {{17, {.n = 8209, .remove_mean = true}},
                 {17,
                  {.n = 16385,
                   .sample_type = LFFT_SAMPLE_RF64,
                   .output = LFFT_OUTPUT_COMPLEX,
                   .remove_mean = true,
                   .precision = LFFT_F64}},
                 {29,
                  {.n = 70000,
                   .in.dist = 999,
                   .reduction = LFFT_REDUCE_MEAN,
                   .frames_per_row = 20,
                   .centered = true}},
                 {7,
                  {.n = 540000,
                   .in.dist = 5000,
                   .sample_type = LFFT_SAMPLE_RI16,
                   .reduction = LFFT_REDUCE_MEAN}}};
    for (size_t i = 0; i < effort_scaled(COUNT_OF(cases)); i++) {
        job work = job_from(cases[i].spec, cases[i].frames), moved = work;
        job_fill(&work, &random);
        job_spoil(&work, &random, i < 2);
        moved.spec.in = (lfft_layout){.stride = (ptrdiff_t)work.frames, .dist = 1};
        moved.spec.out = (lfft_layout){.stride = (ptrdiff_t)row_count(&work), .dist = 1};
        team = 2;
        assert_layouts_match(&work, moved, &random);
        team = 3;
        assert_stream_matches(&work, &random, work.spec.n);
        job_destroy(&work);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(streams_equal_one_call),
                                       cmocka_unit_test(teams_equal_one_thread),
                                       cmocka_unit_test(layouts_equal_rows),
                                       cmocka_unit_test(long_rows_of_columns_equal_rows),
                                       cmocka_unit_test(fused_ends_equal_separate_steps),
                                       cmocka_unit_test(a_frame_whose_dc_overflows_is_left_out),
                                       cmocka_unit_test(so_is_one_of_integers_under_a_huge_window),
                                       cmocka_unit_test(long_frames_have_the_same_bits_everywhere)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
