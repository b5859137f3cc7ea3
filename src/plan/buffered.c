/* Routes in which one kernel does the whole transform, with a small buffer on a side or on both. */
#include "plan/ahead.h"
#include "plan/crowding.h"
#include "plan/lengths.h"
#include "plan/routes.h"

/* A buffer's bytes. Short ones let streaming overlap the arithmetic, and long ones give each visit
 * to a column several lines. */
enum { STREAMED_ROWS_BYTES = 1024, ROWS_BYTES = 4096, COLUMNS_BYTES = 16384 };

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
    const bool rows = lfft_is_along_rows(kernel->layout);
    draft->block = block_for(draft, rows, operation);
    draft->aligned_bytes = rows ? 0 : LFFT_LINE_BYTES;
    const lfft_view out = reserve_buffer(draft, &plan->out, plan->out_arrays, rows);
    lfft_view in = lfft_looking_ahead(planner, false, kernel,
                                      operation == LFFT_STREAM_OUT ? LFFT_STREAMED_AHEAD_BYTES
                                                                   : LFFT_ROWS_AHEAD_BYTES);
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
    lfft_draft_start(&draft, planner, backend, lfft_width_of(kernel));
    draft_buffered(&draft, kernel, operation, lfft_is_crowded(planner));
    lfft_draft_finish(&draft);
    return true;
}

static void draft_turning(lfft_draft *draft, const lfft_kernel *kernel, lfft_operation operation,
                          bool jams, bool copies_out) {
    const lfft_planner *planner = draft->planner;
    const bool to_rows = kernel->layout == LFFT_KERNEL_TO_ROWS;
    draft->block = block_for(draft, to_rows && !jams, operation);
    draft->aligned_bytes = to_rows ? 0 : LFFT_LINE_BYTES;
    lfft_view in = lfft_looking_ahead(planner, false, kernel, LFFT_STREAMED_AHEAD_BYTES);
    const lfft_view out = copies_out
                              ? reserve_buffer(draft, &planner->plan->out, 1, to_rows)
                              : lfft_looking_ahead(planner, true, kernel, LFFT_ROWS_AHEAD_BYTES);
    if (jams && to_rows) {
        in = reserve_buffer(draft, &planner->plan->in, 1, false);
        add_copy(draft, LFFT_COPY_IN, in, false);
    }
    lfft_draft_kernel(draft, kernel, in, out);
    if (copies_out) {
        add_copy(draft, operation, out, to_rows);
    }
}

bool lfft_route_turning(lfft_planner *planner, const lfft_backend *backend,
                        lfft_operation operation) {
    const lfft_plan *plan = planner->plan;
    const bool to_rows = lfft_is_columns(&plan->in) && lfft_is_rows(&plan->out);
    const bool turns = to_rows || (lfft_is_rows(&plan->in) && lfft_is_columns(&plan->out));
    const lfft_kernel_layout layout = to_rows ? LFFT_KERNEL_TO_ROWS : LFFT_KERNEL_TO_COLUMNS;
    const lfft_kernel *kernel = turns && lfft_is_paired(planner)
                                    ? lfft_whole_kernel(planner, backend, layout, false)
                                    : NULL;
    if (kernel == NULL) {
        return false;
    }
    const bool jams = lfft_signal_jams(to_rows ? &plan->in : &plan->out);
    const bool copies_out =
        operation == LFFT_STREAM_OUT || lfft_is_scaled(planner) || (jams && !to_rows);
    if (!jams && !copies_out) {
        return lfft_route_native(planner, backend, layout);
    }
    lfft_draft draft;
    lfft_draft_start(&draft, planner, backend, lfft_width_of(kernel));
    draft_turning(&draft, kernel, operation, jams, copies_out);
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
    lfft_draft_start(&draft, planner, planner->backend, lfft_width_of(kernel));
    draft.least = LEAST_VECTORS * draft.width;
    draft_buffered(&draft, kernel, LFFT_COPY_OUT, true);
    lfft_draft_finish(&draft);
}

void lfft_route_padded(lfft_planner *planner, const lfft_backend *backend) {
    const lfft_kernel *kernel = lfft_whole_kernel(planner, backend, LFFT_KERNEL_ROWS, false);
    lfft_draft draft;
    lfft_draft_start(&draft, planner, backend, lfft_width_of(kernel));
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
    lfft_draft_wake(&draft);
    lfft_view in = planner->in;
    if (crowding == LFFT_JAMMED) {
        draft.block = 1;
        in = reserve_buffer(&draft, &planner->plan->in, 1, true);
        lfft_draft_operation(&draft, LFFT_GATHER_PAIRS, planner->in, in, (size_t)planner->n);
    }
    lfft_draft_kernel(&draft, kernel, in, planner->out);
    lfft_draft_finish(&draft);
}
