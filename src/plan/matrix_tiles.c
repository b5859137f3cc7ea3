/* The matrix of plan/matrix.c with a signal to a lane. A tile has two halves, in each of which one
 * of the inner plans works in place, on split columns. */
#include "plan/inner.h"
#include "plan/methods.h"
#include "plan/routes.h"
#include "plan/twiddles.h"

/* A vector for each real part of a matrix, and then for each imaginary part. Real samples take the
 * place of both. */
static lfft_view reserve_half(lfft_draft *draft, ptrdiff_t elements) {
    const ptrdiff_t vector = (ptrdiff_t)lfft_vector_bytes(draft->backend);
    lfft_view half =
        lfft_draft_reserve(draft, vector, 2 * elements * vector / draft->backend->lanes);
    half.parts[1].offset = half.parts[0].offset + elements * vector;
    return half;
}

static void add_columns(lfft_draft *draft, lfft_columns c, lfft_view half) {
    const ptrdiff_t count = c.count * draft->backend->lanes;
    const lfft_layout layout = {.stride = count, .dist = 1};
    const lfft_plan *plan = lfft_inner_plan(
        draft->planner,
        (lfft_spec){.n = (size_t)c.n, .kind = c.kind, .in = layout, .out = layout, .split = true});
    lfft_draft_inner(draft,
                     (lfft_inner){.plan = plan, .count = (size_t)count, .band = (size_t)count},
                     half, half);
}

/* Where a real signal's bin lies among the half of the matrix that is kept. */
static size_t place_of_bin(const lfft_planner *planner, size_t bin) {
    const size_t n1 = (size_t)planner->radices.at[0], half = n1 / 2 + 1;
    const size_t k = bin % n1 < half ? bin : (size_t)planner->n - bin;
    return k / n1 * half + k % n1;
}

static void add_move(lfft_draft *draft, lfft_view half, bool output) {
    lfft_planner *planner = draft->planner;
    const size_t length = (output ? &planner->plan->out : &planner->plan->in)->length;
    const bool bins = length != (size_t)planner->n;
    const size_t parts = bins || planner->kind == LFFT_KERNEL_C2C ? 2 : 1;
    uint32_t *map = lfft_planner_allocate(planner, length * parts * sizeof *map);
    for (size_t i = 0; map != NULL && i < length * parts; i++) {
        const size_t place = bins ? place_of_bin(planner, i / parts) : i / parts;
        map[i] =
            (uint32_t)(place * half.stride + half.parts[i % parts].offset - half.parts[0].offset);
    }
    lfft_draft_move(draft, half, output, false, map);
}

static void add_mirror(lfft_draft *draft, lfft_columns c, lfft_view half) {
    lfft_draft_operation(draft, LFFT_MIRROR_TILE, half, half, (size_t)c.n)->width = (int)c.count;
}

static void add_passes(lfft_draft *draft) {
    lfft_planner *planner = draft->planner;
    const lfft_columns first = lfft_matrix_columns(planner, false);
    const lfft_columns second = lfft_matrix_columns(planner, true);
    const lfft_view before = reserve_half(draft, first.bins * first.count);
    const lfft_view after = reserve_half(draft, first.bins * first.count);
    add_move(draft, before, false);
    if (planner->kind == LFFT_KERNEL_C2R) {
        add_mirror(draft, first, before);
    }
    add_columns(draft, first, before);
    lfft_pass *turn =
        lfft_draft_operation(draft, LFFT_TURN_TILE, before, after, (size_t)first.bins);
    turn->width = (int)first.count;
    turn->twiddles = lfft_matrix_twiddles(planner, (int)first.count, (int)first.bins);
    add_columns(draft, second, after);
    if (planner->kind == LFFT_KERNEL_R2C) {
        add_mirror(draft, second, after);
    }
    add_move(draft, after, true);
}

/* As measured: columns, which are slow to take one at a time, repay a larger tile than rows, and so
 * do real signals, whose matrices fill their own vectors badly. */
static bool suits_tiles(const lfft_planner *planner) {
    static const size_t most_bytes[2][2] = {{160 << 10, 1 << 20}, {4 << 20, 16 << 20}};
    const lfft_plan *plan = planner->plan;
    const bool columns = lfft_is_columns(&plan->in) || lfft_is_columns(&plan->out);
    return plan->signal_bytes * planner->backend->lanes <=
           most_bytes[columns][lfft_is_odd_real(planner)];
}

void lfft_route_matrix_tiles(lfft_planner *planner) {
    const size_t lanes = (size_t)planner->backend->lanes;
    if (planner->method != LFFT_BY_MATRIX || planner->packed || !suits_tiles(planner)) {
        return;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, planner->backend, 1);
    draft.block = lanes;
    draft.least = lanes / 4 + 2;
    add_passes(&draft);
    lfft_draft_finish(&draft);
}
