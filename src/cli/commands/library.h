/* The library's refusals, as the tool's errors. */
#ifndef CLI_LIBRARY_H
#define CLI_LIBRARY_H

#include <lfft/lfft.h>

bool check_status(lfft_status status);

/* Fails with `exit_status` if the library refuses n. `subject` is what has length n. */
bool check_length(uint64_t n, int exit_status, const char *subject);

#endif
