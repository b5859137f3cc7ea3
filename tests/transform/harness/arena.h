/* Buffers that serve millions of calls. They hold canaries between calls, and only a call's own
 * elements are touched to check it. */
#ifndef LFFT_TESTS_TRANSFORM_ARENA_H
#define LFFT_TESTS_TRANSFORM_ARENA_H

#include "support/guarded.h"
#include "transform/harness/geometry.h"
#include "transform/harness/signals.h"

enum { ARENA_SIGNALS = 33 };

/* Memory for the two arrays of a split side. Its pages are first touched as layouts reach them. */
typedef struct {
    guarded arrays[2];
    size_t used; /* the bytes of each that have been filled with canaries */
} arena;

arena arena_create(void);
void arena_destroy(arena *space);

/* One side of up to ARENA_SIGNALS signals in an arena. */
typedef struct {
    char *origins[2]; /* sample 0 of signal 0; the second is NULL unless the parts are split */
    geometry shape;
    ptrdiff_t offsets[ARENA_SIGNALS];
} view;

/* Sample 0 of signal 0 lies `origin` bytes into each array. */
view arena_view(arena *space, const lfft_spec *spec, side which, size_t origin);

/* Whether the first `bytes` of each array hold only canaries. */
bool arena_is_blank(const arena *space, size_t bytes);

/* The values times `scale`, as packed rows in the spec's precision, for free(). */
char *pack(const lfft_spec *spec, signals values, double scale);

/* Each of these handles the first `count` signals. */
void view_fill(const view *to, const char *packed, size_t count);
void view_wipe(const view *to, size_t count);

/* Wipes too. Returns a signal whose bits differ, or `count` if none does. */
size_t view_compare(const view *from, const char *packed, size_t count);

#endif
