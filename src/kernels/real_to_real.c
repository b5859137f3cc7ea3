/* This is no template: the library and the generator each compile it once. */
#include "kernels/real_to_real.h"

#include <string.h>

static const lfft_progression UNTWIDDLED = {0};

typedef struct {
    lfft_strand parts[2];
} strands;

static strands in_turns(int reals) {
    return (strands){{{0, 2, 0, (reals + 1) / 2}, {1, 2, 0, reals / 2}}};
}

static strands from_both_ends(int n) {
    return (strands){{{0, 1, 0, (n + 1) / 2}, {n - 1, -1, 0, n / 2}}};
}

/* Re of bin k at k, and Im at n - k. With `middle`, an even length's last bin has both there. */
static strands half_complex(int n, bool middle) {
    return (strands){{{0, 1, 0, n / 2 + 1}, {n, -1, 1, middle ? n / 2 + 1 : (n + 1) / 2}}};
}

/* The same backwards, so that Im comes first. */
static strands half_complex_reversed(int n, bool middle) {
    return (strands){{{-1, 1, 1, middle ? n / 2 + 1 : (n + 1) / 2}, {n - 1, -1, 0, n / 2 + 1}}};
}

static void narrow(lfft_reordering *r, const lfft_strand *strand) {
    if (strand->step != 0) {
        r->first = strand->first > r->first ? strand->first : r->first;
        r->end = strand->end < r->end ? strand->end : r->end;
    }
}

static void add(lfft_real_to_real *t, int pairs, strands from, strands to, bool negates,
                lfft_progression twiddles) {
    lfft_reordering *r = &t->reorderings[t->count];
    *r = (lfft_reordering){.pairs = pairs, .negates = negates, .end = pairs};
    memcpy(r->from, from.parts, sizeof r->from);
    memcpy(r->to, to.parts, sizeof r->to);
    for (int part = 0; part < 2; part++) {
        narrow(r, &r->from[part]);
        narrow(r, &r->to[part]);
    }
    r->end = r->end > r->first ? r->end : r->first;
    t->twiddles[t->count++] = twiddles;
}

static void add_dft(lfft_real_to_real *t, lfft_kernel_kind kind, int n) {
    t->kind = kind;
    t->backward = kind == LFFT_KERNEL_C2R;
    t->n = n;
    t->reals = kind == LFFT_KERNEL_C2C ? 2 * n : n + 2;
    t->before = t->count;
}

static void add_r2c(lfft_real_to_real *t, int n, strands to, bool negates,
                    lfft_progression twiddles) {
    add_dft(t, LFFT_KERNEL_R2C, n);
    add(t, n / 2 + 1, in_turns(2 * (n / 2 + 1)), to, negates, twiddles);
}

static void add_c2r(lfft_real_to_real *t, int n, strands from, bool negates,
                    lfft_progression twiddles) {
    add(t, n / 2 + 1, from, in_turns(2 * (n / 2 + 1)), negates, twiddles);
    add_dft(t, LFFT_KERNEL_C2R, n);
}

/* The transform of the whole period. A shorter one would lose accuracy as the length grows. */
static void add_type_one(lfft_real_to_real *t, int n, bool sine) {
    const int half = sine ? n + 1 : n - 1;
    const lfft_strand samples = {-sine, 1, sine, n + sine};
    add(t, half + 1, (strands){{samples, samples}},
        (strands){{{0, 1, 0, half + 1}, {2 * half, -1, 1, half}}}, sine, UNTWIDDLED);
    strands bins = {0};
    bins.parts[sine] = samples;
    add_r2c(t, 2 * half, bins, sine, UNTWIDDLED);
}

/* A sine transform is the cosine one with alternate samples negated and the output reversed. A
 * factor of j exchanges the two ends. */
static lfft_progression doubling(int order, int first, int step, bool sine) {
    return (lfft_progression){order, first, step, {sine ? 0 : 2, sine ? 2 : 0}};
}

static void add_type_two(lfft_real_to_real *t, int n, bool sine) {
    add(t, (n + 1) / 2, in_turns(n), from_both_ends(n), sine, UNTWIDDLED);
    add_r2c(t, n, (sine ? half_complex_reversed : half_complex)(n, false), !sine,
            doubling(4 * n, 0, 1, sine));
}

static void add_type_three(lfft_real_to_real *t, int n, bool sine) {
    add_c2r(t, n, (sine ? half_complex_reversed : half_complex)(n, true), !sine,
            (lfft_progression){4 * n, 0, -1, {!sine, -sine}});
    add(t, (n + 1) / 2, from_both_ends(n), in_turns(n), sine, UNTWIDDLED);
}

static void add_even_type_four(lfft_real_to_real *t, int n, bool sine) {
    const int half = n / 2;
    const strands crossed = {{{0, 2, 0, half}, {n - 1, -2, 0, half}}};
    add(t, half, crossed, in_turns(n), sine, (lfft_progression){2 * n, 0, 1, {1, 0}});
    add_dft(t, LFFT_KERNEL_C2C, half);
    add(t, half, in_turns(n), crossed, !sine, doubling(8 * n, 1, 4, sine));
}

/* At an odd length, alternating signs shift the bins by half a step. */
static void add_odd_type_four(lfft_real_to_real *t, int n, bool sine) {
    const int middle = n / 2;
    add(t, middle + 1, in_turns(n), from_both_ends(n), !sine, (lfft_progression){2, 0, 1, {1, 0}});
    add_r2c(t, n, (strands){{{middle, 1, 0, middle + 1}, {middle, -1, 1, middle + 1}}}, !sine,
            doubling(8 * n, n, 2, sine));
}

lfft_real_to_real lfft_choose_real_to_real(lfft_kernel_kind kind, int n) {
    lfft_real_to_real t = {0};
    const bool sine = kind >= LFFT_KERNEL_DST1;
    if (n == 1) {
        add(&t, 1, in_turns(1), from_both_ends(1), false, UNTWIDDLED);
        t.reals = t.before = 1;
    } else if (kind == LFFT_KERNEL_DCT1 || kind == LFFT_KERNEL_DST1) {
        add_type_one(&t, n, sine);
    } else if (kind == LFFT_KERNEL_DCT2 || kind == LFFT_KERNEL_DST2) {
        add_type_two(&t, n, sine);
    } else if (kind == LFFT_KERNEL_DCT3 || kind == LFFT_KERNEL_DST3) {
        add_type_three(&t, n, sine);
    } else if (kind == LFFT_KERNEL_DCT4 || kind == LFFT_KERNEL_DST4) {
        (n % 2 == 0 ? add_even_type_four : add_odd_type_four)(&t, n, sine);
    } else if (kind == LFFT_KERNEL_HC2R) {
        add_c2r(&t, n, half_complex(n, false), false, UNTWIDDLED);
    } else {
        add_r2c(&t, n, half_complex(n, false), false,
                kind == LFFT_KERNEL_DHT ? (lfft_progression){1, 0, 0, {1, 1}} : UNTWIDDLED);
    }
    return t;
}

void lfft_pack_real_to_real(lfft_real_to_real *t) {
    lfft_reordering *r = &t->reorderings[!t->backward];
    memcpy(t->backward ? r->to : r->from, in_turns(t->n).parts, sizeof r->to);
    t->kind = LFFT_KERNEL_C2C;
    t->n /= 2;
    r->untangles = true;
    r->first = 1;
    r->end = t->n;
}
