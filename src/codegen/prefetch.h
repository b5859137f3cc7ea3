/* Spreads prefetches over a kernel, one for each line that it moves, so that the lines of later
 * signals arrive while it computes. Most come in groups, which a small batch skips. */
#ifndef LFFT_CODEGEN_PREFETCH_H
#define LFFT_CODEGEN_PREFETCH_H

#include "codegen/program.h"
#include "codegen/recipe.h"

/* Before the loop. */
void emit_prefetch_start(FILE *file, const recipe *r, const target *machine);

/* Writes the group that is due after instruction `at` of the kernel's `length`, if one is. */
void emit_prefetches(FILE *file, const recipe *r, const target *machine, int at, int length);

#endif
