/* CFAR counts on noise that is as strong in a cell as around it, and that comes from every antenna.
 * Where the chain or a frame is known to break that, a threshold is raised. */
#ifndef LFFT_RADAR_THRESHOLDS_H
#define LFFT_RADAR_THRESHOLDS_H

#include "cfar/plan.h"
#include "radar/leakage.h"

enum { LFFT_LOOK_STEPS = 32 };

typedef struct {
    /* The chain's gain on noise, in one allocation for free(); or NULL if it is even. */
    float *row_gains, *column_gains;
    size_t steps;
    float raises[LFFT_LOOK_STEPS]; /* for i / steps of the antennas, and at least one */
} lfft_thresholds;

lfft_status lfft_thresholds_init(lfft_thresholds *t, const lfft_radar_plan *plan,
                                 const lfft_cfar_plan *cfar, const lfft_leakage *range,
                                 const lfft_leakage *doppler);

/* The factor for the antennas that are silent in a frame. */
double lfft_raise_for_silence(const lfft_thresholds *t, const lfft_radar_plan *plan,
                              const char *frame);

/* The factor for a cell whose training cells have less noise than it has. */
double lfft_raise_for_gain(const lfft_thresholds *t, const lfft_cfar_plan *cfar, size_t row,
                           size_t column);

#endif
