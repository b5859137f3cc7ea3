#include "codegen/lowering.h"

#include <math.h>
#include <string.h>

enum { NONE = -1 };

typedef struct {
    const network *net;
    const recipe *recipe;
    const target *machine;
    program *code;
    int planes; /* 2 where a complex node is a vector of Re and a vector of Im */
    bool used[NETWORK_MAX_NODES];
    int values[2 * NETWORK_MAX_NODES]; /* at node * planes + plane; the inputs' are their ports */
    int swapped[NETWORK_MAX_NODES];
} lowering;

static int compute(lowering *l, opcode op, int use_count, int a, int b, int c) {
    const instruction next = {.op = op, .use_count = use_count, .def_count = 1, .uses = {a, b, c}};
    return program_append(l->code, next)->defs[0];
}

static int constant(lowering *l, long double value, bool alternating) {
    for (int i = 0; i < l->code->length; i++) {
        const instruction *known = &l->code->at[i];
        if (known->op == OP_CONSTANT && known->alternating == alternating &&
            same_weight(known->constant, value)) {
            return known->defs[0];
        }
    }
    const instruction next = {
        .op = OP_CONSTANT, .def_count = 1, .constant = value, .alternating = alternating};
    return program_append(l->code, next)->defs[0];
}

static int multiply(lowering *l, int value, long double weight) {
    return weight == 1 ? value : compute(l, OP_MUL, 2, value, constant(l, weight, false), 0);
}

/* (negate ? -a : a) + weight * b */
static int accumulate(lowering *l, bool negate, int a, long double weight, int b,
                      bool alternating) {
    if (!alternating && !negate && fabsl(weight) == 1) {
        return compute(l, weight > 0 ? OP_ADD : OP_SUB, 2, a, b, 0);
    }
    if (!alternating && weight == 1) {
        return compute(l, OP_SUB, 2, b, a, 0);
    }
    if (negate) {
        return compute(l, OP_FMSUB, 3, b, constant(l, weight, alternating), a);
    }
    return compute(l, weight > 0 ? OP_FMADD : OP_FNMADD, 3, b,
                   constant(l, fabsl(weight), alternating), a);
}

/* Times j, parts in two vectors just change roles. Pairs are swapped, and the sign goes into the
 * constant. */
static void lower_node(lowering *l, int node) {
    const term a = l->net->operands[node][0];
    const term b = l->net->operands[node][1];
    if (b.weight == 0) {
        for (int plane = 0; plane < l->planes; plane++) {
            l->values[node * l->planes + plane] =
                multiply(l, l->values[a.node * l->planes + plane], a.weight);
        }
        return;
    }
    const bool swap = b.imaginary && l->planes == 1;
    if (swap && l->swapped[b.node] == NONE) {
        l->swapped[b.node] = compute(l, OP_SWAP, 1, l->values[b.node], 0, 0);
    }
    for (int plane = 0; plane < l->planes; plane++) {
        const int second =
            swap ? l->swapped[b.node] : l->values[b.node * l->planes + (plane ^ b.imaginary)];
        const bool minus = b.imaginary && !swap && plane == 0;
        l->values[node * l->planes + plane] =
            accumulate(l, a.weight < 0, l->values[a.node * l->planes + plane],
                       minus ? -b.weight : b.weight, second, swap);
    }
}

/* How many ports one load or store moves, of the `left` that remain. An odd row ends with a piece
 * that overlaps the one before. */
static int piece_width(const lowering *l, bool output, int left) {
    if (recipe_is_end(l->recipe)) {
        return recipe_is_tile_side(l->recipe, output) ? 1 : l->recipe->copies;
    }
    if (l->recipe->role == LFFT_KERNEL_POWER && output) {
        return 2;
    }
    if (l->recipe->layout != LFFT_KERNEL_ROWS) {
        return l->recipe->layout == LFFT_KERNEL_COLUMNS && recipe_has_parts(l->recipe, output) ? 2
                                                                                               : 1;
    }
    const piece_widths widths =
        recipe_is_paired(l->recipe) ? l->machine->pair_piece : l->machine->real_piece;
    int width = output ? widths.store : widths.load;
    while (width > left && width > 2) {
        width /= 2;
    }
    return width;
}

static void lower_loads(lowering *l) {
    const int ports = l->net->input_count * l->planes;
    for (int port = 0, width = 0; port < ports; port += width) {
        width = piece_width(l, false, ports - port);
        port = port + width > ports ? ports - width : port;
        if (width > 1 || l->used[port / l->planes]) {
            const instruction load = {.op = OP_LOAD, .def_count = width, .index = port};
            memcpy(&l->values[port], program_append(l->code, load)->defs, width * sizeof(int));
        }
    }
}

static void lower_twiddles(lowering *l) {
    const int copies = l->recipe->copies;
    for (int node = copies; node < l->net->input_count; node++) {
        int *values = &l->values[node * l->planes];
        instruction next = {.op = OP_TWIDDLE,
                            .use_count = l->planes,
                            .def_count = l->planes,
                            .index = node - copies};
        memcpy(next.uses, values, l->planes * sizeof(int));
        memcpy(values, program_append(l->code, next)->defs, l->planes * sizeof(int));
    }
}

static int lower_output(lowering *l, int port) {
    const term output = l->net->outputs[port / l->planes];
    const int value = l->values[output.node * l->planes + port % l->planes];
    return output.weight == 0 ? compute(l, OP_ZERO, 0, 0, 0, 0) : multiply(l, value, output.weight);
}

static void lower_stores(lowering *l) {
    const int ports = l->net->output_count * l->planes;
    for (int port = 0; port < ports;) {
        const int width = piece_width(l, true, ports - port);
        port = port + width > ports ? ports - width : port;
        instruction store = {.op = OP_STORE, .use_count = width, .index = port};
        for (int u = 0; u < store.use_count; u++) {
            store.uses[u] = lower_output(l, port++);
        }
        program_append(l->code, store);
    }
}

program *lower(const network *folded, const recipe *r, const target *machine) {
    lowering *l = allocate(sizeof *l);
    program *code = allocate(sizeof *code);
    l->net = folded;
    l->recipe = r;
    l->machine = machine;
    l->code = code;
    l->planes = recipe_is_complex(r) && !recipe_is_paired(r) ? 2 : 1;
    network_mark_used(folded, l->used);
    for (int node = 0; node < NETWORK_MAX_NODES; node++) {
        l->swapped[node] = NONE;
    }

    lower_loads(l);
    if (r->kind == LFFT_KERNEL_TWIDDLED) {
        lower_twiddles(l);
    }
    for (int node = folded->input_count; node < folded->node_count; node++) {
        if (l->used[node]) {
            lower_node(l, node);
        }
    }
    lower_stores(l);
    free(l);
    return code;
}
