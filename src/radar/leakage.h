/* How far an echo leaks along each axis of a map: through the sidelobes of a window or a pulse, and
 * into a mean that is then removed. */
#ifndef LFFT_RADAR_LEAKAGE_H
#define LFFT_RADAR_LEAKAGE_H

#include "radar/plan.h"

/* An echo between bins leaks more, and the stronger neighbour of its peak shows by how much. */
typedef struct {
    float of_peak, of_neighbour;
} lfft_leak;

/* Both it and `neighbour` are shares of the peak's power. */
static inline double lfft_leak_share(lfft_leak leak, double neighbour) {
    return leak.of_peak + leak.of_neighbour * neighbour;
}

typedef struct {
    size_t length;     /* of the transform */
    size_t samples;    /* before padding */
    size_t zero;       /* the bin of zero frequency */
    size_t lobe;       /* from an echo's bin to the first beyond its main lobe */
    bool wraps;        /* around that length, as all but a pulse's delays do */
    bool is_notched;   /* at zero, as the mean was removed before the transform */
    float everywhere;  /* what a removed mean leaks, where the samples are the bins */
    float highest;     /* of the sidelobes */
    lfft_leak *leaks;  /* the most at each distance up to half the length; for free() */
    lfft_leak *moving; /* likewise, if Doppler turns a pulse by half a cycle; NULL with no pulse */
} lfft_leakage;

/* `untapered` is another pulse that echoes may have, or NULL. `span` is the pulse's length without
 * its faint ends. After any status, both axes need to be freed. */
lfft_status lfft_find_leakage(const lfft_radar_plan *plan, const lfft_root *untapered, size_t span,
                              lfft_leakage *range, lfft_leakage *doppler);

static inline size_t lfft_distance(size_t a, size_t b) {
    return a > b ? a - b : b - a;
}

static inline size_t lfft_bins_apart(const lfft_leakage *axis, size_t a, size_t b) {
    const size_t distance = lfft_distance(a, b);
    return lfft_least(distance, axis->wraps ? axis->length - distance : axis->length / 2);
}

/* The bin of the opposite frequency. */
static inline size_t lfft_mirror_bin(const lfft_leakage *axis, size_t bin) {
    return (2 * axis->zero + axis->length - bin) % axis->length;
}

/* A peak along one axis. The rest are shares of its power. */
typedef struct {
    size_t bin, twin; /* the second is as strong, on the other side of a notch; or SIZE_MAX */
    double neighbour, mean;
} lfft_echo;

lfft_echo lfft_echo_at(const lfft_leakage *axis, size_t bin, double neighbour);

static inline double lfft_leak_to(const lfft_leakage *axis, const lfft_echo *echo, size_t bin) {
    size_t distance = lfft_bins_apart(axis, echo->bin, bin);
    if (echo->twin != SIZE_MAX) {
        distance = lfft_least(distance, lfft_bins_apart(axis, echo->twin, bin));
    }
    return lfft_leak_share(axis->leaks[distance], echo->neighbour) + axis->everywhere +
           echo->mean * axis->leaks[lfft_bins_apart(axis, axis->zero, bin)].of_peak;
}

#endif
