/* The .cfg file that sets up a TI mmWave radar, as the SDK's demos and the Visualizer write it. */
#ifndef CLI_TI_CONFIG_H
#define CLI_TI_CONFIG_H

#include "readers/input.h"

typedef struct ti_config {
    uint64_t loops;        /* in a frame */
    uint64_t transmitters; /* the chirps in a loop, which take turns */
    uint64_t receivers;
    uint64_t samples; /* in a chirp */
    bool is_real;
    bool q_first;
    bool interleaved; /* the receivers alternate sample by sample */
    bool has_extras;  /* the lanes carry headers or other data besides the samples */
    double rate;      /* of the ADC, in Hz */
    double slope;     /* in MHz a microsecond */
    double carrier;   /* in Hz, half way through a chirp's samples */
    double loop_rate; /* in Hz */
} ti_config;

bool ti_config_read(input *in, ti_config *config);

#endif
