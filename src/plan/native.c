/* Routes in which one kernel does the whole transform on the caller's own layout. */
#include "machine/cpu.h"
#include "machine/dispatch.h"
#include "plan/crowding.h"
#include "plan/lengths.h"
#include "plan/routes.h"

/* A buffer's bytes. Short ones let streaming overlap the arithmetic, and long ones give each visit
 * to a column several lines. */
enum { STREAMED_ROWS_BYTES = 1024, ROWS_BYTES = 4096, COLUMNS_BYTES = 16384 };

/* How far ahead the kernels prefetch. */
enum {
    ROWS_AHEAD_BYTES = 1024,
    ROLLING_AHEAD_BYTES = 4096,
    STREAMED_AHEAD_BYTES = 4096,
    COLUMNS_AHEAD_BYTES = 2 * LFFT_LINE_BYTES
};

static bool is_along_rows(lfft_kernel_layout layout) {
    return layout == LFFT_KERNEL_ROWS || layout == LFFT_KERNEL_ALONG ||
           layout == LFFT_KERNEL_ALONG_TWO;
}

static size_t width_of(const lfft_kernel *kernel) {
    return (size_t)lfft_kernel_width(kernel->layout, kernel->lanes);
}

static lfft_view looking_ahead(lfft_view view, const lfft_kernel *kernel, size_t row_bytes) {
    const size_t step = width_of(kernel) * lfft_magnitude(view.dist);
    view.ahead = is_along_rows(kernel->layout)
                     ? (ptrdiff_t)((row_bytes + step - 1) / step * width_of(kernel)) * view.dist
                     : COLUMNS_AHEAD_BYTES;
    return view;
}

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
    lfft_draft_start(&draft, planner, backend, width_of(kernel));
    if (layout == LFFT_KERNEL_ALONG || layout == LFFT_KERNEL_ALONG_TWO) {
        draft.worth = draft.width * (size_t)kernel->lanes / 2;
    } else if (layout == LFFT_KERNEL_COLUMNS || layout == LFFT_KERNEL_SPLIT) {
        draft.aligned_bytes = lfft_vector_bytes(backend);
    } else if (layout == LFFT_KERNEL_LONE_SPLIT && two_beat_a_vector(planner)) {
        draft.worth = 2;
    }
    lfft_draft_kernel(&draft, kernel, looking_ahead(planner->in, kernel, ROWS_AHEAD_BYTES),
                      looking_ahead(planner->out, kernel, ROWS_AHEAD_BYTES));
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

/* The last round loads in vain, which a short run does not repay. Only AMD's cores were timed. */
void lfft_route_rolling(lfft_planner *planner, lfft_kernel_layout layout) {
    enum { LEAST_ROWS_BYTES = 16384, LEAST_TWINS = 10 };
    const lfft_plan *plan = planner->plan;
    if (lfft_cpu_is_intel() || !suits_rolling(&plan->in, layout) ||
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
    lfft_draft_start(&draft, planner, planner->backend, width_of(kernel));
    draft.least = layout == LFFT_KERNEL_TWIN
                      ? LEAST_TWINS * draft.width
                      : lfft_round_up(LEAST_ROWS_BYTES / (size_t)plan->in.dist, draft.width);
    lfft_draft_kernel(&draft, kernel, looking_ahead(planner->in, kernel, ROLLING_AHEAD_BYTES),
                      looking_ahead(planner->out, kernel, ROLLING_AHEAD_BYTES));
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

/* Packed rows, behind a spare line; or packed columns, with a split side's parts one after the
 * other. */
static lfft_view reserve_buffer(lfft_draft *draft, const lfft_side *side, int arrays, bool rows) {
    const ptrdiff_t element = (ptrdiff_t)side->element;
    const ptrdiff_t bytes = (ptrdiff_t)side->length * element;
    draft->scratch_bytes += LFFT_LINE_BYTES;
    lfft_view buffer = lfft_draft_reserve(draft, element, arrays * bytes);
    if (!rows) {
        buffer.stride = (ptrdiff_t)draft->block * element;
        buffer.dist = element;
        buffer.parts[1].offset = buffer.parts[0].offset + (ptrdiff_t)draft->block * bytes;
    }
    return buffer;
}

static void add_copy(lfft_draft *draft, lfft_operation operation, lfft_view buffer, bool rows) {
    const lfft_planner *planner = draft->planner;
    const bool input = operation == LFFT_COPY_IN;
    const lfft_side *side = input ? &planner->plan->in : &planner->plan->out;
    lfft_pass *copy = lfft_draft_operation(draft, operation, input ? planner->in : buffer,
                                           input ? buffer : planner->out, side->length);
    copy->element = side->element;
    copy->on_rows = rows;
    copy->group_bits = __builtin_ctzll(draft->width);
    copy->arrays = input ? planner->plan->in_arrays : planner->plan->out_arrays;
}

/* Blocks of columns are whole lines. A loop has scratch of its own, which must fit the stack too.
 */
static size_t block_for(const lfft_draft *draft, bool rows, lfft_operation operation) {
    const lfft_plan *plan = draft->planner->plan;
    const bool loops = !lfft_length_has_kernel(draft->planner->n);
    const size_t bytes = !rows                          ? COLUMNS_BYTES / (loops ? 2 : 1)
                         : operation == LFFT_STREAM_OUT ? STREAMED_ROWS_BYTES
                                                        : ROWS_BYTES;
    return lfft_round_up((2 * bytes + plan->signal_bytes - 1) / plan->signal_bytes,
                         rows ? draft->width
                              : LFFT_LINE_BYTES / lfft_least(plan->in.element, plan->out.element));
}

static void draft_buffered(lfft_draft *draft, const lfft_kernel *kernel, lfft_operation operation,
                           bool copies_in) {
    const lfft_planner *planner = draft->planner;
    const lfft_plan *plan = planner->plan;
    const bool rows = is_along_rows(kernel->layout);
    draft->block = block_for(draft, rows, operation);
    draft->aligned_bytes = rows ? 0 : LFFT_LINE_BYTES;
    const lfft_view out = reserve_buffer(draft, &plan->out, plan->out_arrays, rows);
    lfft_view in =
        looking_ahead(planner->in, kernel,
                      operation == LFFT_STREAM_OUT ? STREAMED_AHEAD_BYTES : ROWS_AHEAD_BYTES);
    if (copies_in) {
        /* Sides of the same shape share a buffer, and so need half the cache. */
        in = planner->kind == LFFT_KERNEL_C2C
                 ? out
                 : reserve_buffer(draft, &plan->in, plan->in_arrays, rows);
        add_copy(draft, LFFT_COPY_IN, in, rows);
    }
    lfft_draft_kernel(draft, kernel, in, out);
    add_copy(draft, operation, out, rows);
}

bool lfft_route_buffered(lfft_planner *planner, const lfft_backend *backend,
                         lfft_kernel_layout layout, lfft_operation operation) {
    const lfft_kernel *kernel = lfft_whole_kernel(planner, backend, layout, false);
    if (kernel == NULL) {
        return false;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, backend, width_of(kernel));
    draft_buffered(&draft, kernel, operation, lfft_is_crowded(planner));
    lfft_draft_finish(&draft);
    return true;
}

/* The copy in pays when the input is in main memory. */
void lfft_route_flooded(lfft_planner *planner, lfft_kernel_layout layout) {
    enum { LEAST_VECTORS = 4 };
    const lfft_kernel *kernel = lfft_output_floods(planner)
                                    ? lfft_whole_kernel(planner, planner->backend, layout, false)
                                    : NULL;
    if (kernel == NULL) {
        return;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, planner->backend, width_of(kernel));
    draft.least = LEAST_VECTORS * draft.width;
    draft_buffered(&draft, kernel, LFFT_COPY_OUT, true);
    lfft_draft_finish(&draft);
}

void lfft_route_padded(lfft_planner *planner, const lfft_backend *backend) {
    const lfft_kernel *kernel = lfft_whole_kernel(planner, backend, LFFT_KERNEL_ROWS, false);
    lfft_draft draft;
    lfft_draft_start(&draft, planner, backend, width_of(kernel));
    draft.block = draft.width;
    const lfft_view in = reserve_buffer(&draft, &planner->plan->in, 1, true);
    const lfft_view out = reserve_buffer(&draft, &planner->plan->out, 1, true);
    add_copy(&draft, LFFT_COPY_IN, in, true);
    lfft_draft_kernel(&draft, kernel, in, out);
    add_copy(&draft, LFFT_COPY_OUT, out, true);
    draft.least = draft.width / 2;
    draft.width = draft.worth = 1;
    lfft_draft_finish(&draft);
}

/* Jammed samples measured quicker if a copy asks for them all before the arithmetic starts. */
void lfft_route_singly(lfft_planner *planner) {
    enum { LEAST_SIGNALS = 8 };
    const lfft_crowding crowding = lfft_twins_crowding(planner);
    const lfft_kernel *kernel =
        lfft_whole_kernel(planner, planner->backend, LFFT_KERNEL_LONE, lfft_is_scaled(planner));
    if (crowding == LFFT_ROOMY || kernel == NULL) {
        return;
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, planner->backend, 1);
    draft.least = LEAST_SIGNALS;
    lfft_view in = planner->in;
    if (crowding == LFFT_JAMMED) {
        draft.block = 1;
        in = reserve_buffer(&draft, &planner->plan->in, 1, true);
        lfft_draft_operation(&draft, LFFT_GATHER_PAIRS, planner->in, in, (size_t)planner->n);
    }
    lfft_draft_kernel(&draft, kernel, in, planner->out);
    lfft_draft_finish(&draft);
}
