/* Holds up a worker thread, as a busy machine does, whatever runtime started it. */
#ifndef BENCH_STALL_H
#define BENCH_STALL_H

#include <stdbool.h>

/* Returns as soon as another thread has begun a sleep of 25 ms, or false if there is none to. */
bool stall_a_worker(void);

/* Returns when any stall is over. */
void wait_out_stall(void);

#endif
