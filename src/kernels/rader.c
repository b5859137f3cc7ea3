/* The steps of Rader's method around its convolution, for one signal of any layout. A real signal
 * goes by way of the Hartley transform, which is real too: bin k of that is Re - Im of the DFT's.
 */
#include "kernels/operations.h"
#include "kernels/primes.h"

#include <string.h>

/* The caller's side. */
typedef struct {
    char *parts[2];
    ptrdiff_t stride;
} outside;

LFFT_INLINE outside outside_of(const lfft_view *view, const lfft_block *block) {
    return (outside){{lfft_view_start(view, block, 0), lfft_view_start(view, block, 1)},
                     view->stride};
}

LFFT_INLINE real *at(outside side, ptrdiff_t i, int part) {
    return (real *)(side.parts[part] + i * side.stride);
}

LFFT_INLINE vec_pair *kept(const lfft_pass *pass, const lfft_block *block) {
    return (vec_pair *)(block->arrays[LFFT_SCRATCH] + ((const lfft_prime *)pass->details)->scratch);
}

LFFT_INLINE void gather(const lfft_pass *pass, const lfft_block *block, signal_kind s) {
    const lfft_prime prime = *(const lfft_prime *)pass->details;
    const outside in = outside_of(&pass->in, block);
    const ptrdiff_t n = pass->length, half = n / 2, parts = s == PAIRED || s == SPLIT ? 2 : 1;
    real *row = (real *)lfft_view_start(&pass->out, block, 0);
    kept(pass, block)[0] = (vec_pair){*at(in, 0, 0), parts == 2 ? *at(in, 0, 1) : 0};
    for (ptrdiff_t a = 0; a < half; a++) {
        const ptrdiff_t i = prime.powers[a];
        if (s == TO_REALS) {
            const ptrdiff_t k = i <= half ? i : n - i, shift = i <= half ? 0 : half;
            const real re = *at(in, k, 0), im = *at(in, k, 1);
            row[a + shift] = re - im;
            row[a + half - shift] = re + im;
        } else if (s == FROM_REALS) {
            row[a] = *at(in, i, 0);
            row[a + half] = *at(in, n - i, 0);
        } else {
            ((vec_pair *)row)[a] = pair_load(at(in, i, 0), at(in, i, 1), s == PAIRED);
            ((vec_pair *)row)[a + half] =
                pair_load(at(in, n - i, 0), at(in, n - i, 1), s == PAIRED);
        }
    }
    memset(row + (n - 1) * parts, 0, (size_t)((prime.padded - (n - 1)) * parts) * sizeof(real));
}

/* A complex convolution ends with a second forward transform, which leaves the bins in the order of
 * the powers. A real one ends with c2r, which leaves them in the opposite order. */
LFFT_INLINE void scatter_scaled(const lfft_pass *pass, const lfft_block *block, signal_kind s,
                                bool scales) {
    const lfft_prime prime = *(const lfft_prime *)pass->details;
    const outside out = outside_of(&pass->out, block);
    const ptrdiff_t n = pass->length, half = n / 2;
    const real *row = (const real *)lfft_view_start(&pass->in, block, 0);
    const real scale = scales ? scale_of(pass) : 1;
    const vec_pair dc = kept(pass, block)[0] + kept(pass, block)[1];
    *at(out, 0, 0) = dc[0] * scale;
    if (s != TO_REALS) {
        *at(out, 0, 1) = dc[1] * scale;
    }
    for (ptrdiff_t b = 0; b < half; b++) {
        const ptrdiff_t k = prime.powers[b];
        if (s == PAIRED || s == SPLIT) {
            pair_store(at(out, k, 0), at(out, k, 1), ((const vec_pair *)row)[b] * scale,
                       s == PAIRED);
            pair_store(at(out, n - k, 0), at(out, n - k, 1),
                       ((const vec_pair *)row)[b + half] * scale, s == PAIRED);
            continue;
        }
        const ptrdiff_t own = b == 0 ? 0 : prime.padded - b, coupled = prime.padded - b - half;
        if (s == TO_REALS) {
            *at(out, k, 0) = row[own] * scale;
            *at(out, n - k, 0) = row[coupled] * scale;
        } else {
            const real low = row[k <= half ? own : coupled], high = row[k <= half ? coupled : own];
            *at(out, k <= half ? k : n - k, 0) = (high + low) / 2 * scale;
            *at(out, k <= half ? k : n - k, 1) = (high - low) / 2 * scale;
        }
    }
}

LFFT_INLINE void scatter(const lfft_pass *pass, const lfft_block *block, signal_kind s) {
    if (must_scale(scale_of(pass))) {
        scatter_scaled(pass, block, s, true);
    } else {
        scatter_scaled(pass, block, s, false);
    }
}

/* The convolution's `element` is a real or a pair. */
LFFT_INLINE void move(const lfft_pass *pass, const lfft_block *block, const lfft_view *side,
                      void (*way)(const lfft_pass *, const lfft_block *, signal_kind)) {
    if (pass->element == sizeof(real) && pass->backward) {
        way(pass, block, TO_REALS);
    } else if (pass->element == sizeof(real)) {
        way(pass, block, FROM_REALS);
    } else if (lfft_view_start(side, block, 1) == lfft_view_start(side, block, 0) + sizeof(real)) {
        way(pass, block, PAIRED);
    } else {
        way(pass, block, SPLIT);
    }
}

void INSTANCE(gather_powers)(const lfft_pass *pass, const lfft_block *block) {
    move(pass, block, &pass->in, gather);
}

void INSTANCE(scatter_powers)(const lfft_pass *pass, const lfft_block *block) {
    move(pass, block, &pass->out, scatter);
}

/* In place. Sample 0 joins bin 0, from which it reaches every output. */
void INSTANCE(filter)(const lfft_pass *pass, const lfft_block *block) {
    const ptrdiff_t reals = 2 * (ptrdiff_t)pass->length;
    const real *response = pass->twiddles;
    real *bins = (real *)lfft_view_start(&pass->in, block, 0);
    kept(pass, block)[1] = *(vec_pair *)bins;
    ptrdiff_t i = 0;
    for (; i + VEC_LANES <= reals; i += VEC_LANES) {
        vec_store(bins + i, vec_twiddle_lanes(vec_load(bins + i), response + i));
    }
    if (i < reals) {
        const int rest = (int)(reals - i);
        vec_store_first(bins + i, vec_twiddle_lanes(vec_load_first(bins + i, rest), response + i),
                        rest);
    }
    *(vec_pair *)bins += kept(pass, block)[0];
}
