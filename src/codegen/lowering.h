/* Turns a folded network into instructions, with the loads and stores of a layout. */
#ifndef LFFT_CODEGEN_LOWERING_H
#define LFFT_CODEGEN_LOWERING_H

#include "codegen/program.h"
#include "codegen/recipe.h"

/* Every layout and target does the same arithmetic, so all give the same bits. Release it with
 * free(). */
program *lower(const network *folded, const recipe *r, const target *machine);

#endif
