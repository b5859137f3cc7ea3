/* The host's own use of OpenMP, in the program or in a plug-in. 0 threads is the default. */
#ifndef LFFT_TESTS_HOST_TEAM_H
#define LFFT_TESTS_HOST_TEAM_H

#include <stdbool.h>

/* Leaves a threadprivate value on each thread, and returns their number. */
int mark_team(int threads);

/* The threads that still have theirs. */
int count_marks(int threads);

/* The same for the default team, under proc_bind(spread) or else proc_bind(master). */
int mark_team_with_clause(bool is_spread);
int count_marks_with_clause(bool is_spread);

void on_each_thread(int threads, void (*body)(void));

#endif
