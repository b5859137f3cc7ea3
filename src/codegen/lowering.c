#include "codegen/lowering.h"

#include "codegen/arithmetic.h"
#include "codegen/routing.h"

typedef struct {
    const network *net;
    const recipe *recipe;
    const target *machine;
    program *code;
    int planes; /* 2 where a complex node is a vector of Re and a vector of Im */
    int inputs[2 * NETWORK_MAX_PORTS], outputs[2 * NETWORK_MAX_PORTS]; /* values, by port */
} lowering;

/* Two pairs of doubles from each row take fewer shuffles than four, but twice the moves. The stores
 * of longer rows, which are not prefetched in cache, are then slower. */
static bool moves_half_vectors(const lowering *l) {
    enum { LONGEST = 44 };
    const recipe *r = l->recipe;
    return l->machine->precision == 64 && recipe_is_paired(r) && r->layout == LFFT_KERNEL_ROWS &&
           nesting_length(r->form) <= LONGEST;
}

/* How many ports one load or store moves, of the `left` that remain. An odd row ends with a piece
 * that overlaps the one before. */
static int piece_width(const lowering *l, bool output, int left) {
    if ((l->recipe->role == LFFT_KERNEL_POWER || l->recipe->fusion == LFFT_FUSES_POWER) && output) {
        return 2;
    }
    if (!recipe_transposes_rows(l->recipe, output)) {
        return l->recipe->layout == LFFT_KERNEL_COLUMNS && recipe_has_parts(l->recipe, output) ? 2
                                                                                               : 1;
    }
    const piece_widths widths =
        recipe_is_paired(l->recipe) ? l->machine->pair_piece : l->machine->real_piece;
    int width = output ? widths.store : widths.load;
    while ((width > left || moves_half_vectors(l)) && width > 2) {
        width /= 2;
    }
    return width;
}

static void lower_loads(lowering *l) {
    const int ports = l->net->input_count * l->planes;
    bool used[NETWORK_MAX_NODES];
    network_mark_used(l->net, used);
    for (int port = 0, width = 0; port < ports; port += width) {
        width = piece_width(l, false, ports - port);
        port = port + width > ports ? ports - width : port;
        if (width > 1 || used[port / l->planes]) {
            const instruction load = {.op = OP_LOAD, .def_count = width, .index = port};
            memcpy(&l->inputs[port], program_append(l->code, load)->defs, width * sizeof(int));
        }
    }
}

/* The coarse ones of a long opening have a `place` of 1. */
static void lower_twiddles(lowering *l, bool coarse) {
    for (int k = 1; k < l->net->output_count; k++) {
        int *values = &l->outputs[k * l->planes];
        instruction next = {.op = OP_TWIDDLE,
                            .use_count = l->planes,
                            .def_count = l->planes,
                            .index = k - 1,
                            .place = coarse};
        memcpy(next.uses, values, l->planes * sizeof(int));
        memcpy(values, program_append(l->code, next)->defs, l->planes * sizeof(int));
    }
}

static void lower_stores(lowering *l) {
    const int ports = l->net->output_count * l->planes;
    for (int port = 0, width = 0; port < ports; port += width) {
        width = piece_width(l, true, ports - port);
        port = port + width > ports ? ports - width : port;
        instruction store = {.op = OP_STORE, .use_count = width, .index = port};
        memcpy(store.uses, &l->outputs[port], width * sizeof(int));
        program_append(l->code, store);
    }
}

/* Each vector's worth of bins is transposed into a tile of its own. `place` counts their vectors.
 */
static void lower_transposes(lowering *l) {
    const int n = l->net->output_count;
    const int lanes = l->recipe->lanes;
    const int count = lfft_vectors_for(n, lanes) * lanes;
    wanted_vector wanted[NETWORK_MAX_PORTS] = {0};
    int values[NETWORK_MAX_PORTS];
    for (int v = 0; v < count; v++) {
        for (int lane = 0; lane < lanes; lane++) {
            const int bin = lfft_vector_start(v / lanes, n, lanes) + lane;
            wanted[v].lanes[lane] = (origin){l->outputs[bin], v % lanes};
        }
    }
    route(l->code, lanes, wanted, count, values);
    for (int v = 0; v < count; v++) {
        program_append(l->code, (instruction){.op = OP_STORE,
                                              .use_count = 1,
                                              .uses = {values[v]},
                                              .index = lfft_vector_start(v / lanes, n, lanes),
                                              .place = v});
    }
}

program *lower(const network *folded, const recipe *r, const target *machine) {
    lowering l = {.net = folded,
                  .recipe = r,
                  .machine = machine,
                  .code = allocate(sizeof(program)),
                  .planes = recipe_is_complex(r) && !recipe_is_paired(r) ? 2 : 1};
    lower_loads(&l);
    compute_network(l.code, folded, l.planes, l.inputs, l.outputs);
    if (recipe_is_twiddled(r)) {
        lower_twiddles(&l, false);
    }
    if (r->role == LFFT_KERNEL_LONG_OPENING) {
        lower_twiddles(&l, true);
    }
    for (int port = 0; recipe_scales_bins(r) && port < folded->output_count * l.planes; port++) {
        l.outputs[port] = times_scale(l.code, l.outputs[port]);
    }
    (r->layout == LFFT_KERNEL_ALONG ? lower_transposes : lower_stores)(&l);
    return l.code;
}
