/* A real-to-real transform as one DFT between reorderings, for the generator and for plans alike.
 * docs/real-to-real.md has the formulas. */
#ifndef LFFT_KERNELS_REAL_TO_REAL_H
#define LFFT_KERNELS_REAL_TO_REAL_H

#include "kernels/kernel.h"
#include "kernels/reordering.h"

enum { LFFT_MAX_REORDERINGS = 2 };

/* Pair i takes gain * exp(-2*pi*j * (first + step * i) / order). With no order there are none. */
typedef struct {
    int order, first, step;
    int gain[2];
} lfft_progression;

typedef struct {
    lfft_kernel_kind kind; /* of the DFT */
    bool backward;         /* for c2r, or the complex DFT in its place */
    int n;                 /* its length; 0 where one sample needs none */
    int reals;             /* the most that any step leaves */
    int before, count;     /* so many of the reorderings come before it */
    lfft_reordering reorderings[LFFT_MAX_REORDERINGS];
    lfft_progression twiddles[LFFT_MAX_REORDERINGS];
} lfft_real_to_real;

/* At length 1 it is a copy, which lacks the kind's gain. */
lfft_real_to_real lfft_choose_real_to_real(lfft_kernel_kind kind, int n);

/* Puts a complex DFT of half the length in the place of an even real one that lies between two
 * reorderings. The one beside its bins untangles them, which saves a pass. */
void lfft_pack_real_to_real(lfft_real_to_real *t);

/* Whether it is generated whole. More would take too long to compile. */
static inline bool lfft_real_to_real_has_kernel(lfft_kernel_kind kind, int n) {
    if (kind == LFFT_KERNEL_DCT2 || kind == LFFT_KERNEL_DCT3) {
        return n >= 2 &&
               (n <= LFFT_KERNEL_MAX_SMALL || (n % 4 == 0 && n <= LFFT_KERNEL_MAX_LENGTH));
    }
    if (kind >= LFFT_KERNEL_R2HC && (n == 20 || n == 32 || n == LFFT_KERNEL_MAX_LENGTH)) {
        return true; /* passes around one such signal would be well behind FFTW */
    }
    return n >= 2 &&
           n - (kind == LFFT_KERNEL_DCT1) + (kind == LFFT_KERNEL_DST1) <= LFFT_KERNEL_MAX_SMALL;
}

#endif
