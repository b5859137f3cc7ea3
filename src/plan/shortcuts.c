#include "plan/shortcuts.h"

#include "plan/legs.h"

/* The bytes from the pointer to the end of the last signal, or 0 if they are not so simple. No
 * pointer with its top bit clear can wrap around by the span of max_count signals. */
static size_t span_of(const lfft_side *side, size_t count) {
    const size_t span = side->above + (count - 1) * side->above_step;
    const bool simple = side->below == 0 && side->below_step == 0 && side->group == SIZE_MAX &&
                        count <= side->max_count && count <= side->distinct_count;
    return simple ? span : 0;
}

/* Beside a transform that needs more, the general call costs nothing. */
enum { MOST_SCRATCH_BYTES = 16 * 1024 };

typedef struct {
    const lfft_plan *plan;
    lfft_shortcut *shortcut;
    int leg_count;
    bool fits;
} search;

static void add_leg(void *context, const lfft_route *route, size_t begin, size_t end) {
    search *s = context;
    s->fits &= route->is_one_kernel && s->leg_count < LFFT_MAX_LEGS;
    if (s->fits) {
        s->shortcut->legs[s->leg_count++] = lfft_leg_of(s->plan, route, begin, end);
    }
}

/* A shortcut neither starts threads nor aligns columns. Up to FEWEST signals do without both. */
static bool is_few(const lfft_plan *plan, const lfft_route *route, size_t count) {
    enum { FEWEST = 16 };
    return count <= FEWEST ||
           (count <= plan->small_count && !lfft_aligning_pays(plan, route, count));
}

static bool is_one_block(const lfft_plan *plan, const lfft_route *route, size_t count) {
    return count % route->width == 0 && count <= lfft_least(route->block, plan->small_count) &&
           route->scratch_bytes <= MOST_SCRATCH_BYTES;
}

/* Under so many samples, the kernel for one signal measured quicker than a block of several passes,
 * or than a walk through several such routes. */
static const lfft_route *route_for_few(const lfft_plan *plan, size_t count) {
    enum { BLOCK_SAMPLES = 72, WALK_SAMPLES = 192 };
    const lfft_route *route = lfft_route_for(plan->routes, count);
    const lfft_route *last = lfft_route_for(route, 1);
    const size_t samples = count * lfft_most(plan->in.length, plan->out.length);
    const size_t limit = is_one_block(plan, route, count) ? BLOCK_SAMPLES : WALK_SAMPLES;
    return !route->is_one_kernel && last->is_one_kernel && samples < limit ? last : route;
}

static bool find_legs(lfft_shortcut *shortcut, const lfft_plan *plan, size_t count,
                      size_t repeatable) {
    const lfft_route *route = route_for_few(plan, count);
    *shortcut = (lfft_shortcut){.in_span = span_of(&plan->in, count),
                                .out_span = span_of(&plan->out, count)};
    search s = {.plan = plan,
                .shortcut = shortcut,
                .fits =
                    shortcut->in_span > 0 && shortcut->out_span > 0 && is_few(plan, route, count)};
    if (plan->split || !route->is_one_kernel) {
        shortcut->route = route;
        shortcut->legs[0].count = count;
        return s.fits && is_one_block(plan, route, count);
    }
    lfft_for_each_leg(route, 0, count, repeatable, add_leg, &s);
    shortcut->is_one_call = s.leg_count == 1;
    return s.fits;
}

/* The route for one signal needs the least scratch. A shortcut that repeats no signal serves in
 * place too. */
void lfft_plan_shortcuts(lfft_planner *planner) {
    lfft_plan *plan = planner->plan;
    if (lfft_route_for(plan->routes, 1)->scratch_bytes > MOST_SCRATCH_BYTES) {
        return;
    }
    const lfft_shortcut **apart = plan->shortcuts[plan->split][plan->precision][false];
    const lfft_shortcut **in_place = plan->shortcuts[plan->split][plan->precision][true];
    lfft_shortcut *next = lfft_planner_allocate(planner, sizeof *next * 2 * LFFT_SHORTCUTS);
    for (size_t count = 1; next != NULL && count <= LFFT_SHORTCUTS; count++) {
        if (!find_legs(next, plan, count, count)) {
            continue;
        }
        const lfft_shortcut *found = apart[count - 1] = next++;
        if (!lfft_plainly_in_place(&plan->in, &plan->out, count)) {
            continue;
        }
        if (found->legs[0].count + found->legs[1].count == count) {
            in_place[count - 1] = found;
        } else if (find_legs(next, plan, count, 0)) {
            in_place[count - 1] = next++;
        }
    }
}
