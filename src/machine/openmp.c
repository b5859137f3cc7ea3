#include "machine/openmp.h"

#include "machine/per_thread.h"
#include "machine/symbols.h"

#include <fenv.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define LLVM_ENTRY "__kmpc_fork_call"

/* A weak reference finds what was linked, even statically, and loads nothing. */
#define DECLARE(type, name, parameters) type name parameters __attribute__((weak));
LFFT_OPENMP_FUNCTIONS(DECLARE)
void llvm_entry(void) __asm__(LLVM_ENTRY) __attribute__((weak));

static _Atomic(lfft_openmp *) runtimes;

static lfft_openmp *known_as(const lfft_openmp *functions) {
    lfft_openmp *openmp = runtimes;
    while (openmp != NULL && openmp->GOMP_parallel != functions->GOMP_parallel) {
        openmp = openmp->next;
    }
    return openmp;
}

static bool take_linked(lfft_openmp *openmp) {
    openmp->llvm_entry = llvm_entry;
#define TAKE(type, name, parameters) &&(openmp->name = (name)) != NULL
    return true LFFT_OPENMP_FUNCTIONS(TAKE);
}

/* A runtime stays open, since its workers outlive the call. */
static bool take_from(lfft_openmp *openmp, const char *path, int mode) {
    void *library = dlopen(path, RTLD_LAZY | mode);
#define FIND(type, name, parameters) &&lfft_symbol_find(library, #name, &openmp->name)
    const bool whole = library != NULL LFFT_OPENMP_FUNCTIONS(FIND);
    if (whole) {
        (void)lfft_symbol_find(library, LLVM_ENTRY, &openmp->llvm_entry);
    } else if (library != NULL) {
        (void)dlclose(library);
    }
    (void)dlerror(); /* which the host might take for its own */
    return whole;
}

typedef struct {
    int skip;
    char path[PATH_MAX];
} search;

/* Python's wheels add a hash to these names. */
static int note_candidate(struct dl_phdr_info *object, size_t size, void *context) {
    static const char *const stems[] = {"/libgomp", "/libomp", "/libiomp5", "/libnvomp"};
    (void)size;
    search *s = context;
    const char *name = strrchr(object->dlpi_name, '/');
    for (size_t i = 0; name != NULL && i < sizeof stems / sizeof *stems; i++) {
        if (strncmp(name, stems[i], strlen(stems[i])) == 0 && s->skip-- == 0) {
            (void)snprintf(s->path, sizeof s->path, "%s", object->dlpi_name);
            return 1;
        }
    }
    return 0;
}

/* One that came with a plug-in. A candidate is opened after the iteration has let go of the
 * loader's lock. What we brought in for another thread comes last. */
static bool take_loaded(lfft_openmp *openmp) {
    const lfft_openmp *ours = NULL;
    search s;
    for (int tried = 0; (s.skip = tried, dl_iterate_phdr(note_candidate, &s)) != 0; tried++) {
        if (take_from(openmp, s.path, RTLD_NOLOAD)) {
            const lfft_openmp *known = known_as(openmp);
            if (known == NULL || !known->is_ours) {
                return true;
            }
            ours = known;
        }
    }
    openmp->GOMP_parallel = ours != NULL ? ours->GOMP_parallel : NULL;
    return ours != NULL;
}

static bool take_hosts(lfft_openmp *openmp) {
    return take_linked(openmp) || take_loaded(openmp);
}

/* GCC's comes first, because LLVM's ends a process that later loads Intel's. */
static bool bring_in(lfft_openmp *openmp) {
    static const char *const names[] = {LFFT_OPENMP_LIBRARY, "libomp.so.5", "libomp.so"};
    if (take_loaded(openmp)) {
        return true;
    }
    for (size_t i = 0; !openmp->is_ours && i < sizeof names / sizeof *names; i++) {
        openmp->is_ours = take_from(openmp, names[i], RTLD_LOCAL);
    }
    return openmp->is_ours;
}

static void read_places(lfft_openmp *openmp) {
    const int places = openmp->omp_get_proc_bind() != 0 ? openmp->omp_get_num_places() : 0;
    for (int place = 0; place < places; place++) {
        const int count = openmp->omp_get_place_num_procs(place);
        int *cpus = malloc((size_t)count * sizeof *cpus);
        if (cpus != NULL) {
            openmp->omp_get_place_proc_ids(place, cpus);
        }
        for (int i = 0; cpus != NULL && i < count; i++) {
            CPU_SET_S(cpus[i], sizeof openmp->places, openmp->places.sets);
        }
        free(cpus);
    }
    openmp->binds = places > 0;
}

/* By the runtime's own handle, since the process may have another that has these. */
static void find_idle_workers(lfft_openmp *openmp) {
    void *code, *library = NULL;
    Dl_info runtime;
    memcpy(&code, &openmp->GOMP_parallel, sizeof code);
    if (dladdr(code, &runtime) != 0) {
        library = dlopen(runtime.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    }
    if (library != NULL &&
        lfft_symbol_find(library, "__kmpc_global_num_threads", &openmp->llvm_count_threads)) {
        openmp->llvm_idle = dlsym(library, "__kmp_thread_pool");
    }
    (void)dlerror();
}

/* Workers outlive a plug-in that holds this library and their runtime, so it must not be unloaded.
 */
static void stay_loaded(void) {
    Dl_info own;
    if (dladdr(&runtimes, &own) != 0) {
        (void)dlopen(own.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
        (void)dlerror();
    }
}

/* Threads that race here may each leave a record, which does no harm. */
static lfft_openmp *record(const lfft_openmp *functions) {
    lfft_openmp *openmp = known_as(functions);
    if (openmp == NULL && (openmp = malloc(sizeof *openmp)) != NULL) {
        memcpy(openmp, functions, sizeof *openmp);
        stay_loaded();
        read_places(openmp);
        find_idle_workers(openmp);
        openmp->next = runtimes;
        while (!atomic_compare_exchange_weak(&runtimes, &openmp->next, openmp)) {
        }
    }
    return openmp;
}

/* A runtime that starts takes the calling thread's CPUs for all that the process will ever have. So
 * the caller borrows the main thread's meanwhile. */
static void widen_affinity(const lfft_cpus *own) {
    lfft_cpus both;
    lfft_affinity_get(getpid(), &both);
    CPU_OR_S(sizeof both, both.sets, both.sets, own->sets);
    lfft_affinity_set(&both);
}

/* GCC's runtime may bind the thread that loads it, and LLVM's any thread at its first query. */
static lfft_openmp *meet(bool may_load) {
    lfft_openmp functions = {0};
    if (!may_load && !take_hosts(&functions)) {
        return NULL;
    }
    fenv_t modes;
    lfft_cpus own;
    (void)feholdexcept(&modes);
    lfft_affinity_get(0, &own);
    widen_affinity(&own);
    lfft_openmp *openmp = !may_load || bring_in(&functions) ? record(&functions) : NULL;
    if (openmp != NULL) {
        (void)lfft_openmp_default_team(openmp);
    }
    lfft_affinity_set(&own);
    (void)fesetenv(&modes);
    return openmp;
}

static lfft_openmp *runtime_for_thread(bool may_load) {
    static LFFT_PER_THREAD lfft_openmp *openmp;
    static LFFT_PER_THREAD bool tried[2];
    if (openmp == NULL && !tried[may_load]) {
        tried[may_load] = true;
        openmp = meet(may_load);
    }
    return openmp;
}

bool lfft_openmp_is_in_region(const lfft_openmp *openmp) {
    return (omp_get_level != NULL && omp_get_level() > 0) || openmp->omp_get_level() > 0;
}

lfft_openmp *lfft_openmp_find(void) {
    return runtime_for_thread(false);
}

lfft_openmp *lfft_openmp_require(void) {
    (void)lfft_openmp_find();
    return runtime_for_thread(true);
}
