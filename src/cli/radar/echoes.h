/* Trial maps of a capture, whose echoes show how it should be read. */
#ifndef CLI_RADAR_ECHOES_H
#define CLI_RADAR_ECHOES_H

#include "readers/recording.h"

#include <lfft/radar.h>

typedef struct chirp_layout {
    uint64_t loops;
    uint64_t chirps; /* in a loop */
    uint64_t receivers;
    uint64_t samples;
    bool interleaved;
} chirp_layout;

static inline uint64_t loop_values(const chirp_layout *l) {
    return l->chirps * l->receivers * l->samples;
}

static inline uint64_t frame_values(const chirp_layout *l) {
    return l->loops * loop_values(l);
}

bool load_values(recording *rec, uint64_t first, size_t count, char *samples);

/* For one chirp of each loop. */
lfft_radar_spec trial_spec(const recording *rec, const chirp_layout *layout);

/* Adds the maps of all of a loop's chirps to `sum`. Both that and `spare` hold `cells`. */
bool add_maps(const lfft_radar_plan *plan, const recording *rec, const chirp_layout *layout,
              const char *frame, size_t cells, float *sum, float *spare);

/* What a cell of noise does not reach in a sum of so many maps, over their geometric mean. */
double noise_reach(double looks);

/* Above it, a cell of such a sum holds an echo. */
double echo_level(const chirp_layout *layout, const float *map, size_t cells, double looks);

#endif
