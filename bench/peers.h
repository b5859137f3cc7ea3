/* Libraries with FFTW's interface, loaded at run time so that several can race in one process. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include "problem.h"

enum { MAX_PEERS = 4, PEER_NAME_BYTES = 16 };

typedef struct fftw_api fftw_api;

typedef struct peer {
    char name[PEER_NAME_BYTES];
    char version[128];
    bool is_mkl;
    const fftw_api *api[2]; /* by precision */
} peer;

/* Loads the FFTW that the build found as "system", and then each NAME=PATH. Prints why it fails. */
bool peers_load(const char *const *specs, int count);

/* The system's FFTW is peer 0, and the only one that can use threads. */
int peer_count(void);
const peer *peer_at(int index);

/* "fftw" or "mkl". */
const char *peer_family(const peer *library);

/* A file of wisdom that is missing, or from another build, is passed over. */
void peers_import_wisdom(const char *directory);
bool peers_export_wisdom(const char *directory);

typedef struct peer_plan {
    const fftw_api *api;
    void *handle; /* NULL if the peer cannot do the problem */
} peer_plan;

/* Plans `count` of the problem's signals between the given sides, which it overwrites: with
 * FFTW_PATIENT for at most about `seconds`, or with FFTW_ESTIMATE if that is 0. */
peer_plan peer_plan_create(const peer *library, const problem *p, size_t count, side in, side out,
                           double seconds);
void peer_plan_destroy(peer_plan plan);
void peer_execute(peer_plan plan);

/* For interleaved complex plans, on other arrays of the same alignment. */
void peer_execute_at(peer_plan plan, void *in, void *out);

#endif
