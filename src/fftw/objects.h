/* What can be read of a loaded object while dl_iterate_phdr visits it. */
#ifndef LFFT_FFTW_OBJECTS_H
#define LFFT_FFTW_OBJECTS_H

#include <link.h>
#include <stdbool.h>

/* Whether it defines or imports a symbol. Asking dlsym would take a dlopen of each object, which
 * can run its constructors out of turn. */
bool lfft_object_mentions(const struct dl_phdr_info *object, const char *name);

bool lfft_object_holds(const struct dl_phdr_info *object, const void *address);

#endif
