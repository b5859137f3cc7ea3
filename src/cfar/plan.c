/* The making of a CFAR plan. */
#include "cfar/plan.h"

#include "algorithm/lengths.h"
#include "cfar/factors.h"
#include "layout/lines.h"
#include "machine/dispatch.h"
#include "plan/reserved.h"

#include <math.h>
#include <stdlib.h>

#include "built_backends.h"

#define DECLARE(ISA, name) lfft_cfar_row_fn lfft_test_row_##name##_f32;
LFFT_BUILT_BACKENDS(DECLARE)

#define ENTRY(ISA, name) [LFFT_ISA_##ISA] = lfft_test_row_##name##_f32,
static lfft_cfar_row_fn *const tests[] = {LFFT_BUILT_BACKENDS(ENTRY)};

static lfft_status check_spec(const lfft_cfar_spec *spec) {
    const double pfa = spec->test.pfa;
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if (lfft_length_check(spec->doppler_bins) != LFFT_OK ||
        lfft_length_check(spec->range_bins) != LFFT_OK) {
        return LFFT_ERROR_LENGTH_RANGE;
    }
    if ((unsigned)spec->test.method > LFFT_CFAR_OS || spec->looks > LFFT_CFAR_MAX_LOOKS ||
        !(pfa == 0 || (isgreaterequal(pfa, 1e-30) && pfa <= 0.5))) {
        return LFFT_ERROR_CFAR_TEST;
    }
    return spec->threads < 0 ? LFFT_ERROR_THREADS : LFFT_OK;
}

static bool is_in_reach(size_t guard, size_t train) {
    return guard <= LFFT_CFAR_MAX_REACH && train <= LFFT_CFAR_MAX_REACH - guard;
}

/* No row may count twice. */
static bool set_cells(lfft_cfar_plan *plan, const lfft_cfar_test *test) {
    static const lfft_cfar_reach guards = {LFFT_CFAR_GUARD_RANGE, LFFT_CFAR_GUARD_DOPPLER};
    static const lfft_cfar_reach trains = {LFFT_CFAR_TRAIN_RANGE, LFFT_CFAR_TRAIN_DOPPLER};
    const lfft_cfar_reach guard = test->guard != NULL ? *test->guard : guards;
    const lfft_cfar_reach train = test->train != NULL ? *test->train : trains;
    const size_t side = (plan->rows - 1) / 2;
    plan->guard = (lfft_cfar_reach){guard.range, lfft_least(guard.doppler, side)};
    plan->reach = (lfft_cfar_reach){guard.range + train.range,
                                    lfft_least(guard.doppler + train.doppler, side)};
    return is_in_reach(guard.range, train.range) && is_in_reach(guard.doppler, train.doppler);
}

/* In a half that has so many columns of the map. */
static size_t count_cells(const lfft_cfar_plan *plan, size_t columns) {
    const size_t rows = plan->reach.doppler - plan->guard.doppler;
    const size_t guarded = lfft_least(columns, plan->guard.range);
    const size_t whole = lfft_least(columns, plan->reach.range) - guarded;
    return rows * (1 + 2 * guarded) + whole * (2 * plan->reach.doppler + 1);
}

static void set_column(lfft_cfar_plan *plan, size_t column, const size_t cells[2], double factor) {
    const size_t all = cells[0] + cells[1];
    for (int i = 0; i < 2; i++) {
        const size_t averaged = plan->method == LFFT_CFAR_CA ? all : lfft_most(cells[i], 1);
        plan->scales[i][column] =
            (float)(plan->method == LFFT_CFAR_OS ? 1 / factor : factor / (double)averaged);
        plan->biases[i][column] = plan->method == LFFT_CFAR_SO && cells[i] == 0 ? INFINITY : 0;
    }
    plan->factors[column] = (float)factor;
    plan->spare[column] = (int32_t)(all - lfft_cfar_rank(all));
}

/* Only the cells of a row are alike. */
static size_t independent_of(const lfft_cfar_plan *plan, size_t cells) {
    return lfft_most((size_t)ceil((double)cells / plan->cells.alike),
                     lfft_least(cells, 2 * plan->reach.doppler + 1));
}

static double factor_for(const lfft_cfar_plan *plan, size_t looks, size_t near, size_t far) {
    return lfft_cfar_factor(plan->method, plan->pfa, looks, independent_of(plan, near),
                            independent_of(plan, far));
}

/* From both edges inwards, where the factor soon stops changing. */
static lfft_status set_factors(lfft_cfar_plan *plan, size_t looks) {
    size_t cells[2] = {0, 0};
    double factor = 0;
    const size_t first = plan->cells.first, last = plan->cells.end - 1;
    for (size_t column = first; 2 * column <= first + last; column++) {
        const size_t mirror = first + last - column;
        const size_t near = count_cells(plan, column - first),
                     far = count_cells(plan, last - column);
        if (near + far == 0) {
            return LFFT_ERROR_CFAR_CELLS;
        }
        if (near != cells[0] || far != cells[1]) {
            factor = factor_for(plan, looks, cells[0] = near, cells[1] = far);
        }
        if (factor == 0) {
            return LFFT_ERROR_MEMORY;
        }
        set_column(plan, column, cells, factor);
        set_column(plan, mirror, (size_t[]){far, near}, factor);
    }
    return LFFT_OK;
}

double lfft_cfar_raise(const lfft_cfar_plan *plan, size_t looks) {
    const size_t first = plan->cells.first, end = plan->cells.end, column = (first + end) / 2;
    return factor_for(plan, looks, count_cells(plan, column - first),
                      count_cells(plan, end - 1 - column)) /
           plan->factors[column];
}

/* Two real looks are one complex look. A lone one has a lower tail than twice a complex one. */
double lfft_cfar_raise_for_real(const lfft_cfar_plan *plan, size_t looks) {
    lfft_cfar_plan paired = *plan;
    paired.cells.alike *= 2;
    return looks > 1 ? lfft_cfar_raise(plan, looks / 2) : 2 * lfft_cfar_raise(&paired, 1);
}

/* A peak's neighbours need a margin of one. Four rows of sums have margins like the map's. */
static void divide_scratch(lfft_cfar_plan *plan, size_t width) {
    const size_t window = (2 * plan->reach.range + 1) * (2 * plan->reach.doppler + 1);
    plan->margin = lfft_round_up(lfft_most(plan->reach.range, 1), LFFT_LINE_BYTES / sizeof(float));
    plan->pitch = lfft_odd_lines((plan->margin + width) * sizeof(float)) / sizeof(float);
    plan->offsets.sums = plan->rows * plan->pitch * sizeof(float);
    plan->offsets.hits = plan->offsets.sums + (4 * plan->pitch + plan->margin) * sizeof(float);
    plan->offsets.cells = plan->offsets.hits + width * sizeof(lfft_cfar_hit);
    plan->offsets.end =
        plan->offsets.cells + lfft_round_up(window * sizeof(float), LFFT_LINE_BYTES);
}

static lfft_status fill(lfft_cfar_plan *plan, const lfft_cfar_spec *spec, lfft_cfar_cells cells) {
    const size_t width = lfft_round_up(spec->range_bins, LFFT_CFAR_BLOCK);
    const size_t looks = lfft_most(spec->looks, 1);
    lfft_isa isa = spec->isa;
    const lfft_status status = lfft_isa_resolve(&isa);
    if (status != LFFT_OK) {
        return status;
    }
    *plan = (lfft_cfar_plan){.test_row = tests[isa],
                             .method = spec->test.method,
                             .threads = spec->threads,
                             .pfa = spec->test.pfa != 0 ? spec->test.pfa : 1e-6,
                             .cells = cells,
                             .rows = spec->doppler_bins,
                             .columns = spec->range_bins,
                             .quartile = lfft_noise_quantile(looks, 0.75)};
    if (!set_cells(plan, &spec->test)) {
        return LFFT_ERROR_CFAR_CELLS;
    }
    float *tables = calloc(width, 5 * sizeof(float) + sizeof(int32_t));
    if (tables == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    for (size_t i = 0; i < 2; i++) {
        plan->scales[i] = tables + i * width;
        plan->biases[i] = tables + (2 + i) * width;
    }
    plan->factors = tables + 4 * width;
    plan->spare = (int32_t *)(tables + 5 * width);
    divide_scratch(plan, width);
    return set_factors(plan, looks);
}

lfft_status lfft_cfar_plan_make(lfft_cfar_plan **plan, const lfft_cfar_spec *spec,
                                lfft_cfar_cells cells) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *plan = NULL;
    lfft_status status = spec == NULL ? LFFT_ERROR_NULL_POINTER : check_spec(spec);
    if (status != LFFT_OK) {
        return status;
    }
    lfft_cfar_plan *made = calloc(1, sizeof *made);
    status = made == NULL ? LFFT_ERROR_MEMORY : fill(made, spec, cells);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_cfar_plan_destroy(made);
    }
    return status;
}

lfft_status lfft_cfar_plan_create(lfft_cfar_plan **plan, const lfft_cfar_spec *spec) {
    return lfft_cfar_plan_make(plan, spec,
                               (lfft_cfar_cells){0, spec != NULL ? spec->range_bins : 0, 1});
}

void lfft_cfar_plan_destroy(lfft_cfar_plan *plan) {
    if (plan != NULL) {
        free(plan->scales[0]);
        free(plan);
    }
}
