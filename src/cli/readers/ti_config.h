/* The .cfg file that sets up a TI mmWave radar, as the SDK's demos and the Visualizer write it. */
#ifndef CLI_TI_CONFIG_H
#define CLI_TI_CONFIG_H

#include "readers/input.h"

/* A loop is the shortest run of chirps that repeats, which may be a part of frameCfg's. */
typedef struct ti_config {
    uint64_t loops;        /* in a frame */
    uint64_t repeats;      /* loops in one of frameCfg's */
    uint64_t transmitters; /* the chirps in a loop, which take turns */
    uint64_t receivers;
    uint64_t samples; /* in a chirp */
    unsigned bits;    /* of the ADC */
    bool is_real;
    bool has_image_band; /* negative beat frequencies, where no echo lies */
    bool states_order;   /* without which the next two are false */
    bool q_first;
    bool interleaved;    /* the receivers alternate sample by sample */
    bool has_extras;     /* the lanes carry headers or other data besides the samples */
    bool groups_chirps;  /* they carry several chirps of one receiver, and then of the next */
    bool is_uneven;      /* a transmitter sends more than once in a loop */
    bool has_even_turns; /* the transmitters are not coded, and their chirps are evenly spaced */
    double rate;         /* of the ADC, in Hz */
    double slope;        /* in MHz a microsecond */
    double carrier;      /* in Hz, half way through a chirp's samples */
    double loop_rate;    /* in Hz */
} ti_config;

bool ti_config_read(input *in, ti_config *config);

#endif
