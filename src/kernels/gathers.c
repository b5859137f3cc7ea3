/* Moves signals of any layout into rows of pairs, and back. Each routine is written once for both
 * directions: `store` is a constant where it is inlined. */
#include "kernels/operations.h"

#include <string.h>

/* Arrays of adjacent parts. Returns how many pairs it has moved. */
LFFT_INLINE int move_zipped(real *row, real *re, real *im, int length, real scale, bool store) {
    int i = 0;
    for (; i + VEC_LANES <= length; i += VEC_LANES) {
        vec v[2];
        if (store) {
            vec_load_unzipped(v, row + 2 * i);
            vec_store(re + i, vec_scaled(v[0], scale));
            vec_store(im + i, vec_scaled(v[1], scale));
        } else {
            v[0] = vec_load(re + i);
            v[1] = vec_load(im + i);
            vec_store_zipped(v, row + 2 * i);
        }
    }
    return i;
}

LFFT_INLINE void move_pairs(real *row, char *pairs, ptrdiff_t stride, int length, bool store) {
#pragma GCC unroll 4
    for (int i = 0; i < length; i++, row += 2, pairs += stride) {
        memcpy(store ? (void *)pairs : row, store ? (void *)row : pairs, 2 * sizeof(real));
    }
}

LFFT_INLINE void move_signal(real *row, char *re, char *im, const lfft_pass *pass, ptrdiff_t stride,
                             bool store) {
    const int length = pass->length;
    const real scale = store ? scale_of(pass) : 1;
    if (im == re + sizeof(real) && !must_scale(scale)) {
        move_pairs(row, re, stride, length, store);
        return;
    }
    int i =
        stride == sizeof(real) ? move_zipped(row, (real *)re, (real *)im, length, scale, store) : 0;
    for (; i < length; i++) {
        real *places[2] = {(real *)(re + i * stride), (real *)(im + i * stride)};
#pragma GCC unroll 2
        for (int part = 0; part < 2; part++) {
            real *value = &row[2 * i + part];
            if (!store) {
                *value = *places[part];
            } else {
                *places[part] = must_scale(scale) ? *value * scale : *value;
            }
        }
    }
}

/* Visits each line of memory once, for all the signals together. */
LFFT_INLINE void move_columns(const lfft_pass *pass, const lfft_block *block, bool store) {
    enum { AHEAD = 16 };
    const lfft_view memory = store ? pass->out : pass->in, rows = store ? pass->in : pass->out;
    const ptrdiff_t length = pass->length, count = (ptrdiff_t)block->count;
    const real scale = store ? scale_of(pass) : 1;
    const bool scales = must_scale(scale);
    char *re = lfft_view_start(&memory, block, 0), *im = lfft_view_start(&memory, block, 1);
    char *start = lfft_view_start(&rows, block, 0);
    for (ptrdiff_t i = 0; i < length; i++, re += memory.stride, im += memory.stride) {
        prefetch_far(re + AHEAD * memory.stride);
        prefetch_far(im + AHEAD * memory.stride + (count - 1) * memory.dist);
        for (ptrdiff_t signal = 0; signal < count; signal++) {
            vec_pair *value = (vec_pair *)(start + signal * rows.dist) + i;
            real *parts[2] = {(real *)(re + signal * memory.dist),
                              (real *)(im + signal * memory.dist)};
            if (!store) {
                *value = pair_load(parts[0], parts[1], false);
            } else if (scales) {
                pair_store(parts[0], parts[1], *value * scale, false);
            } else {
                pair_store(parts[0], parts[1], *value, false);
            }
        }
    }
}

LFFT_INLINE void move(const lfft_pass *pass, const lfft_block *block, bool store) {
    const lfft_view *memory = store ? &pass->out : &pass->in;
    const lfft_view *rows = store ? &pass->in : &pass->out;
    /* The lines of a shorter column stay in cache for the next. */
    enum { LONG_COLUMN = 4096 };
    if (pass->length > LONG_COLUMN && block->count > 1) {
        move_columns(pass, block, store);
        return;
    }
    for (ptrdiff_t signal = 0; signal < (ptrdiff_t)block->count; signal++) {
        move_signal((real *)(lfft_view_start(rows, block, 0) + signal * rows->dist),
                    lfft_view_start(memory, block, 0) + signal * memory->dist,
                    lfft_view_start(memory, block, 1) + signal * memory->dist, pass, memory->stride,
                    store);
    }
}

void INSTANCE(gather_pairs)(const lfft_pass *pass, const lfft_block *block) {
    move(pass, block, false);
}

void INSTANCE(scatter_pairs)(const lfft_pass *pass, const lfft_block *block) {
    move(pass, block, true);
}
