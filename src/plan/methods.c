#include "plan/methods.h"

#include "plan/lengths.h"

/* A longer complex signal, with its tile and twiddles, outgrows the second-level cache. */
enum { LONGEST_STAGED_BYTES = 256 * 1024 };

/* A real signal's columns are quickest with a generated kernel, if there is a vector of them and
 * their bins fill most of one. Returns 0 if there is no such side. */
static int real_side(int n) {
    enum { SHORTEST = 7, FEWEST_COLUMNS = 8, LONGEST_SIGNAL = 32768 };
    int side = LFFT_KERNEL_MAX_SMALL;
    while (side >= SHORTEST && (n % side != 0 || n / side < FEWEST_COLUMNS)) {
        side--;
    }
    return side >= SHORTEST && n <= LONGEST_SIGNAL ? side : 0;
}

/* A prime beyond the generated kernels has a side to itself, unless that leaves the other too long.
 * Otherwise the sides are as equal as can be. */
static int first_side(const lfft_planner *planner, int n, int largest_prime) {
    enum { LONGEST_BESIDE_PRIME = 1024 };
    if (largest_prime > LFFT_LARGEST_FAST_PRIME && n / largest_prime <= LONGEST_BESIDE_PRIME) {
        return n / largest_prime;
    }
    if (lfft_is_odd_real(planner) && real_side(n) != 0) {
        return real_side(n);
    }
    int side = 2;
    for (int divisor = 2; divisor <= n / divisor; divisor++) {
        side = n % divisor == 0 ? divisor : side;
    }
    return side;
}

/* Stages are complex, and end with at most one loop. */
static bool suits_stages(const lfft_planner *planner, int n, int largest_prime) {
    return !lfft_is_odd_real(planner) &&
           2 * planner->plan->real_bytes * n <= LONGEST_STAGED_BYTES &&
           (largest_prime <= LFFT_LARGEST_FAST_PRIME ||
            (lfft_length_has_loop(largest_prime, false) &&
             lfft_largest_prime(n / largest_prime) <= LFFT_LARGEST_FAST_PRIME));
}

void lfft_choose_method(lfft_planner *planner) {
    const bool real = planner->kind != LFFT_KERNEL_C2C;
    const bool whole = lfft_length_has_kernel(planner->n) || lfft_length_has_loop(planner->n, real);
    planner->packed = !whole && real && planner->n % 2 == 0;
    const int n = planner->packed ? planner->n / 2 : planner->n;
    const int largest_prime = lfft_largest_prime(n);
    if (!whole && suits_stages(planner, n, largest_prime)) {
        planner->method = LFFT_BY_STAGES;
        planner->radices = lfft_choose_radices(n, planner->plan->real_bytes,
                                               planner->plan->info.isa == LFFT_ISA_SCALAR
                                                   ? LFFT_KERNEL_MAX_SMALL
                                                   : LFFT_KERNEL_MAX_LENGTH);
    } else if (whole || largest_prime == n) {
        planner->method = whole ? LFFT_BY_KERNEL : LFFT_BY_RADER;
        planner->radices = (lfft_radices){.n = n, .count = 1, .at = {n}};
    } else {
        const int side = first_side(planner, n, largest_prime);
        planner->method = LFFT_BY_MATRIX;
        planner->radices = (lfft_radices){.n = n, .count = 2, .at = {side, n / side}};
    }
}
