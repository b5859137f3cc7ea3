/* Relative L2 error of complex forward rows against a long-double DFT, on uniform noise. */
#include "cases.h"
#include "contenders.h"

#include <math.h>

/* Enough values in a case for two good digits, at any length. */
enum { SAMPLES = 4096 };

/* The most terms that a case sums. A long transform is judged by a few hundred of its bins. */
#define MOST_TERMS (128 * MIB)

typedef struct exact {
    long double re, im;
} exact;

static size_t judged_bins(const problem *p) {
    const size_t affordable = affordable_bytes(MOST_TERMS) / p->n;
    return affordable < p->n * p->count ? affordable : p->n * p->count;
}

/* A large prime step visits every bin once, and favours none with simple twiddles. */
static size_t judged_bin(const problem *p, size_t index) {
    return index * 2654435761U % (p->n * p->count);
}

static exact exact_bin(const problem *p, const void *in, const exact *roots, size_t bin) {
    const size_t n = p->n, k = bin % n;
    exact sum = {0, 0};
    for (size_t i = bin - k, m = 0; i < bin - k + n; i++, m += m + k < n ? k : k - n) {
        const long double re = scalar_at(in, 2 * i, p->precision);
        const long double im = scalar_at(in, 2 * i + 1, p->precision);
        sum.re += re * roots[m].re - im * roots[m].im;
        sum.im += re * roots[m].im + im * roots[m].re;
    }
    return sum;
}

/* The roots of unity are kept after the judged bins. */
static void exact_dft(const problem *p, const void *in, exact *out) {
    exact *roots = out + judged_bins(p);
    for (size_t m = 0; m < p->n; m++) {
        const long double angle = -2 * acosl(-1) * (long double)m / (long double)p->n;
        roots[m] = (exact){cosl(angle), sinl(angle)};
    }
    for (size_t i = 0; i < judged_bins(p); i++) {
        out[i] = exact_bin(p, in, roots, judged_bin(p, i));
    }
}

static double relative_error(const problem *p, const void *out, const exact *truth) {
    long double error = 0;
    long double norm = 0;
    for (size_t i = 0; i < judged_bins(p); i++) {
        const size_t bin = judged_bin(p, i);
        const long double re = scalar_at(out, 2 * bin, p->precision) - truth[i].re;
        const long double im = scalar_at(out, 2 * bin + 1, p->precision) - truth[i].im;
        error += re * re + im * im;
        norm += truth[i].re * truth[i].re + truth[i].im * truth[i].im;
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
