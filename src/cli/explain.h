/* lfft explain: the paper's derivation for one length. */
#ifndef LFFT_CLI_EXPLAIN_H
#define LFFT_CLI_EXPLAIN_H

#include <stdbool.h>
#include <stdio.h>

/* Returns the exit status. Where the paper's form does not apply, `out` gets nothing and standard
 * error says what the library does with that length. */
int explain_length(FILE *out, long n, bool json);

#endif
