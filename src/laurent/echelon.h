/* Step 4: the standard echelon form (the paper's SEF, or rref) of a coupled matrix. Its rows are
 * the paper's pre-additions, and their number, the rank, is the term's multiplications. */
#ifndef LFFT_LAURENT_ECHELON_H
#define LFFT_LAURENT_ECHELON_H

#include "laurent/matrix.h"

/* Reduces in place and drops the rows of zeros. To stay in integers each row is its smallest whole
 * multiple with a positive pivot; for the paper's matrices every pivot is 1. */
void laurent_echelon(laurent_matrix *matrix);

int laurent_rank(const laurent_matrix *matrix);

#endif
