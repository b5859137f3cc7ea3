/* Copies between the caller's memory and a buffer that has the same layout. */
#include "kernels/operations.h"

enum { LINE_REALS = LFFT_LINE_BYTES / sizeof(real) };

void INSTANCE(read_spans)(const lfft_spans *from, char *to, ptrdiff_t pitch) {
    const lfft_spans spans = *from;
    const size_t length = spans.bytes / sizeof(real);
    for (size_t span = 0; span < spans.count; span++, to += pitch) {
        const real *source = (const real *)(spans.start + (ptrdiff_t)span * spans.pitch);
        size_t i = 0;
#pragma GCC unroll 2
        for (; i + VEC_LANES <= length; i += VEC_LANES) {
            vec_store((real *)to + i, vec_load(source + i));
        }
        for (; i * sizeof(real) < (size_t)pitch; i += VEC_LANES) {
            vec_store((real *)to + i,
                      i < length ? vec_load_first(source + i, (int)(length - i)) : vec_zero());
        }
    }
}

/* Spans, and how far into the first the prefetches have come. */
typedef struct {
    lfft_spans spans;
    size_t done;
} prefetcher;

LFFT_INLINE void prefetch_line(prefetcher *p) {
    if (p->spans.count == 0) {
        return;
    }
    const char *line = p->spans.start + p->done;
    __builtin_prefetch(line, 0, 2);
    p->done += LFFT_LINE_BYTES - (uintptr_t)line % LFFT_LINE_BYTES;
    if (p->done >= p->spans.bytes && --p->spans.count > 0) {
        p->spans.start += p->spans.pitch;
        p->done = 0;
    }
}

LFFT_INLINE void write_cached(real *to, const real *from, size_t length, real scale) {
    size_t i = 0;
    for (; i + VEC_LANES <= length; i += VEC_LANES) {
        vec_store(to + i, vec_scaled(vec_load(from + i), scale));
    }
    if (i < length) {
        const int rest = (int)(length - i);
        vec_store_first(to + i, vec_scaled(vec_load_first(from + i, rest), scale), rest);
    }
}

/* Only whole lines bypass the cache: memory takes part of a line very slowly. */
LFFT_INLINE void write_streamed(real *to, const real *from, size_t length, real scale,
                                prefetcher *ahead) {
    const size_t head = (0 - (uintptr_t)to) % LFFT_LINE_BYTES / sizeof(real);
    size_t i = head < length ? head : length;
    write_cached(to, from, i, scale);
    for (; i + LINE_REALS <= length; i += LINE_REALS) {
        prefetch_line(ahead);
#pragma GCC unroll 8
        for (size_t v = 0; v < LINE_REALS; v += VEC_LANES) {
            vec_stream(to + i + v, vec_scaled(vec_load(from + i + v), scale));
        }
    }
    write_cached(to + i, from + i, length - i, scale);
}

void INSTANCE(write_spans)(const lfft_write *write) {
    const lfft_write w = *write;
    const real scale = (real)w.scale;
    prefetcher ahead = {.spans = w.ahead};
    for (size_t span = 0; span < w.to.count; span++) {
        const real *from = (const real *)(w.from + (ptrdiff_t)span * w.from_pitch);
        real *to = (real *)(w.to.start + (ptrdiff_t)span * w.to.pitch);
        if (w.stream) {
            write_streamed(to, from, w.to.bytes / sizeof(real), scale, &ahead);
        } else {
            write_cached(to, from, w.to.bytes / sizeof(real), scale);
        }
    }
    while (ahead.spans.count > 0) {
        prefetch_line(&ahead);
    }
}

void INSTANCE(fence)(void) {
    vec_stream_fence();
}
