/* Random calls of the kinds that FFTW programs make. */
#ifndef BENCH_SURVEY_CALLS_H
#define BENCH_SURVEY_CALLS_H

#include <fftw3.h>
#include <stdbool.h>

enum { MOST_AXES = 3, CALL_TEXT_BYTES = 96 };

typedef enum { C2C, R2C, C2R } call_kind;

typedef struct {
    call_kind kind;
    bool single, in_place;
    bool split;          /* the imaginary parts are the second half of a complex side's scalars */
    bool interleaved[2]; /* in and out: the batch's loop is innermost in memory, not outermost */
    int gap;             /* elements after each signal, or after each sample of them all */
    int rank;
    fftw_iodim axes[MOST_AXES], batch;
    fftw_iodim outer; /* a loop around the batch, unless its n is 0 */
    size_t scalars;   /* that hold either side */
} call;

/* `state` is for erand48(). The first has the same packed layout on both sides. The second is
 * smaller, and is split, transposes its batch or has gaps. */
call call_random(unsigned short state[3]);
call call_random_layout(unsigned short state[3]);

/* Calls with strides that lfft's own interface seldom sees, each in both precisions. False beyond
 * the last. */
bool call_of_guru(size_t number, call *c, char text[CALL_TEXT_BYTES]);

void call_describe(const call *c, char text[CALL_TEXT_BYTES]);

#endif
