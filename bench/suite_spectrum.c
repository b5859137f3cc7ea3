/* ci16 samples to the mean power of Hann-windowed frames that do not overlap, on one thread. */
#include "cases.h"
#include "chain.h"

#include <string.h>

/* The chain sums in single precision, which is the limit. */
static const double relative_tolerance = 1e-4;

static void run_fused(contender *c) {
    c->status = c->build->spectrum_execute(c->state, c->problem.count, buffer(BUFFER_INPUT),
                                           (float *)buffer(BUFFER_OUTPUT), NULL);
}

static void release_plan(contender *c) {
    c->build->spectrum_plan_destroy(c->state);
}

static void add_fused(race *r, const build *b, const problem *p) {
    const lfft_spectrum_spec spec = {.n = p->n,
                                     .sample_type = LFFT_SAMPLE_CI16,
                                     .window = LFFT_WINDOW_HANN,
                                     .reduction = LFFT_REDUCE_MEAN,
                                     .threads = 1};
    contender *c = race_add(r, "%s", b->name);
    lfft_spectrum_plan *plan;
    race_expect_ok(r, c, b->spectrum_plan_create(&plan, &spec));
    c->build = b;
    c->problem = *p;
    c->items = p->count * p->n;
    c->run = run_fused;
    c->state = plan;
    c->release = release_plan;
}

static void check_spectra(race *r, size_t n) {
    const size_t bytes = n * sizeof(float);
    const float *expected = (const float *)buffer(BUFFER_EXPECTED);
    for (contender *c = r->contenders; c < r->contenders + r->count && !r->error[0]; c++) {
        if (!c->run) {
            continue;
        }
        memset(buffer(BUFFER_OUTPUT), 0xff, bytes);
        c->run(c);
        if (c == r->contenders) {
            memcpy(buffer(BUFFER_EXPECTED), buffer(BUFFER_OUTPUT), bytes);
        }
        /* The noise is white, so every bin is near the first. */
        const double difference =
            largest_difference(buffer(BUFFER_OUTPUT), 1, expected, bytes, LFFT_F32) / expected[0];
        if (race_expect_ok(r, c, c->status) &&
            !(difference >= 0 && difference <= relative_tolerance)) {
            race_fail(r, "%s disagrees with lfft by %.3g of a bin", c->name, difference);
        }
    }
}

static void enter_spectrum(race *r, const problem *p) {
    fill_int16((int16_t *)buffer(BUFFER_INPUT), 2 * p->count * p->n);
    add_fused(r, &this_build, p);
    if (baseline()) {
        add_fused(r, baseline(), p);
    }
    for (int i = 0; i < peer_count(); i++) {
        add_chain(r, peer_at(i), p);
    }
    check_spectra(r, p->n);
}

void suite_spectrum(void) {
    bench_case c = {.enter = enter_spectrum, .brief = true, .unit = "ns a sample"};
    for (const size_t *n = lengths_or(LENGTHS(12, 16, 32, 60, 64, 256, 1024, 4096)); *n; n++) {
        const size_t multiple = chain_frame_multiple(*n);
        const size_t frames = CACHE_BYTES / (2 * sizeof(int16_t) * *n);
        c.problem = (problem){.n = *n, .count = frames / multiple * multiple};
        add_case(c, "spectrum/mean");
    }
}
