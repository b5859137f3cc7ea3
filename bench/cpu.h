/* What decides whether a peer is at its best on this CPU. */
#ifndef BENCH_CPU_H
#define BENCH_CPU_H

#include <stdbool.h>

/* oneMKL takes slow code on other CPUs, so only on Intel's does it count as a peer. */
bool cpu_is_intel(void);

/* The name of the CPU's widest vector instructions if `instructions`, a peer's own words for those
 * that it uses, leaves them out. Otherwise NULL. */
const char *cpu_instructions_unused(const char *instructions);

#endif
