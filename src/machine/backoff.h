/* Keeps a calling thread's batches from a team that has just lost time. No threshold can
 * foresee workers that are asleep or whose cores are busy, and OpenMP waits for every one. */
#ifndef LFFT_MACHINE_BACKOFF_H
#define LFFT_MACHINE_BACKOFF_H

#include <stdbool.h>

enum {
    /* A batch that reads and writes this much is large. It repays waking the workers, and one stall
     * says nothing of the next, so it loses its team only after this many waits for a core in a
     * row. */
    LFFT_BACKOFF_BYTES = 2 * 1024 * 1024,
    LFFT_LARGE_LOSSES = 3,
    /* However much was lost. A worker that waits for a core is a few milliseconds late, so trying
     * again this often costs under a tenth of the time. */
    LFFT_REST_NS = 60 * 1000 * 1000
};

/* Whether the calling thread's team is resting from small batches, or from large ones. */
bool lfft_backoff_resting(bool large);

/* A team ran from `start_ns` to `end_ns` on the monotonic clock, where the calling thread alone
 * would have taken `alone_ns`. */
void lfft_backoff_record(bool large, long long start_ns, long long end_ns, long long alone_ns);

#endif
