/* CFAR counts on noise that is as strong in a cell as around it, that is complex, and that comes
 * from every antenna. Where the chain or a frame is known to break that, a threshold is raised. */
#ifndef LFFT_RADAR_THRESHOLDS_H
#define LFFT_RADAR_THRESHOLDS_H

#include "cfar/plan.h"
#include "radar/leakage.h"

enum { LFFT_LOOK_STEPS = 32 };

typedef struct {
    /* The chain's gain on noise, in one allocation for free(); or NULL if it is even. */
    float *row_gains, *column_gains;
    const lfft_leakage *doppler;
    float for_real; /* the factor for rows whose cells are real; 1 if there are none */
    size_t steps;
    float raises[LFFT_LOOK_STEPS]; /* for i / steps of the antennas, and at least one */
} lfft_thresholds;

lfft_status lfft_thresholds_init(lfft_thresholds *t, const lfft_radar_plan *plan,
                                 const lfft_cfar_plan *cfar, const lfft_leakage *range,
                                 const lfft_leakage *doppler, bool has_real_bins);

/* The factor for the antennas that are silent in a frame. */
double lfft_raise_for_silence(const lfft_thresholds *t, const lfft_radar_plan *plan,
                              const char *frame);

/* The factor for a cell whose training cells have less noise than it has, or which is real. */
double lfft_raise_for_cell(const lfft_thresholds *t, const lfft_cfar_plan *cfar, size_t row,
                           size_t column);

#endif
