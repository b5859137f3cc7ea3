#include "laurent/matrix.h"

#include <string.h>

void laurent_matrix_zero(laurent_matrix *matrix, int rows, int columns) {
    memset(matrix, 0, sizeof *matrix);
    matrix->rows = rows;
    matrix->columns = columns;
}

void laurent_matrix_part(const laurent_matrix *stacked, laurent_part part, laurent_matrix *half) {
    int rows = stacked->rows / 2;
    laurent_matrix_zero(half, rows, stacked->columns);
    memcpy(half->at, stacked->at + (part == LAURENT_IM ? rows : 0), rows * sizeof half->at[0]);
}

int laurent_leading_sign(const laurent_matrix *matrix, int row) {
    for (int i = 0; i < matrix->columns; i++) {
        if (matrix->at[row][i] != 0) {
            return matrix->at[row][i] > 0 ? 1 : -1;
        }
    }
    return 0;
}
