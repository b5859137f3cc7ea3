/* A detector. The chain keeps each antenna's range bins, from which the few cells that need an
 * angle are worked out again: that costs less than storing every cell's phase. */
#ifndef LFFT_RADAR_DETECTOR_H
#define LFFT_RADAR_DETECTOR_H

#include "radar/angles.h"
#include "radar/peaks.h"

#include <lfft/detector.h>

struct lfft_detector {
    const lfft_radar_plan *plan;
    lfft_cfar_plan *cfar;
    lfft_peak_finder peaks;
    lfft_angle_finder angles;
    lfft_detector_info info;
    lfft_root *roots; /* of the Doppler transform; NULL if there are no angles */
    size_t transmitters;
    double range_per_bin, velocity_per_bin; /* or NaN */
    struct { /* where these start in a worker's scratch, after the radar plan's */
        size_t cfar, peaks, grid, planes, end;
    } offsets;
};

#endif
