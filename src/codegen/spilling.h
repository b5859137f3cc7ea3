/* Fits an ordered program to the registers. A compiler, left to this, spills far more. */
#ifndef LFFT_CODEGEN_SPILLING_H
#define LFFT_CODEGEN_SPILLING_H

#include "codegen/ordering.h"

/* Writes the program with its spills, reloads and constant loads. When the registers are full, the
 * value whose next use is furthest off leaves (Belady's rule). */
void fit_registers(const graph *g, const ordering *order, int registers, program *fitted);

/* What those would cost. At best, it is one for each constant. */
int cost_of_fitting(const graph *g, const ordering *order, int registers);

/* Registers that a transpose or a twiddle needs beyond its results. */
int temporaries_of(const instruction *in);

/* The most values that are wanted at once, apart from constants. */
int most_live_values(const program *code);

#endif
