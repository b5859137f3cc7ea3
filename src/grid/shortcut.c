#include "grid/shortcut.h"

#include "execute/execute.h"
#include "execute/walk.h"
#include "machine/threads.h"
#include "plan/legs.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LEGS = 48 };

typedef struct {
    lfft_leg leg;
    lfft_place from, to;
    size_t batch_bytes; /* see lfft_block */
} grid_leg;

struct lfft_grid_shortcut {
    int count;
    grid_leg legs[];
};

typedef struct {
    const lfft_grid_pass *pass;
    lfft_cursor run;
    bool in_place, fits;
    int count;
    grid_leg legs[MOST_LEGS];
} search;

static void add_leg(void *context, const lfft_route *route, size_t begin, size_t end) {
    search *s = context;
    const lfft_grid_pass *pass = s->pass;
    s->fits &= route->is_one_kernel && s->count < MOST_LEGS;
    if (s->fits) {
        lfft_leg leg = lfft_leg_of(pass->plan, route, begin, end);
        leg.in += s->run.at[pass->from];
        leg.out += s->run.at[pass->to];
        s->legs[s->count++] = (grid_leg){leg, pass->from, pass->to, pass->batch_bytes};
    }
}

/* A shortcut does not align columns. */
static void add_run(search *s, const lfft_grid_pass *pass, lfft_cursor run) {
    const lfft_route *route = lfft_route_for(pass->plan->routes, pass->signals);
    const size_t repeatable = lfft_pass_is_in_place(pass, s->in_place) ? 0 : pass->signals;
    s->pass = pass;
    s->run = run;
    s->fits &= !lfft_aligning_pays(pass->plan, route, pass->signals);
    lfft_for_each_leg(route, 0, pass->signals, repeatable, add_leg, s);
}

static void add_tile(search *s, const lfft_sweep *sweep, lfft_cursor tile) {
    for (const lfft_grid_pass *pass = sweep->passes; pass < sweep->passes + sweep->count; pass++) {
        for (size_t run = 0; s->fits && run < pass->runs.turns; run++) {
            add_run(s, pass, lfft_turned(tile, &pass->runs, run));
        }
    }
}

/* False without memory. */
static bool keep(lfft_grid_shortcut **shortcut, const search *s) {
    if (!s->fits) {
        return true;
    }
    const size_t bytes = (size_t)s->count * sizeof *s->legs;
    *shortcut = malloc(sizeof **shortcut + bytes);
    if (*shortcut != NULL) {
        (*shortcut)->count = s->count;
        memcpy((*shortcut)->legs, s->legs, bytes);
    }
    return *shortcut != NULL;
}

/* For a slice; or failing that, for a run of each pass. */
static bool add_shortcuts(lfft_grid_plan *plan, bool in_place) {
    search s = {.in_place = in_place, .fits = true};
    for (const lfft_sweep *w = plan->sweeps; w < plan->sweeps + plan->sweep_count; w++) {
        for (size_t tile = 0; s.fits && tile < w->tiles.turns; tile++) {
            add_tile(&s, w, lfft_turned((lfft_cursor){{0}}, &w->tiles, tile));
        }
    }
    if (s.fits) {
        return keep(&plan->shortcuts[in_place], &s);
    }
    bool kept = true;
    for (lfft_grid_pass *pass = plan->passes; pass < plan->passes + plan->pass_count; pass++) {
        s.fits = true;
        s.count = 0;
        add_run(&s, pass, (lfft_cursor){{0}});
        kept &= keep(&pass->shortcuts[in_place], &s);
    }
    return kept;
}

static bool is_brief(const lfft_grid_plan *plan) {
    return plan->bytes < LFFT_SMALL_BATCH_BYTES && plan->slice_bytes <= LFFT_STACK_SCRATCH_BYTES &&
           plan->sides[LFFT_AT_IN].below == 0 && plan->sides[LFFT_AT_OUT].below == 0;
}

lfft_status lfft_grid_add_shortcuts(lfft_grid_plan *plan) {
    if (plan->split || plan->batch != NULL || plan->bunch > 1) {
        return LFFT_OK;
    }
    plan->is_brief[plan->precision] = is_brief(plan);
    return add_shortcuts(plan, false) && (!plan->works_in_place || add_shortcuts(plan, true))
               ? LFFT_OK
               : LFFT_ERROR_MEMORY;
}

static inline void run_legs(const lfft_grid_shortcut *shortcut, char *const arrays[LFFT_PLACES]) {
    const grid_leg *end = shortcut->legs + shortcut->count;
    for (const grid_leg *l = shortcut->legs; l < end; l++) {
        lfft_run_leg(&l->leg, arrays[l->from] + l->leg.in, arrays[l->to] + l->leg.out,
                     l->batch_bytes);
    }
}

void lfft_grid_run_shortcut(const lfft_grid_shortcut *shortcut, char *const arrays[LFFT_PLACES],
                            const lfft_nest *nest, size_t begin, size_t end) {
    for (size_t index = begin; index < end; index++) {
        const lfft_cursor c = lfft_turned((lfft_cursor){{0}}, nest, index);
        run_legs(shortcut, (char *[]){arrays[LFFT_AT_IN] + c.at[LFFT_AT_IN],
                                      arrays[LFFT_AT_OUT] + c.at[LFFT_AT_OUT],
                                      arrays[LFFT_AT_SCRATCH] + c.at[LFFT_AT_SCRATCH]});
    }
}

lfft_status lfft_grid_run_briefly(const lfft_grid_plan *plan, const lfft_grid_shortcut *shortcut,
                                  const char *in, char *out) {
    char *const arrays[] = {
        (char *)in, out, lfft_align_to_line(__builtin_alloca(plan->slice_bytes + LFFT_LINE_BYTES))};
    if (plan->slices.count == 0) {
        run_legs(shortcut, arrays);
    } else {
        lfft_grid_run_shortcut(shortcut, arrays, &plan->slices, 0, plan->slices.turns);
    }
    return LFFT_OK;
}
