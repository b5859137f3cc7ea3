#include "plan/primes.h"

#include "plan/lengths.h"

#include <stdlib.h>
#include <string.h>

static uint64_t power_mod(uint64_t base, int exponent, int p) {
    uint64_t power = 1;
    for (; exponent > 0; exponent /= 2, base = base * base % (uint64_t)p) {
        power = exponent % 2 != 0 ? power * base % (uint64_t)p : power;
    }
    return power;
}

/* The order of a number divides p - 1. A generator's divides no proper divisor of that. */
static bool is_generator(uint64_t g, int p) {
    for (int divisor = 2; divisor <= (p - 1) / divisor; divisor++) {
        if ((p - 1) % divisor == 0 &&
            (power_mod(g, divisor, p) == 1 || power_mod(g, (p - 1) / divisor, p) == 1)) {
            return false;
        }
    }
    return true;
}

const uint32_t *lfft_powers(lfft_planner *planner, int p) {
    uint32_t *powers = lfft_planner_allocate(planner, (size_t)p * sizeof *powers);
    uint64_t g = 2;
    while (!is_generator(g, p)) {
        g++;
    }
    for (int a = 0; powers != NULL && a < p; a++) {
        powers[a] = a == 0 ? 1 : (uint32_t)(powers[a - 1] * g % (uint64_t)p);
    }
    return powers;
}

static const uint32_t *natural_order(lfft_planner *planner, int count) {
    uint32_t *order = lfft_planner_allocate(planner, (size_t)count * sizeof *order);
    for (int a = 0; order != NULL && a < count; a++) {
        order[a] = (uint32_t)a + 1;
    }
    return order;
}

/* All of a plan's loops have one length, and share these. */
static void make_loop_tables(lfft_planner *planner, int n) {
    const bool prime = lfft_largest_prime(n) == n;
    const int half = n / 2, pitch = prime ? 1 : half;
    const size_t real_bytes = planner->plan->real_bytes;
    const size_t bytes = (size_t)(half * pitch + half + LFFT_LOOP_SPARE) * real_bytes;
    const uint32_t *order = prime ? lfft_powers(planner, n) : natural_order(planner, half);
    char *cosines = lfft_planner_allocate(planner, 2 * bytes);
    lfft_root *roots = lfft_roots_of_unity(planner->backend, n);
    planner->out_of_memory |= roots == NULL;
    if (!planner->out_of_memory) {
        memset(cosines, 0, 2 * bytes);
        for (int i = 0; i < (prime ? n - 1 : half * half); i++) {
            const lfft_root w = roots[prime ? order[i] : order[i / half] * order[i % half] % n];
            lfft_real_store(cosines, i, real_bytes, w.re);
            lfft_real_store(cosines + bytes, i, real_bytes, -w.im);
        }
        planner->loop = (lfft_prime){
            .powers = order, .cosines = cosines, .sines = cosines + bytes, .pitch = pitch};
    }
    free(roots);
}

void lfft_equip_loop(lfft_draft *draft, lfft_pass *pass, lfft_kernel_layout layout) {
    lfft_planner *planner = draft->planner;
    pass->length = planner->radices.at[planner->radices.count - 1];
    if (planner->loop.powers == NULL) {
        make_loop_tables(planner, pass->length);
    }
    lfft_prime *tables = lfft_planner_allocate(planner, sizeof *tables);
    if (tables != NULL) {
        *tables = planner->loop;
        const size_t bytes = 2 * (size_t)pass->length * lfft_vector_bytes(draft->backend);
        tables->scratch = lfft_draft_set_aside(draft, layout < LFFT_KERNEL_LONE ? bytes : 0);
    }
    pass->details = tables;
}
