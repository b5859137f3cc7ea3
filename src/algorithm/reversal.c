#include "algorithm/reversal.h"

#include "algorithm/twiddles.h"

/* Counts in mixed radices, lowest digit first, and keeps the number that has them in reverse. */
typedef struct {
    int count;
    int radices[LFFT_MAX_RADICES], digits[LFFT_MAX_RADICES];
    size_t weights[LFFT_MAX_RADICES], reversed;
} counter;

static void add_digit(counter *c, int radix, size_t weight) {
    c->radices[c->count] = radix;
    c->weights[c->count++] = weight;
}

static inline void count_up(counter *c) {
    for (int i = 0; i < c->count; i++) {
        c->reversed += c->weights[i];
        if (++c->digits[i] < c->radices[i]) {
            return;
        }
        c->digits[i] = 0;
        c->reversed -= (size_t)c->radices[i] * c->weights[i];
    }
}

/* A round takes whole digits, and then a divisor of the next. */
void lfft_list_positions(uint32_t *positions, size_t count, const lfft_radices *radices,
                         size_t step, size_t unit) {
    counter c = {0};
    size_t weight = unit * (size_t)(radices->n / radices->at[0]);
    for (int digit = radices->count - 1; digit > 0; digit--) {
        const size_t radix = (size_t)radices->at[digit], taken = step < radix ? step : radix;
        weight /= radix;
        step /= taken;
        add_digit(&c, (int)(radix / taken), weight * taken);
    }
    for (size_t i = 0; i < count; i++, count_up(&c)) {
        positions[i] = (uint32_t)c.reversed;
    }
}

/* The lowest digits, and a divisor of the next. So every round's positions are spaced alike. A c2r
 * keeps the samples of two rounds in scratch. */
int lfft_round_places(const lfft_dft *dft) {
    enum { AMPLE = 64, MOST_BYTES = 20 * 1024 };
    const lfft_radices *radices = &dft->radices;
    if (dft->method != LFFT_BY_DEPTH && dft->kind != LFFT_KERNEL_C2R) {
        return radices->n / radices->at[0];
    }
    const int pair = 2 * (int)dft->real_bytes, most = MOST_BYTES / (pair * radices->at[0]);
    int places = 1;
    for (int digit = radices->count - 1, lower = 1; digit > 0; lower *= radices->at[digit--]) {
        for (int divisor = 2; divisor <= radices->at[digit]; divisor++) {
            if (places >= AMPLE || (lower * divisor > most && places * pair >= LFFT_LINE_BYTES)) {
                return places;
            }
            places = radices->at[digit] % divisor == 0 ? lower * divisor : places;
        }
    }
    return places;
}

/* Collects exponents, and writes their roots of order n into a table. */
typedef struct {
    const lfft_tables *tables;
    char *table;
    size_t written;
    int count;
    int exponents[LFFT_ROOTS_AT_ONCE];
} root_writer;

static void flush(root_writer *w) {
    const lfft_dft *dft = w->tables->dft;
    lfft_root roots[LFFT_ROOTS_AT_ONCE];
    lfft_some_roots(w->tables->backend, roots, w->exponents, w->count, dft->radices.n);
    for (int i = 0; i < w->count; i++) {
        lfft_root_store(w->table, w->written++, dft->real_bytes,
                        (lfft_root){roots[i].re, dft->backward ? -roots[i].im : roots[i].im});
    }
    w->count = 0;
}

/* For `places` places that are `step` apart, with `lanes` of them side by side. They are too few to
 * repay a table of all the roots. */
static const char *sparse_twiddles(lfft_tables *tables, int places, int step, int lanes) {
    const int radix = tables->dft->radices.at[0], vectors = lfft_vectors_for(places, lanes);
    root_writer w = {.tables = tables,
                     .table = lfft_new_table(tables, vectors * (radix - 1) * lanes)};
    if (w.table == NULL) {
        return NULL;
    }
    for (int vector = 0; vector < vectors; vector++) {
        const int start = lfft_vector_start(vector, places, lanes);
        for (int i = lanes; i < radix * lanes; i++) {
            w.exponents[w.count++] = (start + i % lanes) * step * (i / lanes);
            if (w.count == LFFT_ROOTS_AT_ONCE) {
                flush(&w);
            }
        }
    }
    flush(&w);
    return w.table;
}

const char *lfft_fine_twiddles(lfft_tables *tables, int lanes) {
    const int places = lfft_round_places(tables->dft);
    return tables->dft->method == LFFT_BY_DEPTH ? sparse_twiddles(tables, places, 1, lanes)
                                                : lfft_round_twiddles(tables, places, lanes);
}

const char *lfft_coarse_twiddles(lfft_tables *tables) {
    const lfft_radices *radices = &tables->dft->radices;
    const int places = lfft_round_places(tables->dft);
    return sparse_twiddles(tables, radices->n / radices->at[0] / places, places, 1);
}

const char *lfft_group_twiddles(lfft_tables *tables, int level) {
    const lfft_dft *dft = tables->dft;
    const int radix = dft->radices.at[level];
    int places = 1;
    for (int later = level + 1; later < dft->radices.count; later++) {
        places *= dft->radices.at[later];
    }
    counter root = {0}; /* of each position's place */
    size_t weight = (size_t)(lfft_roots_order(dft) / radix);
    for (int later = level + 1; later < dft->radices.count; later++) {
        add_digit(&root, dft->radices.at[later], weight /= (size_t)dft->radices.at[later]);
    }
    const lfft_root *roots = lfft_table_roots(tables);
    char *table = lfft_new_table(tables, places * (radix - 1));
    for (size_t at = 0; table != NULL && places > 0; places--, count_up(&root)) {
        for (size_t k = 1; k < (size_t)radix; k++) {
            const lfft_root w = roots[root.reversed * k];
            lfft_root_store(table, at++, dft->real_bytes,
                            (lfft_root){w.re, dft->backward ? -w.im : w.im});
        }
    }
    return table;
}
