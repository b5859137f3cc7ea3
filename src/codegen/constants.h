/* The tables of constants in a generated file. They hold whole vectors, so that a multiply-add can
 * take one from memory, and kernels share them to keep the library small. */
#ifndef LFFT_CODEGEN_CONSTANTS_H
#define LFFT_CODEGEN_CONSTANTS_H

#include "codegen/program.h"
#include "codegen/recipe.h"

enum { TABLE_MAX_CONSTANTS = 256 };

/* Written as table<number>. The backward transform is the forward one with -j for j, so a table
 * with alternating constants has a second half, in which they alternate the other way. */
typedef struct {
    int number;
    int count;
    bool has_backward_half;
    instruction constants[TABLE_MAX_CONSTANTS];
} constant_table;

/* A table with all of the program's constants, written now unless an earlier one has them. NULL if
 * the program has none. It serves one file in a process. */
const constant_table *table_for(FILE *file, const program *code, const target *machine);

/* The constant's place in the table, or the table's count if it is absent. */
int table_index(const constant_table *table, const instruction *constant);

#endif
