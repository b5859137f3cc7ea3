#include "plan/lengths.h"

#include "kernels/kernel.h"
#include "laurent/gcd.h"

#include <limits.h>

enum { LARGEST_PRIME = 13, MAX_DIVISORS = 64 };

/* The measured time of a pass for each sample, in arbitrary units, by radix: without twiddles, and
 * with them. */
static const int pass_costs[LFFT_KERNEL_MAX_STAGE + 1][2] = {
    [2] = {130, 150},  [3] = {120, 150},  [4] = {110, 150},  [5] = {120, 170},  [6] = {120, 180},
    [7] = {140, 200},  [8] = {120, 180},  [9] = {140, 210},  [10] = {140, 220}, [11] = {200, 270},
    [12] = {130, 220}, [13] = {240, 310}, [14] = {180, 260}, [15] = {160, 240}, [16] = {160, 240},
};

/* What a last pass adds by transposing into rows, at radix 4 and where its results must spill. */
enum { TRANSPOSING_COST = 50, SPILLING_COST = 50 };

lfft_status lfft_length_check(size_t n) {
    if (n < 2 || n > LFFT_MAX_LENGTH) {
        return LFFT_ERROR_LENGTH_RANGE;
    }
    for (size_t factor = 2; factor <= LARGEST_PRIME; factor++) {
        while (n % factor == 0) {
            n /= factor;
        }
    }
    return n == 1 ? LFFT_OK : LFFT_ERROR_LENGTH_FACTOR;
}

size_t lfft_next_length(size_t n) {
    while (n <= LFFT_MAX_LENGTH && lfft_length_check(n) != LFFT_OK) {
        n++;
    }
    return n <= LFFT_MAX_LENGTH ? n : 0;
}

bool lfft_length_is_direct(size_t n) {
    return n % 4 == 0 && n <= LFFT_KERNEL_MAX_LENGTH;
}

/* The best way found to transform a divisor: a shorter one, then one more pass. */
typedef struct {
    int length, cost, stages, shorter;
} route;

typedef struct {
    bool twiddles; /* whether any stage may take them */
    bool for_rows;
    int count;
    route known[MAX_DIVISORS]; /* by divisor, in rising order */
} search;

/* The cost of joining transforms of length `inner`, or 0 if no kernel can. */
static int pass_cost(const search *s, int inner, int radix, bool into_rows) {
    const bool twiddled = laurent_gcd(inner, radix) > 1 || (into_rows && s->twiddles);
    if (radix > LFFT_KERNEL_MAX_STAGE || (twiddled && !s->twiddles) ||
        (into_rows && radix % 4 != 0)) {
        return 0;
    }
    const int cost = pass_costs[radix][twiddled];
    /* Into rows, it takes the inner bins four at a time, and so does some twice. */
    return !into_rows ? cost
                      : (cost + TRANSPOSING_COST + (radix > 4 ? SPILLING_COST : 0)) *
                            ((inner + 3) / 4 * 4) / inner;
}

/* Returns the cost of the best route to n, which is the last one known. */
static int explore(search *s, int n) {
    s->known[s->count++] = (route){.length = 1};
    for (int length = 2; length <= n; length++) {
        if (n % length != 0) {
            continue;
        }
        route best = {.length = length, .cost = INT_MAX / 2};
        for (int i = 0; i < s->count; i++) {
            const route *r = &s->known[i];
            const int cost = length % r->length != 0 ? 0
                                                     : pass_cost(s, r->length, length / r->length,
                                                                 s->for_rows && length == n);
            if (cost != 0 && r->cost + cost < best.cost) {
                best = (route){length, r->cost + cost, r->stages + 1, i};
            }
        }
        s->known[s->count++] = best;
    }
    return s->known[s->count - 1].cost;
}

int lfft_length_radices(int n, bool for_rows, int radices[LFFT_MAX_STAGES]) {
    search any = {.twiddles = true, .for_rows = for_rows};
    search coprime = {.for_rows = for_rows};
    const search *s = explore(&coprime, n) < explore(&any, n) ? &coprime : &any;
    for (const route *r = &s->known[s->count - 1]; r->stages > 0; r = &s->known[r->shorter]) {
        radices[r->stages - 1] = r->length / s->known[r->shorter].length;
    }
    return s->known[s->count - 1].stages;
}
