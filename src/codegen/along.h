/* A nested transform of one signal, with the vectors laid along it.
 *
 * The inner transforms run side by side, one to a lane. A transpose then gives a lane to each outer
 * one. Every lane does just the arithmetic of the nested network, so the bits are the same. */
#ifndef LFFT_CODEGEN_ALONG_H
#define LFFT_CODEGEN_ALONG_H

#include "codegen/program.h"
#include "codegen/recipe.h"

/* Each of the two levels must have a transform for every lane. Release it with free(). */
program *lower_along(const recipe *r);

#endif
