/* The time, which Linux gives without a system call. */
#ifndef LFFT_MACHINE_CLOCK_H
#define LFFT_MACHINE_CLOCK_H

#include <time.h>

static inline long long lfft_clock_ns(clockid_t clock) {
    struct timespec now;
    (void)clock_gettime(clock, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

#endif
