/* A pulse's echoes, as much of each as the samples hold.
 *
 * A detector's map has a column for every delay at which the two overlap, so it starts before range
 * bin 0. Each column is divided by the share of the pulse's energy that it holds. That makes the
 * noise even, and an echo's own column its strongest however it is cut, by Cauchy and Schwarz. */
#ifndef LFFT_RADAR_PULSE_H
#define LFFT_RADAR_PULSE_H

#include "cfar/plan.h"
#include "radar/leakage.h"

typedef struct {
    float gain; /* that evens the noise */
    float mean; /* the share of an echo's energy that goes with a removed mean */
} lfft_delay;

typedef struct {
    const lfft_root *values; /* the radar plan's; NULL if it has none */
    /* A pulse is mostly sent at full power, and tapered only to compress it. This is its phase
     * alone, for free(); or NULL if it has no taper. */
    lfft_root *untapered;
    size_t length, samples;
    size_t early; /* columns before range bin 0, in which nothing is listed */
    /* How many of its first and last samples hold next to nothing, and lie between. A column that
     * holds no others has only rounding, and a gain of 0. */
    size_t faint_first, faint_last, span;
    double energy, strongest; /* of all its samples, and of one */
    bool has_images;          /* real samples give each echo a conjugate, which is unlike it */
    lfft_delay *delays;       /* by column; for free() */
} lfft_pulse;

lfft_status lfft_pulse_init(lfft_pulse *pulse, const lfft_radar_plan *plan);

static inline double lfft_pulse_gain(const lfft_pulse *pulse, size_t column) {
    return pulse->values != NULL ? pulse->delays[column].gain : 1;
}

/* Whether an echo overlaps a column's samples, once a receiver has spread its edges over a few. */
static inline bool lfft_pulse_reaches(const lfft_pulse *pulse, size_t source, size_t column) {
    enum { SPREAD = 4 };
    return lfft_distance(source, column) <= pulse->span + SPREAD;
}

void lfft_pulse_even_noise(const lfft_pulse *pulse, const lfft_cfar_plan *cfar, float *map);

/* The share of an echo's power that it, or its image, can leak to a column of the evened map. */
double lfft_pulse_leak(const lfft_pulse *pulse, const lfft_leakage *range, const lfft_echo *echo,
                       bool is_image, size_t column);

/* Whether a peak in a row of the evened map is the end of an echo that began before the samples. */
bool lfft_pulse_is_remnant(const lfft_pulse *pulse, const lfft_leakage *range, const float *row,
                           size_t column);

#endif
