/* Which kernels a back end gets, and in which form. */
#ifndef LFFT_CODEGEN_CATALOGUE_H
#define LFFT_CODEGEN_CATALOGUE_H

#include "codegen/recipe.h"

enum { CATALOGUE_MAX_RECIPES = 512 };

/* The form of a pass of a staged transform, on every vector back end. */
nesting stage_form(int radix);

/* Fills `recipes` with one family's, shortest length first, and returns their number. */
int list_recipes(const target *machine, lfft_family family, recipe *recipes);

#endif
