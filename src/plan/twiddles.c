#include "plan/twiddles.h"

#include <stdlib.h>

/* Makes the roots too. A spare pair lets a vector load start at an imaginary part. */
static char *new_table(lfft_planner *planner, int pairs) {
    const size_t real_bytes = planner->backend->real_bytes;
    if (planner->roots == NULL) {
        planner->roots = lfft_roots_of_unity(planner->n);
    }
    planner->out_of_memory |= planner->roots == NULL;
    char *table = planner->out_of_memory
                      ? NULL
                      : lfft_planner_allocate(planner, (size_t)(pairs + 1) * 2 * real_bytes);
    if (table != NULL) {
        lfft_root_store(table, pairs, real_bytes, (lfft_root){0, 0});
    }
    return table;
}

/* For a sub-transform of `length`, with `lanes` places side by side. */
static const char *make_twiddles(lfft_planner *planner, int length, int radix, int lanes,
                                 bool conjugate, bool spread) {
    const int places = length / radix;
    const int vectors = lfft_vectors_for(places, lanes);
    const int step = planner->n / length;
    char *table = new_table(planner, vectors * (radix - 1) * lanes * (spread ? 2 : 1));
    const size_t real_bytes = planner->backend->real_bytes;
    size_t pair = 0;
    for (int vector = 0; table != NULL && vector < vectors; vector++) {
        const int start = lfft_vector_start(vector, places, lanes);
        for (int k = 1; k < radix; k++) {
            for (int place = start; place < start + lanes; place++) {
                lfft_root w = planner->roots[place * k * step];
                w.im = conjugate ? -w.im : w.im;
                if (spread) {
                    lfft_root_store(table, pair + lanes, real_bytes, (lfft_root){w.im, w.im});
                    w.im = w.re;
                }
                lfft_root_store(table, pair++, real_bytes, w);
            }
            pair += spread ? lanes : 0;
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
        *known = make_twiddles(planner, length, planner->radices.at[level], 1, conjugate, false);
    }
    return *known;
}

const char *lfft_lane_twiddles(lfft_planner *planner, int lanes, bool spread) {
    return make_twiddles(planner, planner->radices.n, planner->radices.at[0], lanes,
                         planner->backward, spread);
}

/* -j/2 * W^k towards the bins, and j * W^-k from them. */
const char *lfft_real_twiddles(lfft_planner *planner) {
    if (planner->real_twiddles == NULL) {
        char *table = new_table(planner, planner->n / 4);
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
