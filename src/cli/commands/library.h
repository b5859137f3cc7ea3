/* The library's refusals, as the tool's errors, and its share of the cores. */
#ifndef CLI_LIBRARY_H
#define CLI_LIBRARY_H

#include <lfft/lfft.h>

bool check_status(lfft_status status);

/* Fails with `exit_status` if the library refuses n. `subject` is what has length n. */
bool check_length(uint64_t n, int exit_status, const char *subject);

/* Keeps the library's team off one CPU, or lets it have them all again. A team moves at the pace of
 * its slowest member, so one that shares a CPU with a busy thread is worse than a smaller one. */
void spare_one_core(bool spare);

#endif
