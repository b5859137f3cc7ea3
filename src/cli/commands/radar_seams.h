/* An echo's phase jumps where one chirp or frame follows another. In a capture that is read from
 * the wrong start, such a seam lies inside each transform and smears the echo. */
#ifndef CLI_RADAR_SEAMS_H
#define CLI_RADAR_SEAMS_H

#include "commands/radar_echoes.h"

/* Whether the echoes are sharper from some other start than the first value. */
bool find_seam(recording *rec, const chirp_layout *layout, bool *found);

#endif
