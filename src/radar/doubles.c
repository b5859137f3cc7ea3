/* One frame's map from double samples. They are rounded only as results, so that a target survives
 * beside an offset or clutter of any size. The transforms are the back end's, and the rest is plain
 * C. The plane's rows are transformed, and then its columns. */
#include "execute/batch.h"
#include "radar/phasors.h"
#include "radar/plan.h"

#include <string.h>

static void load_doubles(const lfft_radar_plan *plan, double *row, const char *chirp) {
    const lfft_conversion *c = &plan->conversion;
    for (size_t i = 0; i < plan->samples; i++) {
        const double *sample = (const double *)(chirp + i * plan->sample_stride);
        const double *first = c->iiqq ? sample - i % 2 : sample;
        row[i * plan->parts + c->swap_iq] = *first;
        if (plan->parts == 2) {
            row[2 * i + !c->swap_iq] = c->to_pairs ? 0 : first[1 + c->iiqq];
        }
    }
    /* Taken from the first sample, the sum is small however large the offset. */
    for (size_t part = 0; plan->remove_offset && part < plan->parts; part++) {
        const double first = row[part];
        double sum = 0;
        for (size_t i = part; i < plan->samples * plan->parts; i += plan->parts) {
            row[i] -= first;
            sum += row[i];
        }
        for (size_t i = part; i < plan->samples * plan->parts; i += plan->parts) {
            row[i] -= sum / (double)plan->samples;
        }
    }
}

/* The row at the start of the scratch. */
static void compress_doubles(const lfft_radar_plan *plan, char *scratch, double *bins) {
    char *spectrum = scratch + plan->offsets.spectra, *spare = scratch + plan->offsets.transform;
    lfft_run_alone(plan->along, &(lfft_buffers){{scratch}, {spectrum}}, 1, spare);
    lfft_root *x = (lfft_root *)spectrum;
    const lfft_root *w = plan->pulse_filter;
    for (size_t k = 0; k < plan->range_length; k++) {
        x[k] = lfft_times(x[k], w[k]);
    }
    lfft_run_alone(plan->back, &(lfft_buffers){{spectrum}, {scratch}}, 1, spare);
    lfft_radar_keep_bins(plan, bins, scratch);
}

static void fill_double_plane(const lfft_radar_plan *plan, char *scratch, const char *antenna,
                              double *plane) {
    const size_t reals = plan->samples * plan->parts;
    const double *along = plan->range_weights, *across = plan->chirp_weights;
    double *row = (double *)scratch;
    double *first = (double *)(scratch + plan->offsets.clutter), *rest = first + plan->row_pitch;
    memset(first, 0, 2 * plan->row_pitch * sizeof *first);
    if (plan->remove_clutter) {
        load_doubles(plan, first, antenna);
    }
    for (size_t chirp = 1; plan->remove_clutter && chirp < plan->chirps; chirp++) {
        load_doubles(plan, row, antenna + chirp * plan->chirp_stride);
        for (size_t i = 0; i < reals; i++) {
            rest[i] += row[i] - first[i];
        }
    }
    const double share = 1 / (double)plan->chirps;
    for (size_t chirp = 0; chirp < plan->chirps; chirp++, plane += plan->plane_pitch) {
        double *to = plan->along != NULL ? row : plane;
        load_doubles(plan, to, antenna + chirp * plan->chirp_stride);
        for (size_t i = 0; i < reals; i++) {
            to[i] = (to[i] - first[i] - share * rest[i]) * (along[i] * across[chirp]);
        }
        memset(row + reals, 0, (plan->row_pitch - reals) * sizeof *row);
        if (plan->back != NULL) {
            compress_doubles(plan, scratch, plane);
        } else if (plan->along != NULL) {
            lfft_run_alone(plan->along, &(lfft_buffers){{scratch}, {(char *)plane}}, 1,
                           scratch + plan->offsets.transform);
        }
    }
    memset(plane, 0, (plan->doppler_bins - plan->chirps) * plan->plane_pitch * sizeof *plane);
}

/* Of `width` columns from `start`. The last antenna finishes their sums. */
static void add_double_plane(const lfft_radar_plan *plan, char *scratch, const double *rows,
                             size_t start, size_t width, size_t antenna,
                             const lfft_radar_results *out) {
    const size_t n = plan->doppler_bins;
    double *plane = (double *)(scratch + plan->offsets.plane) + 2 * start;
    double *sums = (double *)(scratch + plan->offsets.sums) + start * n;
    if (antenna == 0) {
        memset(sums, 0, n * width * sizeof *sums);
    }
    lfft_run_alone(plan->across,
                   &(lfft_buffers){{(const char *)(rows + 2 * start)}, {(char *)plane}}, width,
                   scratch + plan->offsets.transform);
    for (size_t k = 0; k < n; k++) {
        const double *bins = plane + k * plan->plane_pitch;
        const size_t cell = (k + n / 2) % n * width;
        for (size_t i = 0; i < width; i++) {
            sums[cell + i] += bins[2 * i] * bins[2 * i] + bins[2 * i + 1] * bins[2 * i + 1];
        }
        for (size_t i = 0; out->cube != NULL && i < 2 * width; i++) {
            out->cube[2 * (antenna * n * width + cell) + i] = (float)bins[i];
        }
    }
    for (size_t row = 0; antenna + 1 == plan->antennas && row < n; row++, sums += width) {
        for (size_t i = 0; out->power != NULL && i < width; i++) {
            out->power[row * out->power_pitch + i] = (float)sums[i];
        }
        for (size_t i = 0; out->map != NULL && i < width; i++) {
            out->map[row * width + i] =
                (float)(plan->in_decibels ? lfft_decibels(sums[i]) : sums[i]);
        }
    }
}

void lfft_radar_write_map_of_doubles(const lfft_radar_plan *plan, char *scratch, const char *frame,
                                     const lfft_radar_results *results) {
    for (size_t antenna = 0; antenna < plan->antennas; antenna++) {
        double *rows = lfft_radar_plane(plan, scratch, results, antenna);
        fill_double_plane(plan, scratch, frame + antenna * plan->antenna_stride, rows);
        if (results->map != NULL || results->power != NULL) {
            add_double_plane(plan, scratch, rows, 0, plan->range_bins, antenna, results);
        }
        if (results->power != NULL && plan->early_bins > 0) {
            add_double_plane(plan, scratch, rows, plan->first_early, plan->early_bins, antenna,
                             &(lfft_radar_results){.power = results->power - plan->early_bins,
                                                   .power_pitch = results->power_pitch});
        }
    }
}
