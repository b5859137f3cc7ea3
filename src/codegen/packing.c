#include "codegen/packing.h"

#include "codegen/arithmetic.h"
#include "codegen/routing.h"

enum { LANES = PROGRAM_PACKED_LANES, MAX_PACKS = 512, IDLE = -1 };

/* The nodes that one instruction computes, or that one move takes. */
typedef struct {
    int nodes[LANES];
} pack;

typedef struct {
    const network *net;
    const recipe *recipe;
    program *code;
    int pack_count;
    pack packs[MAX_PACKS];
    origin origins[NETWORK_MAX_NODES]; /* once a node is computed */
    int routed_count;
    wanted_vector routed[2 * MAX_PACKS];
    int routed_values[2 * MAX_PACKS];
} packer;

static bool are_twins(const network *net, const pack *p, int node) {
    const twin own = net->twins[node];
    for (int lane = 0; lane < LANES; lane++) {
        if (p->nodes[lane] != IDLE) {
            const twin other = net->twins[p->nodes[lane]];
            return own.step == other.step && own.part / LANES == other.part / LANES &&
                   p->nodes[own.part % LANES] == IDLE;
        }
    }
    return true;
}

static void list_packs(packer *k) {
    bool used[NETWORK_MAX_NODES];
    network_mark_used(k->net, used);
    memset(k->packs, IDLE, sizeof k->packs);
    for (int node = k->net->input_count; node < k->net->node_count; node++) {
        pack *p = k->packs;
        while (!are_twins(k->net, p, node)) {
            require(++p < k->packs + MAX_PACKS, "too many packs");
        }
        if (used[node]) {
            p->nodes[k->net->twins[node].part % LANES] = node;
            k->pack_count += p == k->packs + k->pack_count;
        }
    }
}

static void place(packer *k, const pack *p, int value) {
    for (int lane = 0; lane < LANES; lane++) {
        if (p->nodes[lane] != IDLE) {
            k->origins[p->nodes[lane]] = (origin){value, lane};
        }
    }
}

/* Returns its number among those that have been asked for. */
static int ask_for(packer *k, const wanted_vector *wanted) {
    int number = 0;
    k->routed[k->routed_count] = *wanted;
    while (memcmp(&k->routed[number], wanted, sizeof *wanted) != 0) {
        number++;
    }
    k->routed_count += number == k->routed_count;
    return number;
}

/* Its number, or IDLE if an operand is still to come. */
static int ask_for_operands(packer *k, const pack *p, int side) {
    wanted_vector wanted;
    memset(&wanted, ROUTE_ANY, sizeof wanted);
    for (int lane = 0; lane < LANES; lane++) {
        if (p->nodes[lane] != IDLE) {
            wanted.lanes[lane] = k->origins[k->net->operands[p->nodes[lane]][side].node];
            if (wanted.lanes[lane].value == ROUTE_ANY) {
                return IDLE;
            }
        }
    }
    return ask_for(k, &wanted);
}

/* One weight for each lane. An idle lane takes another's, so that it spoils no pattern. */
static instruction weights_of(const packer *k, const pack *p, int side) {
    instruction weights = {.kind = CONSTANT_REALS};
    for (int lane = 0; lane < LANES; lane++) {
        int other = lane;
        while (p->nodes[other] == IDLE) {
            other = (other + 1) % LANES;
        }
        weights.reals[lane] = k->net->operands[p->nodes[other]][side].weight;
    }
    return weights;
}

static bool are_all(const instruction *weights, long double weight) {
    bool all = true;
    for (int lane = 0; lane < LANES; lane++) {
        all &= weights->reals[lane] == weight;
    }
    return all;
}

static int weighted(program *code, int value, instruction weights) {
    return are_all(&weights, 1) ? value
                                : compute(code, OP_MUL, 2, value, constant_like(code, weights), 0);
}

/* The first weights are 1 or -1. A multiply-add by either rounds as a sum does. */
static int compute_pack(packer *k, const pack *p, int a, int b) {
    const instruction signs = weights_of(k, p, 0), weights = weights_of(k, p, 1);
    if (are_all(&signs, -1)) {
        return compute(k->code, OP_FMSUB, 3, b, constant_like(k->code, weights), a);
    }
    a = weighted(k->code, a, signs);
    if (are_all(&weights, 1) || are_all(&weights, -1)) {
        return compute(k->code, weights.reals[0] > 0 ? OP_ADD : OP_SUB, 2, a, b, 0);
    }
    return compute(k->code, OP_FMADD, 3, b, constant_like(k->code, weights), a);
}

/* All that can be routed together are, so that a transpose shares its shuffles. Returns how many
 * packs are left. */
static int compute_ready_packs(packer *k) {
    const int known = k->routed_count;
    int operands[MAX_PACKS][2], left = 0;
    for (int i = 0; i < k->pack_count; i++) {
        for (int side = 0; side < 2; side++) {
            operands[i][side] = ask_for_operands(k, &k->packs[i], side);
        }
    }
    if (k->routed_count > known) {
        route(k->code, LANES, k->routed + known, k->routed_count - known, k->routed_values + known);
    }
    for (int i = 0; i < k->pack_count; i++) {
        const pack p = k->packs[i];
        if (operands[i][0] == IDLE || operands[i][1] == IDLE) {
            k->packs[left++] = p;
        } else {
            place(k, &p,
                  compute_pack(k, &p, k->routed_values[operands[i][0]],
                               k->routed_values[operands[i][1]]));
        }
    }
    require(left < k->pack_count, "packs depend on one another");
    return k->pack_count = left;
}

/* Bins by that rank, with two to a move. Each half of a vector of doubles is best shuffled within
 * itself, so those go with the next but one. An odd last bin fills both halves. */
static int pair_bins(const int *ranks, int first, int end, bool is_double, int (*pairs)[2]) {
    int order[NETWORK_MAX_PORTS] = {0}, count = 0;
    for (int bin = first; bin < end; bin++) {
        int at = count++;
        for (; at > 0 && ranks[order[at - 1]] > ranks[bin]; at--) {
            order[at] = order[at - 1];
        }
        order[at] = bin;
    }
    for (int i = 0; i < count; i += 2) {
        const int group = i - i % LANES;
        const bool skips = is_double && group + LANES <= count;
        pairs[i / 2][0] = order[skips ? group + i % LANES / 2 : i];
        pairs[i / 2][1] = order[skips ? group + i % LANES / 2 + 2 : i + (i + 1 < count)];
    }
    return (count + 1) / 2;
}

static void load_reals(packer *k) {
    for (int at = 0; at < k->net->input_count; at += LANES) {
        const instruction load = {.op = OP_LOAD, .def_count = 1, .index = at / LANES, .place = at};
        place(k, &(pack){{at, at + 1, at + 2, at + 3}}, program_append(k->code, load)->defs[0]);
    }
}

static int load_two_bins(packer *k, const int *bins, int number) {
    const instruction load = {.op = OP_LOAD,
                              .def_count = 1,
                              .index = 2 * number,
                              .lanes = {(unsigned char)bins[0], (unsigned char)bins[1]}};
    return program_append(k->code, load)->defs[0];
}

/* In the order of their first use. The parts that are ignored must reach no lane, even an idle one.
 */
static void load_bins(packer *k, bool is_double) {
    const int last = k->net->input_count / 2 - 1;
    int ranks[NETWORK_MAX_PORTS] = {0}, pairs[NETWORK_MAX_PORTS][2];
    for (int i = k->pack_count * LANES * 2 - 1; i >= 0; i--) {
        const int node = k->packs[i / LANES / 2].nodes[i % LANES];
        const int port = node != IDLE ? k->net->operands[node][i / LANES % 2].node : 1;
        if (port < k->net->input_count && port % 2 == 0) {
            ranks[port / 2] = i;
        }
    }
    const int count = pair_bins(ranks, 1, last, is_double, pairs);
    for (int i = 0; i < count; i++) {
        const int low = 2 * pairs[i][0], high = 2 * pairs[i][1];
        place(k, &(pack){{low, low + 1, high, high + 1}}, load_two_bins(k, pairs[i], i));
    }
    int ends = load_two_bins(k, (const int[]){0, last}, count);
    route(k->code, LANES, &(wanted_vector){{{ends, 0}, {ends, 0}, {ends, 2}, {ends, 2}}}, 1, &ends);
    place(k, &(pack){{0, IDLE, 2 * last, IDLE}}, ends);
}

/* `moves` hold output ports. */
static void store_ports(packer *k, const pack *moves, int count) {
    wanted_vector wanted[NETWORK_MAX_PORTS];
    instruction weights[NETWORK_MAX_PORTS];
    int values[NETWORK_MAX_PORTS];
    const bool to_bins = k->recipe->kind == LFFT_KERNEL_R2C;
    const int zero = to_bins ? compute(k->code, OP_ZERO, 0, 0, 0, 0) : 0;
    for (int i = 0; i < count; i++) {
        weights[i] = (instruction){.kind = CONSTANT_REALS};
        for (int lane = 0; lane < LANES; lane++) {
            const term output = k->net->outputs[moves[i].nodes[lane]];
            wanted[i].lanes[lane] =
                output.weight != 0 ? k->origins[output.node] : (origin){zero, lane};
            weights[i].reals[lane] = output.weight != 0 ? output.weight : 1;
        }
    }
    route(k->code, LANES, wanted, count, values);
    for (int i = 0; i < count; i++) {
        const int *ports = moves[i].nodes, value = weighted(k->code, values[i], weights[i]);
        const instruction store = {
            .op = OP_STORE,
            .use_count = 1,
            .uses = {k->recipe->scales ? times_scale(k->code, value) : value},
            .place = to_bins ? ports[0] == ports[2] : ports[0],
            .lanes = {(unsigned char)(ports[0] / 2), (unsigned char)(ports[2] / 2)}};
        program_append(k->code, store);
    }
}

static void store_reals(packer *k) {
    pack moves[NETWORK_MAX_PORTS] = {0};
    for (int at = 0; at < k->net->output_count; at += LANES) {
        moves[at / LANES] = (pack){{at, at + 1, at + 2, at + 3}};
    }
    store_ports(k, moves, k->net->output_count / LANES);
}

/* In the order in which their real parts lie. */
static void store_bins(packer *k, bool is_double) {
    int ranks[NETWORK_MAX_PORTS] = {0}, pairs[NETWORK_MAX_PORTS][2];
    for (int port = 0; port < k->net->output_count; port += 2) {
        const origin re = k->origins[k->net->outputs[port].node];
        ranks[port / 2] = re.value * LANES + re.lane;
    }
    pack moves[NETWORK_MAX_PORTS];
    const int count = pair_bins(ranks, 0, k->net->output_count / 2, is_double, pairs);
    for (int i = 0; i < count; i++) {
        const int low = 2 * pairs[i][0], high = 2 * pairs[i][1];
        moves[i] = (pack){{low, low + 1, high, high + 1}};
    }
    store_ports(k, moves, count);
}

program *lower_packed(const network *folded, const recipe *r, const target *machine) {
    packer *k = allocate(sizeof *k);
    program *code = k->code = allocate(sizeof *code);
    k->net = folded;
    k->recipe = r;
    memset(k->origins, ROUTE_ANY, sizeof k->origins);
    list_packs(k);
    if (r->kind == LFFT_KERNEL_R2C) {
        load_reals(k);
    } else {
        load_bins(k, machine->precision == 64);
    }
    while (compute_ready_packs(k) > 0) {
    }
    if (r->kind == LFFT_KERNEL_R2C) {
        store_bins(k, machine->precision == 64);
    } else {
        store_reals(k);
    }
    free(k);
    return code;
}
