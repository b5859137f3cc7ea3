#include "codegen/arithmetic.h"

enum { NONE = -1 };

typedef struct {
    const network *net;
    program *code;
    int planes;
    int values[2 * NETWORK_MAX_NODES]; /* at node * planes + plane */
    int swapped[NETWORK_MAX_NODES];
} evaluation;

int compute(program *code, opcode op, int use_count, int a, int b, int c) {
    const instruction next = {.op = op, .use_count = use_count, .def_count = 1, .uses = {a, b, c}};
    return program_append(code, next)->defs[0];
}

int constant_like(program *code, instruction wanted) {
    wanted.op = OP_CONSTANT;
    wanted.def_count = 1;
    for (const instruction *known = code->at; known < code->at + code->length; known++) {
        if (known->op == OP_CONSTANT && constants_are_alike(known, &wanted) &&
            same_weight(known->constant, wanted.constant)) {
            return known->defs[0];
        }
    }
    return program_append(code, wanted)->defs[0];
}

static int number(program *code, long double value, bool alternating) {
    return constant_like(code, (instruction){.constant = value, .alternating = alternating});
}

int multiply(program *code, int value, long double weight) {
    return weight == 1 ? value : compute(code, OP_MUL, 2, value, number(code, weight, false), 0);
}

int times_scale(program *code, int value) {
    const int scale = constant_like(code, (instruction){.kind = CONSTANT_SCALE});
    return compute(code, OP_MUL, 2, value, scale, 0);
}

/* (negate ? -a : a) + weight * b */
static int accumulate(program *code, bool negate, int a, long double weight, int b,
                      bool alternating) {
    if (!alternating && !negate && fabsl(weight) == 1) {
        return compute(code, weight > 0 ? OP_ADD : OP_SUB, 2, a, b, 0);
    }
    if (!alternating && weight == 1) {
        return compute(code, OP_SUB, 2, b, a, 0);
    }
    if (negate) {
        return compute(code, OP_FMSUB, 3, b, number(code, weight, alternating), a);
    }
    return compute(code, weight > 0 ? OP_FMADD : OP_FNMADD, 3, b,
                   number(code, fabsl(weight), alternating), a);
}

/* Times j, parts in two vectors just change roles. Pairs are swapped, and the sign goes into the
 * constant. */
static void compute_node(evaluation *e, int node) {
    const term a = e->net->operands[node][0];
    const term b = e->net->operands[node][1];
    if (b.weight == 0) {
        for (int plane = 0; plane < e->planes; plane++) {
            e->values[node * e->planes + plane] =
                multiply(e->code, e->values[a.node * e->planes + plane], a.weight);
        }
        return;
    }
    const bool swap = b.imaginary && e->planes == 1;
    if (swap && e->swapped[b.node] == NONE) {
        e->swapped[b.node] = compute(e->code, OP_SWAP, 1, e->values[b.node], 0, 0);
    }
    for (int plane = 0; plane < e->planes; plane++) {
        const int second =
            swap ? e->swapped[b.node] : e->values[b.node * e->planes + (plane ^ b.imaginary)];
        const bool minus = b.imaginary && !swap && plane == 0;
        e->values[node * e->planes + plane] =
            accumulate(e->code, a.weight < 0, e->values[a.node * e->planes + plane],
                       minus ? -b.weight : b.weight, second, swap);
    }
}

void compute_network(program *code, const network *folded, int planes, const int *inputs,
                     int *outputs) {
    evaluation *e = allocate(sizeof *e);
    bool used[NETWORK_MAX_NODES];
    e->net = folded;
    e->code = code;
    e->planes = planes;
    memset(e->swapped, NONE, sizeof e->swapped);
    memcpy(e->values, inputs, folded->input_count * planes * sizeof *inputs);
    network_mark_used(folded, used);
    for (int node = folded->input_count; node < folded->node_count; node++) {
        if (used[node]) {
            compute_node(e, node);
        }
    }
    for (int port = 0; port < folded->output_count * planes; port++) {
        const term output = folded->outputs[port / planes];
        const int value = e->values[output.node * planes + port % planes];
        outputs[port] = output.weight == 0 ? compute(code, OP_ZERO, 0, 0, 0, 0)
                                           : multiply(code, value, output.weight);
    }
    free(e);
}
