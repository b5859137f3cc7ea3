/* Copies between the caller's memory and a buffer that has the same layout. */
#include "kernels/operations.h"

enum { LINE_REALS = LFFT_LINE_BYTES / sizeof(real) };

LFFT_INLINE void prefetch(const char *ahead, size_t reals) {
    if (ahead != NULL) {
        __builtin_prefetch(ahead + reals * sizeof(real), 0, 2);
    }
}

void INSTANCE(read_spans)(const lfft_spans *spans) {
    const lfft_spans s = *spans;
    const size_t length = s.bytes / sizeof(real);
    for (size_t span = 0; span < s.count; span++) {
        const real *from = (const real *)(s.from + (ptrdiff_t)span * s.from_pitch);
        const char *ahead = s.ahead == NULL ? NULL : s.ahead + (ptrdiff_t)span * s.from_pitch;
        real *to = (real *)(s.to + (ptrdiff_t)span * s.to_pitch);
        size_t i = 0;
        for (; i + LINE_REALS <= length; i += LINE_REALS) {
            prefetch(ahead, i);
#pragma GCC unroll 8
            for (size_t v = 0; v < LINE_REALS; v += VEC_LANES) {
                vec_store(to + i + v, vec_load(from + i + v));
            }
        }
        for (; i < length; i += VEC_LANES) {
            const size_t reals = length - i < VEC_LANES ? length - i : VEC_LANES;
            vec_store(to + i, vec_load_first(from + i, (int)reals));
        }
    }
}

LFFT_INLINE void write_cached(real *to, const real *from, size_t length, vec scale) {
    size_t i = 0;
    for (; i + VEC_LANES <= length; i += VEC_LANES) {
        vec_store(to + i, vec_mul(vec_load(from + i), scale));
    }
    if (i < length) {
        const int rest = (int)(length - i);
        vec_store_first(to + i, vec_mul(vec_load_first(from + i, rest), scale), rest);
    }
}

/* Only whole lines bypass the cache: memory takes part of a line very slowly. */
LFFT_INLINE void write_streamed(real *to, const real *from, size_t length, vec scale,
                                const char *ahead) {
    const size_t head = (0 - (uintptr_t)to) % LFFT_LINE_BYTES / sizeof(real);
    size_t i = head < length ? head : length;
    write_cached(to, from, i, scale);
    for (; i + LINE_REALS <= length; i += LINE_REALS) {
        prefetch(ahead, i);
#pragma GCC unroll 8
        for (size_t v = 0; v < LINE_REALS; v += VEC_LANES) {
            vec_stream(to + i + v, vec_mul(vec_load(from + i + v), scale));
        }
    }
    write_cached(to + i, from + i, length - i, scale);
}

void INSTANCE(write_spans)(const lfft_spans *spans) {
    const lfft_spans s = *spans;
    const vec scale = vec_splat((real)s.scale);
    for (size_t span = 0; span < s.count; span++) {
        const real *from = (const real *)(s.from + (ptrdiff_t)span * s.from_pitch);
        real *to = (real *)(s.to + (ptrdiff_t)span * s.to_pitch);
        if (s.stream) {
            write_streamed(to, from, s.bytes / sizeof(real), scale, s.ahead);
        } else {
            write_cached(to, from, s.bytes / sizeof(real), scale);
        }
    }
}

void INSTANCE(fence)(void) {
    vec_stream_fence();
}
