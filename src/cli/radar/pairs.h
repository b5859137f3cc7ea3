/* Real arrays that hold I and Q along an axis of 2. */
#ifndef CLI_RADAR_PAIRS_H
#define CLI_RADAR_PAIRS_H

#include "radar/scene.h"

/* Makes the cube complex along `iq_axis`. If that is ABSENT, fails where an axis might be one. */
bool radar_pair_up(radar_scene *scene, size_t iq_axis);

#endif
