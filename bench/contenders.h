/* The ways to do a batch of transforms. */
#ifndef BENCH_CONTENDERS_H
#define BENCH_CONTENDERS_H

#include "check.h"
#include "race.h"

lfft_spec problem_spec(const problem *p);

/* This build as "lfft", and the baseline if there is one. */
void add_builds(race *r, const problem *p);

/* This build, under another name. */
void add_lfft(race *r, const char *name, const problem *p);
void add_lfft_spec(race *r, const char *name, const problem *p, const lfft_spec *spec);

/* As add_builds(), with grid plans. */
void add_grid(race *r, const build *b, const problem *p);
void add_grid_builds(race *r, const problem *p);

/* The paper's single-level form as "direct", which is blank at lengths that have none. */
void add_direct_form(race *r, const problem *p);

/* As "FAMILY:NAME". */
void add_peer(race *r, const peer *library, const problem *p);
void add_peers(race *r, const problem *p);

/* Every peer again, looping a plan for `block` rows over the batch. */
void add_looping_peers(race *r, const problem *p, size_t block);

/* Reads and writes as many bytes as the problem does. */
void add_memcpy(race *r, const problem *p);

#endif
