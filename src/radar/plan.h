/* A radar plan, and the template that does its work.
 *
 * Both transforms are linear, so the clutter is removed, and both windows are applied, before
 * either. One antenna's range bins then fill a plane, whose strips are transformed in the
 * first-level cache and squared straight into the sums. */
#ifndef LFFT_RADAR_PLAN_H
#define LFFT_RADAR_PLAN_H

#include "algorithm/roots.h"
#include "frames/fused.h"

#include <lfft/radar.h>
#include <string.h>

/* Range bins in a strip: a line of powers. */
enum { LFFT_STRIP_BINS = 16 };

/* A sum of floats stays accurate over this many chirps or antennas, and then joins one of doubles.
 */
enum { LFFT_RADAR_RUN = 64 };

/* What is wanted of a frame. Any may be NULL. */
typedef struct {
    float *map, *cube;
    /* The map before any logarithm, in rows `power_pitch` floats apart, after the early bins. */
    float *power;
    size_t power_pitch;
    char *planes; /* each antenna's windowed range bins, `plane_bytes` apart */
} lfft_radar_results;

/* `scratch` is a worker's. */
typedef void lfft_map_fn(const lfft_radar_plan *plan, char *scratch, const char *frame,
                         const lfft_radar_results *results);

/* For double samples, on any back end. */
lfft_map_fn lfft_radar_write_map_of_doubles;

struct lfft_radar_plan {
    lfft_map_fn *write_map;
    lfft_conversion conversion;
    size_t samples, chirps, antennas, range_length, range_bins, doppler_bins;
    size_t sample_stride, antenna_stride, chirp_stride, frame_stride; /* bytes */
    size_t frame_bytes;                                               /* that are read of a frame */
    size_t parts;                                                     /* of a converted sample */
    size_t real_bytes; /* of the weights, and of all that is computed */
    bool remove_offset, remove_clutter, in_decibels;
    bool is_plain; /* a chirp is whole vectors of int16 or float that need only to be widened */
    int threads;
    lfft_isa isa;
    lfft_plan *along, *across; /* the first is NULL for compressed pulses */
    lfft_fused fused;          /* with the first */
    lfft_plan *summing;        /* the second, fused with the sum of its power; or NULL */
    size_t pairing;            /* of the bins in its sums; see frames/fused.h */
    void *range_weights;       /* one for each part, times the samples' unit; then zeros */
    void *chirp_weights;
    lfft_plan *back;    /* the inverse of `along`, to compress pulses; or NULL */
    void *pulse_filter; /* with that: the conjugate of the pulse's bins, over their number */
    lfft_root *pulse;   /* with that: as it was given */
    size_t pulse_length;
    /* For echoes of the pulse that began before the first sample. In a plane they follow the range
     * bins, from a strip of their own. */
    size_t early_bins, first_early;

    size_t block;                  /* chirps that are converted at a time */
    size_t row_pitch, plane_pitch; /* reals from chirp to chirp */
    size_t plane_bytes;
    struct { /* where these start in a worker's scratch, after the block */
        size_t spectra, clutter, clutter_total, plane, strip, sums, total, staging, transform, end;
    } offsets;
};

static inline bool lfft_radar_is_double(const lfft_radar_plan *plan) {
    return plan->real_bytes == sizeof(double);
}

/* Of the plan's weights or filter. */
static inline double lfft_radar_real(const lfft_radar_plan *plan, const void *values, size_t i) {
    return lfft_radar_is_double(plan) ? ((const double *)values)[i] : ((const float *)values)[i];
}

/* Those of a plane's row, in whole strips. */
static inline size_t lfft_radar_plane_bins(const lfft_radar_plan *plan) {
    return plan->first_early + lfft_round_up(plan->early_bins, LFFT_STRIP_BINS);
}

/* From a compressed chirp, in which the early bins have wrapped around, to a plane's row. */
static inline void lfft_radar_keep_bins(const lfft_radar_plan *plan, void *row, const void *bins) {
    const size_t bytes = 2 * plan->real_bytes, early = plan->early_bins * bytes;
    memcpy(row, bins, plan->range_bins * bytes);
    memcpy((char *)row + plan->first_early * bytes,
           (const char *)bins + plan->range_length * bytes - early, early);
}

/* Where that antenna's range bins go. */
static inline void *lfft_radar_plane(const lfft_radar_plan *plan, char *scratch,
                                     const lfft_radar_results *results, size_t antenna) {
    return results->planes != NULL ? results->planes + antenna * plan->plane_bytes
                                   : scratch + plan->offsets.plane;
}

#endif
