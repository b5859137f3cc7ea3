/* RTLD_NEXT would miss an FFTW that came with a plug-in, as Python's modules bring theirs, and
 * could find oneMKL's planner beside FFTW's executor. So the loaded objects are searched instead.
 */
#include "host.h"

#include "objects.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* FFTW defines this symbol and its threads libraries import it. No client or imitation does either.
 */
static const char *const hallmarks[] = {
    [LFFT_F32] = "fftwf_the_planner", [LFFT_F64] = "fftw_the_planner"};

/* Its address in the first FFTW to be found. Any other copy is ignored from then on. */
static _Atomic(void *) chosen[2];

static pthread_mutex_t planner_lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

void lfft_host_lock(void) {
    pthread_mutex_lock(&planner_lock);
}

void lfft_host_unlock(void) {
    pthread_mutex_unlock(&planner_lock);
}

typedef struct {
    const char *hallmark;
    int skip;
    char path[PATH_MAX];
} search;

static int note_candidate(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    search *s = context;
    if (!lfft_object_mentions(object, s->hallmark) || s->skip-- > 0) {
        return 0;
    }
    snprintf(s->path, sizeof s->path, "%s", object->dlpi_name);
    return 1;
}

static int note_loads(struct dl_phdr_info *object, size_t size, void *loads) {
    (void)size;
    *(unsigned long long *)loads = object->dlpi_adds;
    return 1;
}

static bool is_ours(const void *address) {
    Dl_info here = {0}, there = {0};
    dladdr(hallmarks, &here);
    dladdr(address, &there);
    return here.dli_fbase == there.dli_fbase;
}

static bool uses_chosen_fftw(void *library, lfft_precision precision) {
    void *first = NULL, *own = dlsym(library, hallmarks[precision]);
    return own != NULL &&
           (atomic_compare_exchange_strong(&chosen[precision], &first, own) || first == own);
}

/* A library that has the symbol stays open, since its plans may outlive the plug-in that loaded it.
 */
static void *find_in(const char *path, const lfft_host_symbol *symbol) {
    void *library = dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
    if (library == NULL) {
        return NULL;
    }
    void *address = dlsym(library, symbol->name);
    if (address == NULL || is_ours(address) || !uses_chosen_fftw(library, symbol->precision)) {
        dlclose(library);
        return NULL;
    }
    return address;
}

/* Each candidate is opened after the iteration has let go of the loader's lock. */
static lfft_host_function seek(const lfft_host_symbol *symbol) {
    void *address = NULL;
    for (int tried = 0; address == NULL; tried++) {
        search s = {.hallmark = hallmarks[symbol->precision], .skip = tried};
        if (dl_iterate_phdr(note_candidate, &s) == 0) {
            break;
        }
        address = find_in(s.path, symbol);
    }
    lfft_host_function function;
    memcpy(&function, &address, sizeof function);
    return function;
}

bool lfft_host_is_fftw(void *library, lfft_precision precision) {
    return dlsym(library, hallmarks[precision]) != NULL;
}

lfft_host_function lfft_host_find(lfft_host_symbol *symbol) {
    lfft_host_function function = symbol->found;
    if (function != NULL) {
        return function;
    }
    unsigned long long loads = 0;
    dl_iterate_phdr(note_loads, &loads);
    if (loads == symbol->missed) {
        return NULL;
    }
    function = seek(symbol);
    if (function != NULL) {
        symbol->found = function;
    } else {
        symbol->missed = loads;
    }
    return function;
}
