/* A CFAR plan, and the template that does its work.
 *
 * The map lies in scratch with zeros beside its rows, so that cells at the edges need no code of
 * their own, only other factors. The near half of a cell's training cells are those at less range,
 * and those before it at its own. */
#ifndef LFFT_CFAR_PLAN_H
#define LFFT_CFAR_PLAN_H

#include <lfft/cfar.h>

/* Rows are tested in whole blocks of this many cells. */
enum { LFFT_CFAR_BLOCK = 64 };

typedef struct {
    uint32_t column;
    float threshold; /* 0 from the ordered statistic, which tests without it */
} lfft_cfar_hit;

/* Lists a row's cells that are above their thresholds, and returns their number. */
typedef size_t lfft_cfar_row_fn(const lfft_cfar_plan *plan, char *scratch, size_t row);

/* What a chain knows of its noise. */
typedef struct {
    size_t first, end; /* of the columns that have any. The rest are zeros, and train nothing */
    double alike;      /* so many training cells are worth one independent cell */
} lfft_cfar_cells;

struct lfft_cfar_plan {
    lfft_cfar_row_fn *test_row;
    lfft_cfar_method method;
    int threads;
    double pfa;
    lfft_cfar_cells cells;
    size_t rows, columns;
    lfft_cfar_reach guard, reach; /* the second includes the first */
    size_t margin, pitch;         /* the zeros before a row, and from row to row */
    double quartile;              /* of noise whose mean is 1 */
    /* For each column, in one allocation. A half's threshold is scale * its sum + bias, and cell
     * averaging adds the two. For the ordered statistic, a cell passes if at most `spare`
     * training cells reach scales[0] times its power. */
    float *scales[2], *biases[2], *factors;
    int32_t *spare;
    struct { /* where these start in a worker's scratch, after the map */
        size_t sums, hits, cells, end;
    } offsets;
};

lfft_status lfft_cfar_plan_make(lfft_cfar_plan **plan, const lfft_cfar_spec *spec,
                                lfft_cfar_cells cells);

/* The first cell of the map. */
static inline float *lfft_cfar_map(const lfft_cfar_plan *plan, char *scratch) {
    return (float *)scratch + plan->margin;
}

static inline lfft_cfar_hit *lfft_cfar_hits(const lfft_cfar_plan *plan, char *scratch) {
    return (lfft_cfar_hit *)(scratch + plan->offsets.hits);
}

/* For a step of at most all the rows. */
static inline const float *lfft_cfar_row(const lfft_cfar_plan *plan, const float *map, size_t row,
                                         ptrdiff_t step) {
    const ptrdiff_t to = (ptrdiff_t)row + step, rows = (ptrdiff_t)plan->rows;
    return map + (to < 0 ? to + rows : to < rows ? to : to - rows) * (ptrdiff_t)plan->pitch;
}

/* The ordered statistic is the cell of this rank, from 1. */
static inline size_t lfft_cfar_rank(size_t cells) {
    return (3 * cells + 3) / 4;
}

/* A column's threshold on noise whose mean is 1. */
static inline double lfft_cfar_factor_on_mean(const lfft_cfar_plan *plan, size_t column) {
    return plan->factors[column] * (plan->method == LFFT_CFAR_OS ? plan->quartile : 1);
}

/* Before a map's first row is tested. */
void lfft_cfar_clear_margins(const lfft_cfar_plan *plan, char *scratch);

/* How much higher the middle column's threshold would be for so many looks; 0 without memory. */
double lfft_cfar_raise(const lfft_cfar_plan *plan, size_t looks);
double lfft_cfar_raise_for_real(const lfft_cfar_plan *plan, size_t looks);

double lfft_cfar_threshold(const lfft_cfar_plan *plan, char *scratch, size_t row,
                           lfft_cfar_hit hit);

/* Of a cell's training cells, whatever the method. */
double lfft_cfar_mean(const lfft_cfar_plan *plan, char *scratch, size_t row, size_t column);

/* The mean power of noise around a cell, as the method sees it. */
double lfft_cfar_noise(const lfft_cfar_plan *plan, char *scratch, size_t row, lfft_cfar_hit hit);

#endif
