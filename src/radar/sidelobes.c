#include "radar/sidelobes.h"

#include <math.h>

enum { MOST_SOURCES = 64, MARGIN = 4 };

/* A peak whose sidelobes are looked for. */
typedef struct {
    double power;
    lfft_echo range, doppler;
    bool is_image;
} source;

/* Real samples give each echo an image, at the opposite Doppler and beat frequency. Returns how
 * many it wrote. */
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
                     lfft_echo_at(doppler, peak.row, above), false};
    if (finder->has_images) {
        const size_t column = range->wraps ? lfft_mirror_bin(range, peak.column) : peak.column;
        to[1] = (source){peak.power, lfft_echo_at(range, column, beside),
                         lfft_echo_at(doppler, lfft_mirror_bin(doppler, peak.row), above), true};
    }
    return 1 + finder->has_images;
}

static double leak_from(const lfft_peak_finder *finder, const source *s, lfft_peak peak) {
    static const double NEGLIGIBLE = 1e-3;
    const double in_row = s->power * lfft_leak_to(&finder->doppler, &s->doppler, peak.row);
    if (finder->pulse.values == NULL) {
        return in_row * lfft_leak_to(&finder->range, &s->range, peak.column);
    }
    /* A pulse's leak takes passes over it, and is hardly more than the whole. */
    return in_row < NEGLIGIBLE * peak.power
               ? 0
               : in_row * lfft_pulse_leak(&finder->pulse, &finder->range, &s->range, s->is_image,
                                          peak.column);
}

/* A few lobes of a peak's row beyond its main lobe: before it, and after. */
typedef struct {
    size_t cells[2], high[2]; /* all of them, and those above a level */
    double sum;
} flanks;

static flanks flanks_of(const lfft_peak_finder *finder, const float *row, size_t column,
                        double level) {
    enum { LOBES = 6 };
    const size_t lobe = lfft_most(finder->range.lobe, LFFT_CFAR_GUARD_RANGE);
    const size_t end = lfft_least(column + LOBES * lobe + 1, finder->cfar->columns);
    flanks f = {0};
    for (size_t i = column - lfft_least(column, LOBES * lobe); i < end; i++) {
        if (i + lobe <= column || i >= column + lobe) {
            f.cells[i > column]++;
            f.high[i > column] += isgreater(row[i], level);
            f.sum += row[i];
        }
    }
    return f;
}

/* Whether a third of the cells beside a peak, or half of those on one side, reach a tenth of it. */
static bool is_on_ridge(const lfft_peak_finder *finder, const float *row, lfft_peak peak,
                        double noise) {
    enum { RISE = 10 };
    const flanks f = flanks_of(finder, row, peak.column, noise + (peak.power - noise) / RISE);
    return 2 * f.high[0] > f.cells[0] || 2 * f.high[1] > f.cells[1] ||
           3 * (f.high[0] + f.high[1]) > f.cells[0] + f.cells[1];
}

/* Beyond a pulse's length, an echo has tails only behind a sharp filter, so their bound is mostly
 * far too high. They are smooth, and together no more than the cells beside a peak. */
static double most_from_tails(const lfft_peak_finder *finder, const float *map, lfft_peak peak) {
    const flanks f = flanks_of(finder, map + peak.row * finder->cfar->pitch, peak.column, 0);
    return f.cells[0] + f.cells[1] > 0 ? f.sum / (double)(f.cells[0] + f.cells[1]) : INFINITY;
}

/* An echo that lies under another's sidelobes is no source, but its own reach out beyond them. So
 * any stronger cell of its row might have made a peak that has others like it beside it. */
static bool is_ripple(const lfft_peak_finder *finder, char *scratch, lfft_peak peak) {
    const lfft_cfar_plan *cfar = finder->cfar;
    const float *row = lfft_cfar_map(cfar, scratch) + peak.row * cfar->pitch;
    const lfft_cfar_hit hit = {peak.column, peak.threshold};
    if (!is_on_ridge(finder, row, peak, lfft_cfar_noise(cfar, scratch, peak.row, hit))) {
        return false;
    }
    const size_t reach = finder->pulse.span, column = peak.column;
    const size_t end = lfft_least(column + reach + 1, cfar->columns);
    const float most = MARGIN * finder->range.highest;
    int sources = 0;
    for (size_t i = column - lfft_least(column, reach); i < end; i++) {
        sources +=
            (row[i] > peak.power) & (row[i] * most * finder->pulse.delays[i].gain >= peak.power);
    }
    return sources > 0;
}

static bool is_early(const lfft_peak_finder *finder, const float *map, lfft_peak peak) {
    return finder->pulse.values != NULL &&
           (peak.column < finder->pulse.early ||
            lfft_pulse_is_remnant(&finder->pulse, &finder->range,
                                  map + peak.row * finder->cfar->pitch, peak.column));
}

/* Noise adds to a leak by amplitude, so a peak must pass its threshold without that. Only much
 * stronger peaks count in it, since those of noise leak nothing that noise does not have. */
static bool is_listed(const lfft_peak_finder *finder, const float *map, lfft_peak peak,
                      double leak) {
    const bool is_cleared = finder->doppler.is_notched && peak.row == finder->doppler.zero;
    return !is_cleared && !peak.is_masked && !is_early(finder, map, peak) &&
           !islessequal(sqrtf(peak.power), sqrt(leak) + sqrtf(peak.threshold));
}

/* The ordered statistic's is worked out for the few peaks that need it. */
static lfft_peak with_threshold(const lfft_peak_finder *finder, char *scratch, lfft_peak peak) {
    peak.threshold = (float)lfft_cfar_threshold(finder->cfar, scratch, peak.row,
                                                (lfft_cfar_hit){peak.column, peak.threshold});
    return peak;
}

typedef struct {
    double all, of_stronger;
} leak_sum;

/* It stops once the peak is lost in it. An end of the samples makes tails rough. Elsewhere their
 * bound can be generous, as it must for a moving sweep that seems to lie on its bin. */
static leak_sum sum_leaks(const lfft_peak_finder *finder, const float *map, const source *sources,
                          size_t count, lfft_peak peak) {
    const double gain = lfft_pulse_gain(&finder->pulse, peak.column);
    const bool shows_tails = finder->pulse.values != NULL && gain <= 1;
    double tails = shows_tails ? most_from_tails(finder, map, peak) : 0;
    leak_sum sum = {count > 0 ? finder->floor * gain * sources[0].power : 0, 0};
    for (const source *s = sources; s < sources + count && peak.power > MARGIN * sum.all; s++) {
        double leak = leak_from(finder, s, peak);
        if (shows_tails && !lfft_pulse_reaches(&finder->pulse, s->range.bin, peak.column)) {
            leak = fmin(MARGIN * leak, tails);
            tails -= leak;
        }
        sum.all += leak;
        sum.of_stronger = s->power > MARGIN * peak.power ? sum.all : sum.of_stronger;
    }
    return sum;
}

/* A peak must be 6 dB above what the strongest ones can leak to it. */
size_t lfft_drop_sidelobes(const lfft_peak_finder *finder, char *scratch, lfft_peak *peaks,
                           size_t count) {
    const float *map = lfft_cfar_map(finder->cfar, scratch);
    const size_t most = MOST_SOURCES << finder->has_images;
    const bool has_pulse = finder->pulse.values != NULL;
    source sources[2 * MOST_SOURCES];
    size_t kept = 0, found = 0;
    while (count > 0 && peaks[count - 1].is_masked) { /* no listed peak is weaker than these */
        count--;
    }
    for (size_t i = 0; i < count; i++) {
        const lfft_peak peak = has_pulse ? with_threshold(finder, scratch, peaks[i]) : peaks[i];
        if (has_pulse && is_ripple(finder, scratch, peak)) {
            continue;
        }
        const leak_sum leak = sum_leaks(finder, map, sources, found, peak);
        if (peak.power <= MARGIN * leak.all) {
            continue;
        }
        if (found < most && isfinite(peak.power)) {
            found += add_sources(finder, map, peak, sources + found);
        }
        peaks[kept] = with_threshold(finder, scratch, peak);
        kept += is_listed(finder, map, peaks[kept], leak.of_stronger);
    }
    return kept;
}
