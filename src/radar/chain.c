/* One frame's range-Doppler map. A template, compiled for each back end in single precision. */
#include "execute/batch.h"
#include "frames/convert.h"
#include "frames/ends.h"
#include "kernels/operations.h"
#include "radar/plan.h"

#include <math.h>

enum { STRIP_VECTORS = LFFT_STRIP_BINS / VEC_LANES };

typedef struct {
    const lfft_radar_plan *plan;
    char *scratch;
    const char *antenna; /* its first sample */
    size_t vectors;      /* that a chirp's samples fill */
} job;

LFFT_INLINE real *buffer_at(const job *j, size_t offset) {
    return (real *)(j->scratch + offset);
}

/* In order and in double, so that every back end gives the same bits. */
static void remove_offset(real *row, size_t samples, size_t parts) {
    for (size_t part = 0; part < parts; part++) {
        double sum = 0;
        for (size_t i = 0; i < samples; i++) {
            sum += row[i * parts + part];
        }
        const double mean = sum / (double)samples;
        for (size_t i = 0; i < samples; i++) {
            row[i * parts + part] = (real)(row[i * parts + part] - mean);
        }
    }
}

/* The rest of its last vector becomes zeros. */
static void load_chirp(const job *j, real *row, size_t chirp) {
    const lfft_radar_plan *plan = j->plan;
    const size_t bytes = (size_t)lfft_sample_bytes(plan->conversion.type);
    const char *from = j->antenna + chirp * plan->chirp_stride;
    if (plan->sample_stride != bytes) {
        char *staging = j->scratch + plan->offsets.staging;
        copy_elements(staging, (ptrdiff_t)bytes, from, (ptrdiff_t)plan->sample_stride,
                      plan->samples, bytes);
        from = staging;
    }
    vec_store(row + (j->vectors - 1) * VEC_LANES, vec_zero());
    convert_samples(&plan->conversion, row, from, plan->samples);
    if (plan->remove_offset) {
        remove_offset(row, plan->samples, plan->parts);
    }
}

/* Clutter can be thousands of times the targets, so it is kept in two parts: the first chirp, which
 * cancels what is the same in all exactly, and the mean distance from that. A run's terms are
 * scaled, exactly, so that their sum cannot overflow. */
static void find_clutter(const job *j, vec *first, vec *rest) {
    vec *row = (vec *)j->scratch;
    const size_t vectors = j->vectors, reals = vectors * VEC_LANES, chirps = j->plan->chirps;
    const vec scale = vec_splat(1 / (real)LFFT_RADAR_RUN);
    double *total = memset(buffer_at(j, j->plan->offsets.clutter_total), 0, reals * sizeof *total);
    load_chirp(j, (real *)first, 0);
    for (size_t chirp = 1; chirp < chirps;) {
        memset(rest, 0, vectors * sizeof(vec));
        for (size_t end = lfft_least(chirp + LFFT_RADAR_RUN, chirps); chirp < end; chirp++) {
            load_chirp(j, (real *)row, chirp);
            for (size_t i = 0; i < vectors; i++) {
                rest[i] = vec_fmadd(vec_sub(row[i], first[i]), scale, rest[i]);
            }
        }
        for (size_t i = 0; i < reals; i++) {
            total[i] += ((real *)rest)[i];
        }
    }
    const double share = LFFT_RADAR_RUN / (double)chirps;
    for (size_t i = 0; i < reals; i++) {
        ((real *)rest)[i] = (real)(total[i] * share);
    }
}

/* Converts the scalars at `from`, which may be the row, and weighs them. It prefetches a later
 * chirp, as the chirps of one antenna seldom follow one another. */
LFFT_INLINE void weigh_as(const job *j, vec *row, const char *from, size_t chirp,
                          const vec *clutter, lfft_sample_type type) {
    const lfft_radar_plan *plan = j->plan;
    const vec *weights = (const vec *)plan->range_weights;
    const vec weight = vec_splat(((const real *)plan->chirp_weights)[chirp]);
    const size_t vectors = j->vectors, bytes = VEC_LANES * lfft_sample_formats[type].part_bytes;
    const char *ahead = j->antenna + (chirp + 2) * plan->chirp_stride;
#pragma GCC unroll 4
    for (size_t i = 0; i < vectors; i++) {
        vec v = widen(from + i * bytes, vec_zero(), type);
        v = clutter != NULL ? vec_sub(vec_sub(v, clutter[i]), clutter[vectors + i]) : v;
        row[i] = vec_mul(vec_mul(v, weights[i]), weight);
        prefetch(ahead + i * bytes);
    }
}

LFFT_INLINE void weigh(const job *j, vec *row, size_t chirp, const vec *clutter) {
    const char *from = j->antenna + chirp * j->plan->chirp_stride;
    if (!j->plan->is_plain) {
        load_chirp(j, (real *)row, chirp);
        from = (const char *)row;
    }
    if (j->plan->is_plain && lfft_sample_is_integer(j->plan->conversion.type)) {
        weigh_as(j, row, from, chirp, clutter, LFFT_SAMPLE_CI16);
    } else {
        weigh_as(j, row, from, chirp, clutter, LFFT_SAMPLE_CF32);
    }
}

/* From the block's rows to as many of the plane's. */
static void compress(const job *j, real *bins, size_t count) {
    const lfft_radar_plan *plan = j->plan;
    char *spectra = j->scratch + plan->offsets.spectra,
         *spare = j->scratch + plan->offsets.transform;
    lfft_run_alone(plan->along, &(lfft_buffers){{j->scratch}, {spectra}}, count, spare);
    for (size_t i = 0; i < count; i++) {
        real *row = (real *)spectra + i * plan->row_pitch;
        for (size_t at = 0; at < 2 * plan->range_length; at += VEC_LANES) {
            vec_store(row + at,
                      vec_twiddle_lanes(vec_load(row + at), (const real *)plan->pulse_filter + at));
        }
    }
    lfft_run_alone(plan->back, &(lfft_buffers){{spectra}, {j->scratch}}, count, spare);
    for (size_t i = 0; i < count; i++) {
        lfft_radar_keep_bins(plan, bins + i * plan->plane_pitch,
                             (real *)j->scratch + i * plan->row_pitch);
    }
}

static void fill_plane(const job *j, real *plane) {
    const lfft_radar_plan *plan = j->plan;
    vec *clutter = (vec *)buffer_at(j, plan->offsets.clutter);
    if (plan->remove_clutter) {
        find_clutter(j, clutter, clutter + j->vectors);
    }
    const size_t used = j->vectors * VEC_LANES;
    for (size_t first = 0, count; first < plan->chirps; first += count) {
        count = lfft_least(plan->block, plan->chirps - first);
        real *bins = plane + first * plan->plane_pitch;
        for (size_t i = 0; i < count; i++) {
            real *row = plan->along != NULL ? (real *)j->scratch + i * plan->row_pitch
                                            : bins + i * plan->plane_pitch;
            if (plan->remove_clutter) {
                weigh(j, (vec *)row, first + i, clutter);
            } else {
                weigh(j, (vec *)row, first + i, NULL);
            }
            if (used < plan->range_length * plan->parts) {
                memset(row + used, 0, (plan->row_pitch - used) * sizeof(real));
            }
        }
        if (plan->back != NULL) {
            compress(j, bins, count);
        } else if (plan->along != NULL) {
            lfft_run_alone(plan->along, &(lfft_buffers){{j->scratch}, {(char *)bins}}, count,
                           j->scratch + plan->offsets.transform);
        }
    }
}

static void fill_plane_fused(const job *j, real *plane) {
    const lfft_radar_plan *plan = j->plan;
    const lfft_frame_run chirps = {j->antenna, (ptrdiff_t)plan->chirp_stride, plan->chirps,
                                   plan->chirp_weights};
    lfft_fused_transform(&plan->fused, chirps, plane, plan->plane_pitch);
}

LFFT_INLINE void add_power(vec *sums, const real *strip, size_t bins, join_method method) {
#pragma GCC unroll 4
    for (size_t i = 0; i < bins * STRIP_VECTORS; i++) {
        vec parts[2];
        vec_load_unzipped(parts, strip + 2 * VEC_LANES * i);
        sums[i] = join_power(method == JOIN_NOTHING ? vec_zero() : sums[i], parts, method);
    }
}

/* A strip's rows, of `reals` for each bin, to their places in a map or a cube of so many bins. */
LFFT_INLINE void store_strip(const lfft_radar_plan *plan, real *to, size_t pitch, const real *strip,
                             size_t first, size_t bins, size_t reals) {
    const size_t n = plan->doppler_bins;
    const size_t width = lfft_least(LFFT_STRIP_BINS, bins - first) * reals;
    for (size_t k = 0, row = n / 2; k < n; k++, row = row + 1 < n ? row + 1 : 0) {
        real *place = to + row * pitch + first * reals;
        if (width == LFFT_STRIP_BINS * reals) {
            memcpy(place, strip + k * width, LFFT_STRIP_BINS * reals * sizeof(real));
        } else {
            memcpy(place, strip + k * LFFT_STRIP_BINS * reals, width * sizeof(real));
        }
    }
}

/* Leaves the total so far in `sums` too, where the last run's is wanted. */
static void join_run(double *total, real *sums, size_t count, bool is_first) {
    if (is_first) {
        memset(total, 0, count * sizeof *total);
    }
    for (size_t i = 0; i < count; i++) {
        total[i] += sums[i];
        sums[i] = (real)total[i];
    }
}

/* Returns the sums in order if `ends_run`, perhaps in the strip's buffer. */
static real *add_strip(const job *j, const real *columns, real *sums, bool starts_run,
                       bool ends_run, bool keeps_bins) {
    const lfft_radar_plan *plan = j->plan;
    const size_t n = plan->doppler_bins;
    real *strip = buffer_at(j, plan->offsets.strip);
    const bool fuses = plan->summing != NULL && !keeps_bins;
    if (fuses && starts_run) {
        memset(sums, 0, n * LFFT_STRIP_BINS * sizeof *sums);
    }
    lfft_run_alone(fuses ? plan->summing : plan->across,
                   &(lfft_buffers){{(const char *)columns}, {(char *)(fuses ? sums : strip)}},
                   LFFT_STRIP_BINS, j->scratch + plan->offsets.transform);
    if (fuses && ends_run) {
        unpair_power(strip, sums, n, LFFT_STRIP_BINS, plan->pairing);
    } else if (!fuses && starts_run) {
        add_power((vec *)sums, strip, n, JOIN_NOTHING);
    } else if (!fuses) {
        add_power((vec *)sums, strip, n, JOIN_FUSED_SUM);
    }
    return fuses ? strip : sums;
}

/* Of `width` columns from `start`. The sums lie strip by strip. The last antenna finishes them. */
static void add_plane(const job *j, const real *plane, size_t start, size_t width, size_t antenna,
                      const lfft_radar_results *out) {
    const lfft_radar_plan *plan = j->plan;
    const size_t n = plan->doppler_bins;
    float *cube = out->cube;
    const real *strip = buffer_at(j, plan->offsets.strip);
    const bool ends_run = (antenna + 1) % LFFT_RADAR_RUN == 0 || antenna + 1 == plan->antennas;
    for (size_t first = 0; first < width; first += LFFT_STRIP_BINS) {
        const size_t at = start + first;
        real *sums = add_strip(j, plane + 2 * at, buffer_at(j, plan->offsets.sums) + at * n,
                               antenna % LFFT_RADAR_RUN == 0, ends_run, cube != NULL);
        if (plan->antennas > LFFT_RADAR_RUN && ends_run) {
            join_run((double *)buffer_at(j, plan->offsets.total) + at * n, sums,
                     n * LFFT_STRIP_BINS, antenna < LFFT_RADAR_RUN);
        }
        if (cube != NULL) {
            store_strip(plan, cube + 2 * antenna * n * width, 2 * width, strip, first, width, 2);
        }
        if (antenna + 1 == plan->antennas && out->power != NULL) {
            store_strip(plan, out->power, out->power_pitch, sums, first, width, 1);
        }
        if (antenna + 1 == plan->antennas && out->map != NULL) {
            if (plan->in_decibels) {
                to_decibels(sums, n * LFFT_STRIP_BINS);
            }
            store_strip(plan, out->map, width, sums, first, width, 1);
        }
    }
}

static void fill_last_strip(const lfft_radar_plan *plan, real *plane, size_t bins) {
    const size_t spare = 2 * (lfft_round_up(bins, LFFT_STRIP_BINS) - bins);
    for (size_t chirp = 0; spare > 0 && chirp < plan->chirps; chirp++) {
        memset(plane + chirp * plan->plane_pitch + 2 * bins, 0, spare * sizeof(real));
    }
}

/* The chirps that pad the Doppler transform are zeros, and so are the bins that pad a strip. */
static void clear_padding(const lfft_radar_plan *plan, real *plane) {
    const size_t pitch = plan->plane_pitch;
    fill_last_strip(plan, plane, plan->range_bins);
    fill_last_strip(plan, plane, plan->first_early + plan->early_bins);
    memset(plane + plan->chirps * pitch, 0,
           (plan->doppler_bins - plan->chirps) * pitch * sizeof(real));
}

lfft_map_fn INSTANCE(write_map);

void INSTANCE(write_map)(const lfft_radar_plan *plan, char *scratch, const char *frame,
                         const lfft_radar_results *results) {
    job j = {plan, scratch, frame, vectors_for(plan->samples * plan->parts)};
    for (size_t antenna = 0; antenna < plan->antennas; antenna++) {
        real *plane = lfft_radar_plane(plan, scratch, results, antenna);
        if (antenna == 0 || results->planes != NULL) {
            clear_padding(plan, plane);
        }
        j.antenna = frame + antenna * plan->antenna_stride;
        (plan->fused.transforms ? fill_plane_fused : fill_plane)(&j, plane);
        if (results->map != NULL || results->power != NULL) {
            add_plane(&j, plane, 0, plan->range_bins, antenna, results);
        }
        if (results->power != NULL) {
            add_plane(&j, plane, plan->first_early, plan->early_bins, antenna,
                      &(lfft_radar_results){.power = results->power - plan->early_bins,
                                            .power_pitch = results->power_pitch});
        }
    }
}
