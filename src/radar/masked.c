#include "radar/masked.h"

#include <math.h>

static size_t strongest_of(const float *cells, size_t first, size_t count) {
    size_t best = first;
    float most = 0;
    for (size_t i = first; i < first + count; i++) {
        const bool is_more = isgreater(cells[i], most);
        best = is_more ? i : best;
        most = is_more ? cells[i] : most;
    }
    return best;
}

/* The noise around another cell of the peak's row; or infinity, if the peak fails there. The row
 * alone, which may hold clutter, is tried first. The threshold is doubled, so that a second chance
 * adds few false alarms. */
static double noise_passed_at(const lfft_peak_finder *finder, char *scratch, double raise,
                              lfft_peak peak, size_t column) {
    const lfft_cfar_plan *cfar = finder->cfar;
    const size_t reach = cfar->reach.range;
    const float *cells = lfft_cfar_map(cfar, scratch) + peak.row * cfar->pitch + column - reach;
    const double factor = raise * lfft_cfar_factor_on_mean(cfar, column);
    float in_row = 0;
    for (size_t i = 0; i <= 2 * reach; i++) {
        in_row += cells[i];
    }
    if (!isgreater(peak.power, factor * in_row / (double)(2 * reach + 1))) {
        return INFINITY;
    }
    const double noise = lfft_cfar_mean(cfar, scratch, peak.row, column);
    const double gain = fmax(1, lfft_raise_for_cell(&finder->thresholds, cfar, peak.row, column));
    return isgreater(peak.power, 2 * factor * gain * noise) ? noise : INFINITY;
}

/* On each side that has room for a cell and its training cells, clear of its sidelobes. */
static void test_again(const lfft_peak_finder *finder, char *scratch, double raise,
                       lfft_peak *peak) {
    const lfft_cfar_plan *cfar = finder->cfar;
    const size_t reach = cfar->reach.range, away = finder->pulse.span + reach + 1;
    const size_t clear[] = {peak->column - away, peak->column + away};
    double noise = -1;
    for (size_t side = 0; side < 2 && noise < INFINITY; side++) {
        if (clear[side] >= cfar->cells.first + reach && clear[side] < cfar->cells.end &&
            clear[side] + reach < cfar->cells.end) {
            noise = fmax(noise, noise_passed_at(finder, scratch, raise, *peak, clear[side]));
        }
    }
    peak->is_masked = noise < 0 || noise == INFINITY;
    peak->threshold =
        peak->is_masked ? 0 : (float)(noise * lfft_cfar_factor_on_mean(cfar, peak->column));
}

size_t lfft_add_masked(const lfft_peak_finder *finder, char *scratch, double raise, size_t row,
                       lfft_peak *peaks, size_t count) {
    const lfft_cfar_plan *cfar = finder->cfar;
    const float *map = lfft_cfar_map(cfar, scratch), *cells = map + row * cfar->pitch;
    const size_t columns = cfar->cells.end - cfar->cells.first, hits = count;
    const size_t width = lfft_least(finder->pulse.span + cfar->reach.range, columns);
    const size_t last = columns - width;
    const bool trains_around = cfar->reach.doppler > cfar->guard.doppler && cfar->reach.range > 0;
    const size_t step = trains_around ? lfft_most(last, 1) : width;
    for (size_t first = 0, hit = 0; first < last + step; first += step) {
        const size_t column =
            strongest_of(cells, cfar->cells.first + lfft_least(first, last), width);
        for (; hit < hits && peaks[hit].column < column; hit++) {
        }
        const bool is_known = (hit < hits && peaks[hit].column == column) ||
                              (count > hits && peaks[count - 1].column == column);
        if (!is_known && isgreater(cells[column], 0) && lfft_is_peak(cfar, map, row, column)) {
            peaks[count] = (lfft_peak){(uint32_t)row, (uint32_t)column, cells[column], 0, true};
            test_again(finder, scratch, raise, &peaks[count++]);
        }
    }
    return count;
}
