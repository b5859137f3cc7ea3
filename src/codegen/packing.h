/* One real row in vectors of four reals. Each lane does just what the row's scalar network would,
 * for one of four parallel parts of it. */
#ifndef LFFT_CODEGEN_PACKING_H
#define LFFT_CODEGEN_PACKING_H

#include "codegen/program.h"
#include "codegen/recipe.h"

/* Release it with free(). */
program *lower_packed(const network *folded, const recipe *r, const target *machine);

#endif
