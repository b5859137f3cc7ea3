#include "codegen/ordering.h"

#include <limits.h>

typedef struct {
    const graph *graph;
    const instruction *at;
    ordering *order;
    block_map blocks;
    int block; /* the one being ordered */
    int loads_left;
    uint32_t seed;
    int visit;
    bool issued[PROGRAM_MAX_LENGTH];
    int visited[PROGRAM_MAX_LENGTH];
    int uses_left[PROGRAM_MAX_VALUES];
} walk;

static int count_unissued(walk *w, int i) {
    if (w->issued[i] || w->visited[i] == w->visit) {
        return 0;
    }
    w->visited[i] = w->visit;
    int count = 1;
    for (int u = 0; u < w->at[i].use_count; u++) {
        count += count_unissued(w, w->graph->producer[w->at[i].uses[u]]);
    }
    return count;
}

/* How many instructions must still be issued to finish this one. */
static int work_left(walk *w, int i) {
    w->visit++;
    return count_unissued(w, i);
}

/* Whether an instruction is ready, and is either closing or takes no further register. */
static bool is_free(const walk *w, int i) {
    const instruction *in = &w->at[i];
    const bool closing = w->blocks.of[i] == BLOCK_CLOSING;
    if (w->issued[i] || (!closing && w->blocks.of[i] != w->block) ||
        (in->op == OP_STORE && w->loads_left > 0)) {
        return false;
    }
    int retired = 0;
    for (int u = 0; u < in->use_count; u++) {
        const int producer = w->graph->producer[in->uses[u]];
        if (!w->issued[producer] && w->at[producer].op != OP_ZERO) {
            return false;
        }
        retired += w->uses_left[in->uses[u]] == 1 && w->at[producer].op != OP_CONSTANT;
    }
    return closing || retired >= in->def_count;
}

static void issue(walk *w, int i);

static void issue_free_users(walk *w, const int *values, int count) {
    const graph *g = w->graph;
    for (int v = 0; v < count; v++) {
        if (graph_is_constant(g, values[v]) || w->at[g->producer[values[v]]].op == OP_ZERO) {
            continue;
        }
        for (int u = g->first_user[values[v]]; u < g->first_user[values[v] + 1]; u++) {
            if (is_free(w, g->users[u])) {
                issue(w, g->users[u]);
            }
        }
    }
}

/* The operand with the most work left goes first, while the fewest values wait. */
static int hardest_operand(walk *w, const instruction *in) {
    int hardest = -1;
    int most = 0;
    for (int u = 0; u < in->use_count; u++) {
        const int producer = w->graph->producer[in->uses[u]];
        const int work = work_left(w, producer);
        if (work > most) {
            most = work;
            hardest = producer;
        }
    }
    return hardest;
}

static void issue(walk *w, int i) {
    const instruction *in = &w->at[i];
    for (int operand; (operand = hardest_operand(w, in)) >= 0;) {
        issue(w, operand);
    }
    if (w->issued[i]) {
        return;
    }
    w->issued[i] = true;
    w->order->at[w->order->length++] = i;
    w->loads_left -= in->op == OP_LOAD;
    for (int u = 0; u < in->use_count; u++) {
        w->uses_left[in->uses[u]]--;
    }
    issue_free_users(w, in->uses, in->use_count);
    issue_free_users(w, in->defs, in->def_count);
}

static bool leaves_block(const walk *w, int i) {
    const graph *g = w->graph;
    for (int d = 0; d < w->at[i].def_count; d++) {
        const int value = w->at[i].defs[d];
        for (int u = g->first_user[value]; u < g->first_user[value + 1]; u++) {
            if (w->blocks.of[g->users[u]] != w->block) {
                return true;
            }
        }
    }
    return false;
}

/* Finishes the block's results one by one, the nearest first. */
static void order_block(walk *w) {
    int results[PROGRAM_MAX_LENGTH];
    int count = 0;
    for (int i = 0; i < w->graph->code->length; i++) {
        if (w->blocks.of[i] == w->block && leaves_block(w, i)) {
            results[count++] = i;
        }
    }
    for (;;) {
        int nearest = -1;
        int least = INT_MAX;
        for (int r = 0; r < count; r++) {
            const int work = work_left(w, results[r]);
            const int score = work * (8 + random_below(&w->seed, 4));
            if (work > 0 && score < least) {
                least = score;
                nearest = results[r];
            }
        }
        if (nearest < 0) {
            return;
        }
        issue(w, nearest);
    }
}

static void issue_all(walk *w, opcode op) {
    for (int i = 0; i < w->graph->code->length; i++) {
        if (w->at[i].op == op) {
            issue(w, i);
        }
    }
}

void order_blocks(const graph *g, strategy plan, ordering *order) {
    static walk w;
    w.graph = g;
    w.at = g->code->at;
    w.order = order;
    w.seed = plan.seed;
    w.loads_left = program_count(g->code, OP_LOAD, OP_LOAD);
    find_blocks(g, plan, &w.blocks);
    for (int i = 0; i < g->code->length; i++) {
        w.issued[i] = w.at[i].op == OP_CONSTANT;
    }
    for (int value = 0; value < g->code->value_count; value++) {
        w.uses_left[value] = g->first_user[value + 1] - g->first_user[value];
    }
    order->length = 0;
    for (w.block = 0; w.block < w.blocks.count; w.block++) {
        order_block(&w);
    }
    issue_all(&w, OP_LOAD);
    issue_all(&w, OP_STORE);
}
