/* Copies between two-dimensional arrays of entries of any width. */
#ifndef LFFT_GRID_PLANES_H
#define LFFT_GRID_PLANES_H

#include <stddef.h>

/* Rows that are a multiple of the second apart have too few cache sets for a tile of them. */
enum { LFFT_WIDEST_ELEMENT = 16, LFFT_CRITICAL_BYTES = 2048 };

/* Entries at first + i * outer + j * inner. */
typedef struct {
    char *first;
    ptrdiff_t outer, inner;
} lfft_plane;

static inline lfft_plane lfft_crosswise(lfft_plane p) {
    return (lfft_plane){p.first, p.inner, p.outer};
}

void lfft_copy_plane(lfft_plane to, lfft_plane from, size_t outer, size_t inner, size_t width);

/* For entries no wider than an element. */
void lfft_exchange_planes(lfft_plane a, lfft_plane b, size_t outer, size_t inner, size_t width);

#endif
