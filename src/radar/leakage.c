#include "radar/leakage.h"

#include "machine/dispatch.h"
#include "radar/phasors.h"
#include "radar/weights.h"

#include <stdlib.h>

enum { STEPS = 4 }; /* of an echo's place, from a bin to half way to the next */

/* What the transform is of, for an echo in bin 0: a window, or the power in a pulse's bins. */
typedef struct {
    const void *values;
    size_t count, step;
    bool is_spectrum;
} shape;

static void place_echo(const lfft_radar_plan *plan, shape s, size_t n, double offset,
                       lfft_root *signal) {
    const lfft_backend *backend = lfft_backend_of(plan->isa, LFFT_F64);
    for (size_t i = 0; i < n; i++) {
        const double first = i < s.count ? lfft_radar_real(plan, s.values, i * s.step) : 0;
        const double size =
            s.is_spectrum
                ? lfft_power_of((lfft_root){first, lfft_radar_real(plan, s.values, 2 * i + 1)})
                : first;
        const double place = (double)i - (double)(s.is_spectrum && 2 * i >= n ? n : 0);
        lfft_phasors(backend, signal + i, &(double){2 * offset * place / (double)n}, 1);
        signal[i] = (lfft_root){size * signal[i].re, size * signal[i].im};
    }
}

/* The first response is that of an echo on its bin. */
static void add_response(lfft_leakage *axis, const lfft_root *bins, bool is_first) {
    const size_t n = axis->length;
    const double peak = lfft_power_of(bins[0]), neighbour = lfft_power_of(bins[1 % n]);
    for (size_t d = 0; d <= n / 2 && neighbour + is_first * peak > 0; d++) {
        const double leak = fmax(lfft_power_of(bins[d]), lfft_power_of(bins[(n - d) % n]));
        lfft_leak *most = &axis->leaks[d];
        if (is_first) {
            most->of_peak = (float)(leak / peak);
        } else {
            most->of_neighbour =
                (float)fmax(most->of_neighbour, (leak - most->of_peak * peak) / neighbour);
        }
    }
}

/* To its first null, or to where it no longer matters. */
static size_t main_lobe(const lfft_leakage *axis) {
    static const double BEYOND_TOP = 0.1, NEGLIGIBLE = 1e-4;
    size_t d = 1;
    for (; d < axis->length / 2; d++) {
        const double leak = axis->leaks[d].of_peak;
        if (leak < NEGLIGIBLE || (leak < BEYOND_TOP && axis->leaks[d + 1].of_peak >= leak)) {
            break;
        }
    }
    return d;
}

/* With no values, nothing is known to leak. */
static lfft_status find_axis(const lfft_radar_plan *plan, lfft_leakage *axis, shape s) {
    const size_t n = axis->length;
    axis->leaks = calloc(n / 2 + 1, sizeof *axis->leaks);
    lfft_root *signal = malloc(n * sizeof *signal);
    lfft_status status = axis->leaks != NULL && signal != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    for (int step = 0; status == LFFT_OK && s.values != NULL && step <= STEPS; step++) {
        place_echo(plan, s, n, step / (2.0 * STEPS), signal);
        status = lfft_radar_transform_once(plan, signal, n);
        if (status == LFFT_OK) {
            add_response(axis, signal, step == 0);
        }
    }
    if (status == LFFT_OK) {
        axis->leaks[0].of_peak = 1;
        axis->lobe = main_lobe(axis);
        for (size_t d = axis->lobe; d <= n / 2; d++) {
            axis->highest = fmaxf(axis->highest, axis->leaks[d].of_peak);
        }
    }
    free(signal);
    return status;
}

lfft_status lfft_find_leakage(const lfft_radar_plan *plan, lfft_leakage *range,
                              lfft_leakage *doppler) {
    const bool has_window = plan->along != NULL && plan->back == NULL;
    *range = (lfft_leakage){.length = plan->range_length,
                            .samples = plan->back != NULL ? plan->range_length : plan->samples,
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
    const shape along =
        plan->back != NULL
            ? (shape){plan->pulse_filter, plan->range_length, 2, true}
            : (shape){has_window ? plan->range_weights : NULL, plan->samples, plan->parts, false};
    const lfft_status status = find_axis(plan, range, along);
    return status != LFFT_OK
               ? status
               : find_axis(plan, doppler, (shape){plan->chirp_weights, plan->chirps, 1, false});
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
