#include "support/dft.h"

#include "support/test.h"

#include <math.h>

static void dft_row(size_t n, const long double *roots, const long double *in, long double *out) {
    for (size_t k = 0; k < n; k++) {
        long double re = 0;
        long double im = 0;
        size_t power = 0;
        for (size_t i = 0; i < n; i++) {
            re += in[2 * i] * roots[2 * power] - in[2 * i + 1] * roots[2 * power + 1];
            im += in[2 * i] * roots[2 * power + 1] + in[2 * i + 1] * roots[2 * power];
            power = power + k < n ? power + k : power + k - n;
        }
        out[2 * k] = re;
        out[2 * k + 1] = im;
    }
}

void reference_dft(size_t n, int sign, size_t count, const long double *in, long double *out) {
    long double *roots = must_allocate(2 * n, sizeof *roots);
    for (size_t i = 0; i < n; i++) {
        long double angle = 2 * M_PIl * (long double)i / (long double)n;
        roots[2 * i] = cosl(angle);
        roots[2 * i + 1] = sign * sinl(angle);
    }
    for (size_t row = 0; row < count; row++) {
        dft_row(n, roots, in + 2 * n * row, out + 2 * n * row);
    }
    free(roots);
}
