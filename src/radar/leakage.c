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

static double real_at(const lfft_radar_plan *plan, const void *values, size_t i) {
    return lfft_radar_is_double(plan) ? ((const double *)values)[i] : ((const float *)values)[i];
}

static void place_echo(const lfft_radar_plan *plan, shape s, size_t n, double offset,
                       lfft_root *signal) {
    const lfft_backend *backend = lfft_backend_of(plan->isa, LFFT_F64);
    for (size_t i = 0; i < n; i++) {
        const double first = i < s.count ? real_at(plan, s.values, i * s.step) : 0;
        const double size =
            s.is_spectrum ? lfft_power_of((lfft_root){first, real_at(plan, s.values, 2 * i + 1)})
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

/* With no values, nothing is known to leak. */
static lfft_status find_axis(const lfft_radar_plan *plan, lfft_leakage *axis, size_t n, shape s) {
    *axis = (lfft_leakage){n, calloc(n / 2 + 1, sizeof *axis->leaks)};
    lfft_root *signal = malloc(n * sizeof *signal);
    lfft_status status = axis->leaks != NULL && signal != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
    if (status == LFFT_OK) {
        axis->leaks[0].of_peak = 1;
    }
    for (int step = 0; status == LFFT_OK && s.values != NULL && step <= STEPS; step++) {
        place_echo(plan, s, n, step / (2.0 * STEPS), signal);
        status = lfft_radar_transform_once(plan, signal, n);
        if (status == LFFT_OK) {
            add_response(axis, signal, step == 0);
        }
    }
    free(signal);
    return status;
}

lfft_status lfft_find_leakage(const lfft_radar_plan *plan, lfft_leakage *range,
                              lfft_leakage *doppler) {
    const shape along = plan->back != NULL
                            ? (shape){plan->pulse_filter, plan->range_length, 2, true}
                            : (shape){plan->along != NULL ? plan->range_weights : NULL,
                                      plan->samples, plan->parts, false};
    const lfft_status status = find_axis(plan, range, plan->range_length, along);
    return status != LFFT_OK ? status
                             : find_axis(plan, doppler, plan->doppler_bins,
                                         (shape){plan->chirp_weights, plan->chirps, 1, false});
}
