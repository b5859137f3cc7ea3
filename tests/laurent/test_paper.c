/* What the paper prints, and its errata, against what src/laurent derives. */
#include <stdlib.h>

#include "laurent/classes.h"
#include "laurent/echelon.h"
#include "laurent/factors.h"
#include "laurent/heideman.h"
#include "laurent/samples.h"
#include "laurent/series.h"
#include "support/test.h"

static int multiplications(int n) {
    laurent_factors *factors = laurent_factor(n);
    assert_non_null(factors);
    int count = laurent_multiplications(factors);
    free(factors);
    return count;
}

static void assert_rows(const laurent_matrix *matrix, const int (*expected)[12], int rows) {
    assert_int_equal(matrix->rows, rows);
    assert_int_equal(matrix->columns, 12);
    for (int row = 0; row < rows; row++) {
        assert_memory_equal(matrix->at[row], expected[row], sizeof expected[row]);
    }
}

static void assert_echelon(laurent_function function, laurent_part part, const int (*expected)[12],
                           int rows) {
    laurent_matrix coupled, half;
    laurent_couple(12, 1, function, &coupled);
    laurent_matrix_part(&coupled, part, &half);
    laurent_echelon(&half);
    assert_rows(&half, expected, rows);
}

static void classes_of_12_and_20(void **state) {
    (void)state;
    static const struct {
        int n, m, members[LAURENT_CLASS_SIZE];
    } classes[] = {{12, 0, {0, 3, 6, 9}},   {12, 1, {1, 4, 7, 10}},  {12, -1, {11, 2, 5, 8}},
                   {20, 0, {0, 5, 10, 15}}, {20, 1, {1, 6, 11, 16}}, {20, -1, {19, 4, 9, 14}},
                   {20, 2, {2, 7, 12, 17}}, {20, -2, {18, 3, 8, 13}}};
    for (size_t c = 0; c < COUNT_OF(classes); c++) {
        for (int t = 0; t < LAURENT_CLASS_SIZE; t++) {
            assert_int_equal(laurent_class_member(classes[c].n, classes[c].m, t),
                             classes[c].members[t]);
        }
    }
}

static void ranks_of_12(void **state) {
    (void)state;
    static const int ranks[3][2] = {{2, 6}, {6, 2}, {2, 6}};
    for (int m = -1; m <= 1; m++) {
        laurent_matrix matrix, half;
        laurent_class_matrix(12, m, &matrix);
        for (laurent_part part = LAURENT_RE; part <= LAURENT_IM; part++) {
            laurent_matrix_part(&matrix, part, &half);
            assert_int_equal(laurent_rank(&half), ranks[m + 1][part]);
        }
    }
}

/* Re(M_1 + M_-1) and Im(M_1 - M_-1), which give the real parts of the outputs. */
static void equation_7a(void **state) {
    (void)state;
    static const int cosine[][12] = {{0, 1, 0, 0, 0, -1, 0, -1, 0, 0, 0, 1}};
    static const int sine[][12] = {{0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1},
                                   {0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0},
                                   {0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0}};
    assert_echelon(LAURENT_COSINE, LAURENT_RE, cosine, COUNT_OF(cosine));
    assert_echelon(LAURENT_SINE, LAURENT_RE, sine, COUNT_OF(sine));
}

/* Re(M_1 - M_-1) and Im(M_1 + M_-1), which give the imaginary parts. */
static void equation_7b(void **state) {
    (void)state;
    static const int sine[][12] = {{0, 1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1}};
    static const int cosine[][12] = {{0, 1, 0, 0, 0, -1, 0, 1, 0, 0, 0, -1},
                                     {0, 0, 1, 0, 0, 0, 0, 0, 0, 0, -1, 0},
                                     {0, 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 0}};
    assert_echelon(LAURENT_SINE, LAURENT_IM, sine, COUNT_OF(sine));
    assert_echelon(LAURENT_COSINE, LAURENT_IM, cosine, COUNT_OF(cosine));
}

static void coupled_samples_of_12(void **state) {
    (void)state;
    static const int expected[][12] = {
        {[1] = 1, [5] = 1}, {[2] = 1, [10] = 1}, {[4] = 1, [8] = 1}, {[7] = 1, [11] = 1}};
    laurent_factors *factors = laurent_factor(12);
    laurent_matrix groups;
    laurent_coupled_samples(factors, &groups);
    free(factors);
    assert_rows(&groups, expected, COUNT_OF(expected));
}

static void table_1(void **state) {
    (void)state;
    static const int table[][2] = {{12, 8},   {20, 32},  {28, 72}, {36, 88},
                                   {44, 200}, {52, 288}, {60, 208}};
    for (size_t row = 0; row < COUNT_OF(table); row++) {
        assert_int_equal(multiplications(table[row][0]), table[row][1]);
    }
}

static void table_2(void **state) {
    (void)state;
    static const struct {
        int log2_n, heideman_burrus, laurent;
    } table[] = {{3, 4, 2}, {4, 20, 12}, {5, 64, 54}, {6, 168, 224}};
    for (size_t row = 0; row < COUNT_OF(table); row++) {
        int count = multiplications(1 << table[row].log2_n);
        int bound = laurent_heideman_burrus_bound(table[row].log2_n);
        assert_int_equal(count, table[row].laurent);
        assert_int_equal(bound, table[row].heideman_burrus);
        /* Erratum: the bound is for complex input, which costs twice the count. */
        assert_true(2 * count >= bound);
    }
}

static void lengths_that_the_tables_omit(void **state) {
    (void)state;
    static const int table[][2] = {{4, 0}, {24, 24}, {40, 84}, {48, 88}, {56, 184}};
    for (size_t row = 0; row < COUNT_OF(table); row++) {
        assert_int_equal(multiplications(table[row][0]), table[row][1]);
    }
}

static void heidemans_theorem(void **state) {
    (void)state;
    static const int bounds[] = {0, 2, 4, 10, 16, 12, 28, 32, 32, 36, 60, 38, 68, 60, 56, 84};
    for (int n = 4; n <= LAURENT_MAX_N; n += 4) {
        assert_int_equal(laurent_heideman_bound(n), bounds[n / 4 - 1]);
    }
}

/* Erratum: the printed weight j^(l-m) must equal (-j)^t = j^(3t). */
static void equation_3_as_printed(void **state) {
    (void)state;
    for (int n = 4; n <= LAURENT_MAX_N; n += 4) {
        bool holds = true;
        for (int m = -laurent_pair_count(n); m <= laurent_last_class(n); m++) {
            for (int t = 0; t < LAURENT_CLASS_SIZE; t++) {
                holds &= (laurent_class_member(n, m, t) - m - 3 * t) % 4 == 0;
            }
        }
        assert_int_equal(holds, n == 12 || n == 28 || n == 44 || n == 60);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(classes_of_12_and_20),
        cmocka_unit_test(ranks_of_12),
        cmocka_unit_test(equation_7a),
        cmocka_unit_test(equation_7b),
        cmocka_unit_test(coupled_samples_of_12),
        cmocka_unit_test(table_1),
        cmocka_unit_test(table_2),
        cmocka_unit_test(lengths_that_the_tables_omit),
        cmocka_unit_test(heidemans_theorem),
        cmocka_unit_test(equation_3_as_printed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
