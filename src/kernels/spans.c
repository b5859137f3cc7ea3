/* Copies between the caller's rows or columns and a buffer of the same, packed. */
#include "kernels/operations.h"

#include <string.h>

enum { LINE_REALS = LFFT_LINE_BYTES / sizeof(real) };

LFFT_INLINE void write_cached(real *to, const real *from, size_t length, real scale) {
    size_t i = 0;
#pragma GCC unroll 2
    for (; i + VEC_LANES <= length; i += VEC_LANES) {
        vec_store(to + i, vec_scaled(vec_load(from + i), scale));
    }
    if (i < length) {
        const int rest = (int)(length - i);
        vec_store_first(to + i, vec_scaled(vec_load_first(from + i, rest), scale), rest);
    }
}

/* Only whole lines bypass the cache: memory takes part of a line very slowly. */
LFFT_INLINE void write_streamed(real *to, const real *from, size_t length, real scale) {
    const size_t head = (0 - (uintptr_t)to) % LFFT_LINE_BYTES / sizeof(real);
    size_t i = head < length ? head : length;
    write_cached(to, from, i, scale);
    for (; i + LINE_REALS <= length; i += LINE_REALS) {
#pragma GCC unroll 8
        for (size_t v = 0; v < LINE_REALS; v += VEC_LANES) {
            vec_stream(to + i + v, vec_scaled(vec_load(from + i + v), scale));
        }
    }
    write_cached(to + i, from + i, length - i, scale);
}

/* A span is a row, or one sample of all the columns. */
LFFT_INLINE void write_spans(const lfft_pass *pass, const lfft_block *block, real scale,
                             void (*write)(real *, const real *, size_t, real)) {
    const bool rows = pass->on_rows;
    const size_t spans = rows ? block->count : (size_t)pass->length;
    const size_t reals =
        (rows ? (size_t)pass->length : block->count) * pass->element / sizeof(real);
    const ptrdiff_t from_pitch = rows ? pass->in.dist : pass->in.stride;
    const ptrdiff_t to_pitch = rows ? pass->out.dist : pass->out.stride;
    for (int array = 0; array < pass->arrays; array++) {
        const char *from = lfft_view_start(&pass->in, block, array);
        char *to = lfft_view_start(&pass->out, block, array);
        for (size_t span = 0; span < spans; span++, from += from_pitch, to += to_pitch) {
            write((real *)to, (const real *)from, reals, scale);
        }
    }
}

/* Lanes past the last row get zeros, which raise no floating-point exception. */
void INSTANCE(copy_in)(const lfft_pass *pass, const lfft_block *block) {
    write_spans(pass, block, 1, write_cached);
    if (pass->on_rows) {
        const size_t spare = (0 - block->count) & (((size_t)1 << pass->group_bits) - 1);
        memset(lfft_view_start(&pass->out, block, 0) + block->count * pass->out.dist, 0,
               spare * pass->out.dist);
    }
}

void INSTANCE(copy_out)(const lfft_pass *pass, const lfft_block *block) {
    if (must_scale(scale_of(pass))) {
        write_spans(pass, block, scale_of(pass), write_cached);
    } else {
        write_spans(pass, block, 1, write_cached);
    }
}

/* Rows with no gaps are one span. What a block leaves of its last line waits in front of the buffer
 * for the next, so that only the two ends of them all go through the cache. */
LFFT_INLINE void stream_dense_rows(const lfft_pass *pass, const lfft_block *block) {
    char *from = lfft_view_start(&pass->in, block, 0);
    char *to = lfft_view_start(&pass->out, block, 0);
    const size_t bytes = block->count * (size_t)pass->out.dist;
    const size_t waiting = block->continues ? (uintptr_t)to % LFFT_LINE_BYTES : 0;
    const size_t left = block->is_continued ? (uintptr_t)(to + bytes) % LFFT_LINE_BYTES : 0;
    write_streamed((real *)(to - waiting), (const real *)(from - waiting),
                   (waiting + bytes - left) / sizeof(real), scale_of(pass));
    if (left > 0) {
        memcpy(from - LFFT_LINE_BYTES, from + bytes - LFFT_LINE_BYTES, LFFT_LINE_BYTES);
    }
}

void INSTANCE(stream_out)(const lfft_pass *pass, const lfft_block *block) {
    if (pass->on_rows && pass->in.dist == pass->out.dist) {
        stream_dense_rows(pass, block);
    } else {
        write_spans(pass, block, scale_of(pass), write_streamed);
    }
    if (!block->is_continued) {
        vec_stream_fence();
    }
}
