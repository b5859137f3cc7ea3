/* A radar's detections as CSV, with only the columns that are known. */
#ifndef CLI_DETECTIONS_H
#define CLI_DETECTIONS_H

#include "outputs/output.h"

#include <lfft/detector.h>

/* Bits of what is known. */
enum { KNOWS_AZIMUTH = 1, KNOWS_ELEVATION = 2, KNOWS_RANGE = 4, KNOWS_VELOCITY = 8 };

bool write_detections_heading(output *out, unsigned known);
bool write_detections(output *out, unsigned known, uint64_t frame, const lfft_detection *list,
                      size_t count);

#endif
