/* The route that takes a staged length a signal at a time, with the vectors laid along it. Its
 * complex transform goes from one row of pairs to another: the caller's own where it has such. */
#include "plan/inner.h"
#include "plan/methods.h"
#include "plan/routes.h"
#include "plan/stages.h"
#include "plan/twiddles.h"

/* Short rows go through each pass several at a time. */
enum { BLOCK_BYTES = 4096 };

/* A single kernel prefetches about so far ahead, and passes a block. */
enum { AHEAD_BYTES = 1024 };

/* A real row of this size is untangled in the output, which spares the cache a buffer. */
enum { LONG_ROW_BYTES = 4096 };

typedef struct {
    lfft_draft draft;
    lfft_view signals; /* where the last pass left them */
    ptrdiff_t pair;
    bool lone; /* the transform has one pair in a vector, and so takes any stride */
} along;

static int pairs_in(const lfft_backend *backend) {
    return backend->lanes / 2;
}

/* Whether each of a row's two levels can fill a vector. */
static bool fills_vectors(const lfft_planner *planner, const lfft_backend *backend) {
    const lfft_radices *radices = &planner->radices;
    const int lanes = pairs_in(backend);
    return radices->count == 1
               ? lfft_whole_kernel(planner, backend, LFFT_KERNEL_ALONG, false) != NULL
               : lanes > 1 && radices->at[0] >= lanes && radices->n / radices->at[0] >= lanes;
}

/* The widest that can lay its vectors along the row, or NULL. */
static const lfft_backend *choose_backend(const lfft_planner *planner) {
    const lfft_backend *backend = planner->backend;
    while (backend != NULL && !fills_vectors(planner, backend)) {
        backend = backend->narrower;
    }
    return backend;
}

static lfft_view reserve_rows(along *a, int pairs) {
    return lfft_draft_reserve(&a->draft, a->pair,
                              (ptrdiff_t)lfft_odd_lines((size_t)(pairs * a->pair)));
}

static lfft_kernel_layout lone_layout(const lfft_backend *backend) {
    return pairs_in(backend) == 1 ? LFFT_KERNEL_COLUMNS : LFFT_KERNEL_LONE;
}

/* One for the whole complex transform. Where that is staged, it joins the two passes. */
static const lfft_kernel *find_whole(const along *a, bool scales) {
    const lfft_planner *planner = a->draft.planner;
    const lfft_backend *backend = a->draft.backend;
    return lfft_whole_kernel(planner, backend,
                             a->lone               ? lone_layout(backend)
                             : a->draft.width == 2 ? LFFT_KERNEL_ALONG_TWO
                                                   : LFFT_KERNEL_ALONG,
                             scales);
}

/* A side of the caller's, as complex numbers. */
static lfft_view complex_view(const along *a, lfft_view side, bool packed) {
    side = packed ? lfft_packed_view(side) : side;
    const ptrdiff_t near = 1 + AHEAD_BYTES / (a->pair * a->draft.planner->radices.n);
    side.ahead = (find_whole(a, false) != NULL ? near : (ptrdiff_t)a->draft.block) * side.dist;
    return side;
}

static bool has_pairs(const along *a, const lfft_view *view, bool any_stride) {
    return view->parts[1].array == view->parts[0].array &&
           view->parts[1].offset - view->parts[0].offset == a->pair / 2 &&
           (any_stride || view->stride == a->pair);
}

static lfft_pass *go(along *a, lfft_operation operation, lfft_view to, int length) {
    lfft_pass *pass = lfft_draft_operation(&a->draft, operation, a->signals, to, (size_t)length);
    a->signals = to;
    return pass;
}

/* It needs a vector of bins on each side of the middle one. */
static void untangle(along *a, lfft_operation operation, lfft_view to) {
    lfft_planner *planner = a->draft.planner;
    const lfft_backend *backend = a->draft.backend;
    if (pairs_in(backend) > planner->n / 4) {
        a->draft.backend = backend->narrower;
    }
    go(a, operation, to, planner->n)->twiddles = lfft_real_twiddles(planner);
    a->draft.backend = backend;
}

static void compose(lfft_draft *draft, lfft_view in, lfft_view out) {
    (draft->planner->method == LFFT_BY_MATRIX ? lfft_draft_matrix : lfft_draft_rader)(draft, in,
                                                                                      out);
}

static void compose_each(along *a, lfft_view to) {
    lfft_planner *planner = a->draft.planner;
    const lfft_plan *rows = lfft_inner_plan(
        planner, (lfft_spec){.n = (size_t)planner->radices.n,
                             .kind = planner->backward ? LFFT_C2C_BACKWARD : LFFT_C2C_FORWARD,
                             .in.dist = a->signals.dist / a->pair,
                             .out.dist = to.dist / a->pair});
    lfft_draft_inner(&a->draft, (lfft_inner){.plan = rows, .band = 1}, a->signals, to);
}

static void transform(along *a, lfft_view to) {
    lfft_planner *planner = a->draft.planner;
    const lfft_backend *backend = a->draft.backend;
    const lfft_kernel *whole =
        find_whole(a, to.parts[0].array == LFFT_OUT && lfft_is_scaled(planner));
    const bool composed = planner->method == LFFT_BY_MATRIX || planner->method == LFFT_BY_RADER;
    if (composed && a->draft.block > 1) {
        compose_each(a, to);
    } else if (composed) {
        compose(&a->draft, a->signals, to);
    } else if (whole != NULL) {
        lfft_pass *pass = lfft_draft_kernel(&a->draft, whole, a->signals, to);
        pass->twiddles = planner->radices.count > 1
                             ? lfft_lane_twiddles(planner, whole->lanes, (int)a->draft.width)
                             : NULL;
    } else {
        lfft_stages stages = {.draft = &a->draft,
                              .layout = a->lone ? lone_layout(backend) : LFFT_KERNEL_COLUMNS,
                              .lanes = a->lone ? 1 : pairs_in(backend),
                              .along = !a->lone};
        /* A lone kernel's vector has 128 bits. */
        const size_t slot = stages.layout == LFFT_KERNEL_LONE ? 16 : lfft_vector_bytes(backend);
        stages.tile = lfft_draft_reserve(&a->draft, (ptrdiff_t)slot,
                                         (ptrdiff_t)(lfft_stages_slots(&stages) * slot));
        lfft_draft_stages(&stages, &a->signals, &to);
    }
    a->signals = to;
}

/* Leaves the input of the complex transform. */
static void add_opening(along *a) {
    const lfft_planner *planner = a->draft.planner;
    const int n = planner->radices.n;
    const bool c2r = planner->kind == LFFT_KERNEL_C2R;
    a->signals = complex_view(a, planner->in, planner->packed && !c2r);
    if (!has_pairs(a, &a->signals, a->lone && !c2r)) {
        go(a, LFFT_GATHER_PAIRS, reserve_rows(a, n + 1), n + c2r);
    }
    if (c2r) {
        untangle(a, LFFT_TANGLE, reserve_rows(a, n));
    }
}

static void add_transform_and_closing(along *a) {
    const lfft_planner *planner = a->draft.planner;
    const int n = planner->radices.n;
    const bool r2c = planner->kind == LFFT_KERNEL_R2C;
    const lfft_view out = complex_view(a, planner->out, planner->packed && !r2c);
    const bool can_scale = r2c || !lfft_is_staged(planner) || planner->radices.count > 1 ||
                           find_whole(a, lfft_is_scaled(planner)) != NULL;
    const bool in_reach = can_scale && has_pairs(a, &out, a->lone && !r2c);
    /* Every pass that writes the output would scale. */
    const bool buffered = r2c && (n * a->pair < LONG_ROW_BYTES || lfft_is_scaled(planner));
    transform(a, in_reach && !buffered ? out : reserve_rows(a, n));
    if (r2c) {
        untangle(a, LFFT_UNTANGLE, in_reach ? out : reserve_rows(a, n + 1));
    }
    if (!in_reach) {
        go(a, LFFT_SCATTER_PAIRS, out, n + r2c);
    }
}

static void add_route(lfft_planner *planner, const lfft_backend *backend, size_t width, bool lone) {
    along a;
    a.pair = 2 * (ptrdiff_t)planner->plan->real_bytes;
    a.lone = lone;
    lfft_draft_start(&a.draft, planner, backend, width);
    a.draft.block =
        lfft_round_up((size_t)((BLOCK_BYTES - 1) / (planner->radices.n * a.pair) + 1), width);
    a.draft.worth = lone ? 1 : (size_t)pairs_in(backend) / 2;
    add_opening(&a);
    add_transform_and_closing(&a);
    if (a.draft.scratch_bytes == 0) {
        a.draft.block = SIZE_MAX;
    }
    lfft_draft_finish(&a.draft);
}

void lfft_route_along(lfft_planner *planner) {
    const lfft_backend *backend = choose_backend(planner);
    const lfft_plan *plan = planner->plan;
    /* A short strided signal is not worth gathering. */
    const bool lone =
        backend == NULL || (lfft_is_paired(planner) && planner->n <= LFFT_KERNEL_MAX_LENGTH &&
                            !(lfft_is_rows(&plan->in) && lfft_is_rows(&plan->out)));
    if (lfft_whole_kernel(planner, planner->backend, LFFT_KERNEL_ALONG_TWO, false) != NULL) {
        add_route(planner, planner->backend, 2, false);
    }
    add_route(planner, lone ? planner->backend : backend, 1, lone);
}

/* Shorter ones measured no quicker than in a lone kernel. */
bool lfft_route_split_rows(lfft_planner *planner) {
    enum { SHORTEST = 32 };
    const bool applies = planner->kind == LFFT_KERNEL_C2C && planner->n >= SHORTEST &&
                         lfft_is_rows(&planner->plan->in) && lfft_is_rows(&planner->plan->out) &&
                         choose_backend(planner) != NULL;
    if (applies) {
        lfft_route_along(planner);
    }
    return applies;
}

/* Columns on both sides are gathered a line at a time, as far as three rows for each allow. */
static size_t columns_at_once(const along *a) {
    enum { MOST_ROWS_BYTES = 96 << 20 };
    const lfft_planner *planner = a->draft.planner;
    const lfft_side *in = &planner->plan->in, *out = &planner->plan->out;
    size_t count =
        lfft_is_columns(in) && lfft_is_columns(out) && !lfft_is_rows(in) && !lfft_is_rows(out)
            ? LFFT_LINE_BYTES / (size_t)a->pair
            : 1;
    while (count > 1 && 3 * count * planner->radices.n * a->pair > MOST_ROWS_BYTES) {
        count /= 2;
    }
    return count;
}

void lfft_route_composed(lfft_planner *planner) {
    along a;
    a.pair = 2 * (ptrdiff_t)planner->plan->real_bytes;
    a.lone = false;
    lfft_draft_start(&a.draft, planner, planner->backend, 1);
    a.draft.block = 1;
    if (lfft_is_odd_real(planner) || (planner->method == LFFT_BY_RADER && !planner->packed)) {
        compose(&a.draft, planner->in, planner->out);
    } else {
        a.draft.block = columns_at_once(&a);
        add_opening(&a);
        add_transform_and_closing(&a);
    }
    lfft_draft_finish(&a.draft);
}
