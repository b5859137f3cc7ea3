/* The library times its teams, and rests them when they lose, as they do on a busy machine. With
 * the clock stopped they never lose, so tests of large batches do test threads. The coarse clock
 * races instead, so that each batch reads the affinity mask anew. */
#include <stdatomic.h>
#include <time.h>

int clock_gettime(clockid_t clock, struct timespec *now) {
    static atomic_long seconds;
    *now = (struct timespec){.tv_sec = clock == CLOCK_MONOTONIC_COARSE ? ++seconds : 0};
    return 0;
}
