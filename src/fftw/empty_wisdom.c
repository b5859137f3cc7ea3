/* FFTW accepts only a header with the checksum of its own build. So the machine's is asked for one,
 * in a namespace of its own, where the program cannot meet it, and is then closed. */
#include "empty_wisdom.h"

#include "settings.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static lfft_host_function function_in(void *library, const char *name) {
    void *address = dlsym(library, name);
    lfft_host_function function;
    memcpy(&function, &address, sizeof function);
    return function;
}

#define THERE(name) ((__typeof__(&API(name)))function_in(library, API_PREFIX #name))

/* As where this library has FFTW's names. A second copy of it would have no answer. */
static bool is_imitated(const char *name) {
    void *loaded = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    const bool imitated = loaded != NULL && !lfft_host_is_fftw(loaded, PRECISION);
    if (loaded != NULL) {
        dlclose(loaded);
    }
    return imitated;
}

/* For free(), or NULL. */
static char *ask_installed_fftw(bool threads) {
    const char *name = threads ? LIBRARY_STEM "_threads.so.3" : LIBRARY_STEM ".so.3";
    void *library = is_imitated(name) ? NULL : dlmopen(LM_ID_NEWLM, name, RTLD_LAZY);
    char *text = NULL;
    if (library != NULL) {
        if (lfft_host_is_fftw(library, PRECISION) && (!threads || THERE(init_threads)())) {
            const char *theirs = THERE(export_wisdom_to_string)();
            text = theirs != NULL ? strdup(theirs) : NULL;
        }
        dlclose(library);
    }
    (void)dlerror(); /* which the program might take for its own */
    return text;
}

const char *API(lfft_empty_wisdom)(void) {
    static _Atomic(const char *) texts[2];
    const bool threads = API(lfft_hides_threads)();
    if (texts[threads] == NULL) {
        char *text = ask_installed_fftw(threads);
        const char *none = NULL;
        if (!atomic_compare_exchange_strong(&texts[threads], &none,
                                            text != NULL ? text : LFFT_NO_WISDOM "\n")) {
            free(text);
        }
    }
    return texts[threads];
}
