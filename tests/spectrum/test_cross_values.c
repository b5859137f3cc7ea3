/* Spectra between channels, against the header's definitions in long double. */
#include "spectrum/recordings.h"
#include "support/effort.h"
#include "transform/harness/tuning_rows.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Each channel's bins and their error, for the frames of one row. */
typedef struct {
    const recording *r;
    long double *bins[MOST_CHANNELS], *norms[MOST_CHANNELS];
    bool *good;
    size_t channels, first, end, good_frames;
} answer;

/* The means over a row, at one bin. An error is that of an amplitude. */
typedef struct {
    long double complex product;
    long double powers[2], errors[2], squares;
} moments;

static answer solve(const recording *r) {
    answer right = {
        .r = r, .channels = r->spec.channels, .good = must_allocate(r->shape.frames, sizeof(bool))};
    memset(right.good, true, r->shape.frames);
    for (size_t c = 0; c < right.channels; c++) {
        const job work = channel_of(r, c);
        right.norms[c] = must_allocate(work.frames, sizeof(long double));
        right.bins[c] = exact_bins(&work, right.norms[c]);
        for (size_t frame = 0; frame < work.frames; frame++) {
            right.good[frame] &= isfinite(right.norms[c][frame]) != 0;
        }
    }
    return right;
}

static moments moments_of(const answer *right, size_t i, size_t j, size_t k) {
    moments m = {0};
    const long double share = 1.0L / right->good_frames;
    for (size_t frame = right->first; frame < right->end; frame++) {
        if (right->good[frame]) {
            const size_t at = 2 * (frame * right->r->spec.n + k);
            const long double *x = right->bins[i] + at, *y = right->bins[j] + at;
            const long double power = x[0] * x[0] + x[1] * x[1];
            m.product += share * (x[0] * y[0] + x[1] * y[1] + I * (x[0] * y[1] - x[1] * y[0]));
            m.powers[0] += share * power;
            m.powers[1] += share * (y[0] * y[0] + y[1] * y[1]);
            m.squares += share * power * power;
            m.errors[0] = fmaxl(m.errors[0], right->norms[i][frame]);
            m.errors[1] = fmaxl(m.errors[1], right->norms[j][frame]);
        }
    }
    const long double rounding = right->r->spec.precision == LFFT_F32 ? 8e-7L : 1e-14L;
    for (int c = 0; c < 2; c++) {
        m.errors[c] = rounding * (m.errors[c] + sqrtl(m.powers[c]));
    }
    return m;
}

/* A ratio says nothing where the power is lost in rounding. */
static bool is_right(const answer *right, const moments *m, size_t k, const double *got) {
    const lfft_cross_spec *spec = &right->r->spec;
    const long double x = sqrtl(m->powers[0]), y = sqrtl(m->powers[1]), count = right->good_frames;
    const long double relative = m->errors[0] / x + m->errors[1] / y;
    if (spec->output == LFFT_CROSS_COHERENCE) {
        return !(relative < 0.1) ||
               (*got <= 1 && fabsl(sqrtl(*got) - cabsl(m->product) / (x * y)) <= 2 * relative);
    }
    if (spec->output == LFFT_CROSS_KURTOSIS) {
        const long double ratio = m->squares / (x * x * x * x), factor = (count + 1) / (count - 1);
        return !(relative < 0.1) || fabsl(*got / factor - (ratio - 1)) <= 4 * ratio * relative;
    }
    const bool doubled = part_count(&right->r->shape.spec) == 1 &&
                         spec->scaling != LFFT_SCALING_NONE && 2 * k % spec->n != 0;
    return cabsl((got[0] + I * got[1]) / (doubled ? 2 : 1) - m->product) <=
           m->errors[0] * y + m->errors[1] * x + m->errors[0] * m->errors[1];
}

/* Checks one spectrum of each back end's rows, and returns its reals. */
static size_t check_spectrum(const answer *right, size_t i, size_t j, double *const *rows,
                             size_t offset) {
    const lfft_cross_spec *spec = &right->r->spec;
    const size_t bins = bin_count(&right->r->shape.spec);
    const size_t parts = spec->output <= LFFT_CROSS_MATRIX ? 2 : 1;
    const bool rotated = spec->centered && part_count(&right->r->shape.spec) == 2;
    const bool defined = right->good_frames > (spec->output == LFFT_CROSS_KURTOSIS);
    for (size_t place = 0; place < bins; place++) {
        const size_t k = rotated ? (place + (bins + 1) / 2) % bins : place;
        const moments m = defined ? moments_of(right, i, j, k) : (moments){0};
        for (lfft_isa isa = LFFT_ISA_SCALAR; isa <= LFFT_ISA_NEON; isa++) {
            const double *got = rows[isa] != NULL ? rows[isa] + offset + place * parts : NULL;
            if (got != NULL && !(defined ? is_right(right, &m, k, got) : isnan(got[parts - 1]))) {
                fail_msg("%s, n %zu, output %d, channels %zu and %zu of %zu, bin %zu: %.17g",
                         lfft_isa_name(isa), spec->n, spec->output, i, j, spec->channels, k, *got);
            }
        }
    }
    return bins * parts;
}

static void check_row(const answer *right, double *const *rows, size_t offset) {
    const lfft_cross_spec *spec = &right->r->spec;
    for (size_t i = 0; i < right->channels; i++) {
        for (size_t j = 0; j < right->channels; j++) {
            if (spec->output == LFFT_CROSS_KURTOSIS ? i == j
                                                    : i < j || spec->output == LFFT_CROSS_MATRIX) {
                offset += check_spectrum(right, i, j, rows, offset);
            }
        }
    }
}

static size_t count_good(const answer *right, size_t first, size_t end) {
    size_t count = 0;
    for (size_t frame = first; frame < end; frame++) {
        count += right->good[frame];
    }
    return count;
}

static void check_and_destroy(recording *r) {
    const size_t frames = r->shape.frames;
    const size_t per_row = r->spec.frames_per_row != 0 ? r->spec.frames_per_row : frames;
    answer right = solve(r);
    double *rows[LFFT_ISA_NEON + 1] = {0};
    guarded_make_read_only(&r->memory);
    for (r->spec.isa = LFFT_ISA_SCALAR; r->spec.isa <= LFFT_ISA_NEON; r->spec.isa++) {
        if (lfft_isa_available(r->spec.isa)) {
            lfft_spectrum_counts counts;
            rows[r->spec.isa] = recording_run(r, &counts);
            assert_int_equal(counts.frames, frames);
            assert_int_equal(counts.skipped, frames - count_good(&right, 0, frames));
        }
    }
    for (size_t row = 0; row < recording_rows(r); row++) {
        right.first = row * per_row;
        right.end = right.first + per_row < frames ? right.first + per_row : frames;
        right.good_frames = count_good(&right, right.first, right.end);
        check_row(&right, rows, row * recording_row_reals(r));
    }
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        free(rows[i]);
    }
    for (size_t c = 0; c < right.channels; c++) {
        free(right.bins[c]);
        free(right.norms[c]);
    }
    free(right.good);
    recording_destroy(r);
}

static void any_options_give_the_definitions(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 24 + effort_scaled(250); trial++) {
        recording r = recording_draw(&random);
        for (size_t spoilt = trial % 3 == 0 ? 3 : 0; spoilt > 0; spoilt--) {
            job channel = channel_of(&r, rng_below(&random, r.spec.channels));
            job_spoil(&channel, &random, 1);
        }
        if (trial % 4 == 0) {
            recording_arrange(&r, (ptrdiff_t)r.spec.channels);
        }
        check_and_destroy(&r);
    }
}

/* Each of these has its own way to the bins, and the last are too long for tiles. */
static void long_frames_give_the_definitions(void **state) {
    (void)state;
    const size_t lengths[] = {128, 256, 512, 1000, 4096, 3000, 4099};
    rng random = rng_stream(2);
    for (size_t i = 0; i < 5 * COUNT_OF(lengths); i++) {
        const lfft_spectrum_spec spec = {.n = lengths[i / 5],
                                         .sample_type = (lfft_sample_type)(i % 5)};
        if (i < 2 || (effort_includes(&random) && (spec.n < 4099 || i % 5 == 0))) {
            recording r = recording_of(job_from(spec, spec.n <= 512 ? 19 : 3), 2 + i % 3 / 2,
                                       (lfft_cross_output)(i % 4), &random);
            check_and_destroy(&r);
        }
    }
}

/* The spectrum's own tests hold a filter bank to its definition. */
static void a_matrix_has_the_mean_spectra_on_its_diagonal(void **state) {
    (void)state;
    enum { N = 48, TAPS = 5, CHANNELS = 3 };
    rng random = rng_stream(3);
    job shape = job_from((lfft_spectrum_spec){.n = N,
                                              .frame_length = N * TAPS,
                                              .in.dist = N,
                                              .sample_type = LFFT_SAMPLE_CI8,
                                              .reduction = LFFT_REDUCE_MEAN,
                                              .taps_per_bin = TAPS},
                         40);
    recording r = recording_of(shape, CHANNELS, LFFT_CROSS_MATRIX, &random);
    r.spec.hop = 0;
    double *matrix = recording_run(&r, NULL);
    for (size_t c = 0; c < CHANNELS; c++) {
        job channel = channel_of(&r, c);
        channel.spec.frame_length = 0;
        channel.memory = r.memory;
        double *power = job_run(&channel, NULL);
        const double *diagonal = matrix + 2 * N * c * (CHANNELS + 1);
        for (size_t k = 0; k < N; k++) {
            assert_true(fabs(diagonal[2 * k] / power[k] - 1) < 1e-6 && diagonal[2 * k + 1] == 0);
        }
        free(power);
    }
    free(matrix);
    recording_destroy(&r);
}

int main(void) {
    mix_tunings();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_options_give_the_definitions),
        cmocka_unit_test(long_frames_give_the_definitions),
        cmocka_unit_test(a_matrix_has_the_mean_spectra_on_its_diagonal)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
