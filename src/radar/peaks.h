/* The cells of a map that become detections, and where between the bins their peaks lie. */
#ifndef LFFT_RADAR_PEAKS_H
#define LFFT_RADAR_PEAKS_H

#include "radar/pulse.h"
#include "radar/thresholds.h"

typedef struct {
    uint32_t row, column;
    float power, threshold;
    bool is_masked; /* it failed CFAR, and only its sidelobes matter */
} lfft_peak;

/* In all of these, the map is the one in a CFAR plan's scratch. */
typedef struct {
    const lfft_cfar_plan *cfar;
    lfft_thresholds thresholds;
    lfft_leakage range, doppler;
    lfft_pulse pulse;
    bool ungrouped;
    /* The rest is for grouping. */
    bool has_images; /* as the samples are real */
    float floor;     /* below this share of the strongest peak, there is only rounding */
} lfft_peak_finder;

/* That are listed; and that there must be room for on the way. */
size_t lfft_most_peaks(const lfft_peak_finder *finder);
size_t lfft_most_candidates(const lfft_peak_finder *finder);

bool lfft_is_peak(const lfft_cfar_plan *cfar, const float *map, size_t row, size_t column);

/* Returns how many there are. The first `room` are the strongest, by range and then Doppler.
 * Every threshold is multiplied by `raise`. */
size_t lfft_find_peaks(const lfft_peak_finder *finder, char *scratch, double raise,
                       lfft_peak *peaks, size_t room);

/* From the cell's middle, by at most half a bin; or 0, along an axis where it is no peak. */
void lfft_peak_offsets(const lfft_cfar_plan *cfar, const float *map, lfft_peak peak, double *range,
                       double *doppler);

#endif
