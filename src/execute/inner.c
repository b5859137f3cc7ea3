#include "execute/inner.h"

#include "execute/walk.h"
#include "kernels/matrices.h"
#include "machine/threads.h"

typedef struct {
    const lfft_inner *inner;
    char *in[2], *out[2], *scratch;
    int helpers; /* for the inner plan */
} job;

/* To the buffer, if there is one. */
static void transform(const job *j, size_t first, size_t count, char *buffer, char *scratch) {
    const lfft_plan *plan = j->inner->plan;
    const ptrdiff_t in = (ptrdiff_t)first * plan->in.dist, out = (ptrdiff_t)first * plan->out.dist;
    const lfft_block block = {.arrays = {j->in[0] + in, j->in[1] + in,
                                         buffer != NULL ? buffer : j->out[0] + out, j->out[1] + out,
                                         scratch},
                              .count = count,
                              .batch_bytes = lfft_most(j->inner->count, count) * plan->signal_bytes,
                              .helpers = j->helpers};
    const lfft_route *route = lfft_route_for(plan->routes, count);
    if (lfft_is_one_kernel(route, &block)) {
        route->steps->pass.run(&route->steps->pass, &block);
    } else {
        lfft_walk(plan, route, &block, block.arrays[LFFT_IN] == block.arrays[LFFT_OUT]);
    }
}

static void run_bands(void *context, size_t begin, size_t end, int worker) {
    const job *j = context;
    const lfft_inner *inner = j->inner;
    char *buffer = j->scratch + worker * inner->worker_bytes;
    if (inner->transpose.run == NULL) {
        transform(j, begin, end - begin, NULL, buffer);
        return;
    }
    lfft_pass transpose = inner->transpose;
    lfft_block band = {.arrays[LFFT_IN] = buffer};
    for (; begin < end; begin += band.count) {
        band.count = lfft_least(inner->band, end - begin);
        band.arrays[LFFT_OUT] = j->out[0] + (ptrdiff_t)begin * transpose.out.dist;
        transpose.twiddles = (const char *)inner->transpose.twiddles +
                             begin * lfft_column_twiddles(transpose.length) * transpose.element;
        transform(j, begin, band.count, buffer, buffer + inner->buffer_bytes);
        transpose.run(&transpose, &band);
    }
}

void lfft_run_inner(const lfft_pass *pass, const lfft_block *block) {
    const lfft_inner *inner = pass->details;
    const bool shared = inner->count > inner->band;
    job j = {inner,
             {lfft_view_start(&pass->in, block, 0), lfft_view_start(&pass->in, block, 1)},
             {lfft_view_start(&pass->out, block, 0), lfft_view_start(&pass->out, block, 1)},
             block->arrays[LFFT_SCRATCH] + inner->scratch,
             shared ? 0 : block->helpers};
    if (inner->count == 0) {
        transform(&j, 0, block->count, NULL, j.scratch);
    } else {
        lfft_run_ranges(shared ? block->helpers + 1 : 1, inner->count, 0, inner->band, run_bands,
                        &j);
    }
}
