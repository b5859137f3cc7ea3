#include "laurent/series.h"

#include "laurent/classes.h"

static const struct {
    int re, im;
} powers_of_minus_j[LAURENT_CLASS_SIZE] = {{1, 0}, {0, -1}, {-1, 0}, {0, 1}};

void laurent_class_matrix(int n, int m, laurent_matrix *matrix) {
    laurent_matrix_zero(matrix, 2 * n, n);
    for (int t = 0; t < LAURENT_CLASS_SIZE; t++) {
        int l = laurent_class_member(n, m, t);
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                int chi = k * i % n == l;
                matrix->at[k][i] += powers_of_minus_j[t].re * chi;
                matrix->at[n + k][i] += powers_of_minus_j[t].im * chi;
            }
        }
    }
}
