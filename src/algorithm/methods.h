/* How a length is computed. The choice depends on neither layout, vector width nor tuning, so that
 * all give the same bits. */
#ifndef LFFT_ALGORITHM_METHODS_H
#define LFFT_ALGORITHM_METHODS_H

#include "algorithm/radices.h"
#include "kernels/kernel.h"

#include <lfft/lfft.h>

typedef enum {
    LFFT_BY_KERNEL,    /* one generated kernel, or one loop */
    LFFT_BY_STAGES,    /* passes of those, through a tile */
    LFFT_BY_DEPTH,     /* likewise for a long row, inside its output */
    LFFT_BY_MATRIX,    /* two inner plans, for two factors */
    LFFT_BY_RADER,     /* a large prime */
    LFFT_BY_REORDERING /* an inner plan, for a real-to-real kind */
} lfft_method;

typedef struct {
    int n;
    lfft_kernel_kind kind;
    bool direct;
    bool backward; /* so is the complex transform that computes c2r */
    size_t real_bytes;

    /* An even real length with no kernel of its own is packed into a complex one of half that. */
    bool packed;
    lfft_method method;
    lfft_radices radices; /* of that complex transform, if there is one */
} lfft_dft;

/* Whether a real DFT of that length is packed. */
bool lfft_is_packed(int n);

/* For a spec whose back end is resolved. */
lfft_dft lfft_choose_dft(const lfft_spec *spec);

/* For a length with no kernel of its own. */
static inline bool lfft_is_odd_real(const lfft_dft *dft) {
    return dft->kind != LFFT_KERNEL_C2C && !dft->packed;
}

/* One of a matrix's two sets of transforms. */
typedef struct {
    lfft_kind kind;
    ptrdiff_t n, bins, count;
} lfft_columns;

/* Those that come first, or second. */
lfft_columns lfft_matrix_columns(const lfft_dft *dft, bool second);

#endif
