#include "algorithm/twiddles.h"

#include "kernels/matrices.h"
#include "layout/layout.h"

/* A spare pair lets a vector load start at an imaginary part. */
char *lfft_new_table(lfft_tables *tables, int pairs) {
    const size_t real_bytes = tables->dft->real_bytes;
    char *table = tables->arena->ran_out
                      ? NULL
                      : lfft_allocate(tables->arena, (size_t)(pairs + 1) * 2 * real_bytes);
    if (table != NULL) {
        lfft_root_store(table, pairs, real_bytes, (lfft_root){0, 0});
    }
    return table;
}

int lfft_roots_order(const lfft_dft *dft) {
    return dft->method == LFFT_BY_DEPTH && !dft->packed ? dft->n / dft->radices.at[0] : dft->n;
}

const lfft_root *lfft_table_roots(lfft_tables *tables) {
    if (tables->roots == NULL) {
        tables->roots = lfft_roots_of_unity(tables->backend, lfft_roots_order(tables->dft));
    }
    tables->arena->ran_out |= tables->roots == NULL;
    return tables->roots;
}

/* For a table that is filled from those. */
static char *new_table_of_roots(lfft_tables *tables, int pairs) {
    (void)lfft_table_roots(tables);
    return lfft_new_table(tables, pairs);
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

/* For a sub-transform of `length`, whose places come in rounds of `each`, with `lanes` of them side
 * by side. */
static const char *make_twiddles(lfft_tables *tables, int length, int radix, int each, int lanes,
                                 bool conjugate, int rows) {
    const int places = length / radix;
    const int vectors = lfft_vectors_for(each, lanes);
    const int step = tables->dft->n / length;
    char *table = new_table_of_roots(tables, places / each * vectors * (radix - 1) * lanes *
                                                 (rows == 0 ? 1 : 2 * rows));
    size_t at = 0;
    for (int first = 0; table != NULL && first < places; first += each) {
        for (int vector = 0; vector < vectors; vector++) {
            const int start = first + lfft_vector_start(vector, each, lanes);
            for (ptrdiff_t k = 1; k < radix; k++) {
                at += store_vector(table, at, tables->dft->real_bytes,
                                   tables->roots + start * k * step, k * step, conjugate ? -1 : 1,
                                   lanes, rows);
            }
        }
    }
    return table;
}

const char *lfft_stage_twiddles(lfft_tables *tables, int level, bool paired) {
    const bool conjugate = paired && tables->dft->backward;
    const void **known = &tables->twiddles[conjugate][level];
    if (*known == NULL) {
        int length = tables->dft->radices.n;
        for (int before = 0; before < level; before++) {
            length /= tables->dft->radices.at[before];
        }
        const int radix = tables->dft->radices.at[level];
        *known = make_twiddles(tables, length, radix, length / radix, 1, conjugate, 0);
    }
    return *known;
}

const char *lfft_lane_twiddles(lfft_tables *tables, int lanes, int rows) {
    const int n = tables->dft->radices.n, radix = tables->dft->radices.at[0];
    return make_twiddles(tables, n, radix, n / radix, lanes, tables->dft->backward, rows);
}

const char *lfft_round_twiddles(lfft_tables *tables, int places, int lanes) {
    const lfft_dft *dft = tables->dft;
    return make_twiddles(tables, dft->radices.n, dft->radices.at[0], places, lanes, dft->backward,
                         0);
}

/* Pairs [first, first + count) of a matrix's table, with `each` for a column. */
static void store_matrix_twiddles(const lfft_tables *tables, char *table, int first, int count,
                                  int each) {
    const int n = tables->dft->radices.n;
    int exponents[LFFT_ROOTS_AT_ONCE] = {0};
    for (int i = 0; i < count; i++) {
        const int j = (first + i) % each;
        const int bin =
            j < LFFT_FINE_TWIDDLES ? j : (j + 1 - LFFT_FINE_TWIDDLES) * LFFT_FINE_TWIDDLES;
        exponents[i] = (first + i) / each * bin % n;
    }
    lfft_root roots[LFFT_ROOTS_AT_ONCE];
    lfft_some_roots(tables->backend, roots, exponents, count, n);
    for (int i = 0; i < count; i++) {
        lfft_root_store(
            table, first + i, tables->dft->real_bytes,
            (lfft_root){roots[i].re, tables->dft->backward ? -roots[i].im : roots[i].im});
    }
}

const char *lfft_matrix_twiddles(lfft_tables *tables, int columns, int bins) {
    if (tables->matrix_twiddles == NULL) {
        const int each = (int)lfft_column_twiddles(bins), pairs = columns * each;
        char *table = lfft_new_table(tables, pairs);
        for (int first = 0; table != NULL && first < pairs; first += LFFT_ROOTS_AT_ONCE) {
            store_matrix_twiddles(tables, table, first,
                                  (int)lfft_least(LFFT_ROOTS_AT_ONCE, pairs - first), each);
        }
        tables->matrix_twiddles = table;
    }
    return tables->matrix_twiddles;
}

/* -j/2 * W^k towards the bins, and j * W^-k from them. */
const char *lfft_real_twiddles(lfft_tables *tables) {
    if (tables->real_twiddles == NULL) {
        const int n = tables->dft->n;
        const int count = (int)lfft_least(
            (size_t)n / 4 + 1 + LFFT_LINE_BYTES / tables->dft->real_bytes, (size_t)n);
        /* The first that a vector takes starts a line. Only c2r's depth-first passes take bin 0. */
        const size_t pair = 2 * tables->dft->real_bytes;
        const bool from_zero = tables->dft->backward && tables->dft->radices.suit_depth_first;
        const size_t lead = from_zero ? 0 : LFFT_LINE_BYTES - pair;
        char *table = new_table_of_roots(tables, count + (int)(lead / pair));
        table = table != NULL ? table + lead : NULL;
        for (int k = 0; table != NULL && k < count; k++) {
            const lfft_root w = tables->roots[k];
            lfft_root_store(table, k, tables->dft->real_bytes,
                            tables->dft->backward ? (lfft_root){w.im, w.re}
                                                  : (lfft_root){w.im / 2, -w.re / 2});
        }
        tables->real_twiddles = table;
    }
    return tables->real_twiddles;
}
