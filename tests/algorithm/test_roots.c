/* The planner's roots of unity, from each back end's vectors. */
#include "algorithm/roots.h"
#include "machine/dispatch.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>

/* Below and above a batch of distinct roots, for each kind of symmetry. */
static const int orders[] = {1,   2,   3,   4,   6,   8,   12,  20,   127,
                             129, 254, 258, 504, 512, 516, 999, 4096, 5006};

static lfft_root *roots_on(lfft_isa isa, lfft_precision precision, int n) {
    lfft_root *roots = lfft_roots_of_unity(lfft_backend_of(isa, precision), n);
    assert_non_null(roots);
    return roots;
}

static lfft_isa best_isa(void) {
    lfft_isa isa = LFFT_ISA_AUTO;
    assert_int_equal(lfft_isa_resolve(&isa), LFFT_OK);
    return isa;
}

/* Half a unit for the function, and at most one for its argument. */
static void roots_are_exact_to_rounding(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(orders); i++) {
        const int n = orders[i / 2];
        lfft_root *roots = roots_on(i % 2 == 0 ? LFFT_ISA_SCALAR : best_isa(), LFFT_F64, n);
        for (int k = 0; k < n; k++) {
            const long double angle = -2 * acosl(-1) * k / n;
            assert_true(fabsl(roots[k].re - cosl(angle)) <= 0x1.8p-53L);
            assert_true(fabsl(roots[k].im - sinl(angle)) <= 0x1.8p-53L);
        }
        free(roots);
    }
}

static void check_backend(lfft_isa isa, int n, const lfft_root *expected) {
    lfft_root *roots = roots_on(isa, (lfft_precision)(n % 2), n);
    assert_memory_equal(roots, expected, (size_t)n * sizeof *roots);
    free(roots);
    for (int count = 1; count <= LFFT_ROOTS_AT_ONCE; count += 7) {
        int exponents[LFFT_ROOTS_AT_ONCE];
        lfft_root some[LFFT_ROOTS_AT_ONCE + 1] = {0};
        for (int i = 0; i < count; i++) {
            exponents[i] = (count + 83 * i) % n;
        }
        lfft_some_roots(lfft_backend_of(isa, LFFT_F64), some, exponents, count, n);
        for (int i = 0; i < count; i++) {
            assert_memory_equal(&some[i], &expected[exponents[i]], sizeof *some);
        }
        assert_true(some[count].re == 0 && some[count].im == 0);
    }
}

static void every_vector_back_end_gives_the_same_bits_in_any_order(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        for (lfft_isa isa = LFFT_ISA_SCALAR; isa <= LFFT_ISA_NEON; isa++) {
            if (lfft_isa_available(isa)) {
                lfft_root *expected =
                    roots_on(isa == LFFT_ISA_SCALAR ? isa : best_isa(), LFFT_F64, orders[i]);
                check_backend(isa, orders[i], expected);
                free(expected);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roots_are_exact_to_rounding),
        cmocka_unit_test(every_vector_back_end_gives_the_same_bits_in_any_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
