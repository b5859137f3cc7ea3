/* The route that takes a long length a signal at a time, with the vectors laid along it. Its
 * complex transform goes from one row of pairs to another: the caller's own where it has such. */
#include "algorithm/twiddles.h"
#include "routes/composed.h"
#include "routes/inner.h"
#include "routes/stages.h"

/* Short rows go through each pass several at a time. */
enum { BLOCK_BYTES = 4096 };

/* A real row of this size is untangled in the output, which spares the cache a buffer. */
enum { LONG_ROW_BYTES = 4096 };

typedef struct {
    lfft_builder builder;
    lfft_view signals; /* where the last pass left them */
    ptrdiff_t pair;
    bool depth_first; /* which also tangles a real signal's bins */
    bool lone;        /* the transform has one pair in a vector, and so takes any stride */
} along;

static int pairs_in(const lfft_backend *backend) {
    return backend->lanes / 2;
}

static lfft_view reserve_rows(along *a, int pairs) {
    return lfft_reserve(&a->builder, a->pair, (ptrdiff_t)lfft_odd_lines((size_t)(pairs * a->pair)));
}

static lfft_kernel_layout lone_layout(const lfft_backend *backend) {
    return pairs_in(backend) == 1 ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_LONE;
}

/* One for the whole complex transform. Where that is staged, it joins the two passes. */
static const lfft_kernel *find_whole(const along *a, bool scales) {
    const lfft_planner *planner = a->builder.planner;
    const lfft_backend *backend = a->builder.backend;
    return lfft_whole_kernel(planner, backend,
                             a->lone                 ? lone_layout(backend)
                             : a->builder.width == 2 ? LFFT_KERNEL_ALONG_TWO
                                                     : LFFT_KERNEL_ALONG,
                             scales);
}

/* A side of the caller's, as complex numbers. Passes prefetch a block ahead. */
static lfft_view complex_view(const along *a, lfft_view side, bool packed) {
    const lfft_planner *planner = a->builder.planner;
    side = packed ? lfft_packed_view(side) : side;
    const ptrdiff_t near =
        1 + (ptrdiff_t)planner->tuning->prefetch_distance / (a->pair * planner->dft.radices.n);
    side.ahead = (find_whole(a, false) != NULL ? near : (ptrdiff_t)a->builder.block) * side.dist;
    return side;
}

static bool has_pairs(const along *a, const lfft_view *view, bool any_stride) {
    return view->parts[1].array == view->parts[0].array &&
           view->parts[1].offset - view->parts[0].offset == a->pair / 2 &&
           (any_stride || view->stride == a->pair);
}

static lfft_pass *go(along *a, lfft_operation operation, lfft_view to, int length) {
    lfft_pass *pass = lfft_add_operation(&a->builder, operation, a->signals, to, (size_t)length);
    a->signals = to;
    return pass;
}

/* It needs a vector of bins on each side of the middle one. */
static void untangle(along *a, lfft_operation operation, lfft_view to) {
    lfft_planner *planner = a->builder.planner;
    const lfft_backend *backend = a->builder.backend;
    if (pairs_in(backend) > planner->dft.n / 4) {
        a->builder.backend = backend->narrower;
    }
    go(a, operation, to, planner->dft.n)->twiddles = lfft_real_twiddles(&planner->tables);
    a->builder.backend = backend;
}

static void compose(lfft_builder *builder, lfft_view in, lfft_view out) {
    (builder->planner->dft.method == LFFT_BY_MATRIX ? lfft_add_matrix : lfft_add_rader)(builder, in,
                                                                                        out);
}

static void compose_each(along *a, lfft_view to) {
    lfft_planner *planner = a->builder.planner;
    const lfft_plan *rows = lfft_inner_plan(
        planner, (lfft_spec){.n = (size_t)planner->dft.radices.n,
                             .kind = planner->dft.backward ? LFFT_C2C_BACKWARD : LFFT_C2C_FORWARD,
                             .in.dist = a->signals.dist / a->pair,
                             .out.dist = to.dist / a->pair});
    lfft_add_inner(&a->builder, (lfft_inner){.plan = rows, .band = 1}, a->signals, to);
}

static void transform(along *a, lfft_view to) {
    lfft_planner *planner = a->builder.planner;
    const lfft_backend *backend = a->builder.backend;
    const bool scales = to.parts[0].array == LFFT_OUT && lfft_is_scaled(planner);
    const lfft_kernel *whole = find_whole(a, scales);
    const bool composed =
        planner->dft.method == LFFT_BY_MATRIX || planner->dft.method == LFFT_BY_RADER;
    if (a->depth_first) {
        lfft_add_depth_first(&a->builder, a->signals, to);
    } else if (composed && a->builder.block > 1) {
        compose_each(a, to);
    } else if (composed) {
        compose(&a->builder, a->signals, to);
    } else if (whole != NULL) {
        lfft_pass *pass = lfft_add_kernel(&a->builder, whole, a->signals, to);
        pass->twiddles =
            planner->dft.radices.count > 1
                ? lfft_lane_twiddles(&planner->tables, whole->lanes, (int)a->builder.width)
                : NULL;
    } else {
        lfft_stages stages = {.builder = &a->builder,
                              .radices = &planner->dft.radices,
                              .layout = a->lone ? lone_layout(backend) : LFFT_KERNEL_COLUMNS,
                              .lanes = a->lone ? 1 : pairs_in(backend),
                              .along = !a->lone};
        /* A lone kernel's vector has 128 bits. */
        const size_t slot = stages.layout == LFFT_KERNEL_LONE ? 16 : lfft_vector_bytes(backend);
        stages.tile = lfft_reserve(&a->builder, (ptrdiff_t)slot,
                                   (ptrdiff_t)(lfft_stages_slots(&stages) * slot));
        lfft_add_stages(&stages, &a->signals, &to);
    }
    a->signals = to;
}

/* Leaves the input of the complex transform. */
static void add_opening(along *a) {
    const lfft_planner *planner = a->builder.planner;
    const int n = planner->dft.radices.n;
    const bool c2r = planner->dft.kind == LFFT_KERNEL_C2R;
    a->signals = complex_view(a, planner->in, planner->dft.packed && !c2r);
    if (!has_pairs(a, &a->signals, a->lone && !c2r)) {
        go(a, LFFT_GATHER_PAIRS, reserve_rows(a, n + 1), n + c2r);
    }
    if (c2r && !a->depth_first) {
        untangle(a, LFFT_TANGLE, reserve_rows(a, n));
    }
}

static void add_transform_and_closing(along *a) {
    const lfft_planner *planner = a->builder.planner;
    const int n = planner->dft.radices.n;
    const bool r2c = planner->dft.kind == LFFT_KERNEL_R2C;
    const lfft_view out = complex_view(a, planner->out, planner->dft.packed && !r2c);
    const bool can_scale = r2c || !lfft_is_staged(planner) || planner->dft.radices.count > 1 ||
                           find_whole(a, lfft_is_scaled(planner)) != NULL;
    const bool in_reach = can_scale && has_pairs(a, &out, a->lone && !r2c);
    /* Every other pass that writes the output would scale. */
    const bool buffered =
        r2c && !a->depth_first && (n * a->pair < LONG_ROW_BYTES || lfft_is_scaled(planner));
    transform(a, in_reach && !buffered ? out : reserve_rows(a, n));
    if (r2c) {
        untangle(a, LFFT_UNTANGLE, in_reach ? out : reserve_rows(a, n + 1));
    }
    if (!in_reach) {
        go(a, LFFT_SCATTER_PAIRS, out, n + r2c);
    }
}

static void start(along *a, lfft_planner *planner, const lfft_choice *choice, size_t width) {
    a->pair = 2 * (ptrdiff_t)planner->plan->real_bytes;
    a->lone = a->depth_first = false;
    lfft_builder_start(&a->builder, planner, choice, width);
}

static void add_route(lfft_planner *planner, const lfft_choice *choice, size_t width, bool lone) {
    along a;
    start(&a, planner, choice, width);
    a.lone = lone;
    a.builder.block =
        lfft_round_up((size_t)((BLOCK_BYTES - 1) / (planner->dft.radices.n * a.pair) + 1), width);
    a.builder.worth = lone ? 1 : (size_t)pairs_in(choice->backend) / 2;
    add_opening(&a);
    add_transform_and_closing(&a);
    if (a.builder.scratch_bytes == 0) {
        a.builder.block = SIZE_MAX;
    }
    lfft_builder_finish(&a.builder);
}

void lfft_build_along(lfft_planner *planner, const lfft_choice *choice) {
    add_route(planner, choice, 1, false);
}

void lfft_build_along_two(lfft_planner *planner, const lfft_choice *choice) {
    add_route(planner, choice, 2, false);
}

void lfft_build_lone(lfft_planner *planner, const lfft_choice *choice) {
    add_route(planner, choice, 1, true);
}

/* Columns on both sides are gathered a line at a time, as far as three rows for each allow. */
static size_t columns_at_once(const along *a) {
    enum { MOST_ROWS_BYTES = 96 << 20 };
    const lfft_planner *planner = a->builder.planner;
    const lfft_side *in = &planner->plan->in, *out = &planner->plan->out;
    size_t count =
        lfft_is_columns(in) && lfft_is_columns(out) && !lfft_is_rows(in) && !lfft_is_rows(out)
            ? LFFT_LINE_BYTES / (size_t)a->pair
            : 1;
    while (count > 1 && 3 * count * planner->dft.radices.n * a->pair > MOST_ROWS_BYTES) {
        count /= 2;
    }
    return count;
}

void lfft_build_composed(lfft_planner *planner, const lfft_choice *choice) {
    along a;
    start(&a, planner, choice, 1);
    a.builder.block = 1;
    if (lfft_is_odd_real(&planner->dft) ||
        (planner->dft.method == LFFT_BY_RADER && !planner->dft.packed)) {
        compose(&a.builder, planner->in, planner->out);
    } else {
        a.builder.block = columns_at_once(&a);
        add_opening(&a);
        add_transform_and_closing(&a);
    }
    lfft_builder_finish(&a.builder);
}

void lfft_build_depth_first(lfft_planner *planner, const lfft_choice *choice) {
    along a;
    start(&a, planner, choice, 1);
    a.depth_first = true;
    a.builder.block = planner->dft.method == LFFT_BY_DEPTH ? columns_at_once(&a) : 1;
    a.builder.worth = (size_t)pairs_in(choice->backend) / 2;
    add_opening(&a);
    add_transform_and_closing(&a);
    lfft_builder_finish(&a.builder);
}
