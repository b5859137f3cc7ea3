/* cmocka, with the headers that it expects before it, and what every test needs. */
#ifndef LFFT_TESTS_SUPPORT_TEST_H
#define LFFT_TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed memory for free(). A test cannot go on without it, so running out ends the program. */
static inline void *must_allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        print_error("out of memory\n");
        abort();
    }
    return memory;
}

#endif
