/* Relative L2 error of complex forward rows against a long-double DFT, on uniform noise. */
#include "cases.h"
#include "contenders.h"

#include <fftw3.h>
#include <math.h>

/* Enough values in a case for two good digits, at any length. */
enum { SAMPLES = 4096 };

/* FFTW's long double has at least 11 bits to spare, and reaches lengths that the definition cannot.
 */
static bool exact_dft(const problem *p, const void *in, long double *out) {
    const int n = (int)p->n;
    fftwl_complex *pairs = (fftwl_complex *)out;
    fftwl_plan plan = fftwl_plan_many_dft(1, &n, (int)p->count, pairs, NULL, 1, n, pairs, NULL, 1,
                                          n, FFTW_FORWARD, FFTW_ESTIMATE);
    if (!plan) {
        return false;
    }
    for (size_t i = 0; i < 2 * p->n * p->count; i++) {
        out[i] = scalar_at(in, i, p->precision);
    }
    fftwl_execute(plan);
    fftwl_destroy_plan(plan);
    return true;
}

static double relative_error(const problem *p, const void *out, const long double *truth) {
    long double error = 0;
    long double norm = 0;
    for (size_t i = 0; i < 2 * p->n * p->count; i++) {
        const long double difference = scalar_at(out, i, p->precision) - truth[i];
        error += difference * difference;
        norm += truth[i] * truth[i];
    }
    return (double)sqrtl(error / norm);
}

static void enter_accuracy(race *r, const problem *p) {
    add_lfft(r, "lfft", p);
    add_direct_form(r, p);
    r->planning.measure = false; /* the same plan, and so the same error, at every run */
    add_peer(r, peer_at(0), p);
    check_transforms(r);
    long double *truth = (void *)buffer(BUFFER_EXPECTED);
    if (r->error[0] || !exact_dft(p, buffer(BUFFER_INPUT), truth)) {
        race_fail(r, "FFTW has no plan in long double");
        return;
    }
    for (contender *c = r->contenders; c < r->contenders + r->count; c++) {
        if (c->run) {
            c->run(c);
            c->value = relative_error(p, c->out.data, truth);
            c->run = NULL;
        }
    }
}

void suite_accuracy(void) {
    const size_t *lengths =
        lengths_or(LENGTHS(12, 16, 17, 32, 44, 60, 61, 64, 120, 127, 185, 256, 1000, 1009, 1024,
                           1331, 4096, 8192, 10007, 65536, 100003, 262144));
    bench_case c = {.enter = enter_accuracy, .unit = "relative error"};
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        for (const size_t *n = lengths; *n; n++) {
            c.problem = (problem){
                .n = *n, .count = *n < SAMPLES ? SAMPLES / *n : 1, .precision = precision};
            add_case(c, precision == LFFT_F32 ? "accuracy/f32" : "accuracy/f64");
        }
    }
}
