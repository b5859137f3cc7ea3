/* Proves a finished program against the DFT matrix. */
#ifndef LFFT_CODEGEN_CHECK_H
#define LFFT_CODEGEN_CHECK_H

#include "codegen/program.h"
#include "codegen/recipe.h"

/* Whether it gives every column of the recipe's matrix, and loads nothing after its first store. */
bool program_is_correct(const program *code, const recipe *r);

#endif
