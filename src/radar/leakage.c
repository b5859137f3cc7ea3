#include "radar/leakage.h"

#include "machine/dispatch.h"
#include "radar/phasors.h"
#include "radar/weights.h"

#include <stdlib.h>

enum { STEPS = 4 }; /* of an echo's place, from a bin to half way to the next */

/* What the transform is of, for an echo in bin 0: a window, or the bins of a compressed pulse. */
typedef struct {
    lfft_root *values; /* `kinds` times the axis's length, for as many kinds of echo */
    size_t kinds;
    bool is_spectrum;
    bool is_moving; /* so that its peak may leave bin 0 */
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

static size_t strongest_bin(const lfft_root *bins, size_t n) {
    size_t best = 0;
    for (size_t i = 1; i < n; i++) {
        best = lfft_power_of(bins[i]) > lfft_power_of(bins[best]) ? i : best;
    }
    return best;
}

static double stronger_side(const lfft_root *bins, size_t n, size_t middle, size_t distance) {
    const size_t after = middle + distance < n ? middle + distance : middle + distance - n;
    const size_t before = middle >= distance ? middle - distance : middle + n - distance;
    return fmax(lfft_power_of(bins[after]), lfft_power_of(bins[before]));
}

/* The first responses are those of echoes on their bins. */
static void add_response(lfft_leak *leaks, const lfft_root *bins, size_t n, size_t middle,
                         bool is_first) {
    const double peak = lfft_power_of(bins[middle]), neighbour = stronger_side(bins, n, middle, 1);
    for (size_t d = 0; d <= n / 2 && neighbour + is_first * peak > 0; d++) {
        const double leak = stronger_side(bins, n, middle, d);
        lfft_leak *most = &leaks[d];
        if (is_first) {
            most->of_peak = (float)fmax(most->of_peak, leak / peak);
        } else {
            most->of_neighbour =
                (float)fmax(most->of_neighbour, (leak - most->of_peak * peak) / neighbour);
        }
    }
}

/* With no kinds, nothing is known to leak. */
static lfft_status find_leaks(const lfft_radar_plan *plan, size_t n, shape s, lfft_leak **leaks) {
    *leaks = calloc(n / 2 + 1, sizeof **leaks);
    lfft_root *signal = malloc(n * sizeof *signal);
    lfft_status status = *leaks != NULL && signal != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    for (size_t i = 0; status == LFFT_OK && i < (STEPS + 1) * s.kinds; i++) {
        const size_t step = i / s.kinds;
        place_echo(plan, s, i % s.kinds, n, (double)step / (2 * STEPS), signal);
        status = lfft_radar_transform_once(plan, signal, n);
        if (status == LFFT_OK) {
            const size_t middle = s.is_moving ? strongest_bin(signal, n) : 0;
            /* Motion can bring a sweep from between bins on to one. */
            const bool has_landed = s.is_moving && 10 * stronger_side(signal, n, middle, 1) <
                                                       lfft_power_of(signal[middle]);
            add_response(*leaks, signal, n, middle, step == 0 || has_landed);
        }
    }
    free(signal);
    return status;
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

static lfft_status find_axis(const lfft_radar_plan *plan, lfft_leakage *axis, shape s) {
    const lfft_status status = find_leaks(plan, axis->length, s, &axis->leaks);
    if (status == LFFT_OK) {
        axis->leaks[0].of_peak = 1;
        find_lobes(axis);
    }
    return status;
}

static lfft_status find_for_window(const lfft_radar_plan *plan, lfft_leakage *axis,
                                   const void *weights, size_t step) {
    const shape s = {.values = calloc(axis->length, sizeof *s.values), .kinds = weights != NULL};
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

/* Into bins that are zero. Doppler turns it by that many cycles a sample. */
static lfft_status compress(const lfft_radar_plan *plan, const lfft_root *sent, double turn,
                            lfft_root *bins) {
    const lfft_backend *backend = lfft_backend_of(plan->isa, LFFT_F64);
    const size_t n = plan->range_length;
    for (size_t i = 0; i < plan->pulse_length; i++) {
        lfft_phasors(backend, &bins[i], &(double){2 * turn * (double)i}, 1);
        bins[i] = lfft_times(bins[i], sent[i]);
    }
    const lfft_status status = lfft_radar_transform_once(plan, bins, n);
    for (size_t k = 0; k < n; k++) {
        bins[k] =
            lfft_times(bins[k], (lfft_root){lfft_radar_real(plan, plan->pulse_filter, 2 * k),
                                            lfft_radar_real(plan, plan->pulse_filter, 2 * k + 1)});
    }
    return status;
}

static lfft_status find_for_pulse(const lfft_radar_plan *plan, lfft_leakage *axis,
                                  const lfft_root *untapered, size_t span, bool is_moving) {
    const size_t n = axis->length, signs = 1 + is_moving, kinds = signs << (untapered != NULL);
    const double turn = is_moving ? 0.5 / (double)span : 0;
    const shape s = {calloc(kinds * n, sizeof *s.values), kinds, true, is_moving};
    lfft_status status = s.values != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    for (size_t kind = 0; status == LFFT_OK && kind < kinds; kind++) {
        status = compress(plan, kind < signs ? plan->pulse : untapered, kind % 2 ? -turn : turn,
                          s.values + kind * n);
    }
    if (status == LFFT_OK) {
        status = is_moving ? find_leaks(plan, n, s, &axis->moving) : find_axis(plan, axis, s);
    }
    free(s.values);
    return status;
}

lfft_status lfft_find_leakage(const lfft_radar_plan *plan, const lfft_root *untapered, size_t span,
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
    lfft_status status =
        plan->pulse != NULL
            ? find_for_pulse(plan, range, untapered, span, false)
            : find_for_window(plan, range, has_window ? plan->range_weights : NULL, plan->parts);
    if (status == LFFT_OK && plan->pulse != NULL) {
        status = find_for_pulse(plan, range, untapered, span, true);
    }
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
