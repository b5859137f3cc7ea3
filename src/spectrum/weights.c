#include "spectrum/weights.h"

#include "algorithm/roots.h"
#include "frames/window.h"

#include <float.h>
#include <stdlib.h>

/* What multiplies the amplitudes, so that the scaling divides the power. */
static double amplitude_scale(const double *weights, size_t length,
                              const lfft_spectrum_spec *spec) {
    double sum = 0, squares = 0;
    for (size_t done = 0; done < length; done += LFFT_SUM_RUN) {
        double run_sum = 0, run_squares = 0;
        for (size_t i = done, end = lfft_least(done + LFFT_SUM_RUN, length); i < end; i++) {
            run_sum += weights[i];
            run_squares += weights[i] * weights[i];
        }
        sum += run_sum;
        squares += run_squares;
    }
    const double rate = spec->sample_rate != 0 ? spec->sample_rate : 1;
    return spec->scaling == LFFT_SCALING_SPECTRUM  ? 1 / fabs(sum)
           : spec->scaling == LFFT_SCALING_DENSITY ? 1 / (sqrt(rate) * sqrt(squares))
                                                   : 1;
}

/* The value of a 1 as the chain converts it. Tiles take signed integers to the top of 32 bits. */
static double unit_of(const lfft_spectrum_plan *plan) {
    const lfft_sample_type type = plan->sample_type;
    const bool shifted =
        lfft_is_tiled(plan) && lfft_sample_is_integer(type) && type != LFFT_SAMPLE_CU8;
    return shifted ? 0x1p-31 : lfft_sample_formats[type].unit;
}

static lfft_status scale_weights(double *weights, const lfft_spectrum_plan *plan,
                                 const lfft_spectrum_spec *spec) {
    const double scale = amplitude_scale(weights, plan->in.length, spec) * unit_of(plan);
    const bool single = spec->precision == LFFT_F32;
    bool any = spec->scaling == LFFT_SCALING_NONE;
    for (size_t i = 0; i < plan->in.length; i++) {
        const double weight = weights[i] * scale;
        if (!(fabs(weight) <= (single ? FLT_MAX : DBL_MAX))) {
            return LFFT_ERROR_SCALING;
        }
        /* Denormals are slow. */
        weights[i] = fabs(weight) < (single ? FLT_MIN : DBL_MIN) ? 0 : weight;
        any = any || weights[i] != 0;
    }
    return any ? LFFT_OK : LFFT_ERROR_SCALING;
}

/* A converted integer is below 2^33, even less its frame's mean. */
static bool stays_finite(const lfft_spectrum_plan *plan, const double *weights) {
    const double limit = 0x1p90 / (double)plan->in.length;
    bool stays = lfft_sample_is_integer(plan->sample_type);
    for (size_t i = 0; stays && i < plan->in.length; i++) {
        stays = fabs(weights[i]) < limit;
    }
    return stays;
}

static lfft_status keep_weights(lfft_spectrum_plan *plan, const double *weights) {
    const bool tiled = lfft_is_tiled(plan);
    const size_t copies = tiled ? 1 : (size_t)lfft_sample_formats[plan->sample_type].parts;
    const size_t used = copies * plan->in.length;
    /* A segment's last vector may start anywhere. */
    const size_t bytes =
        lfft_round_up((tiled ? 2 : 1) * used * plan->real_bytes, LFFT_LINE_BYTES) + LFFT_LINE_BYTES;
    plan->window = aligned_alloc(LFFT_LINE_BYTES, bytes);
    if (plan->window == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    for (size_t i = 0; i < bytes / plan->real_bytes; i++) {
        const double weight = i < used ? weights[copies == 1 ? i : i / 2] : 1;
        lfft_real_store(plan->window, i, plan->real_bytes, weight);
    }
    return LFFT_OK;
}

lfft_status lfft_weights_prepare(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    double *weights = calloc(plan->in.length, sizeof *weights);
    lfft_status status =
        weights != NULL ? lfft_window_weights(weights, plan->in.length, spec) : LFFT_ERROR_MEMORY;
    if (status == LFFT_OK && plan->taps_per_bin > 1 && spec->window != LFFT_WINDOW_CUSTOM) {
        lfft_apply_sinc(weights, plan->in.length, (double)plan->in.length / 2, plan->n);
    }
    if (status == LFFT_OK) {
        status = scale_weights(weights, plan, spec);
    }
    if (status == LFFT_OK) {
        plan->stays_finite = stays_finite(plan, weights);
        status = keep_weights(plan, weights);
    }
    free(weights);
    return status;
}
