#include "support/dft.h"

#include "support/test.h"

#include <math.h>

/* exp(2 pi j i / n), kept for the next call: where long double is software, they cost the most. */
static const long double *roots_of(size_t n) {
    static _Thread_local long double *roots;
    static _Thread_local size_t length;
    if (length != n) {
        free(roots);
        roots = must_allocate(2 * n, sizeof *roots);
        length = n;
        for (size_t i = 0; i < n; i++) {
            long double angle = 2 * M_PIl * (long double)i / (long double)n;
            roots[2 * i] = cosl(angle);
            roots[2 * i + 1] = sinl(angle);
        }
    }
    return roots;
}

static size_t least_factor(size_t n) {
    size_t factor = 2;
    while (n % factor != 0) {
        factor++;
    }
    return factor;
}

/* Transforms n samples that lie `step` apart, with the roots of n * step. The sum is grouped by the
 * sample's number modulo a prime factor, so at a prime length this is the definition itself. */
static void dft(size_t n, size_t step, int sign, const long double *roots, const long double *in,
                long double *out, long double *spare) {
    if (n == 1) {
        out[0] = in[0];
        out[1] = in[1];
        return;
    }
    const size_t groups = least_factor(n), m = n / groups;
    for (size_t g = 0; g < groups; g++) {
        dft(m, step * groups, sign, roots, in + 2 * g * step, spare + 2 * g * m, out);
    }
    for (size_t k = 0; k < n; k++) {
        const long double *term = spare + 2 * (k % m);
        const size_t turn = sign > 0 ? k : n - k;
        long double re = term[0], im = term[1];
        for (size_t g = 1, power = 0; g < groups; g++) {
            power = power + turn < n ? power + turn : power + turn - n;
            term += 2 * m;
            const long double *root = roots + 2 * power * step;
            re += term[0] * root[0] - term[1] * root[1];
            im += term[0] * root[1] + term[1] * root[0];
        }
        out[2 * k] = re;
        out[2 * k + 1] = im;
    }
}

void reference_dft(size_t n, int sign, size_t count, const long double *in, long double *out) {
    long double *spare = must_allocate(2 * n, sizeof *spare);
    for (size_t row = 0; row < count; row++) {
        dft(n, 1, sign, roots_of(n), in + 2 * n * row, out + 2 * n * row, spare);
    }
    free(spare);
}
