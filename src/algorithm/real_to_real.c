#include "algorithm/real_to_real.h"

#include <math.h>

double lfft_gain_at_length_one(lfft_kind kind) {
    return kind == LFFT_DCT4 || kind == LFFT_DST4                        ? M_SQRT2
           : kind == LFFT_DCT2 || kind == LFFT_DST1 || kind == LFFT_DST2 ? 2
                                                                         : 1;
}

const void *lfft_reordering_twiddles(const lfft_real_to_real *transform, int index,
                                     const lfft_backend *backend, lfft_arena *arena) {
    const lfft_progression p = transform->twiddles[index];
    const size_t pairs = (size_t)transform->reorderings[index].pairs, bytes = backend->real_bytes;
    void *table = p.order != 0 ? lfft_allocate(arena, 2 * pairs * bytes) : NULL;
    for (size_t done = 0; table != NULL && done < pairs;) {
        int exponents[LFFT_ROOTS_AT_ONCE], count = 0;
        lfft_root roots[LFFT_ROOTS_AT_ONCE];
        for (; count < LFFT_ROOTS_AT_ONCE && done + count < pairs; count++) {
            exponents[count] = (p.order + p.first + p.step * ((int)done + count)) % p.order;
        }
        lfft_some_roots(backend, roots, exponents, count, p.order);
        for (const lfft_root *w = roots; w < roots + count; w++, done++) {
            lfft_real_store(table, done, bytes, p.gain[0] * w->re - p.gain[1] * w->im);
            lfft_real_store(table, pairs + done, bytes, p.gain[0] * w->im + p.gain[1] * w->re);
        }
    }
    return table;
}
