/* What must hold at every length. */
#include <math.h>
#include <stdlib.h>

#include "laurent/classes.h"
#include "laurent/echelon.h"
#include "laurent/factors.h"
#include "support/test.h"

static void for_every_length(void (*check)(const laurent_factors *)) {
    for (int n = 4; n <= LAURENT_MAX_N; n += 4) {
        laurent_factors *factors = laurent_factor(n);
        assert_non_null(factors);
        check(factors);
        free(factors);
    }
}

static int post_times_pre(const laurent_term *term, int row, int column) {
    int sum = 0;
    for (int product = 0; product < term->pre_additions.rows; product++) {
        sum += term->post_additions.at[row][product] * term->pre_additions.at[product][column];
    }
    return sum;
}

static double dft_entry_from_factors(const laurent_factors *factors, int row, int column) {
    double entry = factors->additive.at[row][column];
    for (int t = 0; t < factors->term_count; t++) {
        const laurent_term *term = &factors->terms[t];
        double angle = 2 * acos(-1) * term->m / factors->n;
        int weight = post_times_pre(term, row, column);
        assert_int_equal(weight, term->coupled.at[row][column]);
        entry += weight * (term->function == LAURENT_COSINE ? cos(angle) : sin(angle));
    }
    return entry;
}

static void check_product(const laurent_factors *factors) {
    int n = factors->n;
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < n; i++) {
            double angle = -2 * acos(-1) * (k * i % n) / n;
            assert_true(fabs(dft_entry_from_factors(factors, k, i) - cos(angle)) < 1e-14);
            assert_true(fabs(dft_entry_from_factors(factors, n + k, i) - sin(angle)) < 1e-14);
        }
    }
}

static void factors_multiply_back_to_the_dft(void **state) {
    (void)state;
    for_every_length(check_product);
}

static int row_weight(const laurent_matrix *matrix, int row) {
    int weight = 0;
    for (int i = 0; i < matrix->columns; i++) {
        assert_true(abs(matrix->at[row][i]) <= 1);
        weight += abs(matrix->at[row][i]);
    }
    return weight;
}

static void check_factors(const laurent_factors *factors) {
    for (int t = 0; t < factors->term_count; t++) {
        const laurent_term *term = &factors->terms[t];
        assert_int_equal(term->pre_additions.rows, laurent_rank(&term->coupled));
        assert_int_equal(term->post_additions.columns, term->pre_additions.rows);
        for (int row = 0; row < term->pre_additions.rows; row++) {
            assert_true(row_weight(&term->pre_additions, row) > 0);
        }
        for (int row = 0; row < 2 * factors->n; row++) {
            assert_true(row_weight(&term->post_additions, row) <= 1);
        }
    }
}

static void factors_have_one_product_a_rank_and_otherwise_only_add(void **state) {
    (void)state;
    for_every_length(check_factors);
}

/* `lfft explain` prints each part's echelon form as plain sums, and counts on both facts. */
static void check_parts(const laurent_factors *factors) {
    for (int t = 0; t < factors->term_count; t++) {
        int rank = 0;
        for (laurent_part part = LAURENT_RE; part <= LAURENT_IM; part++) {
            laurent_matrix echelon;
            laurent_matrix_part(&factors->terms[t].coupled, part, &echelon);
            laurent_echelon(&echelon);
            for (int row = 0; row < echelon.rows; row++) {
                assert_true(row_weight(&echelon, row) > 0);
                assert_int_equal(laurent_leading_sign(&echelon, row), 1);
            }
            rank += echelon.rows;
        }
        assert_int_equal(rank, laurent_rank(&factors->terms[t].coupled));
    }
}

static void echelon_forms_only_add_and_stacking_saves_no_rank(void **state) {
    (void)state;
    for_every_length(check_parts);
}

static void classes_partition_the_exponents(void **state) {
    (void)state;
    for (int n = 4; n <= LAURENT_MAX_N; n += 4) {
        int seen[LAURENT_MAX_N] = {0};
        for (int m = -laurent_pair_count(n); m <= laurent_last_class(n); m++) {
            for (int t = 0; t < LAURENT_CLASS_SIZE; t++) {
                int l = laurent_class_member(n, m, t);
                assert_in_range(l, 0, n - 1);
                assert_int_equal(4 * (l - m) % n, 0);
                seen[l]++;
            }
        }
        for (int l = 0; l < n; l++) {
            assert_int_equal(seen[l], 1);
        }
    }
}

static void echelon_keeps_fractions_as_whole_multiples(void **state) {
    (void)state;
    laurent_matrix matrix = {4, 3, {{0, 0, 0}, {0, -6, -2}, {2, 3, 2}, {4, 3, 3}}};
    static const int expected[2][3] = {{2, 0, 1}, {0, 3, 1}};
    laurent_echelon(&matrix);
    assert_int_equal(matrix.rows, 2);
    assert_memory_equal(matrix.at[0], expected[0], sizeof expected[0]);
    assert_memory_equal(matrix.at[1], expected[1], sizeof expected[1]);
}

static void other_lengths_are_refused(void **state) {
    (void)state;
    static const int lengths[] = {-4, 0, 2, 6, 13, 62, 68};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        assert_null(laurent_factor(lengths[i]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factors_multiply_back_to_the_dft),
        cmocka_unit_test(factors_have_one_product_a_rank_and_otherwise_only_add),
        cmocka_unit_test(echelon_forms_only_add_and_stacking_saves_no_rank),
        cmocka_unit_test(classes_partition_the_exponents),
        cmocka_unit_test(echelon_keeps_fractions_as_whole_multiples),
        cmocka_unit_test(other_lengths_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
