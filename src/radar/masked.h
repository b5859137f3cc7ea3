/* A pulse's sidelobes can mask their own echo from CFAR, and pass it themselves where they thin
 * out. That happens near the ends of the samples, and anywhere if a cell trains along one axis
 * alone. */
#ifndef LFFT_RADAR_MASKED_H
#define LFFT_RADAR_MASKED_H

#include "radar/peaks.h"

/* Adds the strongest peak of each such stretch of a row to the row's `count`, which are in order,
 * unless it is among them. Returns the new count. */
size_t lfft_add_masked(const lfft_peak_finder *finder, char *scratch, double raise, size_t row,
                       lfft_peak *peaks, size_t count);

#endif
