/* Moves whole vectors of rows into tiles and back, as kernels/tiles.c would. The plan has already
 * seen the layout, which saves a short signal most of the time. */
#include "kernels/operations.h"

enum { MAX_PIECE = 8 };

/* One array of rows, whose elements are `reals` long. */
typedef struct {
    char *rows, *tiles;
    ptrdiff_t dist, tile_bytes, length, map_step;
    const uint32_t *map;
    size_t count;
    ptrdiff_t ahead; /* from a row to the one that is prefetched */
    real scale;
} transposition;

LFFT_INLINE void move_piece(const transposition *t, ptrdiff_t at, int width, int reals, bool store,
                            bool scales) {
    vec piece[MAX_PIECE];
    if (!store) {
        (reals == 1 ? vec_load_real_rows : vec_load_pair_rows)(piece, width, t->rows, t->dist, at);
    }
#pragma GCC unroll 8
    for (int i = 0; i < width; i++) {
        vec *slot = (vec *)(t->tiles + t->map[(at + i) * t->map_step]);
        if (store) {
            piece[i] = scales ? vec_mul(*slot, vec_splat(t->scale)) : *slot;
        } else {
            *slot = piece[i];
        }
    }
    if (store) {
        (reals == 1 ? vec_store_real_rows : vec_store_pair_rows)(piece, width, t->rows, t->dist,
                                                                 at);
    }
}

/* Once for each line's worth of pieces. */
LFFT_INLINE void prefetch_rows(const transposition *t, ptrdiff_t at, int reals) {
    const ptrdiff_t offset = at * reals * (ptrdiff_t)sizeof(real);
    if (offset % LFFT_LINE_BYTES == 0) {
        const char *line = t->rows + t->ahead + offset;
        const int lanes = VEC_LANES / reals;
#pragma GCC unroll 16
        for (int row = 0; row < lanes; row++, line = opaque(line + t->dist)) {
            prefetch_far(line);
        }
    }
}

/* The last piece steps back to end with the row, and is narrow if that is enough. */
LFFT_INLINE void move_array(transposition t, int reals, bool store, bool scales, bool is_large) {
    const int widest = reals == 1 ? VEC_REAL_PIECE : VEC_PAIR_PIECE;
    const int narrow = reals == 2 && sizeof(real) == 8 ? 1 : 2;
    const ptrdiff_t lanes = VEC_LANES / reals;
    for (ptrdiff_t left = (ptrdiff_t)t.count; left > 0; left -= lanes) {
        ptrdiff_t at = 0;
        for (; at + widest <= t.length; at += widest) {
            if (is_large) {
                prefetch_rows(&t, at, reals);
            }
            move_piece(&t, at, widest, reals, store, scales);
        }
        for (; at < t.length; at += narrow) {
            move_piece(&t, at + narrow <= t.length ? at : t.length - narrow, narrow, reals, store,
                       scales);
        }
        t.rows += lanes * t.dist;
        t.tiles += t.tile_bytes;
    }
}

/* In a tile of parts, a row of pairs is a row of reals twice as long. */
LFFT_INLINE void move(const lfft_pass *pass, const lfft_block *block, bool store, bool scales,
                      bool is_large) {
    const lfft_view *rows = store ? &pass->out : &pass->in, *tiles = store ? &pass->in : &pass->out;
    const bool paired = pass->shape == LFFT_TILE_PAIRS;
    transposition t = {.rows = lfft_view_start(rows, block, 0),
                       .tiles = lfft_view_start(tiles, block, 0),
                       .dist = rows->dist,
                       .tile_bytes = tiles->dist * (paired ? VEC_LANES / 2 : VEC_LANES),
                       .length = pass->shape == LFFT_TILE_PARTS ? 2 * pass->length : pass->length,
                       .map_step = 1,
                       .map = pass->map,
                       .count = block->count,
                       .ahead = rows->ahead,
                       .scale = scale_of(pass)};
    if (paired) {
        move_array(t, 2, store, scales, is_large);
    } else if (pass->arrays == 1) {
        move_array(t, 1, store, scales, is_large);
    } else {
        t.map_step = 2;
        for (int array = 0; array < 2; array++, t.map++) {
            t.rows = lfft_view_start(rows, block, array);
            move_array(t, 1, store, scales, is_large);
        }
    }
}

LFFT_INLINE void move_batch(const lfft_pass *pass, const lfft_block *block, bool store,
                            bool scales) {
    if (block->batch_bytes >= pass->prefetch_bytes) {
        move(pass, block, store, scales, true);
    } else {
        move(pass, block, store, scales, false);
    }
}

void INSTANCE(rows_into_tiles)(const lfft_pass *pass, const lfft_block *block) {
    move_batch(pass, block, false, false);
}

void INSTANCE(rows_out_of_tiles)(const lfft_pass *pass, const lfft_block *block) {
    if (must_scale(scale_of(pass))) {
        move_batch(pass, block, true, true);
    } else {
        move_batch(pass, block, true, false);
    }
}
