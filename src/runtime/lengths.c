#include "runtime/lengths.h"

#include "kernels/kernel.h"
#include "laurent/gcd.h"

#include <limits.h>

enum { LARGEST_PRIME = 13, MAX_DIVISORS = 64 };

/* The measured time of a pass, for each sample, in arbitrary units. 0 means that there is no such
 * kernel. */
static const struct {
    int radix, plain, twiddled;
} passes[] = {
    {2, 130, 150},  {3, 120, 150},  {4, 110, 150},  {5, 120, 170},  {6, 120, 180},  {7, 140, 200},
    {8, 120, 180},  {9, 140, 210},  {10, 140, 220}, {11, 200, 270}, {12, 130, 220}, {13, 240, 310},
    {14, 180, 260}, {15, 180, 260}, {16, 160, 240}, {20, 200, 0},   {24, 220, 0},   {28, 260, 0},
    {32, 250, 0},   {36, 270, 0},   {40, 270, 0},   {44, 330, 0},   {48, 290, 0},   {52, 380, 0},
    {56, 300, 0},   {60, 300, 0},   {64, 320, 0},
};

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

static route best_route(const route *known, int count, int length) {
    route best = {.length = length, .cost = INT_MAX};
    for (size_t p = 0; p < sizeof passes / sizeof *passes; p++) {
        for (int i = 0; i < count; i++) {
            if (known[i].length * passes[p].radix != length) {
                continue;
            }
            const bool coprime = laurent_gcd(known[i].length, passes[p].radix) == 1;
            const int cost = coprime ? passes[p].plain : passes[p].twiddled;
            if (cost != 0 && known[i].cost + cost < best.cost) {
                best = (route){length, known[i].cost + cost, known[i].stages + 1, i};
            }
        }
    }
    return best;
}

int lfft_length_radices(int n, int radices[LFFT_MAX_STAGES]) {
    route known[MAX_DIVISORS] = {{.length = 1}};
    int count = 1;
    for (int length = 2; length <= n; length++) {
        if (n % length == 0) {
            known[count] = best_route(known, count, length);
            count++;
        }
    }
    for (const route *r = &known[count - 1]; r->stages > 0; r = &known[r->shorter]) {
        radices[r->stages - 1] = r->length / known[r->shorter].length;
    }
    return known[count - 1].stages;
}
