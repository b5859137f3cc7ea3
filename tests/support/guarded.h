/* Buffers between inaccessible pages, so that a stray read or write faults. */
#ifndef LFFT_TESTS_SUPPORT_GUARDED_H
#define LFFT_TESTS_SUPPORT_GUARDED_H

#include <stdbool.h>
#include <stddef.h>

/* Repeated, this byte is a NaN in both precisions, so a canary that is read spoils a result. */
enum { CANARY = 0xff };

/* The end of the buffer that touches a guard page. */
typedef enum { GUARD_END, GUARD_START } guard_edge;

typedef struct {
    char *data;
    size_t size;
    char *pages; /* all that lies between the guards */
    size_t pages_size;
} guarded;

/* `size` bytes, `margin` bytes from that edge's guard. The pages are filled with CANARY. */
guarded guarded_create(size_t size, guard_edge edge, size_t margin);

/* The same addresses, of any size, with every page a guard until guarded_open() names it. */
guarded guarded_reserve(size_t size, guard_edge edge, size_t margin);
void guarded_open(void *address, size_t size);

/* From now on a write faults too. */
void guarded_make_read_only(const guarded *buffer);

/* Whether the pages hold only CANARY: wipe the elements that were meant to change, then ask. */
bool guarded_is_blank(const guarded *buffer);

/* Accepts a zeroed buffer. */
void guarded_destroy(guarded *buffer);

#endif
