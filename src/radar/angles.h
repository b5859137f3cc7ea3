/* The direction of one echo: the peak of the antennas' beam, which for one target in noise is the
 * most likely. A coarse grid finds the lobes, and each that could be the highest is climbed. */
#ifndef LFFT_RADAR_ANGLES_H
#define LFFT_RADAR_ANGLES_H

#include "radar/array.h"

/* The sines along x and z. A direction lies within the unit circle. */
typedef struct {
    double u, v;
} lfft_direction;

/* The grid along one axis. */
typedef struct {
    size_t count;
    double step;     /* 0 if the antennas do not differ along it */
    size_t pitch;    /* the count in whole vectors */
    float *steering; /* for each antenna, or along z each level: the points' re, and their im */
} lfft_sines;

typedef struct {
    const lfft_backend *backend;
    size_t antennas, levels;
    lfft_position positions[LFFT_ARRAY_MAX_ANTENNAS]; /* from their mean */
    uint8_t level_of[LFFT_ARRAY_MAX_ANTENNAS];        /* the same for those at one height */
    double inverse_xx, inverse_xz, inverse_zz;        /* of the positions' covariance */
    lfft_sines u, v;
} lfft_angle_finder;

/* For positions that have been checked. After any status, the finder needs to be released. */
lfft_status lfft_angle_finder_init(lfft_angle_finder *finder, const lfft_radar_plan *plan,
                                   const lfft_position *positions);
void lfft_angle_finder_release(lfft_angle_finder *finder);

/* The powers at its points, and then the sums of each level. */
static inline size_t lfft_grid_floats(const lfft_angle_finder *finder) {
    return finder->u.pitch * (finder->v.count + 2 * finder->levels);
}

/* `grid` is scratch for so many. Of equal lobes, the one nearest ahead wins. */
lfft_direction lfft_find_direction(const lfft_angle_finder *finder, const lfft_root *echo,
                                   float *grid);

#endif
