#include "codegen/schedule.h"

#include "codegen/spilling.h"

#include <limits.h>

enum { MAX_CLOSING_HEIGHT = 2, SHUFFLES = 24 };

typedef struct {
    graph *graph;
    int registers;
    ordering order;
    strategy best;
    int best_cost, least_cost;
} search;

static void attempt(search *s, strategy plan) {
    if (s->best_cost == s->least_cost) {
        return;
    }
    order_blocks(s->graph, plan, &s->order);
    const int cost = cost_of_fitting(s->graph, &s->order, s->registers);
    if (cost < s->best_cost) {
        s->best_cost = cost;
        s->best = plan;
    }
}

/* A cut is worth trying only at a support that some instruction has. */
static bool is_boundary(const graph *g, int support) {
    for (int i = 0; i < g->code->length; i++) {
        if (g->support[i] == support) {
            return true;
        }
    }
    return false;
}

/* Tries each first cut, then each second one, then other ways to break the ties. */
static void explore(search *s, int n) {
    for (int which = 0; which < 2; which++) {
        strategy plan = s->best;
        for (int cut = 0; cut <= n / 2; cut++) {
            plan.cuts[which] = cut;
            for (int height = 0; is_boundary(s->graph, cut) && height <= MAX_CLOSING_HEIGHT;
                 height++) {
                plan.closing_height = height;
                attempt(s, plan);
            }
        }
    }
    strategy plan = s->best;
    for (uint32_t shuffle = 1; shuffle <= SHUFFLES; shuffle++) {
        plan.seed = shuffle * UINT32_C(2654435761);
        attempt(s, plan);
    }
}

program *schedule(const program *code, const recipe *r, const target *machine) {
    search s = {.graph = graph_create(code, recipe_has_parts(r, false) ? 2 : 1),
                .registers = machine->registers,
                .best_cost = INT_MAX,
                .least_cost = program_count(code, OP_CONSTANT, OP_CONSTANT)};
    explore(&s, nesting_length(r->form));
    program *fitted = allocate(sizeof *fitted);
    order_blocks(s.graph, s.best, &s.order);
    fit_registers(s.graph, &s.order, s.registers, fitted);
    free(s.graph);
    return fitted;
}
