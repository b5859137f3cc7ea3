#include "laurent/factors.h"

#include <stdlib.h>
#include <string.h>

#include "laurent/classes.h"
#include "laurent/echelon.h"
#include "laurent/series.h"

bool laurent_applies(int n) {
    return n >= 4 && n <= LAURENT_MAX_N && n % 4 == 0;
}

/* The index of `row` among the matrix's rows, to which it is added if it is new. */
static int find_or_append(laurent_matrix *matrix, const int *row) {
    size_t bytes = matrix->columns * sizeof *row;
    for (int index = 0; index < matrix->rows; index++) {
        if (memcmp(matrix->at[index], row, bytes) == 0) {
            return index;
        }
    }
    memcpy(matrix->at[matrix->rows], row, bytes);
    return matrix->rows++;
}

/* The paper takes the echelon form as the basis. The distinct rows are just as few at every n,
 * and leave each output at most one product of a term to add. */
static void factor_term(laurent_term *term) {
    const laurent_matrix *coupled = &term->coupled;
    laurent_matrix_zero(&term->pre_additions, 0, coupled->columns);
    laurent_matrix_zero(&term->post_additions, coupled->rows, 0);
    for (int k = 0; k < coupled->rows; k++) {
        int sign = laurent_leading_sign(coupled, k);
        if (sign == 0) {
            continue;
        }
        int row[LAURENT_MAX_N];
        for (int i = 0; i < coupled->columns; i++) {
            row[i] = sign * coupled->at[k][i];
        }
        term->post_additions.at[k][find_or_append(&term->pre_additions, row)] = sign;
    }
    term->post_additions.columns = term->pre_additions.rows;
}

static void add_term(laurent_factors *factors, int m, laurent_function function) {
    laurent_term *term = &factors->terms[factors->term_count++];
    term->m = m;
    term->function = function;
    laurent_couple(factors->n, m, function, &term->coupled);
    factor_term(term);
}

laurent_factors *laurent_factor(int n) {
    laurent_factors *factors = laurent_applies(n) ? calloc(1, sizeof *factors) : NULL;
    if (factors == NULL) {
        return NULL;
    }
    factors->n = n;
    laurent_class_matrix(n, 0, &factors->additive);
    for (int m = 1; m <= laurent_last_class(n); m++) {
        add_term(factors, m, LAURENT_COSINE);
        if (!laurent_is_unpaired(n, m)) {
            add_term(factors, m, LAURENT_SINE);
        }
    }
    return factors;
}

int laurent_multiplications(const laurent_factors *factors) {
    int count = 0;
    for (int t = 0; t < factors->term_count; t++) {
        count += laurent_rank(&factors->terms[t].coupled);
    }
    return count;
}
