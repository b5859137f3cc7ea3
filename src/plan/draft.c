#include "plan/draft.h"

#include "machine/cpu.h"
#include "machine/dispatch.h"
#include "plan/inner.h"
#include "plan/lengths.h"
#include "plan/primes.h"

#include <stdlib.h>
#include <string.h>

/* Most prefetches pay only in a batch that outgrows the second-level cache. AMD's cores need none
 * from the third either, of which a batch can count on a part. Intel's gain from the second too,
 * where wide vectors go across rows. */
static size_t prefetch_bytes(bool wide_rows) {
    return (size_t)(!lfft_cpu_is_intel() ? 6 * 1024 : wide_rows ? 64 : 1024) * 1024;
}

/* Each allocation starts with the address of the one before. */
void *lfft_planner_allocate(lfft_planner *planner, size_t bytes) {
    void **memory = malloc(sizeof *memory + LFFT_LINE_BYTES + bytes);
    if (memory == NULL) {
        planner->out_of_memory = true;
        return NULL;
    }
    *memory = planner->plan->allocations;
    planner->plan->allocations = memory;
    return lfft_align_to_line((char *)(memory + 1));
}

void lfft_plan_release(lfft_plan *plan) {
    while (plan->inner != NULL) {
        lfft_plan *inner = plan->inner;
        plan->inner = inner->sibling;
        lfft_plan_destroy(inner);
    }
    while (plan->allocations != NULL) {
        void **memory = plan->allocations;
        plan->allocations = *memory;
        free(memory);
    }
}

const lfft_kernel *lfft_any_kernel(const lfft_backend *backend, const lfft_kernel *wanted) {
    if (!lfft_length_has_loop(wanted->n, wanted->kind != LFFT_KERNEL_C2C)) {
        return lfft_kernel_find(backend, wanted);
    }
    for (const lfft_kernel *loop = backend->loops; loop->run != NULL; loop++) {
        if (loop->kind == wanted->kind && loop->layout == wanted->layout) {
            return loop;
        }
    }
    return NULL;
}

const lfft_kernel *lfft_whole_kernel(const lfft_planner *planner, const lfft_backend *backend,
                                     lfft_kernel_layout layout, bool scales) {
    return lfft_any_kernel(
        backend, &(lfft_kernel){.n = planner->radices.n,
                                .kind = lfft_is_staged(planner) ? LFFT_KERNEL_C2C : planner->kind,
                                .layout = layout,
                                .scales = scales,
                                .is_direct = planner->direct});
}

void lfft_draft_start(lfft_draft *draft, lfft_planner *planner, const lfft_backend *backend,
                      size_t width) {
    draft->planner = planner;
    draft->backend = backend;
    draft->least = draft->width = draft->worth = width;
    draft->block = SIZE_MAX;
    draft->aligned_bytes = draft->scratch_bytes = 0;
    draft->step_count = 0;
}

ptrdiff_t lfft_draft_set_aside(lfft_draft *draft, size_t bytes) {
    const ptrdiff_t offset = (ptrdiff_t)draft->scratch_bytes;
    draft->scratch_bytes += lfft_round_up(bytes, LFFT_LINE_BYTES);
    return offset;
}

lfft_view lfft_draft_reserve(lfft_draft *draft, ptrdiff_t stride, ptrdiff_t dist) {
    const ptrdiff_t offset = lfft_draft_set_aside(draft, draft->block * (size_t)dist);
    return (lfft_view){.parts = {{LFFT_SCRATCH, offset},
                                 {LFFT_SCRATCH, offset + (ptrdiff_t)draft->backend->real_bytes}},
                       .stride = stride,
                       .dist = dist};
}

lfft_step *lfft_draft_step(lfft_draft *draft, lfft_pass_fn *run, lfft_view in, lfft_view out) {
    const lfft_planner *planner = draft->planner;
    lfft_step *step = &draft->steps[draft->step_count++];
    *step = (lfft_step){.pass = {.run = run, .in = in, .out = out, .backward = planner->backward},
                        .backend = draft->backend->name};
    const double scale = out.parts[0].array != LFFT_SCRATCH ? planner->scale : 1;
    if (draft->backend->real_bytes == sizeof(float)) {
        step->pass.scale.f32 = (float)scale;
    } else {
        step->pass.scale.f64 = scale;
    }
    return step;
}

static lfft_view with_parts_exchanged(lfft_view view) {
    const lfft_address re = view.parts[0];
    view.parts[0] = view.parts[1];
    view.parts[1] = re;
    return view;
}

/* Exchanging a split transform's parts, on both sides, reverses it. */
lfft_pass *lfft_draft_kernel(lfft_draft *draft, const lfft_kernel *kernel, lfft_view in,
                             lfft_view out) {
    if (draft->planner->backward && kernel->kind == LFFT_KERNEL_C2C &&
        (kernel->layout == LFFT_KERNEL_SPLIT || kernel->layout == LFFT_KERNEL_LONE_SPLIT)) {
        in = with_parts_exchanged(in);
        out = with_parts_exchanged(out);
    }
    lfft_step *step = lfft_draft_step(draft, kernel->run, in, out);
    step->kernel = kernel;
    const bool wide_rows =
        kernel->layout == LFFT_KERNEL_ROWS && lfft_vector_bytes(draft->backend) == LFFT_LINE_BYTES;
    step->pass.prefetch_bytes =
        in.ahead == 0 && out.ahead == 0 ? SIZE_MAX : prefetch_bytes(wide_rows);
    if (kernel->n == 0) {
        lfft_equip_loop(draft, &step->pass, kernel->layout);
    }
    return &step->pass;
}

lfft_pass *lfft_draft_operation(lfft_draft *draft, lfft_operation operation, lfft_view in,
                                lfft_view out, size_t length) {
    lfft_step *step = lfft_draft_step(draft, draft->backend->operations[operation], in, out);
    step->operation = operation;
    step->pass.length = (int)length;
    return &step->pass;
}

/* On older Xeons, one wide product would lower the clock. */
void lfft_draft_wake(lfft_draft *draft) {
    const lfft_planner *planner = draft->planner;
    if (lfft_cpu_is_from_sapphire_rapids() &&
        lfft_vector_bytes(draft->backend) == LFFT_LINE_BYTES) {
        lfft_draft_operation(draft, LFFT_WAKE, planner->in, planner->in, 0);
    }
}

void lfft_draft_move(lfft_draft *draft, lfft_view tiles, bool output, bool paired,
                     const uint32_t *map) {
    const lfft_planner *planner = draft->planner;
    const lfft_plan *plan = planner->plan;
    const lfft_side *side = output ? &plan->out : &plan->in;
    static const lfft_operation moves[2][2] = {{LFFT_INTO_TILES, LFFT_ROWS_INTO_TILES},
                                               {LFFT_OUT_OF_TILES, LFFT_ROWS_OUT_OF_TILES}};
    const bool transposes = lfft_is_rows(side) && side->length > 1 &&
                            draft->width >= (size_t)draft->backend->lanes / (paired ? 2 : 1);
    lfft_pass *pass =
        lfft_draft_operation(draft, moves[output][transposes], output ? tiles : planner->in,
                             output ? planner->out : tiles, side->length);
    pass->shape = side->element == plan->real_bytes ? LFFT_TILE_REALS
                  : paired                          ? LFFT_TILE_PAIRS
                                                    : LFFT_TILE_PARTS;
    pass->map = map;
    pass->prefetch_bytes = prefetch_bytes(false);
    (output ? &pass->out : &pass->in)->ahead = (ptrdiff_t)draft->block * side->dist;
    pass->arrays = output ? plan->out_arrays : plan->in_arrays;
}

void lfft_draft_finish(lfft_draft *draft) {
    lfft_planner *planner = draft->planner;
    lfft_place_workers(draft);
    const size_t step_bytes = draft->step_count * sizeof(lfft_step);
    lfft_route *route = lfft_planner_allocate(planner, sizeof *route + step_bytes);
    if (route == NULL) {
        return;
    }
    *route = (lfft_route){.least = draft->least,
                          .width = draft->width,
                          .block = draft->block,
                          .redo_from = SIZE_MAX,
                          .aligned_bytes = draft->aligned_bytes,
                          .is_one_kernel = draft->scratch_bytes == 0 && draft->step_count == 1 &&
                                           draft->block == SIZE_MAX,
                          .step_count = draft->step_count};
    memcpy(route->steps, draft->steps, step_bytes);
    if (planner->route_count > 0) {
        lfft_route *before = planner->routes[planner->route_count - 1];
        before->next = route;
        /* One that needs several vectors may leave more than one more would cover. */
        const bool may_redo = before->least <= before->width && draft->worth < before->width;
        before->redo_from = may_redo ? draft->worth + 1 : SIZE_MAX;
    }
    planner->routes[planner->route_count++] = route;
    for (int i = 0; i < planner->route_count; i++) {
        if (planner->routes[i]->scratch_bytes < draft->scratch_bytes) {
            planner->routes[i]->scratch_bytes = draft->scratch_bytes;
        }
    }
}
