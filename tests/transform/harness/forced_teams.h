/* Gives batches of any size a team, on any machine, through the linker's --wrap. */
#ifndef LFFT_TESTS_TRANSFORM_FORCED_TEAMS_H
#define LFFT_TESTS_TRANSFORM_FORCED_TEAMS_H

#include <stddef.h>

typedef enum {
    TEAM_UNFORCED,
    TEAM_OF_THREADS,
    /* The caller plays each worker in turn, a grain at a time, from the last grain to the first.
     * That is the finest division that threads can come to, and it wakes nobody. */
    TEAM_PLAYED
} team_mode;

/* Holds for the plans and calls that follow. A forced team has the spec's .threads. */
void force_teams(team_mode mode);

/* How many batches have been divided in that mode. */
size_t divided_batches(team_mode mode);

#endif
