#include "transform/harness/arena.h"

#include "support/test.h"

#include <string.h>

/* Enough for the longest columns with a page between their samples. */
enum { ARRAY_BYTES = (SWEPT_LENGTH + 1024) * 4096 };

arena arena_create(void) {
    arena space = {0};
    for (size_t i = 0; i < 2; i++) {
        space.arrays[i] = guarded_reserve(ARRAY_BYTES, GUARD_START, 0);
        guarded_open(space.arrays[i].data, ARRAY_BYTES);
    }
    return space;
}

void arena_destroy(arena *space) {
    guarded_destroy(&space->arrays[0]);
    guarded_destroy(&space->arrays[1]);
}

static void use(arena *space, size_t bytes) {
    assert_true(bytes <= ARRAY_BYTES);
    if (bytes > space->used) {
        memset(space->arrays[0].data + space->used, CANARY, bytes - space->used);
        memset(space->arrays[1].data + space->used, CANARY, bytes - space->used);
        space->used = bytes;
    }
}

view arena_view(arena *space, const lfft_spec *spec, side which, size_t origin) {
    ptrdiff_t low = 0, high = 0;
    cover(spec, which, ARENA_SIGNALS, &low, &high);
    assert_true((ptrdiff_t)origin + low >= 0);
    use(space, origin + high + 4096);
    view result = {{space->arrays[0].data + origin}, geometry_of(spec, which), {0}};
    if (spec->split && side_parts(spec, which) == 2) {
        result.origins[1] = space->arrays[1].data + origin;
    }
    for (size_t j = 0; j < ARENA_SIGNALS; j++) {
        result.offsets[j] = signal_offset(&result.shape, j);
    }
    return result;
}

bool arena_is_blank(const arena *space, size_t bytes) {
    guarded first = space->arrays[0], second = space->arrays[1];
    first.pages_size = second.pages_size = bytes < space->used ? bytes : space->used;
    return guarded_is_blank(&first) && guarded_is_blank(&second);
}

char *pack(const lfft_spec *spec, signals values, double scale) {
    size_t scalars = values.count * values.width;
    void *packed = must_allocate(scalars, scalar_bytes(spec));
    for (size_t i = 0; i < scalars; i++) {
        if (spec->precision == LFFT_F32) {
            ((float *)packed)[i] = (float)values.values[i] * (float)scale;
        } else {
            ((double *)packed)[i] = values.values[i] * scale;
        }
    }
    return packed;
}

typedef enum { FILL, WIPE, COMPARE } action;

/* The functions below are inlined for each action and size, which leaves plain moves. */
#define SPECIALISED __attribute__((always_inline)) static inline

/* Not zero if they differ. Unlike memcmp, it has no branch for a short element. */
SPECIALISED uint64_t difference(const char *a, const char *b, size_t bytes) {
    if (bytes > 2 * sizeof(uint64_t)) {
        return memcmp(a, b, bytes) != 0;
    }
    uint64_t x[2] = {0}, y[2] = {0};
    memcpy(x, a, bytes);
    memcpy(y, b, bytes);
    return (x[0] ^ y[0]) | (x[1] ^ y[1]);
}

/* Acts on `count` evenly spaced elements. Returns whether any differed. */
SPECIALISED bool act(action what, size_t bytes, size_t count, char *at, ptrdiff_t step,
                     const char *packed, size_t packed_step) {
    uint64_t differences = 0;
    for (size_t i = 0; i < count; i++) {
        char *element = at + (ptrdiff_t)i * step;
        if (what == FILL) {
            memcpy(element, packed + i * packed_step, bytes);
            continue;
        }
        if (what == COMPARE) {
            differences |= difference(element, packed + i * packed_step, bytes);
        }
        memset(element, CANARY, bytes);
    }
    return differences != 0;
}

/* Goes down columns a few samples at a time, so that their cache lines are fetched once. */
SPECIALISED size_t visit_array(action what, size_t bytes, const view *side_view, size_t part,
                               const char *packed, size_t count) {
    const geometry *shape = &side_view->shape;
    size_t packed_step = side_view->origins[1] ? 2 * bytes : bytes, wrong = count;
    size_t block = labs(shape->stride) >= 1024 ? 8 : labs(shape->stride) >= 64 ? 64 : shape->length;
    for (size_t i = 0; i < shape->length; i += block) {
        size_t samples = shape->length - i < block ? shape->length - i : block;
        for (size_t j = 0; j < count; j++) {
            char *at = side_view->origins[part] + side_view->offsets[j];
            const char *from =
                what == WIPE ? NULL : packed + (j * shape->length + i) * packed_step + part * bytes;
            bool differs = shape->stride == (ptrdiff_t)packed_step && packed_step == bytes
                               ? act(what, samples * bytes, 1, at, 0, from, 0)
                               : act(what, bytes, samples, at + (ptrdiff_t)i * shape->stride,
                                     shape->stride, from, packed_step);
            wrong = differs ? j : wrong;
        }
    }
    return wrong;
}

SPECIALISED size_t visit(action what, const view *side_view, const char *packed, size_t count) {
    size_t wrong = count;
    for (size_t part = 0; part < 2 && side_view->origins[part] && wrong == count; part++) {
        ptrdiff_t bytes = side_view->shape.element;
        wrong = bytes == 4   ? visit_array(what, 4, side_view, part, packed, count)
                : bytes == 8 ? visit_array(what, 8, side_view, part, packed, count)
                             : visit_array(what, 16, side_view, part, packed, count);
    }
    return wrong;
}

void view_fill(const view *to, const char *packed, size_t count) {
    visit(FILL, to, packed, count);
}

void view_wipe(const view *to, size_t count) {
    visit(WIPE, to, NULL, count);
}

size_t view_compare(const view *from, const char *packed, size_t count) {
    return visit(COMPARE, from, packed, count);
}
