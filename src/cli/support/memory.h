/* Every allocation of the tool is small and bounded, so a failed one just calls out_of_memory. */
#ifndef CLI_MEMORY_H
#define CLI_MEMORY_H

#include <stdint.h>
#include <stdlib.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Ends the program, with a message: see message.h. */
_Noreturn void out_of_memory(void);

/* Zeroed, and never NULL. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* Never NULL either; what it adds is not zeroed. */
void *reallocate(void *memory, size_t bytes) __attribute__((returns_nonnull));

static inline uint64_t smaller(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t larger(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static inline uint64_t divide_up(uint64_t a, uint64_t b) {
    return a / b + (a % b != 0);
}

#endif
