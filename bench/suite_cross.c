/* Separate channels of ci16 to their cross-spectra, against a mean spectrum of each channel. Frames
 * are under Hann windows and do not overlap, and there is one thread. */
#include "cases.h"

#include <complex.h>
#include <lfft/cross.h>

enum { MATRIX_CHANNELS = 8, CHANNEL_SAMPLES = 1 << 18, LEAST_FRAMES = 16 };

static const void *channel_at(const problem *p, size_t channel) {
    return (const int16_t *)buffer(BUFFER_INPUT) + 2 * channel * p->n * p->count;
}

static void run_cross(contender *c) {
    const void *in[MATRIX_CHANNELS];
    for (size_t channel = 0; channel < MATRIX_CHANNELS; channel++) {
        in[channel] = channel_at(&c->problem, channel);
    }
    c->status =
        lfft_cross_execute(c->state, c->problem.count, in, (float *)buffer(BUFFER_OUTPUT), NULL);
}

static void run_spectra(contender *c) {
    const problem *p = &c->problem;
    for (size_t channel = 0; channel < c->items / (p->n * p->count); channel++) {
        c->status = lfft_spectrum_execute(c->state, p->count, channel_at(p, channel),
                                          (float *)buffer(BUFFER_OUTPUT) + channel * p->n, NULL);
    }
}

static void release_cross(contender *c) {
    lfft_cross_plan_destroy(c->state);
}

static void release_spectra(contender *c) {
    lfft_spectrum_plan_destroy(c->state);
}

/* Every frame's bins, channel after channel; or NULL. */
static const float complex *spectrograms(race *r, const problem *p, size_t channels) {
    const lfft_spectrum_spec spec = {
        .n = p->n, .sample_type = LFFT_SAMPLE_CI16, .output = LFFT_OUTPUT_COMPLEX, .threads = 1};
    lfft_spectrum_plan *plan;
    lfft_status status = lfft_spectrum_plan_create(&plan, &spec);
    if (status == LFFT_OK) {
        status = lfft_spectrum_execute(plan, channels * p->count, buffer(BUFFER_INPUT),
                                       (float *)buffer(BUFFER_EXPECTED), NULL);
    }
    lfft_spectrum_plan_destroy(plan);
    return race_expect_ok(r, r->contenders, status) ? (const void *)buffer(BUFFER_EXPECTED) : NULL;
}

/* Against the mean product of two spectrograms, to a share of the mean of its size. */
static bool agrees(const problem *p, const float complex *got, const float complex *x,
                   const float complex *y) {
    bool all = true;
    for (size_t bin = 0; bin < p->n; bin++) {
        double complex sum = 0;
        double size = 0;
        for (size_t at = bin; at < p->n * p->count; at += p->n) {
            sum += conj(x[at]) * y[at];
            size += cabsf(x[at] * y[at]);
        }
        all &= cabs((double)p->count * got[bin] - sum) <= 1e-4 * size;
    }
    return all;
}

/* The lone pair, or the matrix's first row. */
static void check_cross(race *r, const problem *p, size_t channels) {
    contender *c = r->contenders;
    run_cross(c);
    const float complex *bins =
        race_expect_ok(r, c, c->status) ? spectrograms(r, p, channels) : NULL;
    const float complex *got = (const void *)buffer(BUFFER_OUTPUT);
    for (size_t j = channels == 2; bins != NULL && j < channels; j++, got += p->n) {
        if (!agrees(p, got, bins, bins + j * p->n * p->count)) {
            race_fail(r, "channels 0 and %zu disagree with their spectrograms", j);
        }
    }
}

static void enter(race *r, const problem *p, size_t channels, lfft_cross_output output) {
    const lfft_cross_spec cross_spec = {.n = p->n,
                                        .channels = channels,
                                        .output = output,
                                        .sample_type = LFFT_SAMPLE_CI16,
                                        .threads = 1};
    const lfft_spectrum_spec mean_spec = {
        .n = p->n, .sample_type = LFFT_SAMPLE_CI16, .reduction = LFFT_REDUCE_MEAN, .threads = 1};
    contender *cross = race_add(r, "lfft"), *spectra = race_add(r, "spectra");
    lfft_cross_plan *cross_plan;
    lfft_spectrum_plan *mean_plan;
    race_expect_ok(r, cross, lfft_cross_plan_create(&cross_plan, &cross_spec));
    race_expect_ok(r, spectra, lfft_spectrum_plan_create(&mean_plan, &mean_spec));
    cross->problem = spectra->problem = *p;
    cross->items = spectra->items = channels * p->n * p->count;
    cross->state = cross_plan;
    cross->run = run_cross;
    cross->release = release_cross;
    spectra->state = mean_plan;
    spectra->run = run_spectra;
    spectra->release = release_spectra;
    if (2 * sizeof(float) * p->n * channels * (p->count + channels) > BUFFER_BYTES) {
        race_fail(r, "the frames are too long for the buffers");
    }
    if (!r->error[0]) {
        fill_int16((int16_t *)buffer(BUFFER_INPUT), 2 * cross->items);
        check_cross(r, p, channels);
    }
}

static void enter_pair(race *r, const problem *p) {
    enter(r, p, 2, LFFT_CROSS_SPECTRA);
}

static void enter_matrix(race *r, const problem *p) {
    enter(r, p, MATRIX_CHANNELS, LFFT_CROSS_MATRIX);
}

static void add_lengths(bench_case c, const char *table) {
    for (const size_t *n = lengths_or(LENGTHS(64, 128, 256, 1000, 1024, 4096)); *n; n++) {
        const size_t frames = CHANNEL_SAMPLES / *n;
        c.problem = (problem){.n = *n, .count = frames > LEAST_FRAMES ? frames : LEAST_FRAMES};
        add_case(c, table);
    }
}

void suite_cross(void) {
    add_lengths((bench_case){.enter = enter_pair, .unit = "ns a sample"}, "cross/pair");
    add_lengths((bench_case){.enter = enter_matrix, .unit = "ns a sample"}, "cross/matrix");
}
