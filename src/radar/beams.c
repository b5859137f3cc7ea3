/* One frame's range-azimuth map. A template, compiled for each back end in double precision. */
#include "execute/batch.h"
#include "frames/steps.h"
#include "radar/azimuth.h"

enum { ROW_REALS = 2 * LFFT_STRIP_BINS, ROW_VECTORS = ROW_REALS / VEC_LANES };
enum { HELD = 4 }; /* vectors of a row whose sums are in registers at a time */

/* Of a b*: (re re, im im), and then (im re, re im). */
typedef struct {
    vec straight[ROW_VECTORS], crossed[ROW_VECTORS];
} lag_sums;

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

/* To [row][antenna], without the motion between the transmitters. */
LFFT_INLINE void load_rows(const lfft_azimuth_plan *plan, char *scratch, size_t first, size_t count,
                           lfft_sample_type type) {
    const size_t antennas = plan->radar->antennas, bytes = lfft_sample_formats[type].part_bytes;
    const size_t strip_bytes = plan->strip_bytes;
    const char *strips = scratch + plan->offsets.strips;
    const lfft_root *motion = plan->motion + first * antennas;
    vec *to = (vec *)(scratch + plan->offsets.rows);
    for (size_t k = first; k < first + count; k++) {
        for (size_t a = 0; a < antennas; a++, motion++) {
            const char *from = strips + a * strip_bytes + k * ROW_REALS * bytes;
            const real turn[] = {motion->re, motion->im};
#pragma GCC unroll 16
            for (size_t i = 0; i < ROW_VECTORS; i++) {
                *to++ = vec_twiddle(widen(from + i * VEC_LANES * bytes, vec_zero(), type), turn);
            }
        }
    }
}

/* GCC would load each vector twice if it were not volatile. */
LFFT_INLINE void add_pair(vec *straight, vec *crossed, const volatile vec *a, const volatile vec *b,
                          size_t pitch, size_t count) {
    for (size_t k = 0; k < count; k++, a += pitch, b += pitch) {
#pragma GCC unroll 4
        for (int i = 0; i < HELD; i++) {
            const vec x = a[i], y = b[i];
            straight[i] = vec_fmadd(x, y, straight[i]);
            crossed[i] = vec_fmadd(vec_swap(x), y, crossed[i]);
        }
    }
}

static void add_products(const lfft_azimuth_plan *plan, char *scratch, size_t count) {
    const size_t pitch = plan->radar->antennas * ROW_VECTORS;
    for (size_t at = 0; at < ROW_VECTORS; at += HELD) {
        const vec *rows = (const vec *)(scratch + plan->offsets.rows) + at;
        const lfft_antenna_pair *pair = plan->pairs;
        lag_sums *sums = (lag_sums *)(scratch + plan->offsets.sums);
        for (const lag_sums *end = sums + plan->lags; sums < end; sums++) {
            vec straight[HELD], crossed[HELD];
#pragma GCC unroll 4
            for (int i = 0; i < HELD; i++) {
                straight[i] = sums->straight[at + i];
                crossed[i] = sums->crossed[at + i];
            }
            do {
                add_pair(straight, crossed, rows + pair->first * ROW_VECTORS,
                         rows + pair->second * ROW_VECTORS, pitch, count);
            } while (!pair++->ends_lag);
#pragma GCC unroll 4
            for (int i = 0; i < HELD; i++) {
                sums->straight[at + i] = straight[i];
                sums->crossed[at + i] = crossed[i];
            }
        }
    }
}

enum { POWER_VECTORS = LFFT_STRIP_BINS / VEC_LANES };

/* Each lag's sums become its real parts and then its imaginary ones, in place of the straight. */
static void join_parts(const lfft_azimuth_plan *plan, lag_sums *sums) {
    for (const lag_sums *end = sums + plan->lags; sums < end; sums++) {
        vec joined[ROW_VECTORS];
        for (size_t i = 0; i < POWER_VECTORS; i++) {
            vec straight[2], crossed[2];
            vec_load_unzipped(straight, (const real *)&sums->straight[2 * i]);
            vec_load_unzipped(crossed, (const real *)&sums->crossed[2 * i]);
            joined[i] = vec_add(straight[0], straight[1]);
            joined[POWER_VECTORS + i] = vec_sub(crossed[0], crossed[1]);
        }
        memcpy(sums->straight, joined, sizeof joined);
    }
}

/* A lag other than 0 stands for its opposite too. */
static void form_beam(const lfft_azimuth_plan *plan, const lag_sums *sums, size_t angle, float *row,
                      size_t width) {
    const lfft_root *steering = plan->steering + angle * plan->radar->antennas;
    vec power[POWER_VECTORS] = {{0}};
    for (const lfft_antenna_pair *p = plan->pairs; p < plan->pairs + plan->pair_count; p++) {
        if (!p->ends_lag) {
            continue;
        }
        const lfft_root b = steering[p->second];
        const lfft_root turn = lfft_times(steering[p->first], (lfft_root){2 * b.re, -2 * b.im});
        const vec re = vec_splat(p->lag > 0 ? turn.re : 1),
                  im = vec_splat(p->lag > 0 ? turn.im : 0);
#pragma GCC unroll 8
        for (size_t i = 0; i < POWER_VECTORS; i++) {
            power[i] = vec_fnmadd(sums->straight[POWER_VECTORS + i], im,
                                  vec_fmadd(sums->straight[i], re, power[i]));
        }
        sums++;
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
    lag_sums *sums = (lag_sums *)(scratch + plan->offsets.sums);
    for (size_t first = 0; first < radar->range_bins; first += LFFT_STRIP_BINS) {
        transform_strips(plan, scratch, first);
        memset(sums, 0, plan->lags * sizeof *sums);
        for (size_t k = 0; k < radar->doppler_bins; k += LFFT_BEAM_ROWS) {
            const size_t count = lfft_least(LFFT_BEAM_ROWS, radar->doppler_bins - k);
            if (lfft_radar_is_double(radar)) {
                load_rows(plan, scratch, k, count, LFFT_SAMPLE_CF64);
            } else {
                load_rows(plan, scratch, k, count, LFFT_SAMPLE_CF32);
            }
            add_products(plan, scratch, count);
        }
        join_parts(plan, sums);
        for (size_t angle = 0; angle < plan->angles; angle++) {
            form_beam(plan, sums, angle, map + angle * radar->range_bins + first,
                      lfft_least(LFFT_STRIP_BINS, radar->range_bins - first));
        }
    }
}
