/* The integer matrices that every step of the derivation works on. */
#ifndef LFFT_LAURENT_MATRIX_H
#define LFFT_LAURENT_MATRIX_H

enum { LAURENT_MAX_N = 64 };

/* A complex matrix of n rows is held as 2n real ones: its real part stacked on its imaginary. */
typedef struct {
    int rows, columns;
    int at[2 * LAURENT_MAX_N][LAURENT_MAX_N];
} laurent_matrix;

typedef enum { LAURENT_RE, LAURENT_IM } laurent_part;

void laurent_matrix_zero(laurent_matrix *matrix, int rows, int columns);

/* The real or imaginary half of a complex matrix. */
void laurent_matrix_part(const laurent_matrix *stacked, laurent_part part, laurent_matrix *half);

/* The sign of a row's first non-zero entry, or 0 for a row of zeros. */
int laurent_leading_sign(const laurent_matrix *matrix, int row);

#endif
