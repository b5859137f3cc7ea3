/* Turns a folded network into instructions. Every layout and target goes through here, and so does
 * the same arithmetic, and gives the same bits. */
#ifndef LFFT_CODEGEN_ARITHMETIC_H
#define LFFT_CODEGEN_ARITHMETIC_H

#include "codegen/network.h"
#include "codegen/program.h"

/* These return the value that they define. */
int compute(program *code, opcode op, int use_count, int a, int b, int c);
int constant_like(program *code, instruction wanted);
int multiply(program *code, int value, long double weight);
int times_scale(program *code, int value);

/* With 2 planes, a node is a vector of Re and one of Im, which alternate among the values. */
void compute_network(program *code, const network *folded, int planes, const int *inputs,
                     int *outputs);

#endif
