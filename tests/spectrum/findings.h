/* What a detector lists for one frame. */
#ifndef LFFT_TESTS_SPECTRUM_FINDINGS_H
#define LFFT_TESTS_SPECTRUM_FINDINGS_H

#include "support/random.h"

#include <complex.h>
#include <lfft/detector.h>

enum { ROOM = 16 };

typedef struct {
    lfft_status status;
    size_t count;
    lfft_detection list[ROOM];
} findings;

/* Noise of power 1. */
double complex gaussian(rng *random);

findings detect(lfft_radar_spec spec, lfft_detector_spec how, const void *in);

/* In all the frames together. */
size_t count_detections(lfft_radar_spec spec, lfft_detector_spec how, size_t frames,
                        const void *in);

/* Names the case by `which`. */
void assert_only(findings f, size_t which, double range, double doppler, double slack);

#endif
