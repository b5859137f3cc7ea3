/* How far an echo leaks along each axis of a map, through the sidelobes of a window or a pulse. */
#ifndef LFFT_RADAR_LEAKAGE_H
#define LFFT_RADAR_LEAKAGE_H

#include "radar/plan.h"

/* An echo between bins leaks more, and the stronger neighbour of its peak shows by how much. */
typedef struct {
    float of_peak, of_neighbour;
} lfft_leak;

typedef struct {
    size_t length;    /* of the transform, around which it wraps */
    lfft_leak *leaks; /* the most at each distance up to half that; for free() */
} lfft_leakage;

/* After any status, both need to be freed. */
lfft_status lfft_find_leakage(const lfft_radar_plan *plan, lfft_leakage *range,
                              lfft_leakage *doppler);

/* As a share of the peak's power, as is `neighbour`. */
static inline double lfft_leak_between(const lfft_leakage *axis, size_t a, size_t b,
                                       double neighbour) {
    const size_t distance = a > b ? a - b : b - a, around = axis->length - distance;
    const lfft_leak leak = axis->leaks[distance < around ? distance : around];
    return leak.of_peak + leak.of_neighbour * neighbour;
}

#endif
