#include "radar/peaks.h"

#include "radar/masked.h"
#include "radar/sidelobes.h"

#include <math.h>
#include <sleef.h>
#include <stdlib.h>

static size_t most_in(const lfft_peak_finder *finder, size_t columns) {
    const size_t rows = finder->cfar->rows;
    return finder->ungrouped ? rows * columns : (rows + 1) / 2 * ((columns + 1) / 2);
}

size_t lfft_most_peaks(const lfft_peak_finder *finder) {
    return most_in(finder, finder->cfar->columns - finder->pulse.early);
}

size_t lfft_most_candidates(const lfft_peak_finder *finder) {
    return most_in(finder, finder->cfar->columns);
}

/* Of equal neighbours, the first in the map counts. Zeros lie beyond both ends of a row. */
bool lfft_is_peak(const lfft_cfar_plan *cfar, const float *map, size_t row, size_t column) {
    const float *cell = map + row * cfar->pitch + column;
    for (ptrdiff_t step = -1; step <= 1; step++) {
        const float *middle = lfft_cfar_row(cfar, map, row, step) + column;
        for (const float *other = middle - 1; other <= middle + 1; other++) {
            if (other < cell ? *other >= *cell : *other > *cell) {
                return false;
            }
        }
    }
    return true;
}

static int by_place(const void *first, const void *second) {
    const lfft_peak *a = first, *b = second;
    return a->column != b->column ? (a->column > b->column) - (a->column < b->column)
                                  : (a->row > b->row) - (a->row < b->row);
}

static int by_power(const void *first, const void *second) {
    const lfft_peak *a = first, *b = second;
    return a->power != b->power ? (a->power < b->power) - (a->power > b->power) : by_place(a, b);
}

static bool passes_raised(const lfft_peak_finder *finder, char *scratch, double raise, size_t row,
                          lfft_cfar_hit hit) {
    const lfft_cfar_plan *cfar = finder->cfar;
    raise *= lfft_raise_for_cell(&finder->thresholds, cfar, row, hit.column);
    return raise <= 1 || lfft_cfar_map(cfar, scratch)[row * cfar->pitch + hit.column] >
                             raise * lfft_cfar_threshold(cfar, scratch, row, hit);
}

/* Returns how many it wrote. */
static size_t list_row(const lfft_peak_finder *finder, char *scratch, double raise, size_t row,
                       lfft_peak *peaks) {
    const lfft_cfar_plan *cfar = finder->cfar;
    const float *map = lfft_cfar_map(cfar, scratch);
    const lfft_cfar_hit *hit = lfft_cfar_hits(cfar, scratch);
    size_t count = 0;
    for (const lfft_cfar_hit *end = hit + cfar->test_row(cfar, scratch, row); hit < end; hit++) {
        if ((finder->ungrouped ? hit->column >= finder->pulse.early
                               : lfft_is_peak(cfar, map, row, hit->column)) &&
            passes_raised(finder, scratch, raise, row, *hit)) {
            peaks[count++] =
                (lfft_peak){(uint32_t)row, hit->column, map[row * cfar->pitch + hit->column],
                            hit->threshold, false};
        }
    }
    return count;
}

size_t lfft_find_peaks(const lfft_peak_finder *finder, char *scratch, double raise,
                       lfft_peak *peaks, size_t room) {
    const lfft_cfar_plan *cfar = finder->cfar;
    size_t count = 0;
    for (size_t row = 0; row < cfar->rows; row++) {
        size_t in_row = list_row(finder, scratch, raise, row, peaks + count);
        if (finder->pulse.values != NULL && !finder->ungrouped) {
            in_row = lfft_add_masked(finder, scratch, raise, row, peaks + count, in_row);
        }
        count += in_row;
    }
    qsort(peaks, count, sizeof *peaks, by_power);
    count = finder->ungrouped ? count : lfft_drop_sidelobes(finder, scratch, peaks, count);
    qsort(peaks, count < room ? count : room, sizeof *peaks, by_place);
    return count;
}

/* The top of a parabola through the logarithms, which a main lobe is close to. A neighbour in a
 * null would lie anywhere below it, so both count as at least a thousandth of the peak. */
static double offset_between(double before, double peak, double after) {
    static const double LEAST = 1e-3;
    if (!(before <= peak && after <= peak && isfinite(peak))) {
        return 0;
    }
    const double a = Sleef_logd1_u35purec(fmax(before / peak, LEAST));
    const double b = Sleef_logd1_u35purec(fmax(after / peak, LEAST));
    return a + b < 0 ? (a - b) / (2 * (a + b)) : 0;
}

void lfft_peak_offsets(const lfft_cfar_plan *cfar, const float *map, lfft_peak peak, double *range,
                       double *doppler) {
    const float *cell = map + peak.row * cfar->pitch + peak.column;
    const bool is_inside = peak.column > 0 && peak.column + 1 < cfar->columns;
    *range = is_inside ? offset_between(cell[-1], *cell, cell[1]) : 0;
    *doppler = offset_between(lfft_cfar_row(cfar, map, peak.row, -1)[peak.column], *cell,
                              lfft_cfar_row(cfar, map, peak.row, 1)[peak.column]);
}
