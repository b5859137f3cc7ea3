#include "machine/topology.h"

#include "machine/clock.h"
#include "machine/forks.h"
#include "machine/per_thread.h"
#include "machine/quota.h"
#include "machine/silence.h"
#include "machine/threads.h"

#include <hwloc.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

enum {
    MAX_CPUS = 8192, /* the most that Linux can be built for */
    MAX_THREADING_BYTES = 1024 * 1024,
    MAX_STREAMING_BYTES = 64 * 1024 * 1024,
    MIN_WORKER_BYTES = 32 * 1024,
    MASK_LIFE_NS = 10 * 1000 * 1000
};

typedef struct {
    cpu_set_t sets[MAX_CPUS / CPU_SETSIZE];
} cpu_mask;

static struct {
    uint16_t core_of[MAX_CPUS]; /* a core goes by the number of its first CPU */
    size_t cache_bytes[3];
    int quota;
    int place_cores; /* the cores among OpenMP's places if it binds threads, and otherwise 0 */
} machine;

/* The mask is empty if the kernel will not tell. */
static void get_affinity(cpu_mask *mask) {
    if (sched_getaffinity(0, sizeof *mask, mask->sets) != 0) {
        memset(mask, 0, sizeof *mask);
    }
}

/* LLVM's OpenMP rebinds a thread when it first meets it, even if nobody asked for binding. */
static void restore_affinity(const cpu_mask *mask) {
    cpu_mask now;
    get_affinity(&now);
    if (!CPU_EQUAL_S(sizeof now, now.sets, mask->sets)) {
        (void)sched_setaffinity(0, sizeof *mask, mask->sets);
    }
}

static int count_cores(const cpu_mask *mask) {
    cpu_mask cores = {0};
    int left = CPU_COUNT_S(sizeof *mask, mask->sets);
    if (left == 0) {
        return 1;
    }
    for (int cpu = 0; left > 0; cpu++) {
        if (CPU_ISSET_S(cpu, sizeof *mask, mask->sets)) {
            CPU_SET_S(machine.core_of[cpu], sizeof cores, cores.sets);
            left--;
        }
    }
    return CPU_COUNT_S(sizeof cores, cores.sets);
}

/* Under OMP_PROC_BIND the caller's mask is a single place, while its team spreads over them all. */
static int count_place_cores(void) {
    if (omp_get_proc_bind() == omp_proc_bind_false || omp_get_num_places() == 0) {
        return 0;
    }
    static int cpus[MAX_CPUS];
    cpu_mask mask = {0};
    for (int place = 0; place < omp_get_num_places(); place++) {
        int count = omp_get_place_num_procs(place);
        if (count <= MAX_CPUS) {
            omp_get_place_proc_ids(place, cpus);
            for (int i = 0; i < count; i++) {
                CPU_SET_S(cpus[i], sizeof mask, mask.sets);
            }
        }
    }
    return count_cores(&mask);
}

static void read_cores_and_caches(hwloc_topology_t topology) {
    for (hwloc_obj_t cpu = NULL;
         (cpu = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_PU, cpu)) != NULL;) {
        hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, cpu);
        if (core != NULL && cpu->os_index < MAX_CPUS) {
            machine.core_of[cpu->os_index] = (uint16_t)hwloc_bitmap_first(core->cpuset);
        }
    }
    const hwloc_obj_type_t levels[] = {HWLOC_OBJ_L1CACHE, HWLOC_OBJ_L2CACHE, HWLOC_OBJ_L3CACHE};
    for (size_t level = 0; level < 3; level++) {
        hwloc_obj_t cache = hwloc_get_obj_by_type(topology, levels[level], 0);
        machine.cache_bytes[level] = cache != NULL ? (size_t)cache->attr->cache.size : 0;
    }
}

/* If hwloc fails, each CPU counts as a core and the caches stay unknown. */
static void ask_hwloc(void) {
    for (size_t cpu = 0; cpu < MAX_CPUS; cpu++) {
        machine.core_of[cpu] = (uint16_t)cpu;
    }
    hwloc_topology_t topology;
    if (!lfft_silence_hwloc() || hwloc_topology_init(&topology) != 0) {
        return;
    }
    /* Disallowed CPUs are included because the process may be given them later. */
    unsigned long flags =
        HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING | HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED;
    if (hwloc_topology_set_flags(topology, flags) == 0 && hwloc_topology_load(topology) == 0) {
        read_cores_and_caches(topology);
    }
    hwloc_topology_destroy(topology);
}

static void load(void) {
    ask_hwloc();
    machine.quota = lfft_quota_cpus("");
    lfft_forks_look_back();
    if (!lfft_is_forked()) {
        cpu_mask mask;
        get_affinity(&mask);
        machine.place_cores = count_place_cores();
        if (machine.place_cores == 0) {
            restore_affinity(&mask);
        }
    }
}

static void load_once(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, load);
}

static int usable_cores(void) {
    load_once();
    if (machine.place_cores != 0) {
        return machine.place_cores;
    }
    cpu_mask mask;
    get_affinity(&mask);
    return count_cores(&mask);
}

/* Reading the mask is a system call, so batches in quick succession share one reading. */
static int recent_cores(void) {
    static LFFT_PER_THREAD int cores;
    static LFFT_PER_THREAD long long read_ns;
    const long long now_ns = lfft_clock_ns(CLOCK_MONOTONIC_COARSE);
    if (cores == 0 || now_ns - read_ns >= MASK_LIFE_NS) {
        cores = usable_cores();
        read_ns = now_ns;
    }
    return cores;
}

/* Even inside a region of one thread, libgomp would create a new team for every batch. */
static int openmp_threads(void) {
    const int wanted = omp_get_level() > 0 ? 1 : omp_get_max_threads();
    const int limit = omp_get_thread_limit();
    return wanted < limit ? wanted : limit;
}

static void meet_openmp(void) {
    static LFFT_PER_THREAD bool has_met;
    if (!has_met && machine.place_cores == 0) {
        cpu_mask mask;
        get_affinity(&mask);
        /* Clang takes OpenMP's queries for free of effects, and would drop or move a plain call. */
        int (*volatile ask)(void) = openmp_threads;
        (void)ask();
        restore_affinity(&mask);
    }
    has_met = true;
}

static int threads_on(int cores) {
    const int paid = cores < machine.quota ? cores : machine.quota;
    if (paid == 1 || lfft_is_forked()) {
        return 1;
    }
    meet_openmp();
    const int allowed = openmp_threads();
    return allowed < paid ? allowed : paid;
}

int lfft_topology_threads(void) {
    return threads_on(recent_cores());
}

/* Virtual machines report the caches of a whole host, or nothing. */
static size_t clamp(size_t bytes, size_t low, size_t high) {
    return bytes < low ? low : bytes > high ? high : bytes;
}

size_t lfft_topology_threading_bytes(int team) {
    load_once();
    size_t bytes = clamp(machine.cache_bytes[1], LFFT_SMALL_BATCH_BYTES, MAX_THREADING_BYTES);
    return clamp((size_t)team * MIN_WORKER_BYTES, bytes, SIZE_MAX);
}

size_t lfft_topology_streaming_bytes(void) {
    load_once();
    return clamp(machine.cache_bytes[2], LFFT_MIN_STREAMING_BYTES, MAX_STREAMING_BYTES);
}

void lfft_machine_describe(lfft_machine_info *info) {
    const int cores = usable_cores(), threads = threads_on(cores);
    *info = (lfft_machine_info){.cores = cores,
                                .threads = threads,
                                .l1_bytes = machine.cache_bytes[0],
                                .l2_bytes = machine.cache_bytes[1],
                                .l3_bytes = machine.cache_bytes[2],
                                .threading_bytes = lfft_topology_threading_bytes(threads),
                                .streaming_bytes = lfft_topology_streaming_bytes()};
}
