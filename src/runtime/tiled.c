#include "runtime/routes.h"

/* Columns are best visited four lines at a time, while their tiles fit the first-level cache. */
enum { VISIT_BYTES = 4 * LFFT_LINE_BYTES, CACHED_TILES_BYTES = 24 * 1024 };

void lfft_tiled_prepare(lfft_plan *plan) {
    const size_t vector_bytes = plan->backend->lanes * plan->backend->real_bytes;
    const bool columns = plan->in.dist == (ptrdiff_t)plan->in.element ||
                         plan->out.dist == (ptrdiff_t)plan->out.element;
    const size_t fewest = columns ? LFFT_LINE_BYTES / vector_bytes : 1;
    plan->tiles_at_once = VISIT_BYTES / vector_bytes;
    while (plan->tiles_at_once > fewest && lfft_tiled_scratch(plan) > CACHED_TILES_BYTES) {
        plan->tiles_at_once /= 2;
    }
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

static void run_in(const lfft_plan *plan, const lfft_run *run, char *tiles) {
    const lfft_engine *engine = &plan->engine;
    const size_t width = plan->tiles_at_once * plan->lanes;
    for (size_t done = 0; done < run->count; done += width) {
        const lfft_run chunk =
            lfft_run_slice(plan, run, done, lfft_least(width, run->count - done));
        for (int array = 0; array < plan->in_arrays; array++) {
            const lfft_transfer load =
                transfer_of(plan, &plan->in, plan->in_arrays, engine->in_map + array);
            plan->backend->load_tiles(&load, tiles, chunk.buffers.in[array], chunk.count);
        }
        lfft_engine_run(engine, tiles, (chunk.count + plan->lanes - 1) / plan->lanes);
        for (int array = 0; array < plan->out_arrays; array++) {
            const lfft_transfer store =
                transfer_of(plan, &plan->out, plan->out_arrays, engine->out_map + array);
            plan->backend->store_tiles(&store, tiles, chunk.buffers.out[array], chunk.count);
        }
    }
}

void lfft_tiled_run(const lfft_plan *plan, const lfft_run *run, char *scratch) {
    _Alignas(LFFT_LINE_BYTES) char stack[LFFT_STACK_SCRATCH_BYTES];
    run_in(plan, run, scratch != NULL ? scratch : stack);
}
