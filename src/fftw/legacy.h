#ifndef LFFT_FFTW_LEGACY_H
#define LFFT_FFTW_LEGACY_H

#include "instance.h"

/* Starts to define the subroutine dfftw_name or sfftw_name. Fortran compilers append one underscore
 * to such a name, or two. */
#define LEGACY(name, ...)                                                                          \
    LFFT_API void legacy_##name(__VA_ARGS__) __asm__(LEGACY_PREFIX #name "_");                     \
    LFFT_API void twin_##name(__VA_ARGS__) __asm__(LEGACY_PREFIX #name "__")                       \
        __attribute__((alias(LEGACY_PREFIX #name "_")));                                           \
    void legacy_##name(__VA_ARGS__)

#endif
