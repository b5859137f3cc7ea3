/* An echo's phase jumps where one chirp or frame follows another. In a capture that is read from
 * the wrong start, such a seam lies inside each transform and smears the echo. */
#ifndef CLI_RADAR_SEAMS_H
#define CLI_RADAR_SEAMS_H

#include "radar/echoes.h"

typedef enum {
    START_RIGHT,  /* or there is only noise, whose map is the same from any start */
    START_UNSURE, /* there are echoes, but too faint to tell */
    START_LATE    /* they are sharper from some other start than the first value */
} start_verdict;

/* It reads no more than the first values, so many of them. */
uint64_t judged_values(const chirp_layout *layout);
bool judge_start(recording *rec, const chirp_layout *layout, start_verdict *verdict);

#endif
