/* The noise around one cell, for the few that are reported. */
#include "cfar/plan.h"
#include "layout/layout.h"

#include <math.h>
#include <stdlib.h>

/* Hoare's selection, which reorders the cells. */
static float select_rank(float *cells, ptrdiff_t count, ptrdiff_t rank) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        const float pivot = cells[rank];
        ptrdiff_t i = low, k = high;
        while (i <= k) {
            for (; isless(cells[i], pivot); i++) {
            }
            for (; isless(pivot, cells[k]); k--) {
            }
            if (i <= k) {
                const float held = cells[i];
                cells[i++] = cells[k];
                cells[k--] = held;
            }
        }
        low = k < rank ? i : low;
        high = rank < i ? k : high;
    }
    return cells[rank];
}

/* Returns how many training cells there are. */
static size_t gather(const lfft_cfar_plan *plan, const float *map, size_t row, size_t column,
                     float *cells) {
    const ptrdiff_t reach = (ptrdiff_t)plan->reach.doppler;
    const ptrdiff_t first = -(ptrdiff_t)lfft_least(plan->reach.range, column - plan->cells.first);
    const ptrdiff_t last = (ptrdiff_t)lfft_least(plan->reach.range, plan->cells.end - 1 - column);
    size_t count = 0;
    for (ptrdiff_t step = -reach; step <= reach; step++) {
        const float *middle = lfft_cfar_row(plan, map, row, step) + column;
        const bool trains = (size_t)labs(step) > plan->guard.doppler;
        for (ptrdiff_t i = first; i <= last; i++) {
            cells[count] = middle[i];
            count += trains || (size_t)labs(i) > plan->guard.range;
        }
    }
    return count;
}

double lfft_cfar_threshold(const lfft_cfar_plan *plan, char *scratch, size_t row,
                           lfft_cfar_hit hit) {
    if (plan->method != LFFT_CFAR_OS || hit.threshold > 0) {
        return hit.threshold;
    }
    float *cells = (float *)(scratch + plan->offsets.cells);
    const size_t count = gather(plan, lfft_cfar_map(plan, scratch), row, hit.column, cells);
    return (double)select_rank(cells, (ptrdiff_t)count, (ptrdiff_t)lfft_cfar_rank(count) - 1) *
           plan->factors[hit.column];
}

double lfft_cfar_mean(const lfft_cfar_plan *plan, char *scratch, size_t row, size_t column) {
    float *cells = (float *)(scratch + plan->offsets.cells);
    const size_t count = gather(plan, lfft_cfar_map(plan, scratch), row, column, cells);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += cells[i];
    }
    return sum / (double)count;
}

double lfft_cfar_noise(const lfft_cfar_plan *plan, char *scratch, size_t row, lfft_cfar_hit hit) {
    return lfft_cfar_threshold(plan, scratch, row, hit) /
           lfft_cfar_factor_on_mean(plan, hit.column);
}
