/* Which routes a plan takes: those for many signals first, down to one that takes a single one. */
#include "plan/routes.h"

#include "machine/cpu.h"
#include "plan/crowding.h"
#include "plan/lengths.h"

static bool has_rows(const lfft_plan *plan) {
    return !plan->split && lfft_is_rows(&plan->in) && lfft_is_rows(&plan->out);
}

static bool has_columns(const lfft_plan *plan) {
    return lfft_is_columns(&plan->in) && lfft_is_columns(&plan->out);
}

static bool is_scattered(const lfft_side *side) {
    return !lfft_is_rows(side) && !lfft_is_columns(side);
}

static bool is_complete(const lfft_planner *planner) {
    return planner->out_of_memory ||
           (planner->route_count > 0 && planner->routes[planner->route_count - 1]->least == 1);
}

static lfft_kernel_layout native_layout(const lfft_planner *planner, const lfft_backend *backend) {
    if (has_columns(planner->plan)) {
        return planner->plan->split ? LFFT_KERNEL_SPLIT : LFFT_KERNEL_COLUMNS;
    }
    if (!lfft_rows_go_along(planner->n, lfft_vector_bytes(backend))) {
        return LFFT_KERNEL_ROWS;
    }
    if (lfft_whole_kernel(planner, backend, LFFT_KERNEL_ALONG, false) != NULL) {
        return LFFT_KERNEL_ALONG;
    }
    return lfft_whole_kernel(planner, backend, LFFT_KERNEL_ALONG_TWO, false) != NULL
               ? LFFT_KERNEL_ALONG_TWO
               : LFFT_KERNEL_ROWS;
}

/* These two add a route for each width of vector, and return whether they added any. */
static bool add_native_routes(lfft_planner *planner) {
    bool any = false;
    const lfft_kernel_layout widest = native_layout(planner, planner->backend);
    lfft_route_flooded(planner, widest);
    lfft_route_rolling(planner, widest);
    for (const lfft_backend *b = planner->backend; b != NULL && !is_complete(planner);
         b = b->narrower) {
        const lfft_kernel_layout layout = native_layout(planner, b);
        any |= (!lfft_is_crowded(planner) && lfft_route_native(planner, b, layout)) ||
               lfft_route_buffered(planner, b, layout, LFFT_COPY_OUT);
        if (layout == LFFT_KERNEL_ROWS) {
            lfft_route_three_rows(planner, b);
        }
        /* Two rows in a wide vector leave nothing for a narrower one to do but a single row. */
        if (layout == LFFT_KERNEL_ALONG_TWO ||
            (layout == LFFT_KERNEL_ROWS && lfft_route_native(planner, b, LFFT_KERNEL_ALONG_TWO))) {
            break;
        }
    }
    return any;
}

static bool add_routes_across(lfft_planner *planner, lfft_filling filling) {
    bool any = false;
    for (const lfft_backend *b = planner->backend; b != NULL && !is_complete(planner);
         b = b->narrower) {
        any |= lfft_route_across(planner, b, filling);
    }
    return any;
}

/* Columns fill a part of a tile as quickly as all of it. */
static void add_tiled_routes(lfft_planner *planner) {
    lfft_route_across(planner, planner->backend, LFFT_FILL_LINES);
    if (add_routes_across(planner, LFFT_FILL_BY_KERNELS)) {
        return;
    }
    if (has_columns(planner->plan)) {
        lfft_route_across(planner, planner->backend, LFFT_FILL_SOME);
    } else {
        add_routes_across(planner, LFFT_FILL_WHOLE);
    }
}

static const lfft_backend *narrowest_of(const lfft_planner *planner) {
    return planner->backend->narrower != NULL ? planner->backend->narrower : planner->backend;
}

/* A signal that crowds the cache measured quicker with a sample to a vector. */
static void add_routes_for_few_pairs(lfft_planner *planner) {
    const lfft_backend *narrowest = narrowest_of(planner);
    for (const lfft_backend *b = planner->backend; b != NULL && has_rows(planner->plan);
         b = b->narrower) {
        if (lfft_route_native(planner, b, LFFT_KERNEL_ALONG)) {
            return;
        }
    }
    lfft_route_singly(planner);
    lfft_route_rolling(planner, LFFT_KERNEL_TWIN);
    lfft_route_native(planner, narrowest, LFFT_KERNEL_TWIN);
    if (lfft_signal_crowds(planner) ||
        !lfft_route_native(planner, narrowest, LFFT_KERNEL_LONE_ALONG)) {
        lfft_route_native(planner, planner->backend, LFFT_KERNEL_LONE);
    }
}

/* A lone kernel in parts spills so much at these lengths that a few signals prefer a vector. Real
 * columns do not: moving a part of a vector measured dearer still. */
static void add_routes_for_few_parts(lfft_planner *planner, bool native) {
    const lfft_backend *narrowest = narrowest_of(planner);
    if (!native && lfft_route_split_rows(planner)) {
        return;
    }
    if (native && planner->n > 32 && narrowest->lanes > 4) {
        if (has_rows(planner->plan)) {
            lfft_route_padded(planner, narrowest);
        } else if (planner->kind == LFFT_KERNEL_C2C) {
            lfft_route_across(planner, narrowest, LFFT_FILL_SOME);
        }
    }
    lfft_route_native(planner, planner->backend, LFFT_KERNEL_LONE_SPLIT);
}

/* The longest signal that a narrow kernel measured quicker than tiles on, if no kernel has its
 * layout. Scattered samples would be moved one by one, and in parts that kernel has a single lane.
 */
static int longest_without_tiles(const lfft_planner *planner, int scattered_sides) {
    return scattered_sides == 0 ? 4 : scattered_sides * (planner->kind == LFFT_KERNEL_C2C ? 8 : 16);
}

/* A signal must leave its lines in the cache for the next, unless its pairs are scattered. */
static bool shuns_tiles(const lfft_planner *planner) {
    const int sides = is_scattered(&planner->plan->in) + is_scattered(&planner->plan->out);
    const bool paired = lfft_is_paired(planner);
    if (paired && sides > 0) {
        return true;
    }
    return planner->n <= longest_without_tiles(planner, sides) &&
           lfft_length_has_kernel(planner->n) && !lfft_signal_crowds(planner) &&
           lfft_whole_kernel(planner, planner->backend,
                             paired ? LFFT_KERNEL_LONE : LFFT_KERNEL_LONE_SPLIT,
                             lfft_is_scaled(planner)) != NULL;
}

static void plan_whole(lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    const bool paired = lfft_is_paired(planner);
    const bool native = has_rows(plan) || has_columns(plan)
                            ? add_native_routes(planner)
                            : lfft_route_turning(planner, narrowest_of(planner), LFFT_COPY_OUT);
    if (!native && !shuns_tiles(planner)) {
        add_tiled_routes(planner);
    }
    if (!is_complete(planner) && paired) {
        add_routes_for_few_pairs(planner);
    } else if (!is_complete(planner)) {
        add_routes_for_few_parts(planner, native);
    }
    if (!is_complete(planner)) {
        lfft_route_across(planner, planner->backend, LFFT_FILL_ANY);
    }
}

/* What the two ways add to the complex transform, in the units of lfft_radices. Parts need no
 * swaps, and so take a sixth less. */
static bool batches_go_along(const lfft_planner *planner) {
    enum { MOVES = 90, UNTANGLING = 45, GATHERS = 90 };
    const lfft_radices *radices = &planner->radices;
    const int parts = radices->across_cost * 5 / 6;
    const int gathers = planner->plan->split ? GATHERS : 0;
    if (planner->plan->split
            ? lfft_signals_jam_a_tile(planner)
            : lfft_whole_kernel(planner, planner->backend, LFFT_KERNEL_ALONG_TWO, false) != NULL) {
        return true;
    }
    if (planner->kind == LFFT_KERNEL_C2C) {
        return radices->along_cost + gathers <=
               (planner->plan->split ? parts : radices->across_cost) + MOVES;
    }
    return radices->along_cost + gathers + UNTANGLING <= parts + MOVES + UNTANGLING * 5 / 6;
}

static void plan_staged(lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    if (lfft_is_columns(&plan->in) || lfft_is_columns(&plan->out) || !batches_go_along(planner)) {
        add_tiled_routes(planner);
    }
    if (!is_complete(planner)) {
        lfft_route_along(planner);
    }
}

/* Intel's cores fill the lines of prefetched rows sooner than they stream them. */
static bool add_streaming_route(lfft_planner *planner) {
    const lfft_plan *plan = planner->plan;
    if (planner->method != LFFT_BY_KERNEL ||
        (!lfft_is_columns(&plan->out) && lfft_cpu_is_intel())) {
        return false;
    }
    if (!has_rows(plan) && !has_columns(plan)) {
        return lfft_route_turning(planner, narrowest_of(planner), LFFT_STREAM_OUT);
    }
    return lfft_route_buffered(planner, planner->backend, native_layout(planner, planner->backend),
                               LFFT_STREAM_OUT);
}

void lfft_plan_routes(lfft_planner *planner) {
    lfft_route *streaming =
        add_streaming_route(planner) && !planner->out_of_memory ? planner->routes[0] : NULL;
    planner->route_count = 0;
    if (planner->method == LFFT_BY_KERNEL) {
        plan_whole(planner);
    } else if (planner->method == LFFT_BY_STAGES) {
        plan_staged(planner);
    } else {
        lfft_route_matrix_tiles(planner);
        lfft_route_composed(planner);
    }
    planner->plan->routes = planner->routes[0];
    planner->plan->streaming = streaming;
    if (streaming != NULL && !planner->out_of_memory) {
        streaming->next = planner->routes[0];
        if (streaming->scratch_bytes < streaming->next->scratch_bytes) {
            streaming->scratch_bytes = streaming->next->scratch_bytes;
        }
    }
}
