/* Spectra between channels have the same bits for any team, layout, tuning, vector back end and
 * size of block. */
#include "spectrum/recordings.h"
#include "support/effort.h"
#include "transform/harness/forced_teams.h"
#include "transform/harness/tuning_rows.h"

#include <string.h>

static void assert_same_run(const recording *r, const double *expected, uint64_t skipped) {
    lfft_spectrum_counts counts;
    double *got = recording_run(r, &counts);
    assert_same_values(got, expected, recording_rows(r) * recording_row_reals(r));
    assert_int_equal(counts.skipped, skipped);
    free(got);
}

/* One in four has rows of several chunks, and half of those have fused first passes. */
static recording draw_spoilt(size_t trial, rng *random) {
    const lfft_spectrum_spec spec = {.n = trial % 8 == 0 ? 128 << trial / 8 % 3 : 12,
                                     .in.dist = 7,
                                     .sample_type = (lfft_sample_type)rng_below(random, 2),
                                     .frames_per_row = trial % 8 == 0 ? 150 : 2100};
    recording r = trial % 4 != 0
                      ? recording_draw(random)
                      : recording_of(job_from(spec, 5 * spec.frames_per_row / 2), 2 + trial % 3,
                                     (lfft_cross_output)rng_below(random, 4), random);
    job channel = channel_of(&r, rng_below(random, r.spec.channels));
    job_spoil(&channel, random, rng_below(random, 3));
    return r;
}

static void nothing_but_the_samples_decides_the_bits(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 12 + effort_scaled(200); trial++) {
        recording r = draw_spoilt(trial, &random);
        lfft_spectrum_counts counts;
        r.spec.threads = 1;
        double *expected = recording_run(&r, &counts);
        force_teams(trial % 3 == 0 ? TEAM_OF_THREADS : TEAM_PLAYED);
        r.spec.threads = 2 + (int)rng_below(&random, 3);
        assert_same_run(&r, expected, counts.skipped);
        force_teams(TEAM_UNFORCED);
        const ptrdiff_t k = (ptrdiff_t)r.spec.channels, strides[] = {k, k + 1, -k, -1};
        recording_arrange(&r, strides[rng_below(&random, COUNT_OF(strides))]);
        assert_same_run(&r, expected, counts.skipped);
        for (r.spec.isa = LFFT_ISA_AVX2; r.spec.isa <= LFFT_ISA_NEON; r.spec.isa++) {
            if (lfft_isa_available(r.spec.isa) && getenv("LFFT_ISA") == NULL) {
                assert_same_run(&r, expected, counts.skipped);
            }
        }
        free(expected);
        recording_destroy(&r);
    }
    assert_true(divided_batches(TEAM_PLAYED) > 0 && divided_batches(TEAM_OF_THREADS) > 0);
}

typedef struct {
    const recording *r;
    lfft_cross_stream *stream;
    char *out;
    size_t rows;
} listener;

static void *next_row(const listener *l) {
    return l->out + l->rows * recording_row_reals(l->r) * real_bytes(&l->r->shape.spec);
}

static void push(listener *l, size_t first, size_t samples) {
    const void *in[MOST_CHANNELS];
    for (size_t c = 0; c < l->r->spec.channels; c++) {
        const job channel = channel_of(l->r, c);
        in[c] = sample_at(&channel, 0, first);
    }
    const size_t due = lfft_cross_stream_rows(l->stream, samples);
    size_t rows;
    assert_int_equal(
        l->r->spec.precision == LFFT_F32
            ? lfft_cross_stream_push(l->stream, samples, in, next_row(l), due, &rows)
            : lfft_cross_stream_push_f64(l->stream, samples, in, next_row(l), due, &rows),
        LFFT_OK);
    assert_int_equal(rows, due);
    l->rows += rows;
}

static void push_all_and_flush(listener *l, rng *random) {
    const size_t total = l->r->samples, most[] = {4, 3 * l->r->spec.n, total};
    const size_t longest = most[rng_below(random, COUNT_OF(most))];
    for (size_t done = 0, samples; done < total; done += samples) {
        samples = rng_below(random, longest + 1);
        samples = samples < total - done ? samples : total - done;
        push(l, done, samples);
    }
    size_t rows;
    assert_int_equal(l->r->spec.precision == LFFT_F32
                         ? lfft_cross_stream_flush(l->stream, next_row(l), &rows)
                         : lfft_cross_stream_flush_f64(l->stream, next_row(l), &rows),
                     LFFT_OK);
    l->rows += rows;
}

static void a_stream_gives_the_bits_of_one_call(void **state) {
    (void)state;
    rng random = rng_stream(2);
    force_teams(TEAM_PLAYED);
    for (size_t trial = 0; trial < 12 + effort_scaled(200); trial++) {
        recording r = draw_spoilt(trial, &random);
        const ptrdiff_t k = (ptrdiff_t)r.spec.channels, strides[] = {1, k, -k - 1};
        recording_arrange(&r, strides[trial % COUNT_OF(strides)]);
        r.spec.threads = 1 + (int)rng_below(&random, 3);
        lfft_spectrum_counts expected_counts, counts;
        double *expected = recording_run(&r, &expected_counts);
        const size_t reals = recording_rows(&r) * recording_row_reals(&r);
        listener l = {.r = &r, .out = must_allocate(reals, sizeof(double))};
        lfft_cross_plan *plan;
        assert_int_equal(lfft_cross_plan_create(&plan, &r.spec), LFFT_OK);
        assert_int_equal(lfft_cross_stream_create(&l.stream, plan), LFFT_OK);
        push(&l, 0, r.shape.spec.frame_length - 1); /* which the break must drop */
        assert_int_equal(lfft_cross_stream_break(l.stream), LFFT_OK);
        push_all_and_flush(&l, &random);
        assert_int_equal(l.rows, recording_rows(&r));
        double *got = widened(&r.shape.spec, l.out, reals);
        assert_same_values(got, expected, reals);
        assert_int_equal(lfft_cross_stream_get_counts(l.stream, &counts), LFFT_OK);
        assert_memory_equal(&counts, &expected_counts, sizeof counts);
        lfft_cross_stream_destroy(l.stream);
        lfft_cross_plan_destroy(plan);
        free(got);
        free(l.out);
        free(expected);
        recording_destroy(&r);
    }
}

int main(void) {
    mix_tunings();
    force_teams(TEAM_UNFORCED);
    const struct CMUnitTest tests[] = {cmocka_unit_test(nothing_but_the_samples_decides_the_bits),
                                       cmocka_unit_test(a_stream_gives_the_bits_of_one_call)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
