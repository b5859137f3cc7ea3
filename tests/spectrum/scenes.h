/* A radar's frames with targets at known places, in noise. */
#ifndef LFFT_TESTS_SPECTRUM_SCENES_H
#define LFFT_TESTS_SPECTRUM_SCENES_H

#include "support/guarded.h"
#include "support/random.h"

#include <lfft/detector.h>

enum { SCENE_FRAMES = 3, SCENE_TARGETS = 3, SCENE_ANTENNAS = 12, SCENE_PULSE = 13 };

typedef struct {
    double range_bin, doppler_bin; /* of the padded map */
    double u, v;                   /* the sines along x and z */
} target;

typedef struct {
    lfft_radar_spec spec;
    lfft_position positions[SCENE_ANTENNAS];
    lfft_array array;
    target targets[SCENE_FRAMES][SCENE_TARGETS]; /* by range */
    guarded samples;
    size_t frame_samples, sample_bytes;
} scene;

/* Floats or doubles, real or complex, padded or not, FMCW or pulsed, on one of several arrays. Its
 * spec and array point into it. Release it with guarded_destroy(&s->samples). */
void scene_draw(scene *s, rng *random);

#endif
