#include "execute/routes.h"

/* Columns are best visited four lines at a time, while their tiles fit the first-level cache. */
enum { VISIT_BYTES = 4 * LFFT_LINE_BYTES, CACHED_TILES_BYTES = 24 * 1024 };

static bool is_on_rows(const lfft_end *end) {
    return end->kernel != NULL && end->kernel->layout == LFFT_KERNEL_ROWS;
}

static size_t count_tiles(const lfft_plan *plan) {
    const size_t vector_bytes = lfft_vector_bytes(plan->backend);
    const bool columns = plan->in.dist == (ptrdiff_t)plan->in.element ||
                         plan->out.dist == (ptrdiff_t)plan->out.element;
    if (is_on_rows(&plan->first) || is_on_rows(&plan->last)) {
        return 1;
    }
    const size_t fewest = columns ? LFFT_LINE_BYTES / vector_bytes : 1;
    size_t count = VISIT_BYTES / vector_bytes;
    while (count > fewest && count * plan->engine.tile_bytes > CACHED_TILES_BYTES) {
        count /= 2;
    }
    return count;
}

lfft_status lfft_tiled_prepare(lfft_plan *plan) {
    lfft_status status = lfft_end_create(&plan->first, &plan->engine, &plan->in, LFFT_KERNEL_FIRST);
    /* Only the moves out of a tile can scale. */
    if (status == LFFT_OK && plan->scale == 1) {
        status = lfft_end_create(&plan->last, &plan->engine, &plan->out, LFFT_KERNEL_LAST);
    }
    plan->tiles_at_once = count_tiles(plan);
    return status;
}

static lfft_transfer transfer_of(const lfft_plan *plan, const lfft_side *side, int arrays,
                                 const uint32_t *map) {
    return (lfft_transfer){.shape = side->element == plan->backend->real_bytes ? LFFT_TILE_REALS
                                    : plan->engine.spec.paired                 ? LFFT_TILE_PAIRS
                                                                               : LFFT_TILE_PARTS,
                           .length = (int)side->length,
                           .stride = side->stride,
                           .dist = side->dist,
                           .map = map,
                           .map_step = arrays,
                           .tile_bytes = plan->engine.tile_bytes,
                           .scale = plan->scale};
}

/* An end takes whole vectors, or a single row. That is stored from every lane, so the first pass
 * must have read it into every lane. */
static bool end_takes(const lfft_plan *plan, const lfft_end *end, size_t count) {
    return end->kernel != NULL && (count % plan->lanes == 0 ||
                                   (count == 1 && is_on_rows(end) && is_on_rows(&plan->first)));
}

static lfft_kernel_args end_args(const lfft_plan *plan, const lfft_end *end, size_t vectors) {
    return (lfft_kernel_args){.vectors = vectors,
                              .backward = plan->backward,
                              .rounds = end->rounds,
                              .places = end->places,
                              .twiddles = end->twiddles};
}

/* Returns the number of stages that it has done on the way. */
static int fill_tiles(const lfft_plan *plan, const lfft_run *chunk, char *tiles, size_t vectors) {
    if (end_takes(plan, &plan->first, chunk->count)) {
        lfft_kernel_args args = end_args(plan, &plan->first, vectors);
        args.in[0] = chunk->buffers.in[0];
        args.in_pitch = chunk->count == 1 ? 0 : plan->in.dist;
        args.in_step = (ptrdiff_t)plan->lanes * args.in_pitch;
        args.out[0] = tiles;
        args.out_step = (ptrdiff_t)plan->engine.tile_bytes;
        plan->first.kernel->run(&args);
        return 1;
    }
    for (int array = 0; array < plan->in_arrays; array++) {
        const lfft_transfer load =
            transfer_of(plan, &plan->in, plan->in_arrays, plan->engine.in_map + array);
        plan->backend->load_tiles(&load, tiles, chunk->buffers.in[array], chunk->count);
    }
    return 0;
}

static void empty_tiles(const lfft_plan *plan, const lfft_run *chunk, char *tiles, size_t vectors) {
    if (end_takes(plan, &plan->last, chunk->count)) {
        const lfft_stages *stages = &plan->engine.stages;
        lfft_kernel_args args = end_args(plan, &plan->last, vectors);
        args.in[0] = tiles;
        args.in_pitch = stages->at[stages->count - 1].pitch;
        args.in_step = (ptrdiff_t)plan->engine.tile_bytes;
        args.out[0] = chunk->buffers.out[0];
        args.out_pitch = chunk->count == 1 ? 0 : plan->out.dist;
        args.out_step = (ptrdiff_t)plan->lanes * args.out_pitch;
        plan->last.kernel->run(&args);
        return;
    }
    for (int array = 0; array < plan->out_arrays; array++) {
        const lfft_transfer store =
            transfer_of(plan, &plan->out, plan->out_arrays, plan->engine.out_map + array);
        plan->backend->store_tiles(&store, tiles, chunk->buffers.out[array], chunk->count);
    }
}

static void run_chunk(const lfft_plan *plan, const lfft_run *chunk, char *tiles) {
    const lfft_engine *engine = &plan->engine;
    const size_t vectors = (chunk->count + plan->lanes - 1) / plan->lanes;
    const int done = fill_tiles(plan, chunk, tiles, vectors);
    const int spared = end_takes(plan, &plan->last, chunk->count);
    if (done + spared == 0) {
        lfft_engine_run(engine, tiles, vectors);
    }
    for (size_t v = 0; done + spared > 0 && v < vectors; v++) {
        lfft_stages_run(&engine->stages, tiles + v * engine->tile_bytes, done,
                        engine->stages.count - spared);
    }
    empty_tiles(plan, chunk, tiles, vectors);
}

void lfft_tiled_run(const lfft_plan *plan, const lfft_run *run, char *scratch) {
    _Alignas(LFFT_LINE_BYTES) char stack[LFFT_STACK_SCRATCH_BYTES];
    char *tiles = scratch != NULL ? scratch : stack;
    const size_t width = plan->tiles_at_once * plan->lanes;
    const size_t whole = run->count - run->count % plan->lanes;
    for (size_t done = 0; done < whole; done += width) {
        const lfft_run chunk = lfft_run_slice(plan, run, done, lfft_least(width, whole - done));
        run_chunk(plan, &chunk, tiles);
    }
    if (whole < run->count) {
        const lfft_run tail = lfft_run_fringe(plan, run, whole, run->count - whole);
        run_chunk(plan, &tail, tiles);
    }
}
