#include "spectrum/window.h"

#include <float.h>
#include <math.h>
#include <sleef.h>

enum { MAX_TERMS = 5, MAX_KAISER_BETA = 700 };

/* The coefficients of cos(2 pi k i / length). */
static const double cosine_sums[][MAX_TERMS] = {
    [LFFT_WINDOW_HANN] = {0.5, -0.5},
    [LFFT_WINDOW_RECTANGULAR] = {1},
    [LFFT_WINDOW_HAMMING] = {0.54, -0.46},
    [LFFT_WINDOW_BLACKMAN_HARRIS] = {0.35875, -0.48829, 0.14128, -0.01168},
    [LFFT_WINDOW_FLAT_TOP] = {0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368},
};

/* One cosine gives the others, by Chebyshev's recurrence. */
static double cosine_sum(const double *coefficients, double half_turns) {
    const double first = Sleef_cospid1_u05purec(half_turns);
    double sum = 0, cosine = 1, previous = first;
    for (int k = 0; k < MAX_TERMS; k++) {
        sum += coefficients[k] * cosine;
        const double next = 2 * first * cosine - previous;
        previous = cosine;
        cosine = next;
    }
    return sum;
}

/* The modified Bessel function I0, given its argument's square. No term of the series is negative,
 * so it is accurate all the way to overflow. */
static double bessel_i0(double square) {
    double sum = 1, term = 1;
    for (int k = 1; term > sum * DBL_EPSILON; k++) {
        term *= square / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

static lfft_status copy_custom(double *weights, size_t length, const float *custom) {
    for (size_t i = 0; i < length; i++) {
        if (!isfinite(custom[i])) {
            return LFFT_ERROR_WINDOW;
        }
        weights[i] = custom[i];
    }
    return LFFT_OK;
}

lfft_status lfft_window_make(double *weights, size_t length, const lfft_spectrum_spec *spec) {
    const bool custom = spec->window == LFFT_WINDOW_CUSTOM,
               kaiser = spec->window == LFFT_WINDOW_KAISER;
    const double beta = spec->kaiser_beta;
    /* Another window's parameter means that the caller forgot to name that window. */
    if ((unsigned)spec->window > LFFT_WINDOW_CUSTOM || (spec->custom_window != NULL) != custom ||
        !(beta >= 0 && beta <= (kaiser ? MAX_KAISER_BETA : 0))) {
        return LFFT_ERROR_WINDOW;
    }
    if (custom) {
        return copy_custom(weights, length, spec->custom_window);
    }
    const double peak = bessel_i0(beta * beta);
    for (size_t i = 0; i <= length / 2; i++) {
        const double place = length == 1 ? 1 : 2 * (double)i / (double)length; /* 1 is the middle */
        weights[i] = kaiser ? bessel_i0(beta * beta * place * (2 - place)) / peak
                            : cosine_sum(cosine_sums[spec->window], place);
        weights[(length - i) % length] = weights[i];
    }
    return LFFT_OK;
}
