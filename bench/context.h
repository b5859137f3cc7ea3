#ifndef BENCH_CONTEXT_H
#define BENCH_CONTEXT_H

#include <lfft/lfft.h>

/* Prints the machine, the build and the peers, and puts them in the JSON's context. */
void describe_context(const lfft_machine_info *machine, const char *mode);

#endif
