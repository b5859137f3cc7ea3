/* A plan for spectra between channels. It borrows one channel's chain for the bins, and calls,
 * teams and streams take it for a mean spectrum whose bins are its sums. */
#ifndef LFFT_SPECTRUM_CROSS_PLAN_H
#define LFFT_SPECTRUM_CROSS_PLAN_H

#include "spectrum/total.h"

#include <lfft/cross.h>

/* A *place* is a vector of real parts and one of imaginary parts: one bin of a tile's frames, or
 * adjacent bins of a row. Sums lie place by place, with a vector for each *plane*: each real
 * quantity that is summed. Those of tiles shrink to a real each at the end of a chunk. */
struct lfft_cross_plan {
    lfft_spectrum_plan whole; /* with only what calls.h needs */
    lfft_spectrum_plan *channel;
    lfft_cross_output output;
    size_t places, planes;
    size_t depth;                /* the tiles or rows of each channel that are held at a time */
    size_t pitch, channel_pitch; /* bytes between those */
    size_t plane_step;           /* between a bin's sums in a total */
    uint32_t *bin_map;           /* in the output's order, the index of each bin's first sum */
    bool conjugates;             /* tiles leave the exchange of I and Q to the end */
};

/* The least depth of a block of tiles, with more than two channels. */
enum { LFFT_LEAST_TILES = 4 };

static inline const lfft_cross_plan *lfft_cross_of(const lfft_spectrum_plan *whole) {
    return (const lfft_cross_plan *)whole;
}

/* Products take the channels in *couples*; an odd last channel is coupled with itself. A couple has
 * its two powers and its own product, after its four products with each earlier couple. */
enum { LFFT_OWN_PLANES = 4, LFFT_MUTUAL_PLANES = 8 };

static inline size_t lfft_couples(size_t channels) {
    return (channels + 1) / 2;
}

/* The first plane of couples a <= b. */
static inline size_t lfft_couples_plane(size_t a, size_t b) {
    return LFFT_OWN_PLANES * b * b + LFFT_MUTUAL_PLANES * a;
}

static inline size_t lfft_power_plane(size_t i) {
    return lfft_couples_plane(i / 2, i / 2) + i % 2;
}

/* For channels i < j. The imaginary part has the next. */
static inline size_t lfft_product_plane(size_t i, size_t j) {
    return lfft_couples_plane(i / 2, j / 2) + (i / 2 == j / 2 ? 2 : 4 * (i % 2) + 2 * (j % 2));
}

/* Kurtosis has these planes for each channel. As in Blue's norm, powers are squared in three
 * classes, of which the outer two are first scaled inwards, so no square leaves the range. */
enum {
    LFFT_POWERS,
    LFFT_SMALL_SQUARES,
    LFFT_MIDDLE_SQUARES,
    LFFT_LARGE_SQUARES,
    LFFT_MOMENT_PLANES
};

/* The middle class runs from 1 / limit to limit. */
typedef struct {
    double limit, scale;
} lfft_power_classes;

static inline lfft_power_classes lfft_power_classes_of(size_t real_bytes) {
    return real_bytes == sizeof(float) ? (lfft_power_classes){0x1p48, 0x1p88}
                                       : (lfft_power_classes){0x1p400, 0x1p600};
}

/* From a total of those planes to a row of the plan's output. */
lfft_total_writer lfft_cross_write;

#endif
