/* Makes vectors from the pairs of other vectors, with few shuffles of two vectors each. */
#ifndef LFFT_CODEGEN_ROUTING_H
#define LFFT_CODEGEN_ROUTING_H

#include "codegen/program.h"

/* One pair of a value. */
typedef struct {
    int value, lane;
} origin;

typedef struct {
    origin lanes[PROGRAM_MAX_PAIRS];
} wanted_vector;

/* Writes the value of each of `count` vectors of `lanes` pairs. */
void route(program *code, int lanes, const wanted_vector *wanted, int count, int *values);

#endif
