/* The antennas that detect uses, where they stand, and whose turn each belongs to. */
#ifndef CLI_RADAR_ARRAY_H
#define CLI_RADAR_ARRAY_H

#include "radar/antennas.h"

typedef struct radar_array {
    antennas antennas;
    lfft_position *positions; /* or NULL */
    size_t transmitters;
} radar_array;

/* Call radar_array_close whatever the result. */
bool radar_array_open(radar_array *array, radar_scene *scene);
void radar_array_close(radar_array *array);

#endif
