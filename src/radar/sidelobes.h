/* Noise makes peaks along a strong echo's sidelobes, which CFAR finds as they are narrow. */
#ifndef LFFT_RADAR_SIDELOBES_H
#define LFFT_RADAR_SIDELOBES_H

#include "radar/peaks.h"

/* Takes them strongest first, keeps that order, and returns how many are left. */
size_t lfft_drop_sidelobes(const lfft_peak_finder *finder, char *scratch, lfft_peak *peaks,
                           size_t count);

#endif
