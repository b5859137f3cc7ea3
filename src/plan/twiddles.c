#include "plan/twiddles.h"

#include "kernels/matrices.h"

/* A spare pair lets a vector load start at an imaginary part. */
static char *new_table(lfft_planner *planner, int pairs) {
    const size_t real_bytes = planner->backend->real_bytes;
    char *table = planner->out_of_memory
                      ? NULL
                      : lfft_planner_allocate(planner, (size_t)(pairs + 1) * 2 * real_bytes);
    if (table != NULL) {
        lfft_root_store(table, pairs, real_bytes, (lfft_root){0, 0});
    }
    return table;
}

/* The same, for a table that is filled from the planner's roots. */
static char *new_table_of_roots(lfft_planner *planner, int pairs) {
    if (planner->roots == NULL) {
        planner->roots = lfft_roots_of_unity(planner->backend, planner->n);
    }
    planner->out_of_memory |= planner->roots == NULL;
    return new_table(planner, pairs);
}

/* A vector of twiddles, `step` roots apart from `root` on, and spread for `rows` rows unless that
 * is 0. Returns the pairs written. */
static inline size_t store_vector(char *table, size_t at, size_t real_bytes, const lfft_root *root,
                                  ptrdiff_t step, double sign, int lanes, int rows) {
    for (int lane = 0; lane < lanes; lane++, root += step) {
        const lfft_root w = {root->re, sign * root->im};
        if (rows == 0) {
            lfft_root_store(table, at + lane, real_bytes, w);
        }
        for (int row = 0; row < rows; row++) {
            lfft_root_store(table, at + row * lanes + lane, real_bytes, (lfft_root){w.re, w.re});
            lfft_root_store(table, at + (rows + row) * lanes + lane, real_bytes,
                            (lfft_root){w.im, w.im});
        }
    }
    return (size_t)lanes * (rows == 0 ? 1 : 2 * rows);
}

/* For a sub-transform of `length`, with `lanes` places side by side. */
static const char *make_twiddles(lfft_planner *planner, int length, int radix, int lanes,
                                 bool conjugate, int rows) {
    const int places = length / radix;
    const int vectors = lfft_vectors_for(places, lanes);
    const int step = planner->n / length;
    char *table =
        new_table_of_roots(planner, vectors * (radix - 1) * lanes * (rows == 0 ? 1 : 2 * rows));
    size_t at = 0;
    for (int vector = 0; table != NULL && vector < vectors; vector++) {
        const int start = lfft_vector_start(vector, places, lanes);
        for (ptrdiff_t k = 1; k < radix; k++) {
            at += store_vector(table, at, planner->backend->real_bytes,
                               planner->roots + start * k * step, k * step, conjugate ? -1 : 1,
                               lanes, rows);
        }
    }
    return table;
}

const char *lfft_stage_twiddles(lfft_planner *planner, int level, bool paired) {
    const bool conjugate = paired && planner->backward;
    const void **known = &planner->twiddles[conjugate][level];
    if (*known == NULL) {
        int length = planner->radices.n;
        for (int before = 0; before < level; before++) {
            length /= planner->radices.at[before];
        }
        *known = make_twiddles(planner, length, planner->radices.at[level], 1, conjugate, 0);
    }
    return *known;
}

const char *lfft_lane_twiddles(lfft_planner *planner, int lanes, int rows) {
    return make_twiddles(planner, planner->radices.n, planner->radices.at[0], lanes,
                         planner->backward, rows);
}

/* Pairs [first, first + count) of a matrix's table, with `each` for a column. */
static void store_matrix_twiddles(const lfft_planner *planner, char *table, int first, int count,
                                  int each) {
    const int n = planner->radices.n;
    int exponents[LFFT_ROOTS_AT_ONCE] = {0};
    for (int i = 0; i < count; i++) {
        const int j = (first + i) % each;
        const int bin =
            j < LFFT_FINE_TWIDDLES ? j : (j + 1 - LFFT_FINE_TWIDDLES) * LFFT_FINE_TWIDDLES;
        exponents[i] = (first + i) / each * bin % n;
    }
    lfft_root roots[LFFT_ROOTS_AT_ONCE];
    lfft_some_roots(planner->backend, roots, exponents, count, n);
    for (int i = 0; i < count; i++) {
        lfft_root_store(table, first + i, planner->backend->real_bytes,
                        (lfft_root){roots[i].re, planner->backward ? -roots[i].im : roots[i].im});
    }
}

const char *lfft_matrix_twiddles(lfft_planner *planner, int columns, int bins) {
    if (planner->matrix_twiddles == NULL) {
        const int each = (int)lfft_column_twiddles(bins), pairs = columns * each;
        char *table = new_table(planner, pairs);
        for (int first = 0; table != NULL && first < pairs; first += LFFT_ROOTS_AT_ONCE) {
            store_matrix_twiddles(planner, table, first,
                                  (int)lfft_least(LFFT_ROOTS_AT_ONCE, pairs - first), each);
        }
        planner->matrix_twiddles = table;
    }
    return planner->matrix_twiddles;
}

/* -j/2 * W^k towards the bins, and j * W^-k from them. */
const char *lfft_real_twiddles(lfft_planner *planner) {
    if (planner->real_twiddles == NULL) {
        char *table = new_table_of_roots(planner, planner->n / 4);
        for (int k = 1; table != NULL && 4 * k <= planner->n; k++) {
            const lfft_root w = planner->roots[k];
            lfft_root_store(table, k - 1, planner->backend->real_bytes,
                            planner->backward ? (lfft_root){w.im, w.re}
                                              : (lfft_root){w.im / 2, -w.re / 2});
        }
        planner->real_twiddles = table;
    }
    return planner->real_twiddles;
}
