/* Fits a scene's shape to its samples: those of a file at once, and a pipe's a slab at a time. */
#ifndef CLI_RADAR_SLABS_H
#define CLI_RADAR_SLABS_H

#include "radar/scene.h"

/* Of complex int16, which is all that a DCA1000's lanes hold. */
uint64_t radar_frame_bytes(const radar_scene *scene);

/* Names what is certain before any sample is read. antennas.c settles the rest. */
void radar_name_plain_axes(radar_scene *scene);

/* Leaves the recording with its shape, or with its first slab if it is still arriving. */
bool radar_settle_shape(radar_scene *scene);

/* Crops the cube to --frame, or waits for that slab. */
bool radar_select_frame(radar_scene *scene);

/* Waits for a pipe's next slab that is wanted. At its end, it judges the whole as a file. */
bool radar_scene_next_slab(radar_scene *scene, bool *found);

/* The next box of the cube, or else the first of that slab. */
bool radar_scene_next_box(radar_scene *scene, bool *more);

#endif
