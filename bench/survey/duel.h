/* One call on two libraries with FFTW's interface: checked, and then timed in turns. */
#ifndef BENCH_SURVEY_DUEL_H
#define BENCH_SURVEY_DUEL_H

#include "calls.h"

/* The functions of one precision. */
typedef struct {
    void *(*plan_guru_dft)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *, int,
                           unsigned);
    void *(*plan_guru_dft_r2c)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                               unsigned);
    void *(*plan_guru_dft_c2r)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                               unsigned);
    void *(*plan_guru_split_dft)(int, const fftw_iodim *, int, const fftw_iodim *, void *, void *,
                                 void *, void *, unsigned);
    void *(*plan_guru_split_dft_r2c)(int, const fftw_iodim *, int, const fftw_iodim *, void *,
                                     void *, void *, unsigned);
    void *(*plan_guru_split_dft_c2r)(int, const fftw_iodim *, int, const fftw_iodim *, void *,
                                     void *, void *, unsigned);
    void (*execute)(void *plan);
    void (*destroy_plan)(void *plan);
    void (*cleanup)(void);
} fft_library;

enum { PEER, LFFT, RIVALS };

/* Returns NULL, or else what is wrong. */
const char *library_load(fft_library *l, const char *path, bool single);

typedef struct {
    double peer_seconds; /* for an execution */
    double executing;    /* the peer's time over lfft's, with a plan that it measured */
    double replanning;   /* the same, to plan by estimate, execute and destroy */
} outcome;

/* Returns NULL, or else what is wrong. */
const char *duel(const call *c, const fft_library rivals[RIVALS], outcome *result);

#endif
