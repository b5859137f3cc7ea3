/* The allocators. Some programs give their memory to free(), so it comes straight from libc. */
#include "instance.h"

#include <stdlib.h>

/* A cache line suits lfft and any FFTW. FFTW's plans tell arrays apart only by a 16-byte vector. */
enum { LINE_BYTES = 64, VECTOR_BYTES = 16 };

void *API(malloc)(size_t bytes) {
    void *memory;
    return posix_memalign(&memory, LINE_BYTES, bytes) == 0 ? memory : NULL;
}

static void *allocate(size_t count, size_t size) {
    return count > SIZE_MAX / size ? NULL : API(malloc)(count * size);
}

real *API(alloc_real)(size_t count) {
    return allocate(count, sizeof(real));
}

pair *API(alloc_complex)(size_t count) {
    return allocate(count, sizeof(pair));
}

void API(free)(void *memory) {
    free(memory);
}

int API(alignment_of)(real *array) {
    return (int)((uintptr_t)array % VECTOR_BYTES);
}
