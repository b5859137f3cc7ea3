/* lfft explain: the paper's derivation for one length. */
#ifndef LFFT_CLI_EXPLAIN_H
#define LFFT_CLI_EXPLAIN_H

#include <stdbool.h>
#include <stdio.h>

/* Returns the exit status. Where the paper's form does not apply, it says only what the library
 * runs. The length is one that the library takes. */
int explain_length(FILE *out, int n, bool json);

#endif
