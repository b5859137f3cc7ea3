/* A radar's antennas: where they lie, and when each is heard. */
#ifndef LFFT_RADAR_ARRAY_H
#define LFFT_RADAR_ARRAY_H

#include "radar/phasors.h"
#include "radar/plan.h"

#include <lfft/azimuth.h>

/* It need not have positions. */
lfft_status lfft_array_check(const lfft_array *array, size_t antennas);

/* From the least of each coordinate to the greatest. */
lfft_position lfft_array_aperture(const lfft_position *positions, size_t antennas);

/* For each antenna, what undoes the motion of a target at that signed Doppler bin since the first
 * transmitter's turn. */
void lfft_array_undo_motion(const lfft_radar_plan *plan, size_t transmitters, double doppler_bin,
                            lfft_root *phasors);

#endif
