#include "grid/planes.h"

#include <string.h>

__attribute__((always_inline)) static inline void
copy_as(lfft_plane to, lfft_plane from, size_t outer, size_t inner, size_t width) {
    for (; outer > 0; outer--, to.first += to.outer, from.first += from.outer) {
#pragma GCC unroll 4
        for (ptrdiff_t j = 0; j < (ptrdiff_t)inner; j++) {
            memcpy(to.first + j * to.inner, from.first + j * from.inner, width);
        }
    }
}

/* A constant width makes each copy one move. */
void lfft_copy_plane(lfft_plane to, lfft_plane from, size_t outer, size_t inner, size_t width) {
    if (to.inner == (ptrdiff_t)width && from.inner == (ptrdiff_t)width) {
        copy_as(to, from, outer, 1, inner * width);
    } else if (width == 4) {
        copy_as(to, from, outer, inner, 4);
    } else if (width == 8) {
        copy_as(to, from, outer, inner, 8);
    } else if (width == 16) {
        copy_as(to, from, outer, inner, 16);
    } else {
        copy_as(to, from, outer, inner, width);
    }
}

__attribute__((always_inline)) static inline void
exchange_as(lfft_plane a, lfft_plane b, size_t outer, size_t inner, size_t width) {
    for (; outer > 0; outer--, a.first += a.outer, b.first += b.outer) {
#pragma GCC unroll 4
        for (ptrdiff_t j = 0; j < (ptrdiff_t)inner; j++) {
            char held[LFFT_WIDEST_ELEMENT];
            memcpy(held, a.first + j * a.inner, width);
            memcpy(a.first + j * a.inner, b.first + j * b.inner, width);
            memcpy(b.first + j * b.inner, held, width);
        }
    }
}

void lfft_exchange_planes(lfft_plane a, lfft_plane b, size_t outer, size_t inner, size_t width) {
    if (width == 8) {
        exchange_as(a, b, outer, inner, 8);
    } else if (width == 16) {
        exchange_as(a, b, outer, inner, 16);
    } else {
        exchange_as(a, b, outer, inner, width);
    }
}
