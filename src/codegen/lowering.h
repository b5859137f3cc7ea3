/* Gives a network that runs in every lane alike the loads and stores of a layout. */
#ifndef LFFT_CODEGEN_LOWERING_H
#define LFFT_CODEGEN_LOWERING_H

#include "codegen/program.h"
#include "codegen/recipe.h"

/* Release it with free(). */
program *lower(const network *folded, const recipe *r, const target *machine);

#endif
