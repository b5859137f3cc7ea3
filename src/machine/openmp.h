/* The OpenMP runtime that runs a calling thread's teams.
 *
 * The library links none. Merely loading one can pin the process to a core, and would hide a newer
 * one that a plug-in needs. Every runtime has GCC's entry point for a parallel region. */
#ifndef LFFT_MACHINE_OPENMP_H
#define LFFT_MACHINE_OPENMP_H

#include "machine/affinity.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define LFFT_OPENMP_FUNCTIONS(X)                                                                   \
    X(void, GOMP_parallel, (void (*body)(void *), void *data, unsigned threads, unsigned flags))   \
    X(int, omp_get_thread_num, (void))                                                             \
    X(int, omp_get_num_threads, (void))                                                            \
    X(int, omp_get_max_threads, (void))                                                            \
    X(int, omp_get_thread_limit, (void))                                                           \
    X(int, omp_get_level, (void))                                                                  \
    X(int, omp_get_proc_bind, (void))                                                              \
    X(int, omp_get_num_places, (void))                                                             \
    X(int, omp_get_place_num_procs, (int place))                                                   \
    X(void, omp_get_place_proc_ids, (int place, int *cpus))

/* There is one for each runtime that was used. None is ever released. */
typedef struct lfft_openmp {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): these are parts of a declaration. */
#define LFFT_OPENMP_FIELD(type, name, parameters) type(*name) parameters;
    LFFT_OPENMP_FUNCTIONS(LFFT_OPENMP_FIELD)
    void (*llvm_entry)(void); /* which LLVM's, Intel's and NVIDIA's have too; or NULL */
    const void *const volatile *llvm_idle; /* the head of LLVM's list of idle workers; or NULL */
    int (*llvm_count_threads)(void *location); /* set if that is */
    bool is_ours;                              /* the library brought it in */
    bool binds;                                /* its threads to the CPUs of `places` */
    lfft_cpus places;
    atomic_ptrdiff_t pool_offset; /* see pool.c */
    struct lfft_openmp *next;
} lfft_openmp;

/* The runtime that the process had when this thread first asked, or NULL. Neither function changes
 * the caller's affinity, and only a thread's first call of each can take a lock or allocate. */
lfft_openmp *lfft_openmp_find(void);

/* That one, or else one that is loaded now. NULL if the machine has none. */
lfft_openmp *lfft_openmp_require(void);

/* Of that runtime, or of one that was linked statically without all the functions above. */
bool lfft_openmp_is_in_region(const lfft_openmp *openmp);

/* The threads that a plain parallel region would get from here. */
static inline int lfft_openmp_default_team(const lfft_openmp *openmp) {
    const int wanted = openmp->omp_get_max_threads(), limit = openmp->omp_get_thread_limit();
    return wanted < limit ? wanted : limit;
}

#endif
