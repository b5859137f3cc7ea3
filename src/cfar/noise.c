/* The noise around one cell, for the few that are reported. */
#include "cfar/plan.h"
#include "layout/layout.h"

#include <math.h>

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

/* Appends the near half's cells if `sign` is -1, and the far half's if it is 1. Returns their sum.
 */
static double gather_half(const lfft_cfar_plan *plan, const float *map, size_t row, size_t column,
                          ptrdiff_t sign, float **end) {
    const ptrdiff_t guard = (ptrdiff_t)plan->guard.doppler, reach = (ptrdiff_t)plan->reach.doppler;
    const size_t last =
        lfft_least(plan->reach.range, sign < 0 ? column : plan->columns - 1 - column);
    float *to = *end;
    double sum = 0;
    for (ptrdiff_t step = -reach; step <= reach; step++) {
        const float *middle = lfft_cfar_row(plan, map, row, sign * step) + column;
        double row_sum = 0;
        for (size_t i = step > guard    ? 0
                        : step < -guard ? 1
                                        : plan->guard.range + 1;
             i <= last; i++) {
            row_sum += *to++ = middle[sign * (ptrdiff_t)i];
        }
        sum += row_sum;
    }
    *end = to;
    return sum;
}

double lfft_cfar_noise(const lfft_cfar_plan *plan, char *scratch, size_t row, size_t column) {
    const float *map = lfft_cfar_map(plan, scratch);
    float *cells = (float *)(scratch + plan->offsets.cells), *end = cells;
    const double near_sum = gather_half(plan, map, row, column, -1, &end);
    const ptrdiff_t near = end - cells;
    const double far_sum = gather_half(plan, map, row, column, 1, &end);
    const ptrdiff_t all = end - cells;
    if (plan->method == LFFT_CFAR_OS) {
        return select_rank(cells, all, (ptrdiff_t)lfft_cfar_rank((size_t)all) - 1) / plan->quartile;
    }
    if (plan->method == LFFT_CFAR_CA || near == 0 || near == all) {
        return (near_sum + far_sum) / (double)all;
    }
    const double means[] = {near_sum / (double)near, far_sum / (double)(all - near)};
    return plan->method == LFFT_CFAR_GO ? fmax(means[0], means[1]) : fmin(means[0], means[1]);
}
