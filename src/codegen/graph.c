#include "codegen/graph.h"

static void link_users(graph *g) {
    const program *code = g->code;
    for (int i = 0; i < code->length; i++) {
        for (int d = 0; d < code->at[i].def_count; d++) {
            g->producer[code->at[i].defs[d]] = i;
        }
        for (int u = 0; u < code->at[i].use_count; u++) {
            g->first_user[code->at[i].uses[u]]++;
        }
    }
    for (int value = 1; value <= code->value_count; value++) {
        g->first_user[value] += g->first_user[value - 1];
    }
    for (int i = code->length - 1; i >= 0; i--) {
        for (int u = 0; u < code->at[i].use_count; u++) {
            g->users[--g->first_user[code->at[i].uses[u]]] = i;
        }
    }
}

static void measure_support(graph *g, int ports_per_sample) {
    uint64_t *samples = allocate(PROGRAM_MAX_VALUES * sizeof *samples);
    for (int i = 0; i < g->code->length; i++) {
        const instruction *in = &g->code->at[i];
        uint64_t all = 0;
        for (int u = 0; u < in->use_count; u++) {
            all |= samples[in->uses[u]];
        }
        for (int d = 0; d < in->def_count; d++) {
            samples[in->defs[d]] =
                in->op == OP_LOAD ? UINT64_C(1) << ((in->index + d) / ports_per_sample) : all;
        }
        for (; all != 0; all &= all - 1) {
            g->support[i]++;
        }
    }
    free(samples);
}

static void measure_height(graph *g) {
    for (int i = g->code->length - 1; i >= 0; i--) {
        const instruction *in = &g->code->at[i];
        g->height[i] += in->op != OP_STORE && in->op != OP_SWAP && in->op != OP_MUL;
        for (int u = 0; u < in->use_count; u++) {
            int *below = &g->height[g->producer[in->uses[u]]];
            *below = *below > g->height[i] ? *below : g->height[i];
        }
    }
}

graph *graph_create(const program *code, int ports_per_sample) {
    graph *g = allocate(sizeof *g);
    g->code = code;
    link_users(g);
    measure_support(g, ports_per_sample);
    measure_height(g);
    return g;
}
