/* One frame's range-azimuth map. A template, compiled for each back end in double precision. */
#include "execute/batch.h"
#include "frames/steps.h"
#include "radar/azimuth.h"

enum { POWER_VECTORS = LFFT_STRIP_BINS / VEC_LANES };

typedef struct {
    vec re, im;
} bins;

/* Of one antenna, in one vector's columns. */
typedef bins column[LFFT_BEAM_ROWS];

/* The columns past the last bin of a ragged strip stay zeros. */
static void transform_strips(const lfft_azimuth_plan *plan, char *scratch, size_t first) {
    const lfft_radar_plan *radar = plan->radar;
    const size_t width = lfft_least(LFFT_STRIP_BINS, radar->range_bins - first);
    for (size_t a = 0; a < radar->antennas; a++) {
        const char *plane = scratch + plan->offsets.planes + a * radar->plane_bytes;
        char *strip = scratch + plan->offsets.strips + a * plan->strip_bytes;
        if (width < LFFT_STRIP_BINS) {
            memset(strip, 0, plan->strip_bytes);
        }
        lfft_run_alone(plan->across,
                       &(lfft_buffers){{plane + 2 * first * radar->real_bytes}, {strip}}, width,
                       scratch + plan->offsets.transform);
    }
}

LFFT_INLINE bins load_bins(const char *from, lfft_sample_type type) {
    vec x[2];
    if (type == LFFT_SAMPLE_CF64) {
        vec_load_unzipped(x, (const real *)from);
    } else {
        vec_unzip_floats(x, from);
    }
    return (bins){x[0], x[1]};
}

/* From the bin `at` of each strip downwards, and without the motion between the transmitters. */
LFFT_INLINE void load_columns(const lfft_azimuth_plan *plan, char *scratch, size_t at, size_t count,
                              lfft_sample_type type) {
    const lfft_radar_plan *radar = plan->radar;
    const size_t bytes = lfft_sample_formats[type].part_bytes;
    for (size_t i = 0; i < radar->antennas; i++) {
        const size_t a = plan->order[i];
        const char *from = scratch + plan->offsets.strips + a * plan->strip_bytes + 2 * at * bytes;
        const lfft_root *motion = plan->motion + a * radar->doppler_bins + at / LFFT_STRIP_BINS;
        bins *to = ((column *)(scratch + plan->offsets.columns))[i];
#pragma GCC unroll 2
        for (size_t k = 0; k < count; k++, from += 2 * bytes * LFFT_STRIP_BINS) {
            const bins x = load_bins(from, type);
            const vec re = vec_splat(motion[k].re), im = vec_splat(motion[k].im);
            to[k] = (bins){vec_fnmadd(x.im, im, vec_mul(x.re, re)),
                           vec_fmadd(x.re, im, vec_mul(x.im, re))};
        }
    }
}

/* Adds a times b's conjugate. */
LFFT_INLINE bins add_product(bins sum, bins a, bins b) {
    return (bins){vec_fmadd(a.im, b.im, vec_fmadd(a.re, b.re, sum.re)),
                  vec_fnmadd(a.re, b.im, vec_fmadd(a.im, b.re, sum.im))};
}

LFFT_INLINE void add_to(bins *sum, bins more) {
    *sum = (bins){vec_add(sum->re, more.re), vec_add(sum->im, more.im)};
}

/* Two antennas with two others, so that each load serves two products. */
LFFT_INLINE void add_block(bins *sums, const uint16_t *lags, const column *a, const column *b,
                           size_t count) {
    bins block[4] = {0};
    for (size_t k = 0; k < count; k++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            block[i] = add_product(block[i], a[i / 2][k], b[i % 2][k]);
        }
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        add_to(sums + (size_t)lags[i] * POWER_VECTORS, block[i]);
    }
}

/* Two antennas with themselves, and with each other. */
LFFT_INLINE void add_diagonal(bins *sums, size_t lag, const column *a, size_t count) {
    bins squares[2] = {0}, cross = {0};
    for (size_t k = 0; k < count; k++) {
#pragma GCC unroll 2
        for (size_t i = 0; i < 2; i++) {
            squares[i] = (bins){vec_fmadd(a[i][k].re, a[i][k].re, squares[i].re),
                                vec_fmadd(a[i][k].im, a[i][k].im, squares[i].im)};
        }
        cross = add_product(cross, a[1][k], a[0][k]);
    }
    add_to(&squares[0], squares[1]);
    add_to(sums, squares[0]);
    add_to(sums + lag * POWER_VECTORS, cross);
}

/* `sums` is one vector of the first lag's. */
static void add_products(const lfft_azimuth_plan *plan, const column *columns, bins *sums,
                         size_t count) {
    const uint16_t *lags = plan->lag_of;
    for (size_t a = 0; a < plan->radar->antennas; a += 2) {
        for (size_t b = 0; b < a; b += 2, lags += 4) {
            add_block(sums, lags, columns + a, columns + b, count);
        }
        add_diagonal(sums, *lags++, columns + a, count);
    }
}

/* A lag stands for its opposite too. */
static void form_beam(const lfft_azimuth_plan *plan, const bins *sums, size_t angle, float *row,
                      size_t width) {
    const lfft_root *steering = plan->steering + angle * plan->radar->antennas;
    vec power[POWER_VECTORS];
    for (size_t i = 0; i < POWER_VECTORS; i++) {
        power[i] = vec_add(sums[i].re, sums[i].im);
    }
    for (const lfft_antenna_pair *p = plan->lags; p < plan->lags + plan->lag_count; p++) {
        const lfft_root b = steering[p->second];
        const lfft_root turn = lfft_times(steering[p->first], (lfft_root){2 * b.re, -2 * b.im});
        const vec re = vec_splat(turn.re), im = vec_splat(turn.im);
        sums += POWER_VECTORS;
#pragma GCC unroll 8
        for (size_t i = 0; i < POWER_VECTORS; i++) {
            power[i] = vec_fnmadd(sums[i].im, im, vec_fmadd(sums[i].re, re, power[i]));
        }
    }
    real *values = (real *)power;
    for (size_t i = 0; i < LFFT_STRIP_BINS; i++) {
        values[i] = isless(values[i], 0) ? 0 : values[i]; /* by rounding, in a null */
    }
    if (plan->radar->in_decibels) {
        to_decibels(values, LFFT_STRIP_BINS);
    }
    for (size_t i = 0; i < width; i++) {
        row[i] = (float)values[i];
    }
}

lfft_beams_fn INSTANCE(write_beams);

void INSTANCE(write_beams)(const lfft_azimuth_plan *plan, char *scratch, float *map) {
    const lfft_radar_plan *radar = plan->radar;
    bins *sums = (bins *)(scratch + plan->offsets.sums);
    column *columns = (column *)(scratch + plan->offsets.columns);
    memset(columns + radar->antennas, 0, sizeof *columns); /* the partner of an odd antenna */
    for (size_t first = 0; first < radar->range_bins; first += LFFT_STRIP_BINS) {
        transform_strips(plan, scratch, first);
        memset(sums, 0, (1 + plan->lag_count) * POWER_VECTORS * sizeof *sums);
        for (size_t k = 0; k < radar->doppler_bins; k += LFFT_BEAM_ROWS) {
            const size_t count = lfft_least(LFFT_BEAM_ROWS, radar->doppler_bins - k);
            for (size_t i = 0; i < POWER_VECTORS; i++) {
                const size_t at = k * LFFT_STRIP_BINS + i * VEC_LANES;
                if (lfft_radar_is_double(radar)) {
                    load_columns(plan, scratch, at, count, LFFT_SAMPLE_CF64);
                } else {
                    load_columns(plan, scratch, at, count, LFFT_SAMPLE_CF32);
                }
                add_products(plan, (const column *)columns, sums + i, count);
            }
        }
        for (size_t angle = 0; angle < plan->angles; angle++) {
            form_beam(plan, sums, angle, map + angle * radar->range_bins + first,
                      lfft_least(LFFT_STRIP_BINS, radar->range_bins - first));
        }
    }
}
