/* What every step of the generator needs. It is a build tool: any failure ends the build. */
#ifndef LFFT_CODEGEN_SUPPORT_H
#define LFFT_CODEGEN_SUPPORT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define CODEGEN_TURN 6.283185307179586476925286766559005768L

static inline void require(bool condition, const char *failure) {
    if (!condition) {
        (void)fprintf(stderr, "lfft-codegen: %s\n", failure);
        exit(EXIT_FAILURE);
    }
}

static inline void *allocate(size_t bytes) {
    void *memory = calloc(1, bytes);
    require(memory != NULL, "out of memory");
    return memory;
}

__attribute__((format(printf, 2, 3))) static inline void print(FILE *file, const char *format,
                                                               ...) {
    va_list arguments;
    va_start(arguments, format);
    const int written = vfprintf(file, format, arguments);
    va_end(arguments);
    require(written >= 0, "cannot write the output");
}

/* The same on every machine, unlike rand(). A state of 0 stays 0, and gives only zeros. */
static inline int random_below(uint32_t *state, int limit) {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return (int)(*state % (uint32_t)limit);
}

#endif
