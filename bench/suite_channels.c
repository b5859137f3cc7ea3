/* A channelizer with 8 taps a channel, from cf32 to all its channels by step, on one thread. The
 * problem's count is the steps. */
#include "cases.h"
#include "library.h"
#include "volk_steps.h"

#include <complex.h>
#include <lfft/channelizer.h>
#include <liquid/liquid.h>
#include <math.h>
#include <string.h>

enum { BRANCHES = 8, MOST_TAPS = BRANCHES * 4096, SAMPLES = CACHE_BYTES / sizeof(float complex) };

static float taps[MOST_TAPS];

/* Whole blocks of every variant. */
static size_t periods_of(size_t channels) {
    return SAMPLES / channels >= 64 ? SAMPLES / channels / 64 * 64 : 64;
}

/* Steps in M samples. */
static size_t phases_of(const problem *p) {
    return p->count / periods_of(p->n);
}

/* The zeros before them are the history of a rival that keeps none. */
static float complex *samples_of(const problem *p) {
    return (float complex *)buffer(BUFFER_INPUT) + BRANCHES * p->n;
}

static void run_lfft(contender *c) {
    size_t steps;
    (void)lfft_channelizer_reset(c->state);
    c->status = lfft_channelizer_push(c->state, c->items, samples_of(&c->problem),
                                      (float *)buffer(BUFFER_OUTPUT), c->problem.count, &steps);
}

static void release_lfft(contender *c) {
    lfft_channelizer_destroy(c->state);
}

static contender *add(race *r, const char *name, const problem *p, void (*run)(contender *)) {
    contender *c = race_add(r, "%s", name);
    c->problem = *p;
    c->items = periods_of(p->n) * p->n;
    c->run = run;
    return c;
}

/* Its default design gives the rivals their taps. */
static void add_lfft_channelizer(race *r, const problem *p) {
    static double exact[MOST_TAPS];
    const lfft_channelizer_spec spec = {
        .channels = p->n, .hop = p->n / phases_of(p), .tap_count = BRANCHES * p->n, .threads = 1};
    contender *c = add(r, "lfft", p, run_lfft);
    lfft_channelizer *made;
    race_expect_ok(r, c, lfft_channelizer_create(&made, &spec));
    c->state = made;
    c->release = release_lfft;
    for (size_t i = lfft_channelizer_taps(made, exact, MOST_TAPS); i-- > 0;) {
        taps[i] = (float)exact[i];
    }
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member. */
#define FUNCTION(name) __typeof__(name) *(name)

static struct {
    FUNCTION(firpfbch_crcf_create);
    FUNCTION(firpfbch_crcf_analyzer_execute);
    FUNCTION(firpfbch_crcf_destroy);
    FUNCTION(firpfbch2_crcf_create);
    FUNCTION(firpfbch2_crcf_execute);
    FUNCTION(firpfbch2_crcf_destroy);
} liquid;

static bool load_liquid(void) {
    void *library = dlopen(LIQUID_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    return library && BIND(&liquid, library, "", firpfbch_crcf_create) &&
           BIND(&liquid, library, "", firpfbch_crcf_analyzer_execute) &&
           BIND(&liquid, library, "", firpfbch_crcf_destroy) &&
           BIND(&liquid, library, "", firpfbch2_crcf_create) &&
           BIND(&liquid, library, "", firpfbch2_crcf_execute) &&
           BIND(&liquid, library, "", firpfbch2_crcf_destroy);
}

static void run_liquid(contender *c) {
    const size_t m = c->problem.n, hop = m / phases_of(&c->problem);
    float complex *in = samples_of(&c->problem), *out = (float complex *)buffer(BUFFER_OUTPUT);
    for (size_t step = 0; step < c->problem.count; step++) {
        if (hop == m) {
            liquid.firpfbch_crcf_analyzer_execute(c->state, in + step * hop, out + step * m);
        } else {
            liquid.firpfbch2_crcf_execute(c->state, in + step * hop, out + step * m);
        }
    }
}

static void release_liquid(contender *c) {
    if (phases_of(&c->problem) == 1) {
        liquid.firpfbch_crcf_destroy(c->state);
    } else {
        liquid.firpfbch2_crcf_destroy(c->state);
    }
}

static void add_liquid(race *r, const problem *p) {
    if (!load_liquid()) {
        race_fail(r, "%s", dlerror());
        return;
    }
    contender *c = add(r, "liquid", p, run_liquid);
    const unsigned m = (unsigned)p->n;
    c->state = phases_of(p) == 1
                   ? (void *)liquid.firpfbch_crcf_create(LIQUID_ANALYZER, m, BRANCHES, taps)
                   : (void *)liquid.firpfbch2_crcf_create(LIQUID_ANALYZER, m, BRANCHES / 2, taps);
    c->release = release_liquid;
}

/* firpfbch2 divides by M, and counts the mixer's time from another sample. */
static void undo_liquids_form(const contender *c) {
    const size_t m = c->problem.n;
    float complex *out = (float complex *)buffer(BUFFER_OUTPUT);
    for (size_t i = 0;
         c->run == run_liquid && phases_of(&c->problem) == 2 && i < c->problem.count * m; i++) {
        const size_t turn = i % m * (m / 2 - 1) % m;
        out[i] *= (float complex)((double)m * cexp(-2 * M_PI * I * (double)turn / (double)m));
    }
}

/* The rival chain folds a block of steps that are M samples apart, with one long product and sum
 * for each branch. A dot product for each channel, as GNU Radio has it, is too short for VOLK. */
enum { SUMS, PRODUCTS, WEIGHTS, SIGNS, ARRAYS };

typedef struct chain {
    float *arrays[ARRAYS];
    size_t periods;
    volk_steps steps;
} chain;

static void fold(const chain *k, const float *samples, size_t m) {
    const size_t reals = 2 * m * k->periods;
    volk_multiply(&k->steps, k->arrays[SUMS], samples, k->arrays[WEIGHTS], reals);
    for (size_t p = 1; p < BRANCHES; p++) {
        volk_multiply(&k->steps, k->arrays[PRODUCTS], samples + 2 * m * p,
                      k->arrays[WEIGHTS] + p * reals, reals);
        volk_add(&k->steps, k->arrays[SUMS], k->arrays[PRODUCTS], reals);
    }
}

/* Every other oversampled step starts half a period late, which negates its odd channels. */
static void run_chain(contender *c) {
    const chain *k = c->state;
    const size_t m = c->problem.n, phases = phases_of(&c->problem);
    for (size_t period = 0; period < periods_of(m); period += k->periods) {
        float *out = (float *)buffer(BUFFER_OUTPUT) + 2 * m * phases * period;
        for (size_t phase = 0; phase < phases; phase++) {
            const float complex *end =
                samples_of(&c->problem) + period * m + (phase + 1) * m / phases;
            fold(k, (const float *)(end - BRANCHES * m), m);
            peer_execute(&c->peer_plan, k->arrays[SUMS], out + 2 * m * phase);
        }
        if (phases == 2) {
            volk_multiply(&k->steps, out, out, k->arrays[SIGNS], 4 * m * k->periods);
        }
    }
}

static bool build_chain(contender *c, const peer *library, size_t variant, planning effort) {
    const size_t m = c->problem.n, phases = phases_of(&c->problem);
    chain made = {.periods = (m < 32 ? 8 : m < 64 ? 4 : 2) << variant};
    const size_t reals = 2 * m * made.periods;
    chain *k =
        allocate_arrays(sizeof *k, ARRAYS,
                        (const size_t[]){reals, reals, BRANCHES * reals, 2 * reals}, made.arrays);
    if (!k) {
        return false;
    }
    for (size_t i = 0; i < BRANCHES * reals; i++) {
        made.arrays[WEIGHTS][i] = taps[BRANCHES * m - 1 - (i / reals * m + i / 2 % m)];
    }
    for (size_t i = 0; i < 2 * reals; i++) {
        made.arrays[SIGNS][i] = i / 2 / m % 2 == 0 && i / 2 % 2 != 0 ? -1 : 1;
    }
    made.steps = effort.measure ? choose_volk_steps(reals, m % (8 * phases) == 0) : made.steps;
    *k = made;
    const side in = {.data = (char *)k->arrays[SUMS], .stride = 1, .dist = m};
    const side out = {.data = buffer(BUFFER_OUTPUT), .stride = 1, .dist = phases * m};
    c->peer_plan = library->plan(library, &c->problem, k->periods, in, out, effort);
    c->state = k;
    c->release = release_state;
    c->run = run_chain;
    return c->peer_plan.handle != NULL;
}

static void enter_channels(race *r, const problem *p) {
    const size_t samples = periods_of(p->n) * p->n;
    memset(buffer(BUFFER_INPUT), 0, BRANCHES * p->n * sizeof(float complex));
    fill_scalars(samples_of(p), samples * sizeof(float complex), LFFT_F32);
    add_lfft_channelizer(r, p);
    add_liquid(r, p);
    add_fastest_chains(r, p, samples, build_chain);
    check_chains(r, 2 * p->count * p->n, 1e-5, undo_liquids_form);
}

void suite_channels(void) {
    bench_case c = {.enter = enter_channels, .brief = true, .unit = "ns a sample"};
    for (size_t phases = 1; phases <= 2; phases++) {
        for (const size_t *n = lengths_or(LENGTHS(12, 20, 40, 64, 96)); *n; n++) {
            c.problem = (problem){.n = *n, .count = phases * periods_of(*n)};
            if (*n % (2 * phases) == 0 && BRANCHES * *n <= MOST_TAPS) {
                add_case(c, phases == 1 ? "channels/critical" : "channels/oversampled");
            }
        }
    }
}
