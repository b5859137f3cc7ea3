#include "algorithm/real_to_real.h"

#include "layout/layout.h"

#include <math.h>

lfft_real_to_real lfft_real_to_real_steps(const lfft_dft *dft) {
    lfft_real_to_real t = lfft_choose_real_to_real(dft->kind, dft->n);
    if (t.count == 2 && t.kind != LFFT_KERNEL_C2C && lfft_is_packed(t.n)) {
        lfft_pack_real_to_real(&t);
    }
    return t;
}

double lfft_gain_at_length_one(lfft_kind kind) {
    return kind == LFFT_DCT4 || kind == LFFT_DST4                        ? M_SQRT2
           : kind == LFFT_DCT2 || kind == LFFT_DST1 || kind == LFFT_DST2 ? 2
                                                                         : 1;
}

/* Some pairs, and where the first one's twiddle goes. */
typedef struct {
    const lfft_backend *backend;
    int first, count;
    char *row;
    size_t pitch;
} run;

static void find_terms(const run *r, lfft_progression p, lfft_root *terms) {
    int exponents[LFFT_ROOTS_AT_ONCE];
    for (int i = 0; i < r->count; i++) {
        exponents[i] = ((p.first + p.step * (r->first + i)) % p.order + p.order) % p.order;
    }
    lfft_some_roots(r->backend, terms, exponents, r->count, p.order);
    for (lfft_root *w = terms; w < terms + r->count; w++) {
        *w = (lfft_root){p.gain[0] * w->re - p.gain[1] * w->im,
                         p.gain[0] * w->im + p.gain[1] * w->re};
    }
}

static void store_twiddle(const run *r, size_t which, size_t i, double re, double im) {
    lfft_real_store(r->row, 2 * which * r->pitch + i, r->backend->real_bytes, re);
    lfft_real_store(r->row, (2 * which + 1) * r->pitch + i, r->backend->real_bytes, im);
}

/* With W the real DFT's root, bin i is (1 - jW^i) / 2 times the packed bin, plus (1 + jW^i) / 2
 * times its mirror's conjugate. The way back is twice the adjoint of that. */
static void store_untangling(const run *r, const lfft_real_to_real *t, lfft_progression p) {
    const int n = 2 * t->n, sign = t->backward ? -1 : 1;
    const double weight = t->backward ? 1 : 0.5;
    p = p.order != 0 ? p : (lfft_progression){4 * n, 0, 0, {1, 0}};
    for (size_t side = 0; side < 2; side++) {
        const int start = side == 0 ? 0 : t->n, step = side == 0 ? 1 : -1;
        lfft_progression own = {
            4 * n, p.first + p.step * start, p.step * step, {*p.gain, p.gain[1]}};
        lfft_root plain[LFFT_ROOTS_AT_ONCE], turned[LFFT_ROOTS_AT_ONCE];
        find_terms(r, own, plain);
        own.first += sign * (n + 4 * start);
        own.step += sign * 4 * step;
        find_terms(r, own, turned);
        for (size_t i = 0; i < (size_t)r->count; i++) {
            const lfft_root a = plain[i], b = turned[i];
            store_twiddle(r, 2 * side, i, weight * (a.re + b.re), weight * (a.im + b.im));
            store_twiddle(r, 2 * (side ^ t->backward) + 1, i, weight * (a.re - b.re),
                          sign * weight * (a.im - b.im));
        }
    }
}

const void *lfft_reordering_twiddles(const lfft_real_to_real *transform, int index,
                                     const lfft_backend *backend, lfft_arena *arena) {
    const lfft_reordering *r = &transform->reorderings[index];
    const lfft_progression p = transform->twiddles[index];
    const size_t pitch = (size_t)lfft_twiddle_pitch(r), bytes = backend->real_bytes;
    const size_t rows = r->untangles ? 8 : 2;
    const size_t lead = r->untangles ? LFFT_LINE_BYTES - bytes : 0; /* vectors start at pair 1 */
    char *table =
        p.order != 0 || r->untangles ? lfft_allocate(arena, lead + rows * pitch * bytes) : NULL;
    for (size_t done = 0; table != NULL && done < pitch; done += LFFT_ROOTS_AT_ONCE) {
        const run some = {backend, (int)done, (int)lfft_least(LFFT_ROOTS_AT_ONCE, pitch - done),
                          table + lead + done * bytes, pitch};
        if (r->untangles) {
            store_untangling(&some, transform, p);
            continue;
        }
        lfft_root terms[LFFT_ROOTS_AT_ONCE];
        find_terms(&some, p, terms);
        for (size_t i = 0; i < (size_t)some.count; i++) {
            store_twiddle(&some, 0, i, terms[i].re, terms[i].im);
        }
    }
    return table != NULL ? table + lead : NULL;
}
