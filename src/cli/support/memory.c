#include "support/memory.h"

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
