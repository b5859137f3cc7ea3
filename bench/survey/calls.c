#include "calls.h"

#include <lfft/lfft.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_ELEMENTS = 1 << 20, LONGEST_BATCH = 1000, SHORT_BATCH = 8 };

static int below(unsigned short state[3], int limit) {
    return (int)(erand48(state) * limit);
}

/* Even on a logarithmic scale. A third each are powers of two, fast lengths, and any number. */
static int length_up_to(unsigned short state[3], int most) {
    const double bits = 1 + erand48(state) * (log2(most) - 1);
    const int any = (int)lround(exp2(bits));
    const int lengths[] = {1 << lround(bits), (int)lfft_next_length((size_t)any), any};
    return lengths[below(state, 3)];
}

/* Returns the number of elements. Half of the calls have one axis, and half have no batch. */
static double draw_lengths(call *c, unsigned short state[3]) {
    static const int ranks[] = {1, 1, 1, 2, 2, 3}, longest[] = {0, MOST_ELEMENTS, 2048, 200};
    c->rank = ranks[below(state, 6)];
    c->batch.n =
        below(state, 2) ? 1 : length_up_to(state, below(state, 2) ? SHORT_BATCH : LONGEST_BATCH);
    double elements = c->batch.n;
    for (int i = 0; i < c->rank; i++) {
        c->axes[i].n = length_up_to(state, longest[c->rank]);
        elements *= c->axes[i].n;
    }
    return elements;
}

/* Packed, but for the padding of real rows in place. */
static void lay_out(call *c) {
    int reals = c->interleaved ? c->batch.n : 1, bins = reals;
    for (int i = c->rank - 1; i >= 0; i--) {
        const int n = c->axes[i].n;
        const bool halved = c->kind != C2C && i == c->rank - 1;
        c->axes[i].is = c->kind == R2C ? reals : bins;
        c->axes[i].os = c->kind == C2R ? reals : bins;
        bins *= halved ? n / 2 + 1 : n;
        reals = halved && c->in_place ? 2 * bins : reals * n;
    }
    c->batch.is = c->interleaved ? 1 : c->kind == R2C ? reals : bins;
    c->batch.os = c->interleaved ? 1 : c->kind == C2R ? reals : bins;
    c->scalars = 2 * (size_t)bins * (c->interleaved ? 1 : c->batch.n);
}

call call_random(unsigned short state[3]) {
    static const call_kind kinds[] = {C2C, C2C, R2C, C2R};
    call c = {.kind = kinds[below(state, 4)]};
    c.single = below(state, 2);
    while (draw_lengths(&c, state) > MOST_ELEMENTS) {
    }
    c.interleaved = c.batch.n > 1 && below(state, 3) == 0;
    c.in_place = (c.kind == C2C || !c.interleaved) && below(state, 2);
    lay_out(&c);
    return c;
}

void call_describe(const call *c, char text[CALL_TEXT_BYTES]) {
    static const char *const kinds[] = {"c2c", "r2c", "c2r"};
    text += sprintf(text, "%s %s ", c->single ? "float" : "double", kinds[c->kind]);
    for (int i = 0; i < c->rank; i++) {
        text += sprintf(text, "%s%d", i > 0 ? "×" : "", c->axes[i].n);
    }
    if (c->batch.n > 1) {
        text += sprintf(text, ", %d %s", c->batch.n, c->interleaved ? "interleaved" : "in a row");
    }
    (void)sprintf(text, "%s", c->in_place ? ", in place" : "");
}
