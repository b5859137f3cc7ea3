#include "algorithm/radices.h"

#include "algorithm/lengths.h"
#include "kernels/joined.h"
#include "kernels/kernel.h"

/* Costs are tenths of a vector instruction for each sample. A network's includes its spills. */
static const int network_costs[LFFT_KERNEL_MAX_LENGTH + 1] = {
    [2] = 10,  [3] = 23,   [4] = 23,  [5] = 36,   [6] = 33,  [7] = 47,  [8] = 36,
    [9] = 50,  [10] = 46,  [11] = 70, [12] = 46,  [13] = 82, [14] = 58, [15] = 59,
    [16] = 52, [20] = 64,  [24] = 66, [25] = 88,  [28] = 78, [32] = 74, [36] = 84,
    [40] = 84, [44] = 104, [48] = 88, [52] = 118, [56] = 98, [60] = 98, [64] = 108};

enum {
    PASS_COST = 15,
    ROUND_COST = 60, /* shared by the samples of a round */
    TWIDDLE_COST = 30,
    LOOP_COST = 4, /* for each point of its length */
    TRANSPOSE_COST = 22,
    STRADDLING_COST = 25, /* of bins that lie across lines */
    MOVES_COST = 90,      /* from rows into a tile, and back */
    NARROW_PERCENT = 160, /* for vectors of half the width */
    JOINED_PERCENT = 75,
    CACHED_LENGTH = 256,
    UNCACHED_COST = 50,
    MAX_DIVISORS = 128,
    NEVER = 100000
};

/* The best way found to transform a divisor: one pass, and then a shorter one. */
typedef struct way {
    int length, cost;
    const struct way *rest;
} way;

static int pass_cost(int radix, bool twiddled, int longest) {
    if (!twiddled && lfft_length_has_loop(radix, false)) {
        return LOOP_COST * radix + ROUND_COST;
    }
    if (radix > longest || (twiddled && radix > LFFT_KERNEL_MAX_TWIDDLED) ||
        network_costs[radix] == 0) {
        return NEVER;
    }
    return network_costs[radix] + PASS_COST + ROUND_COST / radix +
           (twiddled ? TWIDDLE_COST * (radix - 1) / radix : 0);
}

/* The divisors of n other than 1 and n, in rising order. Returns their number. */
static int list_divisors(int *divisors, int n) {
    int small = 0;
    for (int divisor = 2; divisor * divisor <= n; divisor++) {
        if (n % divisor == 0) {
            divisors[small++] = divisor;
        }
    }
    int count = small;
    while (small-- > 0) {
        if (n / divisors[small] != divisors[small]) {
            divisors[count++] = n / divisors[small];
        }
    }
    return count;
}

/* Finds the best way for each proper divisor of n, in rising order, and returns their number. */
static int explore(way *ways, int n, int longest) {
    int divisors[MAX_DIVISORS];
    const int count = list_divisors(divisors, n);
    for (int i = 0; i < count; i++) {
        const int length = divisors[i];
        way best = {length, pass_cost(length, false, longest), NULL};
        for (const way *rest = ways; rest < ways + i; rest++) {
            const int cost = length % rest->length == 0
                                 ? pass_cost(length / rest->length, true, longest) + rest->cost
                                 : best.cost;
            if (cost < best.cost) {
                best = (way){length, cost, rest};
            }
        }
        ways[i] = best;
    }
    return count;
}

/* Lanes that step back over others are wasted. */
static int padded(int cost, int count, int lanes) {
    return (int)((int64_t)cost * lfft_vectors_for(count, lanes) * lanes / count);
}

static int cost_along(int first, int first_cost, const way *rest, int lanes) {
    if (first < lanes || rest->length < lanes) {
        return NEVER;
    }
    first_cost += first == LFFT_ODD_RADIX ? STRADDLING_COST : 0;
    return padded(first_cost + padded(TRANSPOSE_COST, first, lanes), rest->length, lanes) +
           padded(rest->cost, first, lanes);
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* A long tile of signals side by side outgrows the first-level cache. */
static void set_costs(lfft_radices *radices, const way *rest, int lanes, int longest) {
    const int first = radices->at[0];
    const int first_cost = pass_cost(first, true, longest);
    const int narrow = cost_along(first, first_cost, rest, lanes / 2) * NARROW_PERCENT / 100;
    radices->along_cost = least(cost_along(first, first_cost, rest, lanes), narrow);
    radices->across_cost =
        first_cost + rest->cost + (radices->n > CACHED_LENGTH ? UNCACHED_COST : 0);
}

/* For columns, for batches of rows, and for single rows, of which only a short one can do without
 * vectors. */
static int total_cost(const lfft_radices *r, int lanes) {
    const int single = r->n > LFFT_KERNEL_MAX_LENGTH
                           ? r->along_cost
                           : least(r->along_cost, lanes * r->across_cost / 2);
    return r->across_cost + least(r->along_cost, r->across_cost + MOVES_COST) + single;
}

/* The whole kernels that are quick along a row are those with twiddles. */
static lfft_radices one_kernel(int n) {
    const int cost = pass_cost(n, false, LFFT_KERNEL_MAX_LENGTH);
    return (lfft_radices){n, 1, {n}, n % 16 == 0 ? cost + TRANSPOSE_COST : NEVER, cost, false};
}

static lfft_radices joined_passes(int n, int first, int lanes) {
    const way rest = {n / first, pass_cost(n / first, false, LFFT_KERNEL_MAX_LENGTH), NULL};
    lfft_radices joined = {.n = n, .count = 2, .at = {first, n / first}};
    set_costs(&joined, &rest, lanes, LFFT_KERNEL_MAX_LENGTH);
    joined.along_cost = joined.along_cost * JOINED_PERCENT / 100;
    return joined;
}

lfft_radices lfft_choose_radices(int n, size_t real_bytes, int longest) {
    const int lanes = LFFT_LINE_BYTES / (2 * (int)real_bytes); /* of the widest vectors */
    const int joined = lfft_joined_radix(n, real_bytes == sizeof(double));
    if (lfft_length_has_kernel(n) || lfft_length_has_loop(n, false)) {
        return one_kernel(n);
    }
    if (joined > 0 && longest == LFFT_KERNEL_MAX_LENGTH) {
        return joined_passes(n, joined, lanes);
    }
    /* One signal of twice that radix would need a kernel on a single pair. */
    longest = n == 2 * LFFT_ODD_RADIX ? LFFT_KERNEL_MAX_SMALL : longest;
    way ways[MAX_DIVISORS];
    const int count = explore(ways, n, longest);
    lfft_radices best = {0};
    const way *best_rest = NULL;
    for (const way *rest = ways; rest < ways + count; rest++) {
        lfft_radices next = {.n = n, .count = 1, .at = {n / rest->length}};
        set_costs(&next, rest, lanes, longest);
        if (best_rest == NULL || total_cost(&next, lanes) < total_cost(&best, lanes)) {
            best = next;
            best_rest = rest;
        }
    }
    for (const way *w = best_rest; w != NULL; w = w->rest) {
        best.at[best.count++] = w->length / (w->rest != NULL ? w->rest->length : 1);
    }
    return best;
}

/* No supported length has more divisors. */
enum { MAX_LONG_DIVISORS = 768, CONFLICT_COST = 100, UNCACHED_PASS_COST = 25 };

/* The best next radix for each number of columns that has been met. */
typedef struct {
    lfft_long_row row;
    int count;
    struct choice {
        int columns, radix, cost;
    } choices[MAX_LONG_DIVISORS];
} depth_search;

/* Runs that end inside a vector have a tail to copy, and lie across lines. */
static int run_cost(const lfft_long_row *row, int cost, int columns) {
    enum { TAIL_COST = 40 };
    return columns % row->lanes == 0 ? cost
                                     : padded(cost, columns, row->lanes) + STRADDLING_COST +
                                           TAIL_COST * row->lanes / columns;
}

/* A pass works in place, so a network's lines must stay until it stores. These are the first-level
 * caches of x86, since the bits may not depend on the CPU. A short closing is best, since it has
 * the longest stride. */
static int depth_pass_cost(const lfft_long_row *row, int radix, int columns, bool opens) {
    enum { WAYS = 8, PERIOD = 4096, CACHED_BYTES = 32 * 1024 };
    const int stride = columns * row->pair, alignment = least(stride & -stride, PERIOD);
    const bool is_cached = radix * stride <= CACHED_BYTES,
               closes = !opens && radix * columns == row->n;
    const bool conflicts = radix > WAYS && 2 * radix > WAYS * PERIOD / alignment &&
                           (opens ? row->is_long : !is_cached);
    const int cost = radix > row->longest ? NEVER : pass_cost(radix, !closes, row->longest);
    return (opens ? cost + padded(TRANSPOSE_COST, radix, row->lanes)
                  : run_cost(row, cost, columns)) +
           (closes ? radix / 2 : 0) + (conflicts ? CONFLICT_COST : 0) +
           (is_cached ? 0 : UNCACHED_PASS_COST);
}

static struct choice best_after(depth_search *s, int columns) {
    for (int i = s->count - 1; i >= 0; i--) {
        if (s->choices[i].columns == columns) {
            return s->choices[i];
        }
    }
    const int rest = s->row.n / columns;
    struct choice best = {columns, 0, rest == 1 ? 0 : NEVER};
    for (int radix = least(rest, LFFT_KERNEL_MAX_TWIDDLED); radix > 1; radix--) {
        if (network_costs[radix] != 0 && rest % radix == 0) {
            const int cost = depth_pass_cost(&s->row, radix, columns, false) +
                             best_after(s, columns * radix).cost;
            best = cost < best.cost ? (struct choice){columns, radix, cost} : best;
        }
    }
    return s->choices[s->count++] = best;
}

lfft_radices lfft_choose_depth_radices(lfft_long_row row) {
    depth_search s; /* no initialiser, which would clear the choices */
    s.row = row;
    s.count = 0;
    lfft_radices radices = {.n = row.n, .count = 1, .across_cost = NEVER, .suit_depth_first = true};
    for (int radix = LFFT_KERNEL_MAX_TWIDDLED; radix >= LFFT_SHORTEST_OPENING; radix--) {
        if (network_costs[radix] == 0 || row.n % radix != 0 ||
            (!row.is_long && radix % row.lanes != 0)) {
            continue;
        }
        const int percent = radix < row.lanes ? NARROW_PERCENT : 100;
        const int cost =
            (depth_pass_cost(&row, radix, row.n / radix, true) + best_after(&s, radix).cost) *
            percent / 100;
        if (cost < radices.across_cost) {
            radices.at[0] = radix;
            radices.across_cost = cost;
        }
    }
    for (int columns = radices.at[0]; columns < row.n; columns *= radices.at[radices.count++]) {
        radices.at[radices.count] = best_after(&s, columns).radix;
    }
    return radices;
}
