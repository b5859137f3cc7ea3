#include "execute/walk.h"

/* Peeling columns off to align the rest pays from this many vectors on. */
enum { ALIGNING_VECTORS = 8 };

typedef struct {
    const lfft_plan *plan;
    const lfft_block *signals;
    bool in_place;
} walk;

static inline void run_route(const walk *w, const lfft_route *route, size_t begin, size_t end) {
    lfft_block block;
    for (size_t first = begin; first < end; first += block.count) {
        lfft_block_move(&block, w->signals, (ptrdiff_t)first * w->plan->in.dist,
                        (ptrdiff_t)first * w->plan->out.dist);
        block.count = lfft_least(route->block, end - first);
        block.continues = first > begin;
        block.is_continued = first + block.count < end;
        for (const lfft_step *step = route->steps; step < route->steps + route->step_count;
             step++) {
            step->pass.run(&step->pass, &block);
        }
    }
}

/* A signal has the same bits on any route, so out of place it is harmless to write it twice. */
static inline void run_routes(const walk *w, const lfft_route *route, size_t begin, size_t end) {
    const size_t count = w->signals->count;
    for (; begin < end; route = route->next) {
        if (end - begin >= route->least) {
            const size_t taken = (end - begin) & (0 - route->width);
            run_route(w, route, begin, begin + taken);
            begin += taken;
        }
        if (end - begin >= route->redo_from && !w->in_place && count >= route->width) {
            const size_t first = lfft_least(begin, count - route->width);
            run_route(w, route, first, first + route->width);
            return;
        }
    }
}

/* Takes the first few columns, so that no later store straddles two lines. Returns their number. */
__attribute__((noinline)) static size_t run_head(const walk *w, const lfft_route *route) {
    const uintptr_t address = (uintptr_t)w->signals->arrays[LFFT_OUT];
    const size_t head = ((0 - address) & (route->aligned_bytes - 1)) / w->plan->out.element;
    run_routes(w, route, 0, head);
    return head;
}

void lfft_walk(const lfft_plan *plan, const lfft_route *route, const lfft_block *signals,
               bool in_place) {
    const walk w = {plan, signals, in_place};
    const bool aligns = route->aligned_bytes != 0 && signals->count * plan->out.element >=
                                                         ALIGNING_VECTORS * route->aligned_bytes;
    run_routes(&w, route, aligns ? run_head(&w, route) : 0, signals->count);
}
