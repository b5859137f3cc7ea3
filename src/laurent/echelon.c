#include "laurent/echelon.h"

#include "laurent/gcd.h"

static int find_pivot(const laurent_matrix *matrix, int first_row, int column) {
    for (int row = first_row; row < matrix->rows; row++) {
        if (matrix->at[row][column] != 0) {
            return row;
        }
    }
    return -1;
}

static void swap_rows(laurent_matrix *matrix, int a, int b) {
    for (int i = 0; i < matrix->columns; i++) {
        int entry = matrix->at[a][i];
        matrix->at[a][i] = matrix->at[b][i];
        matrix->at[b][i] = entry;
    }
}

static void reduce_to_lowest_terms(laurent_matrix *matrix, int row) {
    int divisor = 0;
    for (int i = 0; i < matrix->columns; i++) {
        divisor = laurent_gcd(divisor, matrix->at[row][i]);
    }
    divisor *= laurent_leading_sign(matrix, row);
    for (int i = 0; divisor != 0 && i < matrix->columns; i++) {
        matrix->at[row][i] /= divisor;
    }
}

/* Cross-multiplies, so that no fraction arises. */
static void eliminate(laurent_matrix *matrix, int row, int pivot_row, int column) {
    int pivot = matrix->at[pivot_row][column];
    int entry = matrix->at[row][column];
    for (int i = 0; i < matrix->columns; i++) {
        matrix->at[row][i] = pivot * matrix->at[row][i] - entry * matrix->at[pivot_row][i];
    }
    reduce_to_lowest_terms(matrix, row);
}

void laurent_echelon(laurent_matrix *matrix) {
    int rank = 0;
    for (int column = 0; column < matrix->columns; column++) {
        int pivot_row = find_pivot(matrix, rank, column);
        if (pivot_row < 0) {
            continue;
        }
        swap_rows(matrix, rank, pivot_row);
        reduce_to_lowest_terms(matrix, rank);
        for (int row = 0; row < matrix->rows; row++) {
            if (row != rank && matrix->at[row][column] != 0) {
                eliminate(matrix, row, rank, column);
            }
        }
        rank++;
    }
    matrix->rows = rank;
}

int laurent_rank(const laurent_matrix *matrix) {
    laurent_matrix echelon = *matrix;
    laurent_echelon(&echelon);
    return echelon.rows;
}
