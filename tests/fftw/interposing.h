/* For a test that defines a function of lfft's or of libc's, to stand before it. */
#ifndef LFFT_TESTS_FFTW_INTERPOSING_H
#define LFFT_TESTS_FFTW_INTERPOSING_H

#include <dlfcn.h>
#include <string.h>

/* Declares `next`, the real function. */
#define FIND_NEXT(name)                                                                            \
    __typeof__(&(name)) next;                                                                      \
    memcpy(&next, &(void *){dlsym(RTLD_NEXT, #name)}, sizeof next)

#endif
