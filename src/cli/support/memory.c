#include "support/memory.h"

#include "support/message.h"

#include <stdio.h>

_Noreturn void out_of_memory(void) {
    fputs("lfft: out of memory\n", stderr);
    exit(EXIT_BAD_INPUT);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(larger(count, 1), size);
    if (!memory) {
        out_of_memory();
    }
    return memory;
}

void *reallocate(void *memory, size_t bytes) {
    void *moved = realloc(memory, larger(bytes, 1));
    if (!moved) {
        out_of_memory();
    }
    return moved;
}
