/* A range-azimuth plan, and the template that does its work.
 *
 * A beam's power is a sum over pairs of antennas: each pair's product, turned by the phase of the
 * distance between them, or lag. So the products are summed over Doppler first, and the beams are
 * formed once for each range bin and not for each cell. That holds for any positions, and for up to
 * a dozen antennas is as fast as an FFT that skips its padding. The sums are in double, so that a
 * null between strong lobes keeps its depth. */
#ifndef LFFT_RADAR_AZIMUTH_H
#define LFFT_RADAR_AZIMUTH_H

#include "radar/array.h"

/* Doppler bins of every antenna's strip that are in double at a time. */
enum { LFFT_BEAM_ROWS = 16 };

typedef struct {
    double lag; /* from the second to the first; never negative */
    uint16_t first, second;
    uint16_t place; /* in the plan's lag_of */
} lfft_antenna_pair;

/* From the planes in a worker's scratch. */
typedef void lfft_beams_fn(const lfft_azimuth_plan *plan, char *scratch, float *map);

struct lfft_azimuth_plan {
    const lfft_radar_plan *radar;
    lfft_beams_fn *write_beams;
    lfft_plan *across; /* from a plane's columns to a strip */
    size_t angles, lag_count;
    uint16_t order[LFFT_ARRAY_MAX_ANTENNAS]; /* of the antennas, by position */
    /* Which sums each product joins, as they are worked out: for two antennas of that order with
     * each earlier two, and then with each other. The first sums are of the squares of both parts.
     */
    uint16_t *lag_of;
    lfft_antenna_pair *lags; /* one pair for each of the other sums */
    lfft_root *steering;     /* [angle][antenna] */
    lfft_root *motion;       /* [antenna][Doppler bin] */
    size_t strip_bytes;
    struct { /* where these start in a worker's scratch, after the radar plan's */
        size_t planes, strips, columns, sums, transform, end;
    } offsets;
};

#endif
