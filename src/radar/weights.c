#include "radar/weights.h"

#include "algorithm/roots.h"
#include "execute/batch.h"
#include "frames/window.h"
#include "plan/plan.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_REALS = LFFT_LINE_BYTES / sizeof(float) };

/* By a power of two, which changes no weight's digits. */
static void scale_to_one(double *weights, size_t length) {
    double largest = 0;
    int exponent;
    for (size_t i = 0; i < length; i++) {
        largest = fmax(largest, fabs(weights[i]));
    }
    (void)frexp(largest, &exponent);
    for (size_t i = 0; i < length; i++) {
        weights[i] = ldexp(weights[i], -exponent);
    }
}

/* One sample has no frequency, so a window that leaves less than the worth of two would put a
 * target anywhere, as the periodic Hann window does on two chirps. Such an axis gets no window,
 * unless it is long and the caller gave the values. Returns the sum of the weights, or 0. */
static double spare_short_axis(double *weights, size_t length, bool is_custom) {
    enum { LONGEST_SHORT = 8 };
    static const double LEAST_WORTH = 1.99; /* Hann's is 2 on three samples, but for rounding */
    double sum = 0, squares = 0;
    for (size_t i = 0; i < length; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
    }
    if (sum * sum > LEAST_WORTH * squares || (is_custom && length > LONGEST_SHORT)) {
        return sum * sum > DBL_EPSILON * squares ? sum : 0;
    }
    for (size_t i = 0; i < length; i++) {
        weights[i] = 1;
    }
    return (double)length;
}

static lfft_status find_window(double *weights, size_t length, lfft_spectrum_spec window,
                               double *sum) {
    const bool is_custom = window.window == LFFT_WINDOW_CUSTOM;
    window.kaiser_beta = window.window == LFFT_WINDOW_KAISER ? window.kaiser_beta : 0;
    const lfft_status status = lfft_window_weights(weights, length, &window);
    if (status != LFFT_OK) {
        return status;
    }
    if (is_custom) {
        scale_to_one(weights, length);
    }
    *sum = spare_short_axis(weights, length, is_custom);
    return *sum != 0 ? LFFT_OK : LFFT_ERROR_SCALING;
}

/* They sum to `unit`. Each comes `copies` times, and zeros fill the last line. */
static lfft_status make_weights(const lfft_radar_plan *plan, void **weights, size_t length,
                                size_t copies, double unit, lfft_spectrum_spec window) {
    const size_t count = lfft_round_up(length * copies, LINE_REALS);
    double *exact = malloc(length * sizeof *exact), sum = 0;
    *weights = aligned_alloc(LFFT_LINE_BYTES, count * plan->real_bytes);
    const lfft_status status = exact == NULL || *weights == NULL
                                   ? LFFT_ERROR_MEMORY
                                   : find_window(exact, length, window, &sum);
    /* The product of two weights must not be a denormal, which is slow. */
    const double least = lfft_radar_is_double(plan) ? DBL_MIN : FLT_MIN;
    for (size_t i = 0; status == LFFT_OK && i < count; i++) {
        const double weight = i < length * copies ? exact[i / copies] * unit / sum : 0;
        lfft_real_store(*weights, i, plan->real_bytes, weight * weight < least ? 0 : weight);
    }
    free(exact);
    return status;
}

/* Its bins must not overflow a float either, nor all vanish in one. */
static bool is_usable(const lfft_radar_spec *spec) {
    bool has_energy = false;
    for (size_t i = 0; i < 2 * spec->pulse_length; i++) {
        if (!islessequal(fabs(spec->pulse[i]), FLT_MAX / 2)) {
            return false;
        }
        has_energy |= fabs(spec->pulse[i]) >= FLT_MIN;
    }
    return has_energy;
}

lfft_status lfft_radar_transform_once(const lfft_radar_plan *plan, void *signal, size_t n) {
    lfft_plan *transform = NULL;
    lfft_status status = lfft_plan_make(
        &transform, &(lfft_spec){.n = n, .precision = LFFT_F64, .threads = 1, .isa = plan->isa});
    if (status == LFFT_OK) {
        status = lfft_run_batch(transform, 1, &(lfft_buffers){{signal}, {signal}}, true);
    }
    lfft_plan_destroy(transform);
    return status;
}

/* A vector's load may reach one real past the filter. */
static lfft_status make_filter(lfft_radar_plan *plan, const lfft_radar_spec *spec) {
    const size_t n = plan->range_length;
    if (!is_usable(spec)) {
        return LFFT_ERROR_PULSE;
    }
    lfft_root *bins = calloc(n, sizeof *bins);
    plan->pulse_filter = calloc(n + 1, 2 * plan->real_bytes);
    plan->pulse = malloc(spec->pulse_length * sizeof *plan->pulse);
    lfft_status status = LFFT_ERROR_MEMORY;
    if (bins != NULL && plan->pulse_filter != NULL && plan->pulse != NULL) {
        memcpy(plan->pulse, spec->pulse, spec->pulse_length * sizeof *bins);
        memcpy(bins, spec->pulse, spec->pulse_length * sizeof *bins);
        status = lfft_radar_transform_once(plan, bins, n);
    }
    for (size_t k = 0; status == LFFT_OK && k < n; k++) {
        lfft_root_store(plan->pulse_filter, k, plan->real_bytes,
                        (lfft_root){bins[k].re / (double)n, -bins[k].im / (double)n});
    }
    free(bins);
    return status;
}

lfft_status lfft_radar_set_weights(lfft_radar_plan *plan, const lfft_radar_spec *spec) {
    const bool has_window = !spec->compressed && spec->pulse == NULL;
    const double unit = lfft_sample_formats[spec->sample_type].unit;
    lfft_status status = make_weights(
        plan, &plan->range_weights, plan->samples, plan->parts,
        has_window ? unit : unit * (double)plan->samples,
        (lfft_spectrum_spec){.window = has_window ? spec->range_window : LFFT_WINDOW_RECTANGULAR,
                             .kaiser_beta = spec->kaiser_beta,
                             .custom_window_f64 = spec->custom_range_window});
    if (status == LFFT_OK) {
        status =
            make_weights(plan, &plan->chirp_weights, plan->chirps, 1, 1,
                         (lfft_spectrum_spec){.window = spec->doppler_window,
                                              .kaiser_beta = spec->kaiser_beta,
                                              .custom_window_f64 = spec->custom_doppler_window});
    }
    return status != LFFT_OK || spec->pulse == NULL ? status : make_filter(plan, spec);
}
