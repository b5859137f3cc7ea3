/* How many threads a batch deserves, and its division among them. */
#ifndef LFFT_MACHINE_THREADS_H
#define LFFT_MACHINE_THREADS_H

#include <stdbool.h>
#include <stddef.h>

/* A batch that reads and writes fewer bytes stays on one thread and never loads the topology. It
 * is an object so that the linker can replace it in a test of teams on small batches. */
extern const size_t lfft_small_batch_bytes __attribute__((visibility("hidden")));
#define LFFT_SMALL_BATCH_BYTES lfft_small_batch_bytes

/* The workers for a batch that reads and writes `bytes`. `limit` is the spec's .threads. Ask once
 * a batch, on the thread that will run it: see backoff.h. */
int lfft_team_size(int limit, size_t bytes);

/* Whether such a batch is too large for the caches, so that its output should bypass them. */
bool lfft_should_stream(size_t bytes);

/* Handles items [begin, end). `worker` is below the team's size, and unique to the thread. A worker
 * may get any number of ranges, in any order. */
typedef void lfft_range_fn(void *context, size_t begin, size_t end, int worker);

/* Covers [0, count) with ranges that meet at `first + i * grain`, on at most `team` workers. They
 * compute in the caller's floating-point modes. */
void lfft_run_ranges(int team, size_t count, size_t first, size_t grain, lfft_range_fn *range,
                     void *context);

#endif
