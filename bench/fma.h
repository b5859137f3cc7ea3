#ifndef BENCH_FMA_H
#define BENCH_FMA_H

#include "race.h"

/* A contender for each vector back end: independent FMAs of its width, with no memory traffic. */
void enter_fma(race *r, const problem *p);

#endif
