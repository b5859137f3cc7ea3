#include "codegen/blocks.h"

#include <string.h>

enum { MAX_BLOCKS = 1024, MAX_LINKS = 32768 };

/* The connected parts of each phase, and the loads and closing instructions that each touches. */
typedef struct {
    int count;
    int parent[PROGRAM_MAX_LENGTH];
    int part_of[PROGRAM_MAX_LENGTH];
    int phase[MAX_BLOCKS];
    int first_link[MAX_BLOCKS + 1];
    int links[MAX_LINKS];
    int link_count;
    int linked_by[PROGRAM_MAX_LENGTH];
} partition;

/* 0, 1 or 2, or BLOCK_SOURCE or BLOCK_CLOSING. */
static int phase_of(const graph *g, strategy plan, int i) {
    if (g->code->at[i].use_count == 0) {
        return BLOCK_SOURCE;
    }
    if (g->height[i] <= plan.closing_height) {
        return BLOCK_CLOSING;
    }
    return (g->support[i] > plan.cuts[0]) + (g->support[i] > plan.cuts[1]);
}

static int root_of(partition *p, int i) {
    while (p->parent[i] != i) {
        i = p->parent[i] = p->parent[p->parent[i]];
    }
    return i;
}

/* Joins the instructions of a phase that make or read the same value. */
static void join_around(partition *p, const graph *g, strategy plan, int value) {
    int seen[3] = {-1, -1, -1};
    for (int u = g->first_user[value] - 1; u < g->first_user[value + 1]; u++) {
        const int i = u < g->first_user[value] ? g->producer[value] : g->users[u];
        const int phase = phase_of(g, plan, i);
        if (phase >= 0 && seen[phase] >= 0) {
            const int a = root_of(p, i);
            const int b = root_of(p, seen[phase]);
            p->parent[a > b ? a : b] = a > b ? b : a;
        } else if (phase >= 0) {
            seen[phase] = i;
        }
    }
}

static void find_parts(partition *p, const graph *g, strategy plan) {
    for (int i = 0; i < g->code->length; i++) {
        p->parent[i] = i;
        p->linked_by[i] = -1;
    }
    for (int value = 0; value < g->code->value_count; value++) {
        if (!graph_is_constant(g, value)) {
            join_around(p, g, plan, value);
        }
    }
    p->count = 0;
    for (int i = 0; i < g->code->length; i++) {
        const int phase = phase_of(g, plan, i);
        if (phase >= 0 && root_of(p, i) == i) {
            require(p->count < MAX_BLOCKS, "a program has too many blocks");
            p->phase[p->count] = phase;
            p->part_of[i] = p->count++;
        } else {
            p->part_of[i] = phase < 0 ? phase : p->part_of[root_of(p, i)];
        }
    }
}

static bool add_link(partition *p, int part, int i) {
    if (p->linked_by[i] == part) {
        return false;
    }
    require(p->link_count < MAX_LINKS, "a program has too many links");
    p->linked_by[i] = part;
    p->links[p->link_count++] = i;
    return true;
}

static void link_closing_users(partition *p, const graph *g, int part, int i) {
    const instruction *in = &g->code->at[i];
    for (int d = 0; d < in->def_count; d++) {
        for (int u = g->first_user[in->defs[d]]; u < g->first_user[in->defs[d] + 1]; u++) {
            if (p->part_of[g->users[u]] == BLOCK_CLOSING && add_link(p, part, g->users[u])) {
                link_closing_users(p, g, part, g->users[u]);
            }
        }
    }
}

static void find_links(partition *p, const graph *g) {
    p->link_count = 0;
    for (int part = 0; part < p->count; part++) {
        p->first_link[part] = p->link_count;
        for (int i = 0; i < g->code->length; i++) {
            if (p->part_of[i] != part) {
                continue;
            }
            for (int u = 0; u < g->code->at[i].use_count; u++) {
                const int producer = g->producer[g->code->at[i].uses[u]];
                if (g->code->at[producer].op == OP_LOAD) {
                    add_link(p, part, producer);
                }
            }
            link_closing_users(p, g, part, i);
        }
    }
    p->first_link[p->count] = p->link_count;
}

/* Within a phase, the next part is the one that shares the most loads and stores with the latest
 * ones: the rest of a transposed piece then waits in a register, and not in memory. */
static void rank_parts(const partition *p, uint32_t seed, int *rank) {
    int touched_at[PROGRAM_MAX_LENGTH];
    memset(touched_at, -1, sizeof touched_at);
    memset(rank, -1, p->count * sizeof *rank);
    for (int step = 0; step < p->count; step++) {
        int best = 0;
        long best_score = INT32_MIN;
        for (int part = 0; part < p->count; part++) {
            if (rank[part] >= 0) {
                continue;
            }
            long score = random_below(&seed, 64) - p->phase[part] * (1L << 24);
            for (int l = p->first_link[part]; l < p->first_link[part + 1]; l++) {
                const int when = touched_at[p->links[l]];
                score += when < 0 ? 0 : 256 / (step - when);
            }
            if (score > best_score) {
                best_score = score;
                best = part;
            }
        }
        rank[best] = step;
        for (int l = p->first_link[best]; l < p->first_link[best + 1]; l++) {
            touched_at[p->links[l]] = step;
        }
    }
}

void find_blocks(const graph *g, strategy plan, block_map *blocks) {
    static partition p;
    int rank[MAX_BLOCKS];
    find_parts(&p, g, plan);
    find_links(&p, g);
    rank_parts(&p, plan.seed, rank);
    blocks->count = p.count;
    for (int i = 0; i < g->code->length; i++) {
        blocks->of[i] = p.part_of[i] < 0 ? p.part_of[i] : rank[p.part_of[i]];
    }
}
