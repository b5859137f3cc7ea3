/* A scene as frames of antennas, for a caller that sums over nothing else. */
#ifndef CLI_RADAR_ANTENNAS_H
#define CLI_RADAR_ANTENNAS_H

#include "radar/scene.h"

enum { MOST_FRAME_SAMPLES = 1 << 26 };

typedef struct antennas {
    size_t count;
    size_t *offsets;     /* of each in a frame of the cube's box, in cells */
    size_t transmitters; /* as a .cfg file gives them for so many antennas; or 0 */
} antennas;

/* Gives every axis its role, and loads the cube's first box, which like the others holds whole
 * frames. Lanes without a receiver are left out. Free all->offsets whatever the result. */
bool antennas_open(antennas *all, radar_scene *scene);

/* Whether those cells of the box's first frame hold a signal, and not only zeros or a filler. */
bool antenna_is_live(const radar_scene *scene, size_t offset);

/* The frames in the present box. */
size_t antennas_frames(const radar_scene *scene);

/* Copies them out as [frame][pulse][antenna][sample]. */
void antennas_gather(const antennas *all, const radar_scene *scene, void *samples);

#endif
