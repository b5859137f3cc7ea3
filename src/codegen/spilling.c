#include "codegen/spilling.h"

#include <limits.h>
#include <string.h>

enum { MAX_REGISTERS = 1024, NEVER = INT_MAX, NONE = -1 };

typedef struct {
    const graph *graph;
    program *fitted;
    int registers;
    int held_count;
    int held[MAX_REGISTERS];
    int position[PROGRAM_MAX_LENGTH]; /* by instruction */
    int name[PROGRAM_MAX_VALUES];     /* a held value's name in the fitted program, or NONE */
    int next_use[PROGRAM_MAX_VALUES];
    int slot[PROGRAM_MAX_VALUES];
    bool spilled[PROGRAM_MAX_VALUES];
    bool slot_taken[PROGRAM_MAX_VALUES];
} allocation;

static int use_after(const allocation *a, int value, int now) {
    int next = NEVER;
    for (int u = a->graph->first_user[value]; u < a->graph->first_user[value + 1]; u++) {
        const int when = a->position[a->graph->users[u]];
        next = when > now && when < next ? when : next;
    }
    return next;
}

static void release(allocation *a, int place) {
    a->name[a->held[place]] = NONE;
    a->held[place] = a->held[--a->held_count];
}

/* A value that memory already holds costs no store to evict, so it seems further off. */
static void make_room(allocation *a, int wanted, int now) {
    while (a->held_count + wanted > a->registers) {
        int furthest = 0;
        long best = -1;
        for (int place = 0; place < a->held_count; place++) {
            const int value = a->held[place];
            const bool clean = a->spilled[value] || graph_is_constant(a->graph, value);
            const long distance = (long)(a->next_use[value] - now) * (clean ? 4 : 1);
            if (distance > best) {
                best = distance;
                furthest = place;
            }
        }
        a->spilled[a->held[furthest]] = !graph_is_constant(a->graph, a->held[furthest]);
        release(a, furthest);
    }
}

static void hold(allocation *a, int value, int name, int next_use) {
    a->held[a->held_count++] = value;
    a->name[value] = name;
    a->next_use[value] = next_use;
}

static void fetch_operands(allocation *a, instruction *in, int now) {
    for (int u = 0; u < in->use_count; u++) {
        const int value = in->uses[u];
        if (a->name[value] == NONE) {
            make_room(a, 1, now);
            const instruction fetch =
                graph_is_constant(a->graph, value)
                    ? a->graph->code->at[a->graph->producer[value]]
                    : (instruction){.op = OP_RELOAD, .def_count = 1, .index = a->slot[value]};
            hold(a, value, program_append(a->fitted, fetch)->defs[0], now);
        }
        in->uses[u] = a->name[value];
    }
}

static void retire_operands(allocation *a, int now) {
    for (int place = a->held_count - 1; place >= 0; place--) {
        const int value = a->held[place];
        if (a->next_use[value] == now && (a->next_use[value] = use_after(a, value, now)) == NEVER) {
            if (a->slot[value] != NONE) {
                a->slot_taken[a->slot[value]] = false;
            }
            release(a, place);
        }
    }
}

static void spill(allocation *a, int value) {
    int slot = 0;
    while (a->slot_taken[slot]) {
        slot++;
    }
    a->slot_taken[slot] = true;
    a->slot[value] = slot;
    program_append(
        a->fitted,
        (instruction){.op = OP_SPILL, .use_count = 1, .uses = {a->name[value]}, .index = slot});
}

int temporaries_of(const instruction *in) {
    if (in->op == OP_STORE && in->use_count > 1) {
        return in->use_count + 1;
    }
    return in->op == OP_TWIDDLE ? 2 : in->op == OP_SHUFFLE || in->def_count > 1;
}

static void run(allocation *a, const ordering *order, const bool *to_spill) {
    const int value_count = a->graph->code->value_count;
    a->fitted->length = a->fitted->value_count = a->held_count = 0;
    memset(a->name, NONE, value_count * sizeof *a->name);
    memset(a->slot, NONE, value_count * sizeof *a->slot);
    memset(a->spilled, 0, value_count * sizeof *a->spilled);
    for (int now = 0; now < order->length; now++) {
        const instruction *original = &a->graph->code->at[order->at[now]];
        instruction in = *original;
        fetch_operands(a, &in, now);
        retire_operands(a, now);
        make_room(a, in.def_count + temporaries_of(&in), now);
        const instruction *added = program_append(a->fitted, in);
        for (int d = 0; d < in.def_count; d++) {
            const int value = original->defs[d];
            const int next_use = use_after(a, value, now);
            if (next_use != NEVER) {
                hold(a, value, added->defs[d], next_use);
            }
            if (to_spill[value]) {
                spill(a, value);
            }
        }
    }
}

/* Finds the values that leave the registers, but stores none of them. */
static allocation *first_run(const graph *g, const ordering *order, int registers,
                             program *fitted) {
    static allocation a;
    static const bool none[PROGRAM_MAX_VALUES];
    require(registers <= MAX_REGISTERS, "a target has too many registers");
    a.graph = g;
    a.fitted = fitted;
    a.registers = registers;
    for (int now = 0; now < order->length; now++) {
        a.position[order->at[now]] = now;
    }
    run(&a, order, none);
    return &a;
}

/* Cores retire half as many vector stores as loads. */
int cost_of_fitting(const graph *g, const ordering *order, int registers) {
    static program fitted;
    const allocation *a = first_run(g, order, registers, &fitted);
    int cost = 2 * program_count(&fitted, OP_RELOAD, OP_RELOAD) +
               program_count(&fitted, OP_CONSTANT, OP_CONSTANT);
    for (int value = 0; value < g->code->value_count; value++) {
        cost += 4 * a->spilled[value];
    }
    return cost;
}

/* The second run stores each of those values as soon as it is made. */
void fit_registers(const graph *g, const ordering *order, int registers, program *fitted) {
    allocation *a = first_run(g, order, registers, fitted);
    bool to_spill[PROGRAM_MAX_VALUES] = {false};
    memcpy(to_spill, a->spilled, g->code->value_count * sizeof *to_spill);
    run(a, order, to_spill);
}

int most_live_values(const program *code) {
    bool live[PROGRAM_MAX_VALUES] = {false};
    bool constant[PROGRAM_MAX_VALUES] = {false};
    for (const instruction *in = code->at; in < code->at + code->length; in++) {
        constant[in->defs[0]] |= in->op == OP_CONSTANT;
    }
    int most = 0;
    for (int i = code->length - 1, count = 0; i >= 0; i--) {
        const instruction *in = &code->at[i];
        for (int d = 0; d < in->def_count; d++) {
            count -= live[in->defs[d]];
        }
        for (int u = 0; u < in->use_count; u++) {
            count += !live[in->uses[u]] && !constant[in->uses[u]];
            live[in->uses[u]] = !constant[in->uses[u]];
        }
        most = count > most ? count : most;
    }
    return most;
}
