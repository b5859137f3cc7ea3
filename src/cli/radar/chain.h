/* What doppler and detect share: a scene, the library's plan for it, and its maps' axes. */
#ifndef CLI_RADAR_CHAIN_H
#define CLI_RADAR_CHAIN_H

#include "commands/result.h"
#include "radar/scene.h"

#include <lfft/radar.h>

typedef struct radar_chain {
    radar_scene scene;
    result result;
    recording pulse_file;
    double *pulse;
    lfft_radar_spec spec;
    lfft_radar_plan *plan;
    axis rows;
    axis columns;        /* that are shown: no image band, and only those of --range */
    size_t first_column; /* of those, among the plan's */
    size_t cells;        /* that are shown */
    double gain;         /* undoes the library's scaling of integers that the file does not scale */
    uint64_t finished;   /* maps */
    uint64_t spoilt;     /* range bins, over those maps */
} radar_chain;

/* Opens the scene and settles the spec, but for its antennas and strides. Call chain_close whatever
 * the result. */
bool chain_open(radar_chain *chain, const options *opts);
void chain_close(radar_chain *chain);

/* Makes the plan, and opens the result. */
bool chain_start(radar_chain *chain);

/* The shown part of a row, counted on through the plan's maps. */
static inline const float *chain_row(const radar_chain *chain, const float *maps, size_t row) {
    return maps + row * lfft_radar_range_bins(chain->plan) + chain->first_column;
}

/* Reports the range bins that a NaN has spoilt. */
bool chain_conclude(const radar_chain *chain);

/* Its method has the sizes, so many maps `summed`, and the windows. */
caption chain_caption(const radar_chain *chain, uint64_t summed);

bool chain_write_map(radar_chain *chain, const caption *words, const void *map);

#endif
