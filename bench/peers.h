/* Other libraries, loaded at run time so that several can race in one process. */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include "problem.h"

enum { MAX_PEERS = 8, PEER_NAME_BYTES = 16, PEER_TEXT_BYTES = 128 };

enum { DFT_KINDS = (1 << LFFT_DCT1) - 1 };

/* How long FFTW may search. */
typedef struct planning {
    bool measure;           /* FFTW_MEASURE to its end, or else only FFTW_ESTIMATE */
    double patient_seconds; /* and then FFTW_PATIENT, for about this long */
} planning;

/* IPP's way to transform one row. */
typedef int row_fn(const void *in, void *out, const void *spec, void *work);
typedef struct row_plan {
    row_fn *transform;
    void *spec, *work;
} row_plan;

typedef struct peer_plan {
    void *handle; /* NULL if the peer cannot do the problem */
    /* FFTW's function, or else oneMKL's, or IPP's. Wrapping any would add to the time of a tiny
     * call. */
    void (*execute)(void *handle, void *in, void *out);
    long (*compute)(void *handle, void *in, ...);
    row_plan row;
    bool is_orthonormal; /* as IPP's cosine transforms are */
    void (*destroy)(void *handle);
} peer_plan;

typedef struct peer peer;
struct peer {
    char name[PEER_NAME_BYTES];
    const char *family; /* "fftw", "mkl", "ipp" or "ducc" */
    bool lacks_grids;
    unsigned kinds; /* a bit for each lfft_kind that it has */
    char version[PEER_TEXT_BYTES];
    char instructions[PEER_TEXT_BYTES]; /* its own words for those that it uses */
    /* Plans `count` of the problem's signals between the given sides, which it overwrites. */
    peer_plan (*plan)(const peer *self, const problem *p, size_t count, side in, side out,
                      planning effort);
    /* Reads or writes the files whose names start with `stem`. NULL if it keeps no wisdom. */
    bool (*transfer_wisdom)(const peer *self, const char *stem, bool exporting);
    const void *api;
};

/* Loads the FFTW that the build found as "system", and then each NAME=PATH. Prints why it fails. */
bool peers_load(const char *const *specs, int count);

/* The system's FFTW is peer 0. */
int peer_count(void);
const peer *peer_at(int index);

static inline bool peer_races(const peer *library, const problem *p) {
    return (!is_grid(p) || !library->lacks_grids) && (library->kinds >> p->kind & 1) != 0;
}

/* A file of wisdom that is missing, or from another build, is passed over. */
void peers_import_wisdom(const char *directory);
bool peers_export_wisdom(const char *directory);

/* On the arrays that were planned for, or others that are aligned like them to 16 bytes. */
static inline void peer_execute(const peer_plan *plan, void *in, void *out) {
    if (plan->execute) {
        plan->execute(plan->handle, in, out);
    } else if (plan->compute) {
        plan->compute(plan->handle, in, out);
    } else {
        plan->row.transform(in, out, plan->row.spec, plan->row.work);
    }
}

static inline void peer_plan_destroy(peer_plan plan) {
    if (plan.handle) {
        plan.destroy(plan.handle);
    }
}

#endif
