/* Routes in which one kernel does the whole transform on the caller's own layout. */
#include "machine/cpu.h"
#include "machine/dispatch.h"
#include "plan/ahead.h"
#include "plan/routes.h"

/* Whether two lone signals measured quicker than one more vector of the route before, whose
 * transposes are much of a short row's work. */
static bool two_beat_a_vector(const lfft_planner *planner) {
    enum { LONGEST = 20, LEAST_WIDTH = 8 };
    return planner->n <= LONGEST && lfft_is_rows(&planner->plan->in) && planner->route_count > 0 &&
           planner->routes[planner->route_count - 1]->width >= LEAST_WIDTH;
}

bool lfft_route_native(lfft_planner *planner, const lfft_backend *backend,
                       lfft_kernel_layout layout) {
    const lfft_kernel *kernel =
        lfft_whole_kernel(planner, backend, layout, lfft_is_scaled(planner));
    if (kernel == NULL) {
        return false;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, backend, lfft_width_of(kernel));
    if (layout == LFFT_KERNEL_ALONG || layout == LFFT_KERNEL_ALONG_TWO) {
        draft.worth = draft.width * (size_t)kernel->lanes / 2;
    } else if (lfft_side_layout(layout, true) == LFFT_KERNEL_COLUMNS ||
               layout == LFFT_KERNEL_SPLIT) {
        draft.aligned_bytes = lfft_vector_bytes(backend);
    } else if (layout == LFFT_KERNEL_LONE_SPLIT && two_beat_a_vector(planner)) {
        draft.worth = 2;
    }
    lfft_draft_kernel(&draft, kernel,
                      lfft_looking_ahead(planner, false, kernel, LFFT_ROWS_AHEAD_BYTES),
                      lfft_looking_ahead(planner, true, kernel, LFFT_ROWS_AHEAD_BYTES));
    lfft_draft_finish(&draft);
    return true;
}

/* Rolling measured no quicker, or slower, on rows with gaps, on signals that share lines, and at
 * steps with a large power of two. */
static bool suits_rolling(const lfft_side *side, lfft_kernel_layout layout) {
    enum { CLASHING_STRIDE = 512, CLASHING_DIST = 1024 };
    const ptrdiff_t length = (ptrdiff_t)side->length;
    if (layout != LFFT_KERNEL_TWIN) {
        return side->dist == length * (ptrdiff_t)side->element;
    }
    return side->stride > LFFT_LINE_BYTES && side->dist / length >= side->stride &&
           side->stride % CLASHING_STRIDE != 0 && side->dist % CLASHING_DIST != 0;
}

/* On Intel's cores, rows of 24 floats measured slower. On others, no kernel along a row has been
 * timed. */
static bool cpu_gains_by_rolling(const lfft_planner *planner, lfft_kernel_layout layout) {
    if (lfft_cpu_is_intel()) {
        return planner->n != 24 || planner->plan->real_bytes == sizeof(double);
    }
    return layout == LFFT_KERNEL_ROWS || layout == LFFT_KERNEL_TWIN;
}

/* The last round loads in vain, which a short run does not repay. */
void lfft_route_rolling(lfft_planner *planner, lfft_kernel_layout layout) {
    enum { LEAST_ROWS_BYTES = 16384, LEAST_TWINS = 10 };
    const lfft_plan *plan = planner->plan;
    if (!cpu_gains_by_rolling(planner, layout) || !suits_rolling(&plan->in, layout) ||
        !suits_rolling(&plan->out, layout)) {
        return;
    }
    const lfft_kernel *kernel =
        lfft_kernel_find(planner->backend, &(lfft_kernel){.n = planner->n,
                                                          .kind = planner->kind,
                                                          .layout = layout,
                                                          .scales = lfft_is_scaled(planner),
                                                          .is_direct = planner->direct,
                                                          .rolls = true});
    if (kernel == NULL) {
        return;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, planner->backend, lfft_width_of(kernel));
    if (layout == LFFT_KERNEL_TWIN) {
        draft.least = LEAST_TWINS * draft.width;
        lfft_draft_wake(&draft);
    } else {
        draft.least = lfft_round_up(LEAST_ROWS_BYTES / (size_t)plan->in.dist, draft.width);
    }
    lfft_draft_kernel(&draft, kernel,
                      lfft_looking_ahead(planner, false, kernel, LFFT_ROLLING_AHEAD_BYTES),
                      lfft_looking_ahead(planner, true, kernel, LFFT_ROLLING_AHEAD_BYTES));
    lfft_draft_finish(&draft);
}

void lfft_route_three_rows(lfft_planner *planner, const lfft_backend *backend) {
    const lfft_kernel *kernel =
        lfft_whole_kernel(planner, backend, LFFT_KERNEL_THREE_ROWS, lfft_is_scaled(planner));
    if (kernel == NULL) {
        return;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, backend, 1);
    draft.least = draft.worth = 3;
    lfft_draft_kernel(&draft, kernel, planner->in, planner->out);
    lfft_draft_finish(&draft);
}
