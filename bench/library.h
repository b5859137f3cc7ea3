/* Functions of a library that was loaded at run time. */
#ifndef BENCH_LIBRARY_H
#define BENCH_LIBRARY_H

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Sets the function pointer at `slot` to the symbol `prefix` + `name`, if there is one. ISO C has
 * no cast from dlsym's result to a function pointer, hence the copy. */
static inline bool bind_symbol(void *slot, void *library, const char *prefix, const char *name) {
    char full_name[64];
    (void)snprintf(full_name, sizeof full_name, "%s%s", prefix, name);
    void *address = dlsym(library, full_name);
    if (address) {
        memcpy(slot, (const void *)&address, sizeof address);
    }
    return address != NULL;
}

/* Binds the member of `api` that has the symbol's name. */
#define BIND(api, library, prefix, name) bind_symbol((void *)&(api)->name, library, prefix, #name)

#endif
