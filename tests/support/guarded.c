#include "support/guarded.h"

#include "support/test.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

guarded guarded_reserve(size_t size, guard_edge edge, size_t margin) {
    size_t page = page_size();
    size_t pages_size = (size + margin + page - 1) / page * page;
    char *mapping = mmap(NULL, pages_size + 2 * page, PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    assert_true(mapping != MAP_FAILED);
    char *pages = mapping + page;
    char *data = edge == GUARD_START ? pages + margin : pages + pages_size - margin - size;
    return (guarded){.data = data, .size = size, .pages = pages, .pages_size = pages_size};
}

void guarded_open(void *address, size_t size) {
    size_t before = (uintptr_t)address % page_size();
    assert_int_equal(mprotect((char *)address - before, before + size, PROT_READ | PROT_WRITE), 0);
}

guarded guarded_create(size_t size, guard_edge edge, size_t margin) {
    guarded buffer = guarded_reserve(size, edge, margin);
    guarded_open(buffer.pages, buffer.pages_size);
    memset(buffer.pages, CANARY, buffer.pages_size);
    return buffer;
}

void guarded_make_read_only(const guarded *buffer) {
    assert_int_equal(mprotect(buffer->pages, buffer->pages_size, PROT_READ), 0);
}

bool guarded_is_blank(const guarded *buffer) {
    return buffer->pages_size == 0 ||
           ((unsigned char)buffer->pages[0] == CANARY &&
            memcmp(buffer->pages, buffer->pages + 1, buffer->pages_size - 1) == 0);
}

void guarded_destroy(guarded *buffer) {
    if (buffer->pages) {
        munmap(buffer->pages - page_size(), buffer->pages_size + 2 * page_size());
    }
    *buffer = (guarded){0};
}
