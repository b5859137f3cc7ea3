/* Relative L2 error of complex forward rows against a long-double DFT, on uniform noise. */
#include "cases.h"
#include "contenders.h"

#include <math.h>

/* Enough values in a case for two good digits, at any length. */
enum { SAMPLES = 4096 };

typedef struct exact {
    long double re, im;
} exact;

static void exact_dft(const problem *p, const void *in, exact *out) {
    static exact roots[SAMPLES];
    const size_t n = p->n;
    for (size_t m = 0; m < n; m++) {
        const long double angle = -2 * acosl(-1) * (long double)m / (long double)n;
        roots[m] = (exact){cosl(angle), sinl(angle)};
    }
    for (size_t bin = 0; bin < n * p->count; bin++) {
        const size_t k = bin % n;
        exact sum = {0, 0};
        for (size_t i = bin - k, m = 0; i < bin - k + n; i++, m += m + k < n ? k : k - n) {
            const long double re = scalar_at(in, 2 * i, p->precision);
            const long double im = scalar_at(in, 2 * i + 1, p->precision);
            sum.re += re * roots[m].re - im * roots[m].im;
            sum.im += re * roots[m].im + im * roots[m].re;
        }
        out[bin] = sum;
    }
}

static double relative_error(const problem *p, const void *out, const exact *truth) {
    long double error = 0;
    long double norm = 0;
    for (size_t bin = 0; bin < p->n * p->count; bin++) {
        const long double re = scalar_at(out, 2 * bin, p->precision) - truth[bin].re;
        const long double im = scalar_at(out, 2 * bin + 1, p->precision) - truth[bin].im;
        error += re * re + im * im;
        norm += truth[bin].re * truth[bin].re + truth[bin].im * truth[bin].im;
    }
    return (double)sqrtl(error / norm);
}

static void enter_accuracy(race *r, const problem *p) {
    add_lfft(r, "lfft", p);
    add_direct_form(r, p);
    r->planning.measure = false; /* the same plan, and so the same error, at every run */
    add_peer(r, peer_at(0), p);
    check_transforms(r);
    if (r->error[0]) {
        return;
    }
    exact *truth = (void *)buffer(BUFFER_EXPECTED);
    exact_dft(p, buffer(BUFFER_INPUT), truth);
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
        lengths_or(LENGTHS(12, 16, 32, 44, 60, 64, 120, 256, 1000, 1024, 1331, 4096));
    bench_case c = {.enter = enter_accuracy, .unit = "relative error"};
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        for (const size_t *n = lengths; *n; n++) {
            c.problem = (problem){.n = *n, .count = SAMPLES / *n, .precision = precision};
            add_case(c, precision == LFFT_F32 ? "accuracy/f32" : "accuracy/f64");
        }
    }
}
