/* A radar plan, and the template that does its work.
 *
 * Both transforms are linear, so the clutter is removed, and both windows are applied, before
 * either. One antenna's range bins then fill a plane, whose strips are transformed in the
 * first-level cache and squared straight into the sums. */
#ifndef LFFT_RADAR_PLAN_H
#define LFFT_RADAR_PLAN_H

#include "frames/fused.h"

#include <lfft/radar.h>

/* Range bins in a strip: a line of powers. */
enum { LFFT_STRIP_BINS = 16 };

/* A sum of floats stays accurate over this many chirps or antennas, and then joins one of doubles.
 */
enum { LFFT_RADAR_RUN = 64 };

/* `cube` may be NULL. `scratch` is a worker's. */
typedef void lfft_map_fn(const lfft_radar_plan *plan, char *scratch, const char *frame, float *map,
                         float *cube);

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
    lfft_plan *along, *across; /* the first is NULL for compressed pulses */
    lfft_fused fused;          /* with the first */
    lfft_plan *summing;        /* the second, fused with the sum of its power; or NULL */
    size_t pairing;            /* of the bins in its sums; see frames/fused.h */
    void *range_weights;       /* one for each part, times the samples' unit; then zeros */
    void *chirp_weights;

    size_t block;                  /* chirps that are converted at a time */
    size_t row_pitch, plane_pitch; /* reals from chirp to chirp */
    struct {                       /* where these start in a worker's scratch, after the block */
        size_t clutter, clutter_total, plane, strip, sums, total, staging, transform, end;
    } offsets;
};

#endif
