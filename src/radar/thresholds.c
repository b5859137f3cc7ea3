#include "radar/thresholds.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The mean takes one bin's worth of noise with it, spread as the window spreads an echo. */
static void set_notch(float *gains, size_t count, const lfft_leakage *axis) {
    double spread = 0;
    for (size_t i = 0; i < axis->length; i++) {
        spread += axis->leaks[lfft_bins_apart(axis, 0, i)].of_peak;
    }
    const double depth = axis->is_notched * (double)axis->length / (double)axis->samples / spread;
    for (size_t i = 0; i < count; i++) {
        gains[i] =
            (float)fmax(0, 1 - depth * axis->leaks[lfft_bins_apart(axis, axis->zero, i)].of_peak);
    }
}

lfft_status lfft_thresholds_init(lfft_thresholds *t, const lfft_radar_plan *plan,
                                 const lfft_cfar_plan *cfar, const lfft_leakage *range,
                                 const lfft_leakage *doppler, bool has_real_bins) {
    *t = (lfft_thresholds){
        .doppler = doppler,
        .for_real = has_real_bins ? (float)lfft_cfar_raise_for_real(cfar, plan->antennas) : 1,
        .steps = lfft_least(plan->antennas, LFFT_LOOK_STEPS)};
    for (size_t i = 1; i < t->steps; i++) {
        t->raises[i] = (float)lfft_cfar_raise(cfar, i * plan->antennas / t->steps);
        if (t->raises[i] == 0) {
            return LFFT_ERROR_MEMORY;
        }
    }
    t->raises[0] = plan->antennas > t->steps ? (float)lfft_cfar_raise(cfar, 1) : 1;
    if (t->raises[0] == 0 || t->for_real == 0) {
        return LFFT_ERROR_MEMORY;
    }
    if (!range->is_notched && !doppler->is_notched) {
        return LFFT_OK;
    }
    t->row_gains = malloc((cfar->rows + cfar->columns) * sizeof(float));
    if (t->row_gains == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    t->column_gains = t->row_gains + cfar->rows;
    set_notch(t->row_gains, cfar->rows, doppler);
    set_notch(t->column_gains, cfar->columns, range);
    return LFFT_OK;
}

/* Floats are compared as numbers, since a mask leaves zeros of both signs. */
static bool parts_equal(const char *a, const char *b, size_t bytes) {
    return bytes == sizeof(double)  ? *(const double *)a == *(const double *)b
           : bytes == sizeof(float) ? *(const float *)a == *(const float *)b
                                    : memcmp(a, b, bytes) == 0;
}

static bool is_silent(const lfft_radar_plan *plan, const char *antenna) {
    const lfft_sample_format format = lfft_sample_formats[plan->conversion.type];
    const size_t bytes = (size_t)format.part_bytes, last = (size_t)(format.parts - 1) * bytes;
    for (size_t chirp = 0; chirp < plan->chirps; chirp++) {
        const char *sample = antenna + chirp * plan->chirp_stride;
        for (size_t i = 0; i < plan->samples; i++, sample += plan->sample_stride) {
            if (!parts_equal(sample, antenna, bytes) ||
                !parts_equal(sample + last, antenna + last, bytes)) {
                return false;
            }
        }
    }
    return true;
}

double lfft_raise_for_silence(const lfft_thresholds *t, const lfft_radar_plan *plan,
                              const char *frame) {
    size_t live = 0;
    for (size_t i = 0; i < plan->antennas; i++) {
        live += !is_silent(plan, frame + i * plan->antenna_stride);
    }
    return live < plan->antennas ? t->raises[live * t->steps / plan->antennas] : 1;
}

typedef struct {
    double gain, cells;
} sum;

static sum sum_rectangle(const lfft_thresholds *t, const lfft_cfar_plan *cfar, size_t row,
                         size_t column, lfft_cfar_reach reach) {
    const size_t first = column - lfft_least(column - cfar->cells.first, reach.range);
    const size_t end = lfft_least(column + reach.range + 1, cfar->cells.end);
    double down = t->row_gains[row], along = 0;
    for (size_t step = 1; step <= reach.doppler; step++) {
        down += t->row_gains[row >= step ? row - step : row + cfar->rows - step] +
                t->row_gains[row + step < cfar->rows ? row + step : row + step - cfar->rows];
    }
    for (size_t i = first; i < end; i++) {
        along += t->column_gains[i];
    }
    return (sum){down * along, (double)((2 * reach.doppler + 1) * (end - first))};
}

/* Real range bins stay nearly so in a row that overlaps its own mirror. */
double lfft_raise_for_cell(const lfft_thresholds *t, const lfft_cfar_plan *cfar, size_t row,
                           size_t column) {
    static const double OVERLAPS = 0.1;
    const lfft_leakage *axis = t->doppler;
    const size_t apart = lfft_bins_apart(axis, row, lfft_mirror_bin(axis, row));
    const double raise = axis->leaks[apart].of_peak > OVERLAPS ? t->for_real : 1;
    if (t->row_gains == NULL) {
        return raise;
    }
    const sum all = sum_rectangle(t, cfar, row, column, cfar->reach);
    const sum guard = sum_rectangle(t, cfar, row, column, cfar->guard);
    const double around = (all.gain - guard.gain) / (all.cells - guard.cells);
    return raise * (around > 0 ? t->row_gains[row] * t->column_gains[column] / around : 1);
}
