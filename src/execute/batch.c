/* Finds scratch, splits a batch among threads and at the ends of groups, and walks its routes. */
#include "execute/batch.h"

#include "execute/walk.h"
#include "machine/threads.h"

#include <stdlib.h>
#include <sys/mman.h>

/* Scratch in the frame of the function that says this: no more than the route needs. */
#define SCRATCH_ON_STACK(bytes) lfft_align_to_line(__builtin_alloca((bytes) + LFFT_LINE_BYTES))

typedef struct {
    const lfft_plan *plan;
    const lfft_route *route;
    lfft_block all; /* its scratch is for every worker, or NULL for their stacks */
    bool in_place;
    size_t scratch_bytes; /* for each worker */
} batch;

/* A run of evenly spaced signals ends where a group does, on either side. */
static void run_range(void *context, size_t begin, size_t end, int worker) {
    const batch *b = context;
    const lfft_plan *plan = b->plan;
    char *shared = b->all.arrays[LFFT_SCRATCH];
    char *scratch =
        shared != NULL ? shared + worker * b->scratch_bytes : SCRATCH_ON_STACK(b->scratch_bytes);
    for (lfft_block run; begin < end; begin += run.count) {
        lfft_block_move(&run, &b->all, lfft_side_offset(&plan->in, begin),
                        lfft_side_offset(&plan->out, begin));
        run.arrays[LFFT_SCRATCH] = scratch;
        run.count = lfft_least(end - begin, lfft_least(lfft_side_run(&plan->in, begin),
                                                       lfft_side_run(&plan->out, begin)));
        lfft_walk(plan, b->route, &run, b->in_place);
    }
}

/* Between ranges of so many bytes, a cache line that they share matters little. */
enum { SHARED_LINE_BYTES = 4096 };

/* Ranges are whole blocks or vectors, and meet where the output starts a cache line. */
static void run_team(batch *b, int team) {
    const lfft_side *out = &b->plan->out;
    const lfft_route *route = b->route;
    const bool fills_blocks = route->width == 1 && route->least > 1 && route->block != SIZE_MAX;
    size_t grain = fills_blocks ? route->block : route->width;
    while (grain * (size_t)out->dist % LFFT_LINE_BYTES != 0 &&
           grain * lfft_magnitude(out->dist) < SHARED_LINE_BYTES) {
        grain *= 2;
    }
    size_t first = 0;
    while (first < grain &&
           ((uintptr_t)b->all.arrays[LFFT_OUT] + first * (size_t)out->dist) % LFFT_LINE_BYTES !=
               0) {
        first++;
    }
    lfft_run_ranges(team, b->all.count, first < grain ? first : 0, grain, run_range, b);
}

/* A team works on one long signal at a time if there are too few to share out evenly, or if a
 * scratch for each thread would be too much. */
int lfft_helpers_for(const lfft_plan *plan, size_t count, int team) {
    enum { LEAST_SMALL_BATCHES = 4, SIGNALS_EACH = 4, MOST_SCRATCH_BYTES = 32 << 20 };
    const bool shares = plan->helper_bytes > 0 &&
                        plan->signal_bytes >= LEAST_SMALL_BATCHES * LFFT_SMALL_BATCH_BYTES &&
                        (count < SIGNALS_EACH * (size_t)team ||
                         lfft_route_for(plan->routes, count)->scratch_bytes > MOST_SCRATCH_BYTES);
    return shares ? team - 1 : 0;
}

/* The C library maps a block this large afresh each time. Huge pages spare most of its faults. */
char *lfft_scratch_allocate(size_t bytes) {
    enum { HUGE_PAGE_BYTES = 2 << 20, MAPPED_BYTES = 32 << 20 };
    char *memory = malloc(bytes + LFFT_LINE_BYTES);
    if (memory != NULL && bytes >= MAPPED_BYTES) {
        const size_t head = (0 - (uintptr_t)memory) % HUGE_PAGE_BYTES;
        (void)madvise(memory + head, (bytes - head) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
                      MADV_HUGEPAGE);
    }
    return memory;
}

__attribute__((noinline)) static lfft_status run_large(const lfft_plan *plan, const lfft_block *all,
                                                       bool in_place) {
    /* Distinct outputs span at most 2^62 bytes, and their inputs at most twice that. */
    const size_t bytes = all->count * plan->signal_bytes;
    const bool streams = plan->streaming != NULL && lfft_should_stream(bytes);
    const lfft_route *route = lfft_route_for(streams ? plan->streaming : plan->routes, all->count);
    batch b = {plan, route, *all, in_place,
               route->scratch_bytes - (in_place ? 0 : route->spare_bytes)};
    b.all.batch_bytes = bytes;
    const int team = lfft_team_size(plan->threads, bytes);
    b.all.helpers = lfft_helpers_for(plan, all->count, team);
    char *heap = NULL;
    if (b.scratch_bytes > LFFT_STACK_SCRATCH_BYTES || b.all.helpers > 0) {
        heap = lfft_scratch_allocate(b.scratch_bytes + (team - 1) * (b.all.helpers > 0
                                                                         ? plan->helper_bytes
                                                                         : b.scratch_bytes));
        if (heap == NULL) {
            return LFFT_ERROR_MEMORY;
        }
        b.all.arrays[LFFT_SCRATCH] = lfft_align_to_line(heap);
    }
    if (team > 1 && b.all.helpers == 0) {
        run_team(&b, team);
    } else {
        run_range(&b, 0, all->count, 0);
    }
    if (heap != NULL) {
        free(heap);
    }
    return LFFT_OK;
}

__attribute__((noinline)) static void run_small(const lfft_plan *plan, const lfft_route *route,
                                                lfft_block *all, bool in_place) {
    all->arrays[LFFT_SCRATCH] = SCRATCH_ON_STACK(route->scratch_bytes);
    lfft_walk(plan, route, all, in_place);
    all->arrays[LFFT_SCRATCH] = NULL;
}

size_t lfft_scratch_bytes(const lfft_plan *plan) {
    return lfft_round_up(plan->routes->scratch_bytes + 1, LFFT_LINE_BYTES);
}

void lfft_run_alone(const lfft_plan *plan, const lfft_buffers *buffers, size_t count,
                    char *scratch) {
    batch b = {plan, plan->routes, lfft_block_of(buffers, count, scratch),
               buffers->in[0] == buffers->out[0], plan->routes->scratch_bytes};
    run_range(&b, 0, count, 0);
}

lfft_status lfft_run_block(const lfft_plan *plan, lfft_block *all, bool in_place) {
    const size_t count = all->count;
    const lfft_route *route = lfft_route_for(plan->routes, count);
    if (count > plan->small_count || route->scratch_bytes > LFFT_STACK_SCRATCH_BYTES) {
        return run_large(plan, all, in_place);
    }
    all->batch_bytes = count * plan->signal_bytes;
    if (lfft_is_one_kernel(route, all)) {
        route->steps->pass.run(&route->steps->pass, all);
    } else {
        run_small(plan, route, all, in_place);
    }
    return LFFT_OK;
}
