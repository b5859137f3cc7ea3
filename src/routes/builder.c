#include "routes/builder.h"

#include "algorithm/primes.h"
#include "routes/inner.h"

#include <string.h>

void lfft_builder_start(lfft_builder *builder, lfft_planner *planner, const lfft_choice *choice,
                        size_t width) {
    builder->planner = planner;
    builder->choice = choice;
    builder->backend = choice->backend;
    builder->least = builder->width = builder->worth = width;
    builder->block = SIZE_MAX;
    builder->aligned_bytes = builder->scratch_bytes = builder->spare_bytes = 0;
    builder->step_count = 0;
    if (choice->wakes) {
        lfft_add_operation(builder, LFFT_WAKE, planner->in, planner->in, 0);
    }
}

ptrdiff_t lfft_set_aside(lfft_builder *builder, size_t bytes) {
    const ptrdiff_t offset = (ptrdiff_t)builder->scratch_bytes;
    builder->scratch_bytes += lfft_round_up(bytes, LFFT_LINE_BYTES);
    return offset;
}

lfft_view lfft_reserve(lfft_builder *builder, ptrdiff_t stride, ptrdiff_t dist) {
    const ptrdiff_t offset = lfft_set_aside(builder, builder->block * (size_t)dist);
    return (lfft_view){.parts = {{LFFT_SCRATCH, offset},
                                 {LFFT_SCRATCH, offset + (ptrdiff_t)builder->backend->real_bytes}},
                       .stride = stride,
                       .dist = dist};
}

lfft_step *lfft_add_step(lfft_builder *builder, lfft_pass_fn *run, lfft_view in, lfft_view out) {
    const lfft_planner *planner = builder->planner;
    lfft_step *step = &builder->steps[builder->step_count++];
    *step =
        (lfft_step){.pass = {.run = run, .in = in, .out = out, .backward = planner->dft.backward},
                    .backend = builder->backend->name};
    const double scale = out.parts[0].array != LFFT_SCRATCH ? planner->scale : 1;
    if (builder->backend->real_bytes == sizeof(float)) {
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

static size_t prefetch_from(const lfft_builder *builder, const lfft_kernel *kernel) {
    const lfft_tuning *tuning = builder->planner->tuning;
    const bool wide = lfft_vector_bytes(builder->backend) == LFFT_LINE_BYTES;
    return wide && kernel->layout == LFFT_KERNEL_ROWS ? tuning->wide_rows_prefetch_from
                                                      : tuning->prefetch_from;
}

/* A loop needs its length and its tables, and scratch unless it is for a lone signal. */
static void equip_loop(lfft_builder *builder, lfft_pass *pass, lfft_kernel_layout layout) {
    const lfft_radices *radices = &builder->planner->dft.radices;
    lfft_prime *tables = lfft_loop_tables(&builder->planner->tables);
    pass->length = radices->at[radices->count - 1];
    pass->details = tables;
    if (tables != NULL) {
        const size_t bytes = 2 * (size_t)pass->length * lfft_vector_bytes(builder->backend);
        tables->scratch = lfft_set_aside(builder, layout < LFFT_KERNEL_LONE ? bytes : 0);
    }
}

/* Exchanging a split transform's parts, on both sides, reverses it. */
lfft_pass *lfft_add_kernel(lfft_builder *builder, const lfft_kernel *kernel, lfft_view in,
                           lfft_view out) {
    if (builder->planner->dft.backward && kernel->kind == LFFT_KERNEL_C2C &&
        (kernel->layout == LFFT_KERNEL_SPLIT || kernel->layout == LFFT_KERNEL_LONE_SPLIT)) {
        in = with_parts_exchanged(in);
        out = with_parts_exchanged(out);
    }
    lfft_step *step = lfft_add_step(builder, kernel->run, in, out);
    step->kernel = kernel;
    step->pass.prefetch_bytes =
        in.ahead == 0 && out.ahead == 0 ? SIZE_MAX : prefetch_from(builder, kernel);
    if (kernel->n == 0) {
        equip_loop(builder, &step->pass, kernel->layout);
    }
    return &step->pass;
}

lfft_pass *lfft_add_operation(lfft_builder *builder, lfft_operation operation, lfft_view in,
                              lfft_view out, size_t length) {
    lfft_step *step = lfft_add_step(builder, builder->backend->operations[operation], in, out);
    step->operation = operation;
    step->pass.length = (int)length;
    return &step->pass;
}

void lfft_add_move(lfft_builder *builder, lfft_view tiles, bool output, bool paired,
                   const uint32_t *map) {
    const lfft_planner *planner = builder->planner;
    const lfft_plan *plan = planner->plan;
    const lfft_side *side = output ? &plan->out : &plan->in;
    static const lfft_operation moves[2][2] = {{LFFT_INTO_TILES, LFFT_ROWS_INTO_TILES},
                                               {LFFT_OUT_OF_TILES, LFFT_ROWS_OUT_OF_TILES}};
    const bool transposes = lfft_is_rows(side) && side->length > 1 &&
                            builder->width >= (size_t)builder->backend->lanes / (paired ? 2 : 1);
    lfft_pass *pass =
        lfft_add_operation(builder, moves[output][transposes], output ? tiles : planner->in,
                           output ? planner->out : tiles, side->length);
    pass->shape = side->element == plan->real_bytes ? LFFT_TILE_REALS
                  : paired                          ? LFFT_TILE_PAIRS
                                                    : LFFT_TILE_PARTS;
    pass->map = map;
    pass->prefetch_bytes = planner->tuning->prefetch_from;
    (output ? &pass->out : &pass->in)->ahead = (ptrdiff_t)builder->block * side->dist;
    pass->arrays = output ? plan->out_arrays : plan->in_arrays;
}

static void append(lfft_planner *planner, lfft_route *route, size_t worth) {
    lfft_route *before = planner->last;
    *(before != NULL ? &before->next : &planner->first) = planner->last = route;
    /* One that needs several vectors to pay is not worth starting for a single one. */
    if (before != NULL && before->least <= before->width && worth < before->width) {
        before->redo_from = worth + 1;
    }
    for (lfft_route *r = planner->first; r != route; r = r->next) {
        r->scratch_bytes = lfft_most(r->scratch_bytes, route->scratch_bytes);
    }
}

void lfft_builder_finish(lfft_builder *builder) {
    lfft_planner *planner = builder->planner;
    const lfft_choice *choice = builder->choice;
    lfft_place_workers(builder);
    const size_t step_bytes = builder->step_count * sizeof(lfft_step);
    lfft_route *route = lfft_allocate(planner->arena, sizeof *route + step_bytes);
    if (route == NULL) {
        return;
    }
    *route = (lfft_route){.least = lfft_most(builder->least, choice->least),
                          .rule = choice->rule,
                          .width = builder->width,
                          .block = builder->block,
                          .redo_from = SIZE_MAX,
                          .aligned_bytes = builder->aligned_bytes,
                          .scratch_bytes = builder->scratch_bytes,
                          .spare_bytes = builder->spare_bytes,
                          .is_one_kernel = builder->scratch_bytes == 0 &&
                                           builder->step_count == 1 && builder->block == SIZE_MAX,
                          .step_count = builder->step_count};
    memcpy(route->steps, builder->steps, step_bytes);
    append(planner, route, choice->worth != 0 ? choice->worth : builder->worth);
}
