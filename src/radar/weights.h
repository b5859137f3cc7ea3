/* What a radar plan multiplies by: its windows, and the filter that compresses its pulses. */
#ifndef LFFT_RADAR_WEIGHTS_H
#define LFFT_RADAR_WEIGHTS_H

#include "radar/plan.h"

/* For a plan whose lengths and back end are set. */
lfft_status lfft_radar_set_weights(lfft_radar_plan *plan, const lfft_radar_spec *spec);

/* A forward transform of complex doubles in place, for planning. */
lfft_status lfft_radar_transform_once(const lfft_radar_plan *plan, void *signal, size_t n);

#endif
