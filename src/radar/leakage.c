#include "radar/leakage.h"

#include "machine/dispatch.h"
#include "radar/phasors.h"
#include "radar/weights.h"

#include <stdlib.h>
#include <string.h>

enum { STEPS = 4 }; /* of an echo's place, from a bin to half way to the next */

/* What the transform is of, for an echo in bin 0: a window, or the bins of a compressed pulse. */
typedef struct {
    lfft_root *values; /* `kinds` times the axis's length, for as many kinds of echo */
    size_t kinds;
    bool is_spectrum;
} shape;

static void place_echo(const lfft_radar_plan *plan, shape s, size_t kind, size_t n, double offset,
                       lfft_root *signal) {
    const lfft_backend *backend = lfft_backend_of(plan->isa, LFFT_F64);
    for (size_t i = 0; i < n; i++) {
        const double place = (double)i - (double)(s.is_spectrum && 2 * i >= n ? n : 0);
        lfft_root turn = {0, 0};
        lfft_phasors(backend, &turn, &(double){2 * offset * place / (double)n}, 1);
        signal[i] = lfft_times(s.values[kind * n + i], turn);
    }
}

/* The first responses are those of echoes on their bins. */
static void add_response(lfft_leakage *axis, const lfft_root *bins, bool is_first) {
    const size_t n = axis->length;
    const double peak = lfft_power_of(bins[0]);
    const double neighbour = fmax(lfft_power_of(bins[1 % n]), lfft_power_of(bins[n - 1]));
    for (size_t d = 0; d <= n / 2 && neighbour + is_first * peak > 0; d++) {
        const double leak = fmax(lfft_power_of(bins[d]), lfft_power_of(bins[(n - d) % n]));
        lfft_leak *most = &axis->leaks[d];
        if (is_first) {
            most->of_peak = (float)fmax(most->of_peak, leak / peak);
        } else {
            most->of_neighbour =
                (float)fmax(most->of_neighbour, (leak - most->of_peak * peak) / neighbour);
        }
    }
}

/* It reaches the first null beyond its top, or to where it no longer matters. The nulls within its
 * top are a carrier's, and move with an echo's phase. */
static void find_lobes(lfft_leakage *axis) {
    static const double TOP = 0.1, NEGLIGIBLE = 1e-4;
    lfft_leak *leaks = axis->leaks;
    const size_t half = axis->length / 2;
    size_t d = half;
    for (; d > 0 && leaks[d].of_peak < TOP; d--) {
    }
    for (size_t i = d; i > 1; i--) {
        leaks[i - 1].of_peak = fmaxf(leaks[i - 1].of_peak, leaks[i].of_peak);
    }
    for (d = lfft_most(lfft_least(d + 1, half), 1);
         d < half && leaks[d].of_peak >= NEGLIGIBLE && leaks[d + 1].of_peak < leaks[d].of_peak;
         d++) {
    }
    for (axis->lobe = d; d <= half; d++) {
        axis->highest = fmaxf(axis->highest, leaks[d].of_peak);
    }
}

/* With no kinds, nothing is known to leak. */
static lfft_status find_axis(const lfft_radar_plan *plan, lfft_leakage *axis, shape s) {
    const size_t n = axis->length;
    axis->leaks = calloc(n / 2 + 1, sizeof *axis->leaks);
    lfft_root *signal = malloc(n * sizeof *signal);
    lfft_status status = axis->leaks != NULL && signal != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    for (size_t i = 0; status == LFFT_OK && i < (STEPS + 1) * s.kinds; i++) {
        const size_t step = i / s.kinds;
        place_echo(plan, s, i % s.kinds, n, (double)step / (2 * STEPS), signal);
        status = lfft_radar_transform_once(plan, signal, n);
        if (status == LFFT_OK) {
            add_response(axis, signal, step == 0);
        }
    }
    if (status == LFFT_OK) {
        axis->leaks[0].of_peak = 1;
        find_lobes(axis);
    }
    free(signal);
    return status;
}

static lfft_status find_for_window(const lfft_radar_plan *plan, lfft_leakage *axis,
                                   const void *weights, size_t step) {
    const shape s = {calloc(axis->length, sizeof *s.values), weights != NULL, false};
    if (s.values == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    for (size_t i = 0; i < s.kinds * axis->samples; i++) {
        s.values[i].re = lfft_radar_real(plan, weights, i * step);
    }
    const lfft_status status = find_axis(plan, axis, s);
    free(s.values);
    return status;
}

static lfft_status find_for_pulse(const lfft_radar_plan *plan, lfft_leakage *axis,
                                  const lfft_root *untapered) {
    const size_t n = axis->length, kinds = 1 + (untapered != NULL);
    const shape s = {calloc(kinds * n, sizeof *s.values), kinds, true};
    lfft_status status = s.values != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    for (size_t kind = 0; status == LFFT_OK && kind < kinds; kind++) {
        lfft_root *bins = s.values + kind * n;
        memcpy(bins, kind == 0 ? plan->pulse : untapered, plan->pulse_length * sizeof *bins);
        status = lfft_radar_transform_once(plan, bins, n);
        for (size_t k = 0; k < n; k++) {
            bins[k] = lfft_times(bins[k],
                                 (lfft_root){lfft_radar_real(plan, plan->pulse_filter, 2 * k),
                                             lfft_radar_real(plan, plan->pulse_filter, 2 * k + 1)});
        }
    }
    status = status == LFFT_OK ? find_axis(plan, axis, s) : status;
    free(s.values);
    return status;
}

lfft_status lfft_find_leakage(const lfft_radar_plan *plan, const lfft_root *untapered,
                              lfft_leakage *range, lfft_leakage *doppler) {
    const bool has_window = plan->along != NULL && plan->pulse == NULL;
    *range = (lfft_leakage){.length = plan->range_length,
                            .samples = plan->pulse != NULL ? plan->range_length : plan->samples,
                            .wraps = plan->pulse == NULL,
                            .is_notched = plan->remove_offset && has_window,
                            .everywhere = plan->remove_offset && plan->along == NULL
                                              ? 1 / ((float)plan->samples * (float)plan->samples)
                                              : 0};
    *doppler = (lfft_leakage){.length = plan->doppler_bins,
                              .samples = plan->chirps,
                              .zero = plan->doppler_bins / 2,
                              .wraps = true,
                              .is_notched = plan->remove_clutter};
    const lfft_status status =
        plan->pulse != NULL
            ? find_for_pulse(plan, range, untapered)
            : find_for_window(plan, range, has_window ? plan->range_weights : NULL, plan->parts);
    return status != LFFT_OK ? status : find_for_window(plan, doppler, plan->chirp_weights, 1);
}

/* At x turns a sample, an echo's mean is at most 1 / (samples * sin(pi x)), and that sine is at
 * least pi x (1 - x). An echo inside the notch is split in two by it. */
lfft_echo lfft_echo_at(const lfft_leakage *axis, size_t bin, double neighbour) {
    lfft_echo echo = {bin, SIZE_MAX, neighbour, 0};
    if (axis->is_notched) {
        const size_t distance = lfft_bins_apart(axis, axis->zero, bin);
        const double x = ((double)distance - 0.5) / (double)axis->length;
        const double least = fmax(1, (double)axis->samples * M_PI * x * (1 - x));
        echo.mean = 1 / (least * least);
        echo.twin = distance < lfft_most(axis->lobe, 2) ? lfft_mirror_bin(axis, bin) : SIZE_MAX;
    }
    return echo;
}
