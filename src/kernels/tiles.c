/* Moves signals of any layout into tiles and back. Each routine is written once for both
 * directions: `store` and `reals` (in an element) are constants wherever it is inlined. */
#include "kernels/operations.h"

enum { MAX_PIECE = 8 };

LFFT_INLINE vec *slot(const lfft_transfer *t, char *tile, int position) {
    return (vec *)(tile + t->map[position * t->map_step]);
}

/* One real at a time: the way for every layout that has no better one. */
LFFT_INLINE void move_scattered(const lfft_transfer *t, char *tile, char *memory, int count,
                                int reals, bool store) {
    const real scale = (real)t->scale;
    for (int i = 0; i < t->length; i++) {
        real *lanes = (real *)slot(t, tile, i);
        if (!store && count * reals < VEC_LANES) {
            vec_store(lanes, vec_zero());
        }
        for (int signal = 0; signal < count; signal++) {
            real *element = row_at(memory + i * t->stride, t->dist, signal, 0);
            for (int part = 0; part < reals; part++) {
                if (store) {
                    const real value = lanes[signal * reals + part];
                    element[part] = must_scale(scale) ? value * scale : value;
                } else {
                    lanes[signal * reals + part] = element[part];
                }
            }
        }
    }
}

/* A length that the pieces do not divide ends with a piece that overlaps the one before. */
LFFT_INLINE void move_rows(const lfft_transfer *t, char *tile, char *rows, int reals, bool store) {
    const int width = reals == 1 ? VEC_REAL_PIECE : VEC_PAIR_PIECE;
    const real scale = (real)t->scale;
    for (int next = 0; next < t->length; next += width) {
        const int at = next + width <= t->length ? next : t->length - width;
        vec piece[MAX_PIECE];
        if (!store) {
            (reals == 1 ? vec_load_real_rows : vec_load_pair_rows)(piece, width, rows, t->dist, at);
        }
#pragma GCC unroll 8
        for (int i = 0; i < width; i++) {
            if (store) {
                piece[i] = vec_scaled(*slot(t, tile, at + i), scale);
            } else {
                *slot(t, tile, at + i) = piece[i];
            }
        }
        if (store) {
            (reals == 1 ? vec_store_real_rows : vec_store_pair_rows)(piece, width, rows, t->dist,
                                                                     at);
        }
    }
}

LFFT_INLINE void move_vectors(const lfft_transfer *t, char *tiles, char *memory, int vectors,
                              bool scales, bool store) {
    const vec scale = vec_splat((real)t->scale);
#pragma GCC unroll 2
    for (int i = 0; i < t->length; i++, memory += t->stride) {
        char *first = (char *)slot(t, tiles, i);
#pragma GCC unroll 8
        for (int v = 0; v < vectors; v++) {
            vec *place = (vec *)(first + v * t->tile_bytes);
            real *next = (real *)memory + v * VEC_LANES;
            if (store) {
                vec_store(next, scales ? vec_mul(*place, scale) : *place);
            } else {
                *place = vec_load(next);
            }
        }
    }
}

/* Visits each line of memory once, for all the tiles together. */
LFFT_INLINE void move_columns(const lfft_transfer *t, char *tiles, char *memory, size_t reals,
                              bool scales, bool store) {
    const real scale = scales ? (real)t->scale : 1;
    switch (reals) {
    case VEC_LANES:
        move_vectors(t, tiles, memory, 1, scales, store);
        return;
    case 2 * VEC_LANES:
        move_vectors(t, tiles, memory, 2, scales, store);
        return;
    case 4 * VEC_LANES:
        move_vectors(t, tiles, memory, 4, scales, store);
        return;
    case 8 * VEC_LANES:
        move_vectors(t, tiles, memory, 8, scales, store);
        return;
    default:
        break;
    }
    for (int i = 0; i < t->length; i++) {
        char *place = (char *)slot(t, tiles, i);
        real *next = (real *)(memory + i * t->stride);
        size_t left = reals;
        for (; left >= VEC_LANES; left -= VEC_LANES, next += VEC_LANES, place += t->tile_bytes) {
            if (store) {
                vec_store(next, vec_scaled(*(vec *)place, scale));
            } else {
                *(vec *)place = vec_load(next);
            }
        }
        if (left > 0 && store) {
            vec_store_first(next, vec_scaled(*(vec *)place, scale), (int)left);
        } else if (left > 0) {
            *(vec *)place = vec_load_first(next, (int)left);
        }
    }
}

/* Every shape of tile shares these two. */
__attribute__((noinline)) static void load_columns(lfft_transfer t, char *tiles, char *memory,
                                                   size_t reals) {
    move_columns(&t, tiles, memory, reals, false, false);
}

__attribute__((noinline)) static void store_columns(lfft_transfer t, char *tiles, char *memory,
                                                    size_t reals) {
    if (must_scale((real)t.scale)) {
        move_columns(&t, tiles, memory, reals, true, true);
    } else {
        move_columns(&t, tiles, memory, reals, false, true);
    }
}

LFFT_INLINE void move_elements(const lfft_transfer *t, char *tiles, char *memory, size_t count,
                               int reals, bool store) {
    const ptrdiff_t element = reals * (ptrdiff_t)sizeof(real);
    if (t->dist == element) {
        (store ? store_columns : load_columns)(*t, tiles, memory, count * reals);
        return;
    }
    const size_t lanes = VEC_LANES / reals;
    const bool rows =
        t->stride == element && t->length >= (reals == 1 ? VEC_REAL_PIECE : VEC_PAIR_PIECE);
    for (size_t done = 0; done < count; done += lanes, tiles += t->tile_bytes) {
        char *signals = memory + (ptrdiff_t)done * t->dist;
        if (rows && count - done >= lanes) {
            move_rows(t, tiles, signals, reals, store);
        } else {
            move_scattered(t, tiles, signals, (int)(count - done < lanes ? count - done : lanes),
                           reals, store);
        }
    }
}

LFFT_INLINE void move_zipped(const lfft_transfer *t, char *tiles, char *memory, size_t vectors,
                             bool store) {
    const real scale = (real)t->scale;
    for (int i = 0; i < t->length; i++) {
        real *pairs = (real *)(memory + i * t->stride);
        for (size_t v = 0; v < vectors; v++, pairs += 2 * VEC_LANES) {
            vec *re = slot(t, tiles + v * t->tile_bytes, 2 * i);
            vec *im = slot(t, tiles + v * t->tile_bytes, 2 * i + 1);
            if (store) {
                vec_store_zipped((const vec[]){vec_scaled(*re, scale), vec_scaled(*im, scale)},
                                 pairs);
            } else {
                vec parts[2];
                vec_load_unzipped(parts, pairs);
                *re = parts[0];
                *im = parts[1];
            }
        }
    }
}

/* A row of pairs is a row of reals twice as long. Scattered pairs are two scattered arrays. */
LFFT_INLINE void move_parts(const lfft_transfer *t, char *tiles, char *memory, size_t count,
                            bool store) {
    lfft_transfer reals = *t;
    int arrays = 1;
    size_t done = 0;
    if (t->stride == 2 * sizeof(real)) {
        reals.length *= 2;
        reals.stride /= 2;
    } else {
        arrays = reals.map_step = 2;
        if (t->dist == 2 * sizeof(real)) {
            if (count == VEC_LANES) {
                move_zipped(t, tiles, memory, 1, store);
            } else {
                move_zipped(t, tiles, memory, count / VEC_LANES, store);
            }
            done = count - count % VEC_LANES;
        }
    }
    for (int array = 0; array < arrays && done < count; array++, reals.map++) {
        move_elements(&reals, tiles + done / VEC_LANES * t->tile_bytes,
                      memory + (ptrdiff_t)done * t->dist + array * sizeof(real), count - done, 1,
                      store);
    }
}

/* Works on a copy of the transfer, which no vector store can then alias. */
LFFT_INLINE void move(lfft_transfer t, char *tiles, char *memory, size_t count, bool store) {
    if (t.shape == LFFT_TILE_REALS) {
        move_elements(&t, tiles, memory, count, 1, store);
    } else if (t.shape == LFFT_TILE_PAIRS) {
        move_elements(&t, tiles, memory, count, 2, store);
    } else {
        move_parts(&t, tiles, memory, count, store);
    }
}

/* A split side has two arrays, which take turns in the map. */
LFFT_INLINE lfft_transfer transfer_of(const lfft_pass *pass, const lfft_view *memory,
                                      const lfft_view *tiles, int array) {
    const ptrdiff_t lanes = pass->shape == LFFT_TILE_PAIRS ? VEC_LANES / 2 : VEC_LANES;
    return (lfft_transfer){.shape = pass->shape,
                           .length = pass->length,
                           .stride = memory->stride,
                           .dist = memory->dist,
                           .map = pass->map + array,
                           .map_step = pass->arrays,
                           .tile_bytes = (size_t)(lanes * tiles->dist),
                           .scale = scale_of(pass)};
}

void INSTANCE(into_tiles)(const lfft_pass *pass, const lfft_block *block) {
    for (int array = 0; array < pass->arrays; array++) {
        move(transfer_of(pass, &pass->in, &pass->out, array), lfft_view_start(&pass->out, block, 0),
             lfft_view_start(&pass->in, block, array), block->count, false);
    }
}

void INSTANCE(store_tiles)(const lfft_transfer *transfer, char *tiles, char *to, size_t count) {
    if (must_scale((real)transfer->scale)) {
        move(*transfer, tiles, to, count, true);
        return;
    }
    /* As a constant, it takes the tests out of the loops. */
    lfft_transfer unscaled = *transfer;
    unscaled.scale = 1;
    move(unscaled, tiles, to, count, true);
}

void INSTANCE(out_of_tiles)(const lfft_pass *pass, const lfft_block *block) {
    char *tiles = lfft_view_start(&pass->in, block, 0);
    for (int array = 0; array < pass->arrays; array++) {
        const lfft_transfer transfer = transfer_of(pass, &pass->out, &pass->in, array);
        char *to = lfft_view_start(&pass->out, block, array);
        INSTANCE(store_tiles)(&transfer, tiles, to, block->count);
    }
}
