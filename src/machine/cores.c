/* hwloc prints, opens plug-ins that cannot all be closed again, and in some builds sets a variable.
 * Its only switches are in the environment. So it is opened for a moment in a namespace of its own,
 * whose C library has an environment that is not the host's. */
#include "machine/cores.h"

#include "machine/symbols.h"

#include <fenv.h>
#include <hwloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#define HWLOC_FUNCTIONS(X)                                                                         \
    X(topology_init)                                                                               \
    X(topology_set_flags)                                                                          \
    X(topology_load)                                                                               \
    X(topology_destroy)                                                                            \
    X(get_type_depth)                                                                              \
    X(get_obj_by_depth)

typedef struct {
#define FIELD(name) __typeof__(hwloc_##name) *(name);
    HWLOC_FUNCTIONS(FIELD)
} hwloc_functions;

/* How far below each CPU's number lies that of its core's first CPU. */
static uint16_t past_first[LFFT_MAX_CPUS];

static void note_siblings(hwloc_obj_t cpu) {
    for (hwloc_obj_t first = cpu; cpu != NULL; cpu = cpu->next_cousin) {
        if (cpu->parent != first->parent || cpu->parent->type != HWLOC_OBJ_CORE) {
            first = cpu;
        }
        if (cpu->os_index < LFFT_MAX_CPUS) {
            past_first[cpu->os_index] = (uint16_t)(cpu->os_index - first->os_index);
        }
    }
}

static void read_topology(const hwloc_functions *hwloc) {
    hwloc_topology_t topology;
    if (hwloc->topology_init(&topology) != 0) {
        return;
    }
    /* Disallowed CPUs are included because the process may be given them later. */
    const unsigned long flags =
        HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING | HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED;
    if (hwloc->topology_set_flags(topology, flags) == 0 && hwloc->topology_load(topology) == 0) {
        const int depth = hwloc->get_type_depth(topology, HWLOC_OBJ_PU);
        note_siblings(hwloc->get_obj_by_depth(topology, depth, 0));
    }
    hwloc->topology_destroy(topology);
}

/* For free(), or NULL. getenv() takes the first of two settings, so the user's own stand. */
static char **with_our_settings(char *const *environment) {
    static char *const ours[] = {"HWLOC_HIDE_ERRORS=2", "HWLOC_PLUGINS_PATH=", NULL};
    size_t count = 0;
    while (environment != NULL && environment[count] != NULL) {
        count++;
    }
    char **longer = malloc(count * sizeof *longer + sizeof ours);
    for (size_t i = 0; longer != NULL && i < count + sizeof ours / sizeof *ours; i++) {
        longer[i] = i < count ? environment[i] : ours[i - count];
    }
    return longer;
}

static void ask_hwloc(void) {
    void *library = dlmopen(LM_ID_NEWLM, LFFT_HWLOC_LIBRARY, RTLD_NOW);
    if (library == NULL) {
        (void)dlerror(); /* which the host might take for its own */
        return;
    }
    hwloc_functions hwloc;
    char ***environment = dlsym(library, "environ");
#define FIND(name) &&lfft_symbol_find(library, "hwloc_" #name, &hwloc.name)
    char **own = environment != NULL HWLOC_FUNCTIONS(FIND) ? with_our_settings(*environment) : NULL;
    if (own != NULL) {
        *environment = own;
        read_topology(&hwloc);
        *environment = NULL; /* that C library stays, if hwloc has brought libstdc++ */
    }
    (void)dlclose(library);
    free(own);
}

/* Nobody waits for the thread that asks: it may itself be waiting for the loader's lock, which a
 * caller in a constructor holds. */
static bool knows_cores(void) {
    enum { UNASKED, ASKING, ANSWERED };
    static atomic_int state;
    int seen = atomic_load(&state);
    if (seen != UNASKED || !atomic_compare_exchange_strong(&state, &seen, ASKING)) {
        return seen == ANSWERED;
    }
    fenv_t modes;
    (void)feholdexcept(&modes);
    ask_hwloc();
    (void)fesetenv(&modes);
    state = ANSWERED;
    return true;
}

int lfft_cores_among(const lfft_cpus *cpus) {
    int left = lfft_cpus_count(cpus);
    if (left <= 1 || !knows_cores()) {
        return left > 1 ? left : 1;
    }
    lfft_cpus firsts = {0};
    for (int cpu = 0; left > 0; cpu++) {
        if (CPU_ISSET_S(cpu, sizeof *cpus, cpus->sets)) {
            CPU_SET_S(cpu - past_first[cpu], sizeof firsts, firsts.sets);
            left--;
        }
    }
    return lfft_cpus_count(&firsts);
}
