/* The library times its teams, and stays on one thread while they lose, as they do on a busy
 * machine. With the clock stopped they never lose, so tests of large batches do test threads. */
#include <time.h>

int clock_gettime(clockid_t clock, struct timespec *now) {
    (void)clock;
    *now = (struct timespec){0};
    return 0;
}
