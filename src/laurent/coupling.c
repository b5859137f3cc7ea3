#include "laurent/coupling.h"

#include "laurent/classes.h"
#include "laurent/series.h"

/* sum += (re + j*im) * M_m */
static void add_class(laurent_matrix *sum, int m, int re, int im) {
    int n = sum->columns;
    laurent_matrix matrix;
    laurent_class_matrix(n, m, &matrix);
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < n; i++) {
            sum->at[k][i] += re * matrix.at[k][i] - im * matrix.at[n + k][i];
            sum->at[n + k][i] += re * matrix.at[n + k][i] + im * matrix.at[k][i];
        }
    }
}

void laurent_couple(int n, int m, laurent_function function, laurent_matrix *coupled) {
    laurent_matrix_zero(coupled, 2 * n, n);
    if (laurent_is_unpaired(n, m)) {
        add_class(coupled, m, 1, -1);
    } else if (function == LAURENT_COSINE) {
        add_class(coupled, m, 1, 0);
        add_class(coupled, -m, 1, 0);
    } else {
        add_class(coupled, m, 0, -1);
        add_class(coupled, -m, 0, 1);
    }
}
