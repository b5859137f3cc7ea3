/* Preloaded, this makes gettimeofday run PACE times as fast. Quantum ESPRESSO prints its timers in
 * steps of 0.01 s, and its smallest case lasts only five of them. */
#include <stdint.h>
#include <sys/time.h>
#include <time.h>

/* espresso.py divides by the same PACE. */
enum { PACE = 20, THOUSAND = 1000, MILLION = 1000000 };

static int64_t start;

static int64_t microseconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * MILLION + now.tv_nsec / THOUSAND;
}

int gettimeofday(struct timeval *restrict tv, void *restrict tz) {
    (void)tz;
    const int64_t now = microseconds();
    if (start == 0) {
        start = now;
    }
    const int64_t shown = start + (now - start) * PACE;
    *tv = (struct timeval){.tv_sec = shown / MILLION, .tv_usec = shown % MILLION};
    return 0;
}
