#include "radar/sidelobes.h"

#include <math.h>

enum { MOST_SOURCES = 64 };

/* A peak whose sidelobes are looked for. */
typedef struct {
    double power;
    lfft_echo range, doppler;
} source;

/* Real samples give each echo an image, at the opposite range and Doppler. Returns how many it
 * wrote. */
static size_t add_sources(const lfft_peak_finder *finder, const float *map, lfft_peak peak,
                          source *to) {
    const lfft_cfar_plan *cfar = finder->cfar;
    const lfft_leakage *range = &finder->range, *doppler = &finder->doppler;
    const float *cell = map + peak.row * cfar->pitch + peak.column;
    const double beside = fmaxf(cell[-1], cell[1]) / peak.power;
    const double above = fmaxf(lfft_cfar_row(cfar, map, peak.row, -1)[peak.column],
                               lfft_cfar_row(cfar, map, peak.row, 1)[peak.column]) /
                         peak.power;
    to[0] = (source){peak.power, lfft_echo_at(range, peak.column, beside),
                     lfft_echo_at(doppler, peak.row, above)};
    if (finder->has_images) {
        to[1] =
            (source){peak.power, lfft_echo_at(range, lfft_mirror_bin(range, peak.column), beside),
                     lfft_echo_at(doppler, lfft_mirror_bin(doppler, peak.row), above)};
    }
    return 1 + finder->has_images;
}

/* An echo that either end of the samples has cut has higher sidelobes than a whole one, and its
 * peak may lie outside the map. They make a ridge along its row. So within their reach, a peak must
 * rise 10 dB further above the noise than most of the cells on each side of it, and two thirds of
 * all. */
static bool is_on_ridge(const lfft_peak_finder *finder, char *scratch, lfft_peak peak) {
    enum { RISE = 10, LOBES = 6 };
    const lfft_cfar_plan *cfar = finder->cfar;
    const size_t column = peak.column, pulse = finder->pulse_length;
    if (column + 1 >= pulse && column + 2 * pulse <= cfar->columns + 2) {
        return false;
    }
    const double noise =
        lfft_cfar_noise(cfar, scratch, peak.row, (lfft_cfar_hit){peak.column, peak.threshold});
    const double level = noise + (peak.power - noise) / RISE;
    const float *row = lfft_cfar_map(cfar, scratch) + peak.row * cfar->pitch;
    const size_t lobe = lfft_most(finder->range.lobe, LFFT_CFAR_GUARD_RANGE);
    const size_t end = lfft_least(column + LOBES * lobe + 1, cfar->columns);
    size_t cells[2] = {0}, high[2] = {0};
    for (size_t i = column - lfft_least(column, LOBES * lobe); i < end; i++) {
        const bool is_beside = i + lobe <= column || i >= column + lobe;
        cells[i > column] += is_beside;
        high[i > column] += is_beside && isgreater(row[i], level);
    }
    return 2 * high[0] > cells[0] || 2 * high[1] > cells[1] ||
           3 * (high[0] + high[1]) > cells[0] + cells[1];
}

/* A peak must be 6 dB above what the strongest ones can leak to it. */
size_t lfft_drop_sidelobes(const lfft_peak_finder *finder, char *scratch, lfft_peak *peaks,
                           size_t count) {
    enum { MARGIN = 4 };
    const float *map = lfft_cfar_map(finder->cfar, scratch);
    const size_t most = MOST_SOURCES << finder->has_images;
    source sources[2 * MOST_SOURCES];
    size_t kept = 0, found = 0;
    for (size_t i = 0; i < count; i++) {
        const lfft_peak peak = peaks[i];
        double leak = found > 0 ? finder->floor * sources[0].power : 0;
        for (const source *s = sources; s < sources + found; s++) {
            leak += s->power * lfft_leak_to(&finder->range, &s->range, peak.column) *
                    lfft_leak_to(&finder->doppler, &s->doppler, peak.row);
        }
        if (peak.power <= MARGIN * leak) {
            continue;
        }
        if (found < most && isfinite(peak.power)) {
            found += add_sources(finder, map, peak, sources + found);
        }
        const bool is_cleared = finder->doppler.is_notched && peak.row == finder->doppler.zero;
        peaks[kept] = peak;
        kept += !is_cleared && !is_on_ridge(finder, scratch, peak);
    }
    return kept;
}
