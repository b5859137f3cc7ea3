/* ci16 samples to the mean power of Hann-windowed frames that do not overlap, on one thread. */
#include "cases.h"
#include "volk_steps.h"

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

/* The rival, as a careful user of VOLK and FFTW would write it: one pass for each step, a block of
 * frames at a time, so that only the samples come from beyond the cache. */
enum { WINDOWED, SPECTRA, WINDOW, SUMS, ARRAYS };

typedef struct chain {
    float *arrays[ARRAYS];
    size_t block_samples;
    volk_steps steps;
} chain;

/* Of the smallest block. With short frames, the first two keep a block's arrays in L1. */
static const size_t block_multiples[] = {1, 2, 8};

/* A multiple of four frames leaves VOLK no tails at the short lengths. */
static size_t smallest_block_frames(size_t n) {
    const size_t frames = 512 / n;
    return frames >= 4 ? frames / 4 * 4 : frames ? frames : 1;
}

static void run_chain(contender *c) {
    const chain *k = c->state;
    float *const *a = k->arrays;
    const size_t n = c->problem.n, reals = 2 * k->block_samples;
    memset(a[SUMS], 0, k->block_samples * sizeof(float));
    for (size_t first = 0; first < c->items; first += k->block_samples) {
        volk_convert(&k->steps, a[WINDOWED], (const int16_t *)buffer(BUFFER_INPUT) + 2 * first,
                     reals);
        volk_multiply(&k->steps, a[WINDOWED], a[WINDOWED], a[WINDOW], reals);
        peer_execute(&c->peer_plan, a[WINDOWED], a[SPECTRA]);
        volk_square(&k->steps, a[WINDOWED], a[SPECTRA], reals);
        volk_add(&k->steps, a[SUMS], a[WINDOWED], k->block_samples);
    }
    /* The window sums to n / 2. */
    const double scale = 4 / ((double)n * (double)c->items);
    float *power = (float *)buffer(BUFFER_OUTPUT);
    for (size_t bin = 0; bin < n; bin++) {
        float sum = 0;
        for (size_t i = bin; i < k->block_samples; i += n) {
            sum += a[SUMS][i];
        }
        power[bin] = (float)(sum * scale);
    }
}

static bool build_chain(contender *c, const peer *library, size_t variant, planning effort) {
    const size_t n = c->problem.n, frames = smallest_block_frames(n) * block_multiples[variant];
    chain made = {.block_samples = frames * n};
    const size_t reals = 2 * made.block_samples;
    chain *k = allocate_arrays(sizeof *k, ARRAYS, (const size_t[]){reals, reals, reals, reals},
                               made.arrays);
    if (!k) {
        return false;
    }
    for (size_t i = 0; i < reals; i++) {
        made.arrays[WINDOW][i] = (float)hann_weight(i / 2 % n, n);
    }
    made.steps = effort.measure ? choose_volk_steps(reals, reals % 32 == 0) : made.steps;
    *k = made;
    const side in = {.data = (char *)k->arrays[WINDOWED], .stride = 1, .dist = n};
    const side out = {.data = (char *)k->arrays[SPECTRA], .stride = 1, .dist = n};
    c->peer_plan = library->plan(library, &c->problem, frames, in, out, effort);
    c->state = k;
    c->release = release_state;
    c->run = run_chain;
    return c->peer_plan.handle != NULL;
}

static void enter_spectrum(race *r, const problem *p) {
    fill_int16((int16_t *)buffer(BUFFER_INPUT), 2 * p->count * p->n);
    add_fused(r, &this_build, p);
    if (baseline()) {
        add_fused(r, baseline(), p);
    }
    add_fastest_chains(r, p, p->count * p->n, build_chain);
    check_chains(r, p->n, relative_tolerance, NULL);
}

void suite_spectrum(void) {
    enum { LEAST_FRAMES = 16, SHORTEST_LONG = 256 };
    bench_case c = {.enter = enter_spectrum, .brief = true, .unit = "ns a sample"};
    for (const size_t *n = lengths_or(LENGTHS(12, 16, 32, 60, 64, 256, 1024, 4096, 16384, 65536));
         *n; n++) {
        const size_t multiple =
            smallest_block_frames(*n) * block_multiples[COUNT_OF(block_multiples) - 1];
        const size_t frames = CACHE_BYTES / (2 * sizeof(int16_t) * *n);
        c.problem = (problem){
            .n = *n, .count = frames > LEAST_FRAMES ? frames / multiple * multiple : LEAST_FRAMES};
        add_case(c, *n < SHORTEST_LONG ? "spectrum/mean" : "spectrum/mean-long");
    }
}
