#include "caller.h"

#include "objects.h"

#include <dlfcn.h>
#include <string.h>

static const struct {
    const char *planners, *legacy_planners; /* how their names start */
    const char *rarest;                     /* few objects mention it, unless they define it */
} names[] = {[LFFT_F32] = {"fftwf_plan_", "sfftw_plan_", "fftwf_plan_guru64_split_dft_c2r"},
             [LFFT_F64] = {"fftw_plan_", "dfftw_plan_", "fftw_plan_guru64_split_dft_c2r"}};

typedef struct {
    const void *caller;
    lfft_precision precision;
    bool suspect;
} search;

/* A large client's names take longer to search than a plan takes to make, so the last is
 * remembered until another object is loaded. */
static int note_caller(struct dl_phdr_info *object, size_t size, void *context) {
    static _Thread_local struct {
        const void *headers;
        unsigned long long loads;
    } clients[2];
    (void)size;
    search *s = context;
    if (!lfft_object_holds(object, s->caller)) {
        return 0;
    }
    if (clients[s->precision].headers != object->dlpi_phdr ||
        clients[s->precision].loads != object->dlpi_adds) {
        s->suspect = !lfft_object_holds(object, names) &&
                     lfft_object_mentions(object, names[s->precision].rarest);
    }
    if (!s->suspect) {
        clients[s->precision].headers = object->dlpi_phdr;
        clients[s->precision].loads = object->dlpi_adds;
    }
    return 1;
}

static bool starts_with(const char *text, const char *start) {
    return text != NULL && strncmp(text, start, strlen(start)) == 0;
}

/* oneMKL's Fortran executors call the C ones by name, and so can be given our plans. FFTW's read
 * the plan themselves. */
static bool is_planner(const char *function, void *library, lfft_precision precision) {
    return starts_with(function, names[precision].planners) ||
           (starts_with(function, names[precision].legacy_planners) &&
            lfft_host_is_fftw(library, precision));
}

/* A client's function may be named like a planner, but its object defines none of FFTW's. */
static void *find_beside(const void *caller, lfft_precision precision, const char *name) {
    Dl_info from = {0}, to = {0};
    void *library = dladdr(caller, &from) ? dlopen(from.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (library == NULL) {
        return NULL;
    }
    void *address = is_planner(from.dli_sname, library, precision) ? dlsym(library, name) : NULL;
    dlclose(library);
    return dladdr(address, &to) && to.dli_fbase == from.dli_fbase ? address : NULL;
}

/* dladdr waits for any dlopen, even one whose constructors wait for this thread. So an ordinary
 * client is cleared without it. */
lfft_host_function lfft_caller_find(const void *caller, lfft_precision precision,
                                    const char *name) {
    search s = {.caller = caller, .precision = precision};
    dl_iterate_phdr(note_caller, &s);
    void *address = s.suspect ? find_beside(caller, precision, name) : NULL;
    lfft_host_function function;
    memcpy(&function, &address, sizeof function);
    return function;
}
