#include "execute/routes.h"

#include "machine/dispatch.h"

/* First-level caches repeat their sets every 4 KiB, and have at least eight ways. */
enum { CACHE_PERIOD = 4096, CACHE_WAYS = 8 };

/* Peeling a vector off to align the rest pays from this many vectors on. */
enum { ALIGNING_VECTORS = 8 };

static bool crowds_the_cache(const lfft_side *side, int arrays) {
    const size_t alignment =
        lfft_least((size_t)side->stride & (0 - (size_t)side->stride), CACHE_PERIOD);
    return side->length * arrays > CACHE_WAYS * (CACHE_PERIOD / alignment) / 2;
}

void lfft_native_prepare(lfft_plan *plan) {
    const lfft_side *in = &plan->in;
    const lfft_side *out = &plan->out;
    const lfft_engine_spec *spec = &plan->engine.spec;
    const bool columns = in->dist == (ptrdiff_t)in->element && out->dist == (ptrdiff_t)out->element;
    const bool rows = !plan->split && in->stride == (ptrdiff_t)in->element &&
                      out->stride == (ptrdiff_t)out->element;
    if (columns || rows) {
        const lfft_kernel_layout layout = !columns      ? LFFT_KERNEL_ROWS
                                          : plan->split ? LFFT_KERNEL_SPLIT
                                                        : LFFT_KERNEL_COLUMNS;
        plan->native =
            lfft_kernel_find(plan->backend, &(lfft_kernel){.n = spec->n,
                                                           .kind = lfft_kernel_kind_of(spec->kind),
                                                           .layout = layout,
                                                           .is_direct = spec->direct});
        plan->crowded = columns && (crowds_the_cache(in, plan->in_arrays) ||
                                    crowds_the_cache(out, plan->out_arrays));
    }
}

static void run_whole_vectors(const lfft_plan *plan, const lfft_run *run) {
    const lfft_kernel_args args = lfft_native_args(plan, run);
    plan->native->run(&args);
}

/* A single row goes into every lane. */
static void run_fringe(const lfft_plan *plan, const lfft_run *run, size_t first, size_t count) {
    const lfft_run fringe = lfft_run_fringe(plan, run, first, count);
    if (fringe.count == plan->lanes) {
        run_whole_vectors(plan, &fringe);
    } else if (fringe.count == 1 && plan->native->layout == LFFT_KERNEL_ROWS) {
        plan->native->run(&(lfft_kernel_args){.in = {fringe.buffers.in[0]},
                                              .out = {fringe.buffers.out[0]},
                                              .vectors = 1,
                                              .backward = plan->backward});
    } else {
        lfft_buffered_run(plan, &fringe);
    }
}

/* How many columns to take first, so that no later store straddles two lines. */
static size_t columns_before_aligned(const lfft_plan *plan, const lfft_run *run) {
    const size_t vector_bytes = lfft_vector_bytes(plan->backend);
    if (plan->native->layout == LFFT_KERNEL_ROWS || run->count < ALIGNING_VECTORS * plan->lanes) {
        return 0;
    }
    return ((0 - (uintptr_t)run->buffers.out[0]) & (vector_bytes - 1)) / plan->out.element;
}

void lfft_native_run(const lfft_plan *plan, const lfft_run *run) {
    if (plan->scale != 1 || plan->crowded || run->stream) {
        lfft_buffered_run(plan, run);
        return;
    }
    const size_t head = columns_before_aligned(plan, run);
    const size_t tail = (run->count - head) & (plan->lanes - 1);
    if (head > 0) {
        run_fringe(plan, run, 0, head);
    }
    const lfft_run body = lfft_run_slice(plan, run, head, run->count - head);
    run_whole_vectors(plan, &body);
    if (tail > 0) {
        run_fringe(plan, run, run->count - tail, tail);
    }
}
