#include "transform/harness/exact.h"

#include "support/dft.h"
#include "support/test.h"

#include <math.h>

static double unit_roundoff(const lfft_spec *spec) {
    return spec->precision == LFFT_F32 ? 0x1p-24 : 0x1p-53;
}

static double accuracy_bound(const lfft_spec *spec) {
    return ((is_fast_length(spec->n) ? 2 : 4) * sqrt(log2((double)spec->n)) + (spec->scale != 0)) *
           unit_roundoff(spec);
}

/* The n complex samples that an input signal stands for. `full` starts as zeros. */
static void expand(const lfft_spec *spec, const double *signal, long double *full) {
    size_t n = spec->n;
    for (size_t i = 0; i < n; i++) {
        if (spec->kind == LFFT_R2C) {
            full[2 * i] = signal[i];
        } else if (is_complex(spec) || (i > 0 && 2 * i < n)) {
            full[2 * i] = signal[2 * i];
            full[2 * i + 1] = signal[2 * i + 1];
        } else if (2 * i > n) {
            full[2 * i] = signal[2 * (n - i)];
            full[2 * i + 1] = -signal[2 * (n - i) + 1];
        } else {
            full[2 * i] = signal[2 * i];
        }
    }
}

static double signal_error(const lfft_spec *spec, const double *output, const long double *exact) {
    size_t step = spec->kind == LFFT_C2R ? 2 : 1;
    long double error = 0;
    long double norm = 0;
    for (size_t i = 0; i < side_width(spec, OUTPUT); i++) {
        long double value = exact[i * step] * (spec->scale != 0 ? spec->scale : 1);
        error += (output[i] - value) * (output[i] - value);
        norm += value * value;
    }
    return sqrt((double)(error / norm));
}

static void assert_within(const lfft_spec *spec, double error, double limit) {
    if (!(error <= limit)) {
        print_spec(spec);
        fail_msg("the error is %.3g u, above %.3g u", error / unit_roundoff(spec),
                 limit / unit_roundoff(spec));
    }
}

void assert_accurate(const lfft_spec *spec, signals input, signals output) {
    size_t width = 2 * spec->n;
    long double *full = must_allocate(2 * input.count * width, sizeof *full);
    long double *exact = full + input.count * width;
    for (size_t j = 0; j < input.count; j++) {
        expand(spec, signal_at(input, j), full + j * width);
    }
    int sign = spec->kind == LFFT_C2C_FORWARD || spec->kind == LFFT_R2C ? -1 : 1;
    reference_dft(spec->n, sign, input.count, full, exact);
    for (size_t j = 0; j < input.count; j++) {
        double error = signal_error(spec, signal_at(output, j), exact + j * width);
        assert_within(spec, error, accuracy_bound(spec));
    }
    free(full);
}

void assert_close(const lfft_spec *spec, signals actual, signals expected, double bounds) {
    for (size_t j = 0; j < expected.count; j++) {
        const double *got = signal_at(actual, j);
        const double *wanted = signal_at(expected, j);
        double error = 0;
        double norm = 0;
        for (size_t i = 0; i < expected.width; i++) {
            error += (got[i] - wanted[i]) * (got[i] - wanted[i]);
            norm += wanted[i] * wanted[i];
        }
        assert_within(spec, error == 0 ? 0 : sqrt(error / norm), bounds * accuracy_bound(spec));
    }
}
