/* The test of one row of a map. A template, compiled for each back end in single precision.
 *
 * No sum is a running one: taking a strong echo out again would leave its rounding behind. */
#include "cfar/plan.h"
#include "frames/steps.h"

enum { HELD = 4, SPAN = HELD * VEC_LANES }; /* vectors that are summed side by side */
#define EACH_HELD _Pragma("GCC unroll 4") for (ptrdiff_t i = 0; i < HELD; i++)

typedef VEC_OF(int32_t) vec_ints;

LFFT_INLINE void add_span(vec *sums, const float *from) {
    EACH_HELD {
        sums[i] = vec_add(sums[i], vec_load(from + i * VEC_LANES));
    }
}

/* `passed` is from a comparison, whose true lanes read as NaN. */
LFFT_INLINE lfft_cfar_hit *list_hits(const lfft_cfar_plan *plan, lfft_cfar_hit *hits,
                                     vec_ints passed, vec thresholds, size_t first) {
    for (unsigned lanes = ALL_LANES ^ vec_finite_lanes((vec)passed); lanes != 0;
         lanes &= lanes - 1) {
        const int lane = __builtin_ctz(lanes);
        *hits = (lfft_cfar_hit){(uint32_t)(first + lane), thresholds[lane]};
        hits += first + lane < plan->columns;
    }
    return hits;
}

/* Down each column: over the training rows before the cell, those after it, both, and all rows. */
enum { BEFORE, AFTER, BOTH, WHOLE };

static void sum_columns(const lfft_cfar_plan *plan, const float *map, size_t row, float *sums) {
    const ptrdiff_t guard = (ptrdiff_t)plan->guard.doppler, reach = (ptrdiff_t)plan->reach.doppler;
    const size_t pitch = plan->pitch, columns = plan->columns;
    const float *table[2 * LFFT_CFAR_MAX_REACH + 1], **rows = table + reach;
    for (ptrdiff_t step = -reach; step <= reach; step++) {
        rows[step] = lfft_cfar_row(plan, map, row, step);
    }
    for (size_t at = 0; at < columns; at += SPAN) {
        vec before[HELD] = {{0}}, after[HELD] = {{0}}, guarded[HELD] = {{0}};
        for (ptrdiff_t step = guard + 1; step <= reach; step++) {
            add_span(before, rows[-step] + at);
            add_span(after, rows[step] + at);
        }
        for (ptrdiff_t step = -guard; step <= guard; step++) {
            add_span(guarded, rows[step] + at);
        }
        EACH_HELD {
            float *to = sums + at + i * VEC_LANES;
            const vec both = vec_add(before[i], after[i]);
            vec_store(to + BEFORE * pitch, before[i]);
            vec_store(to + AFTER * pitch, after[i]);
            vec_store(to + BOTH * pitch, both);
            vec_store(to + WHOLE * pitch, vec_add(both, guarded[i]));
        }
    }
}

LFFT_INLINE vec threshold_of(const lfft_cfar_plan *plan, vec near, vec far, size_t at) {
    const vec by_near =
        vec_fmadd(near, vec_load(plan->scales[0] + at), vec_load(plan->biases[0] + at));
    const vec by_far =
        vec_fmadd(far, vec_load(plan->scales[1] + at), vec_load(plan->biases[1] + at));
    if (plan->method == LFFT_CFAR_CA) {
        return vec_add(by_near, by_far);
    }
    const vec_ints takes_near = plan->method == LFFT_CFAR_GO ? by_near > by_far : by_near < by_far;
    return choose_lanes((vec_bits)takes_near, by_near, by_far);
}

static lfft_cfar_hit *test_means(const lfft_cfar_plan *plan, const float *cells, const float *sums,
                                 lfft_cfar_hit *hits) {
    const size_t pitch = plan->pitch, guard = plan->guard.range, reach = plan->reach.range;
    for (size_t at = 0; at < plan->columns; at += SPAN) {
        vec near[HELD], far[HELD];
        EACH_HELD {
            near[i] = vec_load(sums + BEFORE * pitch + at + i * VEC_LANES);
            far[i] = vec_load(sums + AFTER * pitch + at + i * VEC_LANES);
        }
        for (size_t step = 1; step <= reach; step++) {
            const float *middle = sums + (step <= guard ? BOTH : WHOLE) * pitch + at;
            add_span(near, middle - step);
            add_span(far, middle + step);
        }
        EACH_HELD {
            const size_t first = at + i * VEC_LANES;
            const vec threshold = threshold_of(plan, near[i], far[i], first);
            hits = list_hits(plan, hits, vec_load(cells + first) > threshold, threshold, first);
        }
    }
    return hits;
}

/* A true comparison is -1. */
LFFT_INLINE vec_ints count_down(vec_ints spare, vec limit, const float *from, const float *end) {
    for (; from < end; from++) {
        spare += ~(vec_load(from) < limit);
    }
    return spare;
}

/* Nothing is sorted: the training cells that are too strong are counted, and a cell of noise soon
 * has too many. */
static lfft_cfar_hit *test_ranks(const lfft_cfar_plan *plan, const float *map, size_t row,
                                 lfft_cfar_hit *hits) {
    const ptrdiff_t guard = (ptrdiff_t)plan->guard.doppler, reach = (ptrdiff_t)plan->reach.doppler;
    const size_t inner = plan->guard.range, outer = plan->reach.range;
    for (size_t at = 0; at < plan->columns; at += VEC_LANES) {
        const vec limit =
            vec_mul(vec_load(map + row * plan->pitch + at), vec_load(plan->scales[0] + at));
        vec_ints spare;
        memcpy(&spare, plan->spare + at, sizeof spare);
        for (ptrdiff_t step = -reach;
             step <= reach && vec_finite_lanes((vec)(spare >= 0)) != ALL_LANES; step++) {
            const float *middle = lfft_cfar_row(plan, map, row, step) + at;
            const bool is_guarded = step >= -guard && step <= guard;
            spare = count_down(spare, limit, middle - outer, is_guarded ? middle - inner : middle);
            spare = count_down(spare, limit, is_guarded ? middle + inner + 1 : middle,
                               middle + outer + 1);
        }
        hits = list_hits(plan, hits, spare >= 0, vec_zero(), at);
    }
    return hits;
}

lfft_cfar_row_fn INSTANCE(test_row);

size_t INSTANCE(test_row)(const lfft_cfar_plan *plan, char *scratch, size_t row) {
    const float *map = lfft_cfar_map(plan, scratch);
    float *sums = lfft_cfar_map(plan, scratch + plan->offsets.sums);
    lfft_cfar_hit *hits = lfft_cfar_hits(plan, scratch);
    if (plan->method == LFFT_CFAR_OS) {
        return (size_t)(test_ranks(plan, map, row, hits) - hits);
    }
    sum_columns(plan, map, row, sums);
    return (size_t)(test_means(plan, map + row * plan->pitch, sums, hits) - hits);
}
