/* Rader's method: in the order of a generator's powers, the transform of a prime length p is a
 * cyclic correlation of length p - 1, which two transforms compute. */
#include "plan/inner.h"
#include "plan/lengths.h"
#include "plan/methods.h"
#include "plan/primes.h"

#include <stdlib.h>

/* Where p - 1 is itself slow, a fast length of twice that holds the correlation without wrapping.
 */
static int padded_length(int p) {
    enum { LARGEST_UNPADDED_FACTOR = 43 };
    static const int odd_parts[] = {1, 3, 5, 7, 9, 15, 25, 45};
    const int largest = lfft_largest_prime(p - 1);
    if (largest <= LARGEST_UNPADDED_FACTOR &&
        lfft_largest_prime((p - 1) / largest) <= LFFT_LARGEST_FAST_PRIME) {
        return p - 1;
    }
    int best = 4 * p;
    for (size_t i = 0; i < sizeof odd_parts / sizeof *odd_parts; i++) {
        int length = 16 * odd_parts[i];
        while (length < 2 * p - 3) {
            length *= 2;
        }
        best = length < best ? length : best;
    }
    return best;
}

/* What the samples are correlated with: the roots, or for the Hartley transform cos + sin. */
static double *make_sequence(lfft_planner *planner, const lfft_prime *prime, bool real) {
    const int p = planner->radices.n, used = prime->padded == p - 1 ? p - 1 : 2 * p - 3;
    lfft_root *roots = lfft_roots_of_unity(planner->backend, p);
    double *sequence =
        roots != NULL
            ? calloc((size_t)(real ? prime->padded + 2 : 2 * prime->padded), sizeof *sequence)
            : NULL;
    for (ptrdiff_t i = 0; sequence != NULL && i < used; i++) {
        const lfft_root w = roots[prime->powers[i < p - 1 ? i : i - (p - 1)]];
        if (real) {
            sequence[i] = w.re - w.im;
        } else {
            sequence[2 * i] = w.re;
            sequence[2 * i + 1] = planner->backward ? -w.im : w.im;
        }
    }
    free(roots);
    return sequence;
}

/* The sequence's backward transform, over its length. It is worked out in double. */
static const void *make_response(lfft_planner *planner, const lfft_prime *prime, bool real,
                                 size_t bins) {
    const size_t real_bytes = planner->plan->real_bytes;
    char *response = lfft_planner_allocate(planner, (2 * bins + LFFT_LOOP_SPARE) * real_bytes);
    double *sequence = planner->out_of_memory ? NULL : make_sequence(planner, prime, real);
    lfft_plan *transform = NULL;
    planner->out_of_memory =
        sequence == NULL ||
        lfft_plan_make(&transform, &(lfft_spec){.n = (size_t)prime->padded,
                                                .kind = real ? LFFT_R2C : LFFT_C2C_BACKWARD,
                                                .precision = LFFT_F64,
                                                .threads = 1,
                                                .isa = planner->plan->info.isa}) != LFFT_OK ||
        lfft_execute_f64(transform, 1, sequence, sequence) != LFFT_OK;
    for (size_t i = 0; !planner->out_of_memory && i < 2 * bins + LFFT_LOOP_SPARE; i++) {
        const double value = i < 2 * bins ? sequence[i] / prime->padded : 0;
        lfft_real_store(response, i, real_bytes, real && i % 2 != 0 ? -value : value);
    }
    lfft_plan_destroy(transform);
    free(sequence);
    return response;
}

static lfft_pass *add_step(lfft_draft *draft, lfft_operation operation, lfft_view in, lfft_view out,
                           size_t length, const lfft_prime *prime) {
    const lfft_planner *planner = draft->planner;
    lfft_pass *pass = lfft_draft_operation(draft, operation, in, out, length);
    pass->details = prime;
    pass->element = (lfft_is_odd_real(planner) ? 1 : 2) * planner->plan->real_bytes;
    return pass;
}

void lfft_draft_rader(lfft_draft *draft, lfft_view in, lfft_view out) {
    lfft_planner *planner = draft->planner;
    const int p = planner->radices.n;
    const bool real = lfft_is_odd_real(planner);
    const ptrdiff_t pair = 2 * (ptrdiff_t)planner->plan->real_bytes;
    lfft_prime *prime = lfft_planner_allocate(planner, sizeof *prime);
    if (prime == NULL) {
        return;
    }
    *prime = (lfft_prime){.powers = lfft_powers(planner, p),
                          .scratch = lfft_draft_set_aside(draft, 2 * (size_t)pair),
                          .padded = padded_length(p)};
    const size_t length = (size_t)prime->padded, bins = real ? length / 2 + 1 : length;
    const void *response = make_response(planner, prime, real, bins);
    const lfft_view row = lfft_draft_reserve(draft, pair, (ptrdiff_t)bins * pair);
    const lfft_plan *there = lfft_inner_plan(
        planner, (lfft_spec){.n = length, .kind = real ? LFFT_R2C : LFFT_C2C_FORWARD});
    const lfft_plan *back =
        real ? lfft_inner_plan(planner, (lfft_spec){.n = length, .kind = LFFT_C2R}) : there;

    add_step(draft, LFFT_GATHER_POWERS, in, row, (size_t)p, prime);
    lfft_draft_inner(draft, (lfft_inner){.plan = there, .count = 1, .band = 1}, row, row);
    add_step(draft, LFFT_FILTER, row, row, bins, prime)->twiddles = response;
    lfft_draft_inner(draft, (lfft_inner){.plan = back, .count = 1, .band = 1}, row, row);
    add_step(draft, LFFT_SCATTER_POWERS, row, out, (size_t)p, prime);
}
