/* Which kernels a back end gets, and in which form. */
#ifndef LFFT_CODEGEN_CATALOGUE_H
#define LFFT_CODEGEN_CATALOGUE_H

#include "codegen/recipe.h"

enum { CATALOGUE_MAX_RECIPES = 512 };

/* Fills `recipes`, shortest length first, and returns their number. */
int list_recipes(const target *machine, recipe *recipes);

#endif
