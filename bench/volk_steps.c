#include "volk_steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum { LINE_BYTES = 64, VARIANTS = 3 };

void volk_convert(const volk_steps *k, float *out, const int16_t *in, size_t reals) {
    if (k->kernels[VOLK_CONVERT]) {
        volk_16i_s32f_convert_32f_manual(out, in, 32768, (unsigned)reals, k->kernels[VOLK_CONVERT]);
    } else {
        volk_16i_s32f_convert_32f(out, in, 32768, (unsigned)reals);
    }
}

/* As reals: VOLK's complex-by-real product spends shuffles on what a doubled window gives free. */
void volk_multiply(const volk_steps *k, float *out, const float *a, const float *b, size_t reals) {
    if (k->kernels[VOLK_MULTIPLY]) {
        volk_32f_x2_multiply_32f_manual(out, a, b, (unsigned)reals, k->kernels[VOLK_MULTIPLY]);
    } else {
        volk_32f_x2_multiply_32f(out, a, b, (unsigned)reals);
    }
}

void volk_square(const volk_steps *k, float *out, const float *pairs, size_t reals) {
    const lv_32fc_t *in = (const lv_32fc_t *)pairs;
    if (k->kernels[VOLK_SQUARE]) {
        volk_32fc_magnitude_squared_32f_manual(out, in, (unsigned)reals / 2,
                                               k->kernels[VOLK_SQUARE]);
    } else {
        volk_32fc_magnitude_squared_32f(out, in, (unsigned)reals / 2);
    }
}

void volk_add(const volk_steps *k, float *sums, const float *terms, size_t reals) {
    if (k->kernels[VOLK_ADD]) {
        volk_32f_x2_add_32f_manual(sums, sums, terms, (unsigned)reals, k->kernels[VOLK_ADD]);
    } else {
        volk_32f_x2_add_32f(sums, sums, terms, (unsigned)reals);
    }
}

static size_t whole_lines(size_t bytes) {
    return (bytes + LINE_BYTES - 1) / LINE_BYTES * LINE_BYTES;
}

void *allocate_arrays(size_t header, int count, const size_t *floats, float **arrays) {
    size_t bytes = whole_lines(header);
    for (int i = 0; i < count; i++) {
        bytes += whole_lines(floats[i] * sizeof(float));
    }
    char *memory = aligned_alloc(LINE_BYTES, bytes);
    if (memory) {
        memset(memory, 0, bytes);
        char *next = memory + whole_lines(header);
        for (int i = 0; i < count; next += whole_lines(floats[i++] * sizeof(float))) {
            arrays[i] = (void *)next;
        }
    }
    return memory;
}

void release_state(contender *c) {
    free(c->state);
}

double hann_weight(size_t i, size_t n) {
    return 0.5 - 0.5 * cos(2 * M_PI * (double)i / (double)n);
}

/* On zeros, which no repeated product turns into slow subnormal numbers. */
typedef struct trial {
    volk_steps steps;
    int step;
    size_t reals;
    float *out, *in;
} trial;

static void run_trial(contender *c) {
    const trial *t = c->state;
    if (t->step == VOLK_CONVERT) {
        volk_convert(&t->steps, t->out, (const void *)t->in, t->reals);
    } else if (t->step == VOLK_MULTIPLY) {
        volk_multiply(&t->steps, t->out, t->in, t->out, t->reals);
    } else if (t->step == VOLK_SQUARE) {
        volk_square(&t->steps, t->out, t->in, t->reals);
    } else {
        volk_add(&t->steps, t->out, t->in, t->reals / 2);
    }
}

/* Calls by name pay for a look-up, so the dispatcher's own choice runs too. */
static void choose_kernel(trial *t, volk_func_desc_t kernels, bool aligned) {
    contender c = {.run = run_trial, .state = t};
    const char *best = NULL;
    double best_seconds = seconds_per_run(&c);
    for (size_t i = 0; i < kernels.n_impls; i++) {
        t->steps.kernels[t->step] = kernels.impl_names[i];
        const double seconds =
            aligned || !kernels.impl_alignment[i] ? seconds_per_run(&c) : INFINITY;
        if (seconds < best_seconds) {
            best = kernels.impl_names[i];
            best_seconds = seconds;
        }
    }
    t->steps.kernels[t->step] = best;
}

volk_steps choose_volk_steps(size_t reals, bool aligned) {
    const volk_func_desc_t kernels[VOLK_STEPS] = {
        volk_16i_s32f_convert_32f_get_func_desc(), volk_32f_x2_multiply_32f_get_func_desc(),
        volk_32fc_magnitude_squared_32f_get_func_desc(), volk_32f_x2_add_32f_get_func_desc()};
    float *arrays[2];
    void *memory = allocate_arrays(0, 2, (const size_t[]){reals, reals + 4}, arrays);
    trial t = {.reals = reals};
    for (; memory && t.step < VOLK_STEPS; t.step++) {
        t.out = arrays[0];
        t.in = arrays[1] + (aligned ? 0 : 4);
        choose_kernel(&t, kernels[t.step], aligned);
    }
    free(memory);
    return t.steps;
}

static void add_fastest_chain(race *r, const peer *library, contender blank, chain_builder *make) {
    contender *best = race_add(r, "%s:%s", library->family, library->name);
    memcpy(blank.name, best->name, sizeof blank.name);
    double best_seconds = INFINITY;
    for (size_t variant = 0; variant < VARIANTS; variant++) {
        contender c = blank;
        const double seconds =
            make(&c, library, variant, r->planning) ? seconds_per_run(&c) : INFINITY;
        if (seconds < best_seconds) {
            contender_destroy(best);
            *best = c;
            best_seconds = seconds;
        } else {
            contender_destroy(&c);
        }
    }
}

void add_fastest_chains(race *r, const problem *p, size_t items, chain_builder *make) {
    for (int i = 0; i < peer_count(); i++) {
        if (peer_races(peer_at(i), p)) {
            add_fastest_chain(r, peer_at(i),
                              (contender){.value = NAN, .items = items, .problem = *p}, make);
        }
    }
}

void check_chains(race *r, size_t floats, double tolerance, void (*adjust)(const contender *c)) {
    const size_t bytes = floats * sizeof(float);
    float *expected = (float *)buffer(BUFFER_EXPECTED);
    double squares = 0;
    for (contender *c = r->contenders; c < r->contenders + r->count && !r->error[0]; c++) {
        if (!c->run) {
            continue;
        }
        memset(buffer(BUFFER_OUTPUT), 0xff, bytes);
        c->run(c);
        if (adjust) {
            adjust(c);
        }
        for (size_t i = 0; c == r->contenders && i < floats; i++) {
            expected[i] = ((const float *)buffer(BUFFER_OUTPUT))[i];
            squares += (double)expected[i] * expected[i];
        }
        const double difference =
            largest_difference(buffer(BUFFER_OUTPUT), 1, expected, bytes, LFFT_F32) /
            sqrt(squares / (double)floats);
        if (race_expect_ok(r, c, c->status) && !(difference <= tolerance)) {
            race_fail(r, "%s disagrees with lfft by %.3g of a value", c->name, difference);
        }
    }
}
