/* OpenMP has no query for a pool's size, and no way to drop a pool in a forked child but to end the
 * parent's. Both are one word of libgomp's. So that word is found by watching a new thread, and
 * checked after every region. Where that fails, the pool is taken for one of the default size. */
#include "machine/pool.h"

#include "machine/per_thread.h"

#include <link.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* How libgomp's record of a pool has begun since GCC 4.4. */
typedef struct {
    const char *const *threads; /* a record for each, with the caller's first */
    unsigned capacity, size;
} gomp_pool;

/* A runtime's pool_offset is one of these, or leads from `caller` to the pointer to its pool. */
enum { UNSOUGHT = 0, UNKNOWN = 1 };

static LFFT_PER_THREAD struct {
    gomp_pool *const *checked; /* that pointer, once a region has borne it out */
    bool has_led;
} caller;

/* The thread-local variables of the object that holds a runtime. */
typedef struct {
    const lfft_openmp *openmp;
    const uintptr_t *words;
    size_t count;
    ptrdiff_t pool_offset;
} watch;

static bool holds(const struct dl_phdr_info *object, const ElfW(Phdr) * segment, uintptr_t code) {
    return segment->p_type == PT_LOAD &&
           code - object->dlpi_addr - segment->p_vaddr < segment->p_memsz;
}

/* A new thread has those variables already only if they lie at the same offset in every thread. */
static int find_variables(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    watch *w = context;
    bool is_runtime = false, is_llvms = false;
    for (const ElfW(Phdr) *s = object->dlpi_phdr; s < object->dlpi_phdr + object->dlpi_phnum; s++) {
        is_runtime |= holds(object, s, (uintptr_t)w->openmp->omp_get_thread_limit);
        is_llvms |= holds(object, s, (uintptr_t)w->openmp->llvm_entry);
        w->count = s->p_type == PT_TLS ? s->p_memsz / sizeof *w->words : w->count;
    }
    w->words = is_runtime && !is_llvms ? object->dlpi_tls_data : NULL;
    return is_runtime;
}

static void do_nothing(void *data) {
    (void)data;
}

/* The other words that change hold a place's number, in one half or the other. */
static bool is_address(uintptr_t word) {
    return word > UINT16_MAX && (uint32_t)word != 0;
}

/* A region of one thread leaves one new address behind: that of an empty pool. */
static void *watch_first_region(void *context) {
    watch *w = context;
    (void)dl_iterate_phdr(find_variables, w);
    uintptr_t *before = w->words != NULL ? malloc(w->count * sizeof *before) : NULL;
    if (before == NULL) {
        return NULL;
    }
    memcpy(before, w->words, w->count * sizeof *before);
    w->openmp->GOMP_parallel(do_nothing, NULL, 1, 0);
    gomp_pool *const *pointer = NULL;
    int addresses = 0;
    for (size_t i = 0; i < w->count; i++) {
        if (before[i] == 0 && is_address(w->words[i])) {
            pointer = (gomp_pool *const *)&w->words[i];
            addresses++;
        }
    }
    free(before);
    if (addresses == 1 && memcmp(*pointer, &(gomp_pool){0}, sizeof **pointer) == 0) {
        w->pool_offset = (ptrdiff_t)((uintptr_t)pointer - (uintptr_t)&caller);
    }
    return NULL;
}

/* NULL if it is not known. */
static gomp_pool *const *pointer_to_pool(lfft_openmp *openmp) {
    if (openmp->pool_offset == UNSOUGHT) {
        watch w = {.openmp = openmp, .pool_offset = UNKNOWN};
        pthread_t thread;
        if (pthread_create(&thread, NULL, watch_first_region, &w) == 0) {
            (void)pthread_join(thread, NULL);
        }
        openmp->pool_offset = w.pool_offset;
    }
    const ptrdiff_t offset = openmp->pool_offset;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the two are different objects. */
    return offset == UNKNOWN ? NULL : (gomp_pool *const *)((uintptr_t)&caller + (uintptr_t)offset);
}

/* A folder has two links, and one for each folder in it. */
static bool process_may_have(int threads) {
    struct stat tasks;
    return stat("/proc/self/task", &tasks) != 0 || tasks.st_nlink < 3 ||
           tasks.st_nlink >= (nlink_t)threads + 2;
}

/* Spares the system call where the answer would not exceed `least`. */
static int size_from(lfft_openmp *openmp, int least) {
    gomp_pool *const *pointer = pointer_to_pool(openmp);
    if (pointer != NULL) {
        return *pointer != NULL && (*pointer)->size > 0 ? (int)(*pointer)->size : 1;
    }
    const int usual = lfft_openmp_default_team(openmp);
    return usual > least && process_may_have(usual) ? usual : 1;
}

int lfft_pool_size(lfft_openmp *openmp) {
    return size_from(openmp, 1);
}

enum { DEFAULT_POLICY = 0, PRIMARY = 2, CLOSE = 3, SPREAD = 4 }; /* as omp_proc_bind_t */

/* libgomp replaces the workers that are not where a region's policy wants them, and a proc_bind
 * clause of the host's may have placed them. Each record has its place, counted from 1, just before
 * its pointer to the pool. */
static unsigned policy_of(gomp_pool *const *pointer, unsigned places) {
    enum { LONGEST_RECORD = 256 };
    const gomp_pool *pool = *pointer;
    const uintptr_t offset = (uintptr_t)pointer - (uintptr_t)pool->threads[0] - sizeof(unsigned);
    bool is_one_place = true, is_consecutive = true;
    for (unsigned i = 0, first = 0, place = 0; i < pool->size; i++) {
        if (offset < LONGEST_RECORD) {
            memcpy(&place, pool->threads[i] + offset, sizeof place);
        }
        if (place - 1 >= places) {
            return DEFAULT_POLICY;
        }
        first = i == 0 ? place : first;
        is_one_place &= place == first;
        is_consecutive &= place - 1 == (first - 1 + i) % places;
    }
    return is_one_place ? PRIMARY : is_consecutive || pool->size > places ? CLOSE : SPREAD;
}

/* A runtime may grant fewer threads than were asked for, and one thread needs no pool. */
static void check_pool(lfft_openmp *openmp, int asked) {
    gomp_pool *const *pointer = pointer_to_pool(openmp);
    const gomp_pool *pool = pointer != NULL ? *pointer : NULL;
    if (pool != NULL && pool->size > pool->capacity) {
        openmp->pool_offset = UNKNOWN;
    } else if (pool != NULL && pool->size > 1 && pool->size <= (unsigned)asked) {
        caller.checked = pointer;
    }
}

/* LLVM's runtime lists the workers that a region leaves out as idle, for any thread to take. If the
 * host's team was above the default size, empty regions win them back before the batch starts. */
static int size_with_idle_workers(const lfft_openmp *openmp, int size) {
    const int known = openmp->llvm_idle != NULL ? openmp->llvm_count_threads(NULL) : 0;
    if (known > size) {
        const void *const idle = *openmp->llvm_idle;
        openmp->GOMP_parallel(do_nothing, NULL, (unsigned)size, 0);
        while (size < known && *openmp->llvm_idle != idle && *openmp->llvm_idle != NULL) {
            openmp->GOMP_parallel(do_nothing, NULL, (unsigned)++size, 0);
        }
    }
    return size;
}

/* A larger region would want bound workers at other places too. */
static void run_region(lfft_openmp *openmp, int team, void (*body)(void *), void *data) {
    gomp_pool *const *pointer = pointer_to_pool(openmp);
    const int pool = size_from(openmp, team);
    const bool is_bound = openmp->binds && pool > 1;
    const int size = size_with_idle_workers(openmp, is_bound || pool > team ? pool : team);
    openmp->GOMP_parallel(body, data, (unsigned)size,
                          is_bound && pointer != NULL
                              ? policy_of(pointer, (unsigned)openmp->omp_get_num_places())
                              : DEFAULT_POLICY);
    check_pool(openmp, size);
}

/* A thread's first region binds it to a place, if the runtime binds. */
__attribute__((noinline)) static void run_first(lfft_openmp *openmp, int team, void (*body)(void *),
                                                void *data) {
    lfft_cpus own;
    lfft_affinity_get(0, &own);
    run_region(openmp, team, body, data);
    lfft_affinity_set(&own);
    caller.has_led = true;
}

void lfft_pool_run(lfft_openmp *openmp, int team, void (*body)(void *), void *data) {
    (caller.has_led ? run_region : run_first)(openmp, team, body, data);
}

/* LLVM's runtime sees to this itself. */
void lfft_pool_abandon(void) {
    if (caller.checked != NULL && *caller.checked != NULL) {
        (*caller.checked)->size = 0;
    }
}
