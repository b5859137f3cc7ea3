#include "machine/forks.h"

#include "machine/per_thread.h"

#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static atomic_bool forked;
static LFFT_PER_THREAD bool has_workers;

/* Leaves the child an OpenMP runtime that its own parallel regions can use. The parent's next team
 * starts new workers. Inside a parallel region OpenMP refuses, and they are kept. */
static void end_workers(void) {
    if (has_workers) {
        has_workers = omp_pause_resource_all(omp_pause_soft) != 0;
    }
}

static void note_fork(void) {
    has_workers = false;
    atomic_store_explicit(&forked, true, memory_order_relaxed);
}

/* The host program may have started workers before it first calls us. */
__attribute__((constructor)) static void watch_for_forks(void) {
    (void)pthread_atfork(end_workers, NULL, note_fork);
}

/* The kernel has a flag for it. */
static bool forked_without_exec(void) {
    enum { FLAGS_AFTER_NAME = 7, FORKED_WITHOUT_EXEC = 0x40 };
    char text[256];
    FILE *file = fopen("/proc/self/stat", "re");
    if (file == NULL) {
        return false;
    }
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    (void)fclose(file);
    const char *field = strrchr(text, ')');
    for (int i = 0; i < FLAGS_AFTER_NAME && field != NULL; i++) {
        field = strchr(field + 1, ' ');
    }
    return field != NULL && (strtoul(field, NULL, 10) & FORKED_WITHOUT_EXEC) != 0;
}

void lfft_forks_look_back(void) {
    if (forked_without_exec()) {
        note_fork();
    }
}

bool lfft_is_forked(void) {
    return atomic_load_explicit(&forked, memory_order_relaxed);
}

void lfft_forks_note_team(void) {
    has_workers = true;
}
