/* Step 2: the DFT matrix as a Laurent series, the sum over the classes of M_m * W^m. */
#ifndef LFFT_LAURENT_SERIES_H
#define LFFT_LAURENT_SERIES_H

#include "laurent/matrix.h"

/* M_m, 2n x n. Entry (k, i) is (-j)^t where k*i mod n is member t of C_m, and 0 elsewhere. The
 * paper's equation (3) prints the weight as j^(l-m), which holds only for n = 12 mod 16. */
void laurent_class_matrix(int n, int m, laurent_matrix *matrix);

#endif
