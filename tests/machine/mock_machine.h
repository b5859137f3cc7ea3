/* Stands between the library and the system, through the linker's --wrap. */
#ifndef LFFT_TESTS_MACHINE_MOCK_MACHINE_H
#define LFFT_TESTS_MACHINE_MOCK_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t affinity; /* one bit a CPU; 0 shows the real mask */
    int quota;
    bool hwloc_fails;
    bool hide_proc;    /* no file opens */
    bool miss_fork;    /* as if the library had been loaded after the fork */
    long long time_ns; /* the only clock */
    long long jump_ns; /* passes just after the clock is next read */
    int topology_loads, allocations, locks;
} mock_machine;

extern mock_machine mock;

#endif
