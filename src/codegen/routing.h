/* Makes vectors from the pairs of other vectors, with few shuffles of two vectors each. */
#ifndef LFFT_CODEGEN_ROUTING_H
#define LFFT_CODEGEN_ROUTING_H

#include "codegen/program.h"

enum { ROUTE_ANY = -1 };

/* One pair of a value, or in a packed kernel one real. Any will do if the value is ROUTE_ANY. */
typedef struct {
    int value, lane;
} origin;

typedef struct {
    origin lanes[PROGRAM_MAX_PAIRS];
} wanted_vector;

/* Writes the value of each of `count` vectors of `lanes` pairs. */
void route(program *code, int lanes, const wanted_vector *wanted, int count, int *values);

#endif
