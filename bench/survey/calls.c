#include "calls.h"

#include <lfft/lfft.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_ELEMENTS = 1 << 20,
    MOST_LAID_OUT_ELEMENTS = 1 << 16,
    LONGEST_BATCH = 1000,
    SHORT_BATCH = 8
};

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

/* Real rows are padded in place. Returns how many scalars hold the side. */
static size_t lay_out_side(call *c, bool output) {
    const bool real = c->kind == (output ? C2R : R2C), interleaved = c->interleaved[output];
    int step = interleaved ? c->batch.n + c->gap : 1;
    for (int i = c->rank - 1; i >= 0; i--) {
        const int n = c->axes[i].n;
        const bool halved = c->kind != C2C && i == c->rank - 1;
        *(output ? &c->axes[i].os : &c->axes[i].is) = step;
        step *= !halved ? n : !real ? n / 2 + 1 : c->in_place ? 2 * (n / 2 + 1) : n;
    }
    *(output ? &c->batch.os : &c->batch.is) = interleaved ? 1 : step + c->gap;
    return (interleaved ? (size_t)step : (size_t)(step + c->gap) * c->batch.n) * (real ? 1 : 2);
}

static void lay_out(call *c) {
    const size_t in = lay_out_side(c, false), out = lay_out_side(c, true);
    c->scalars = in > out ? in : out;
    c->scalars += c->scalars % 2;
}

static call draw_transform(unsigned short state[3], double most_elements) {
    static const call_kind kinds[] = {C2C, C2C, R2C, C2R};
    call c = {.kind = kinds[below(state, 4)]};
    c.single = below(state, 2);
    while (draw_lengths(&c, state) > most_elements) {
    }
    c.interleaved[0] = c.interleaved[1] = c.batch.n > 1 && below(state, 3) == 0;
    return c;
}

call call_random(unsigned short state[3]) {
    call c = draw_transform(state, MOST_ELEMENTS);
    c.in_place = (c.kind == C2C || !c.interleaved[0]) && below(state, 2);
    lay_out(&c);
    return c;
}

/* A single signal can only be split. FFTW refuses many real or transposing calls in place. */
call call_random_layout(unsigned short state[3]) {
    enum { SPLIT, TRANSPOSED, GAPS, WAYS, WIDEST_GAP = 8 };
    call c;
    int way;
    do {
        c = draw_transform(state, MOST_LAID_OUT_ELEMENTS);
        way = below(state, WAYS);
    } while (c.batch.n == 1 && way != SPLIT);
    c.split = way == SPLIT;
    c.gap = way == GAPS ? 1 + below(state, WIDEST_GAP) : 0;
    if (way == TRANSPOSED) {
        c.interleaved[0] = below(state, 2);
        c.interleaved[1] = !c.interleaved[0];
    }
    c.in_place = c.kind == C2C && way != TRANSPOSED && below(state, 2);
    lay_out(&c);
    return c;
}

bool call_of_guru(size_t number, call *c, char text[CALL_TEXT_BYTES]) {
    static const struct {
        const char *name;
        fftw_iodim axis, batch, outer;
        bool in_place;
    } calls[] = {
        {"transposition of 1024×1024", {0}, {1024, 1024, 1}, {1024, 1, 1024}, false},
        {"transposition of 1024×1024, in place", {0}, {1024, 1024, 1}, {1024, 1, 1024}, true},
        {"transposition of 100×60", {0}, {100, 60, 1}, {60, 1, 100}, false},
        {"transposition of 1000×1000, in place", {0}, {1000, 1000, 1}, {1000, 1, 1000}, true},
        {"transposition of 64×64, in place", {0}, {64, 64, 1}, {64, 1, 64}, true},
        {"16 from [16][4][1024] to [1024][4][16]",
         {16, 4096, 1},
         {1024, 1, 64},
         {4, 1024, 16},
         false},
        {"6 from [6][4][232] to [232][4][6]", {6, 928, 1}, {232, 1, 24}, {4, 232, 6}, false},
        {"16, 1000 times at input distance 0", {16, 1, 1}, {1000, 0, 16}, {0}, false},
        {"1024, 100 times at input distance 0", {1024, 1, 1}, {100, 0, 1024}, {0}, false}};
    if (number / 2 >= sizeof calls / sizeof *calls) {
        return false;
    }
    *c = (call){.single = number % 2,
                .in_place = calls[number / 2].in_place,
                .rank = calls[number / 2].axis.n > 0,
                .axes = {calls[number / 2].axis},
                .batch = calls[number / 2].batch,
                .outer = calls[number / 2].outer};
    c->scalars =
        2 * (size_t)c->batch.n * (c->rank > 0 ? c->axes->n : 1) * (c->outer.n > 0 ? c->outer.n : 1);
    (void)snprintf(text, CALL_TEXT_BYTES, "%s %s", c->single ? "float" : "double",
                   calls[number / 2].name);
    return true;
}

void call_describe(const call *c, char text[CALL_TEXT_BYTES]) {
    static const char *const kinds[] = {"c2c", "r2c", "c2r"};
    static const char *const batches[2][2] = {{"in a row", "from rows to columns"},
                                              {"from columns to rows", "interleaved"}};
    text += sprintf(text, "%s %s%s ", c->single ? "float" : "double", c->split ? "split " : "",
                    kinds[c->kind]);
    for (int i = 0; i < c->rank; i++) {
        text += sprintf(text, "%s%d", i > 0 ? "×" : "", c->axes[i].n);
    }
    if (c->batch.n > 1) {
        text += sprintf(text, ", %d %s", c->batch.n, batches[c->interleaved[0]][c->interleaved[1]]);
    }
    if (c->gap > 0) {
        text += sprintf(text, " with gaps of %d", c->gap);
    }
    (void)sprintf(text, "%s", c->in_place ? ", in place" : "");
}
