/* The ways to do a batch of transforms, and the check that they agree. */
#ifndef BENCH_CONTENDERS_H
#define BENCH_CONTENDERS_H

#include "race.h"

lfft_spec problem_spec(const problem *p);

/* Names the back end, form and factors of the race's first contender. */
void label_race(race *r, const lfft_plan_info *info);

void add_lfft(race *r, const char *name, const problem *p);
void add_lfft_spec(race *r, const char *name, const problem *p, const lfft_spec *spec);

void add_peer(race *r, const char *name, const peer *library, const problem *p);

/* Every peer, as "fftw:NAME" or "mkl:NAME", with `prefix` before it. */
void add_peers(race *r, const char *prefix, const problem *p);

/* Every FFTW again, looping a plan for a small block over a large complex batch. Within the time
 * limit the planner can try few plans for the whole of such a batch, and many for a block. */
void add_blocked_peers(race *r, const problem *p);

/* Reads and writes as many bytes as the problem does. */
void add_memcpy(race *r, const problem *p);

/* Fails the race unless every transform added so far writes the same whole output as the system's
 * FFTW. Call it after all planning, which overwrites the buffers: it leaves noise in the input. */
void check_transforms(race *r);

#endif
