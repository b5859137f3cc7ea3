#include "chain.h"

#include "cases.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum { CONVERT, WINDOW, SQUARE, ADD, STEPS };
enum { SMALLEST_BLOCK_SAMPLES = 512, LINE_FLOATS = 16 };

/* Of the smallest block. With short frames, the first two keep a block's arrays in L1. */
static const size_t block_multiples[] = {1, 2, 8};

typedef struct chain {
    float *windowed; /* and later the power */
    float *spectra;
    float *window; /* for I and Q of each frame of a block */
    float *sums;
    const int16_t *samples;
    unsigned block_samples;
    const char *kernels[STEPS]; /* VOLK's name for each; NULL is its dispatcher's choice */
    int step_on_trial;
} chain;

static void convert(chain *k, const char *kernel) {
    if (kernel) {
        volk_16i_s32f_convert_32f_manual(k->windowed, k->samples, 32768, 2 * k->block_samples,
                                         kernel);
    } else {
        volk_16i_s32f_convert_32f(k->windowed, k->samples, 32768, 2 * k->block_samples);
    }
}

/* As reals: VOLK's complex-by-real product spends shuffles on what a doubled window gives free. */
static void window(chain *k, const char *kernel) {
    if (kernel) {
        volk_32f_x2_multiply_32f_manual(k->windowed, k->windowed, k->window, 2 * k->block_samples,
                                        kernel);
    } else {
        volk_32f_x2_multiply_32f(k->windowed, k->windowed, k->window, 2 * k->block_samples);
    }
}

static void square(chain *k, const char *kernel) {
    const lv_32fc_t *spectra = (const lv_32fc_t *)k->spectra;
    if (kernel) {
        volk_32fc_magnitude_squared_32f_manual(k->windowed, spectra, k->block_samples, kernel);
    } else {
        volk_32fc_magnitude_squared_32f(k->windowed, spectra, k->block_samples);
    }
}

static void add(chain *k, const char *kernel) {
    if (kernel) {
        volk_32f_x2_add_32f_manual(k->sums, k->sums, k->windowed, k->block_samples, kernel);
    } else {
        volk_32f_x2_add_32f(k->sums, k->sums, k->windowed, k->block_samples);
    }
}

static const struct {
    void (*run)(chain *k, const char *kernel);
    volk_func_desc_t (*describe)(void);
} steps[STEPS] = {
    [CONVERT] = {convert, volk_16i_s32f_convert_32f_get_func_desc},
    [WINDOW] = {window, volk_32f_x2_multiply_32f_get_func_desc},
    [SQUARE] = {square, volk_32fc_magnitude_squared_32f_get_func_desc},
    [ADD] = {add, volk_32f_x2_add_32f_get_func_desc},
};

static void run_chain(contender *c) {
    chain *k = c->state;
    const size_t n = c->problem.n;
    memset(k->sums, 0, k->block_samples * sizeof(float));
    for (size_t first = 0; first < c->items; first += k->block_samples) {
        k->samples = (const int16_t *)buffer(BUFFER_INPUT) + 2 * first;
        convert(k, k->kernels[CONVERT]);
        window(k, k->kernels[WINDOW]);
        peer_execute(&c->peer_plan, k->windowed, k->spectra);
        square(k, k->kernels[SQUARE]);
        add(k, k->kernels[ADD]);
    }
    /* The window sums to n / 2. */
    const double scale = 4 / ((double)n * (double)c->items);
    float *power = (float *)buffer(BUFFER_OUTPUT);
    for (size_t bin = 0; bin < n; bin++) {
        float sum = 0;
        for (size_t i = bin; i < k->block_samples; i += n) {
            sum += k->sums[i];
        }
        power[bin] = (float)(sum * scale);
    }
}

static void run_step(contender *c) {
    chain *k = c->state;
    steps[k->step_on_trial].run(k, k->kernels[k->step_on_trial]);
}

/* What volk_profile does, but at the block's size. Calls by name pay for a look-up, so the
 * dispatcher's own choice runs too. */
static void choose_kernel(chain *k, int step) {
    /* Zeros, since a window applied again and again would end in slow subnormal numbers. */
    memset(k->windowed, 0, 2 * k->block_samples * sizeof(float));
    memset(k->spectra, 0, 2 * k->block_samples * sizeof(float));
    contender trial = {.run = run_step, .state = k};
    k->step_on_trial = step;
    const char *best = NULL;
    double best_seconds = seconds_per_run(&trial);
    const volk_func_desc_t kernels = steps[step].describe();
    for (size_t i = 0; i < kernels.n_impls; i++) {
        k->kernels[step] = kernels.impl_names[i];
        const double seconds = seconds_per_run(&trial);
        if (seconds < best_seconds) {
            best = k->kernels[step];
            best_seconds = seconds;
        }
    }
    k->kernels[step] = best;
}

/* A multiple of four frames leaves VOLK no tails at the short lengths. */
static size_t smallest_block_frames(size_t n) {
    const size_t frames = SMALLEST_BLOCK_SAMPLES / n;
    return frames >= 4 ? frames / 4 * 4 : frames ? frames : 1;
}

size_t chain_frame_multiple(size_t n) {
    return smallest_block_frames(n) * block_multiples[COUNT_OF(block_multiples) - 1];
}

static void release_chain(contender *c) {
    free(c->state);
}

/* One allocation, with each array on a cache line of its own after the chain itself. */
static chain *create_chain(size_t block_samples) {
    const size_t line = LINE_FLOATS * sizeof(float);
    const size_t header = (sizeof(chain) + line - 1) / line * line;
    const size_t floats = (block_samples + LINE_FLOATS - 1) / LINE_FLOATS * LINE_FLOATS;
    chain *k = aligned_alloc(line, header + 7 * floats * sizeof(float));
    if (k) {
        float *arrays = (void *)((char *)k + header);
        memset(arrays, 0, 7 * floats * sizeof(float));
        *k = (chain){.windowed = arrays,
                     .spectra = arrays + 2 * floats,
                     .window = arrays + 4 * floats,
                     .sums = arrays + 6 * floats,
                     .block_samples = (unsigned)block_samples};
    }
    return k;
}

static bool build_chain(contender *c, const peer *library, size_t block_frames, planning effort) {
    const size_t n = c->problem.n;
    chain *k = create_chain(block_frames * n);
    if (!k) {
        return false;
    }
    k->samples = (const int16_t *)buffer(BUFFER_INPUT);
    for (size_t i = 0; i < k->block_samples; i++) {
        const double hann = 0.5 - 0.5 * cos(2 * M_PI * (double)(i % n) / (double)n);
        k->window[2 * i] = k->window[2 * i + 1] = (float)hann;
    }
    const side in = {.data = (char *)k->windowed, .stride = 1, .dist = n};
    const side out = {.data = (char *)k->spectra, .stride = 1, .dist = n};
    c->peer_plan = library->plan(library, &c->problem, block_frames, in, out, effort);
    c->state = k;
    c->release = release_chain;
    c->run = run_chain;
    for (int step = 0; step < STEPS && effort.measure; step++) {
        choose_kernel(k, step);
    }
    return c->peer_plan.handle != NULL;
}

void add_chain(race *r, const peer *library, const problem *p) {
    contender *best = race_add(r, "%s:%s", library->family, library->name);
    best->problem = *p;
    best->items = p->count * p->n;
    const contender blank = *best;
    double best_seconds = INFINITY;
    for (size_t i = 0; i < COUNT_OF(block_multiples); i++) {
        contender trial = blank;
        const size_t frames = smallest_block_frames(p->n) * block_multiples[i];
        const bool built = build_chain(&trial, library, frames, r->planning);
        const double seconds = built ? seconds_per_run(&trial) : INFINITY;
        if (seconds < best_seconds) {
            contender_destroy(best);
            *best = trial;
            best_seconds = seconds;
        } else {
            contender_destroy(&trial);
        }
    }
}
