#include "codegen/network.h"

#include "codegen/support.h"

#include <math.h>
#include <string.h>

bool same_weight(long double a, long double b) {
    return fabsl(a - b) < 1e-13L;
}

network *network_create(int input_count, int output_count) {
    network *net = allocate(sizeof *net);
    net->input_count = net->node_count = input_count;
    net->output_count = output_count;
    return net;
}

static term append(network *net, term a, term b) {
    require(net->node_count < NETWORK_MAX_NODES, "a network has too many nodes");
    net->operands[net->node_count][0] = a;
    net->operands[net->node_count][1] = b;
    net->twins[net->node_count] = net->next;
    return term_of(net->node_count++);
}

term network_add(network *net, term a, term b) {
    if (a.node == b.node && a.imaginary == b.imaginary) {
        a.weight = same_weight(a.weight, -b.weight) ? 0 : a.weight + b.weight;
        b = term_scaled(a, 0);
    }
    const term sum = a.weight == 0 ? b : b.weight == 0 ? a : append(net, a, b);
    net->next.step++;
    return sum;
}

term network_multiply(network *net, term a) {
    return append(net, a, term_scaled(a, 0));
}

void network_apply(network *net, const network *part, const term *inputs, term *outputs) {
    term *copies = allocate(NETWORK_MAX_NODES * sizeof *copies);
    memcpy(copies, inputs, part->input_count * sizeof *inputs);
    for (int node = part->input_count; node < part->node_count; node++) {
        const term *operands = part->operands[node];
        copies[node] = network_add(net, term_weighted(copies[operands[0].node], operands[0]),
                                   term_weighted(copies[operands[1].node], operands[1]));
    }
    for (int i = 0; i < part->output_count; i++) {
        outputs[i] = term_weighted(copies[part->outputs[i].node], part->outputs[i]);
    }
    free(copies);
}

network *network_transpose(const network *net) {
    network *reversed = network_create(net->output_count, net->input_count);
    term *sums = allocate(NETWORK_MAX_NODES * sizeof *sums);
    for (int i = 0; i < net->output_count; i++) {
        const term edge = net->outputs[i];
        sums[edge.node] = network_add(reversed, sums[edge.node], term_weighted(term_of(i), edge));
    }
    for (int node = net->node_count - 1; node >= net->input_count; node--) {
        for (int side = 0; side < 2; side++) {
            const term edge = net->operands[node][side];
            reversed->next = (twin){2 * net->twins[node].step + side, net->twins[node].part};
            sums[edge.node] =
                network_add(reversed, sums[edge.node], term_weighted(sums[node], edge));
        }
    }
    memcpy(reversed->outputs, sums, net->input_count * sizeof *sums);
    free(sums);
    return reversed;
}

void network_mark_used(const network *net, bool used[NETWORK_MAX_NODES]) {
    memset(used, 0, NETWORK_MAX_NODES * sizeof *used);
    for (int i = 0; i < net->output_count; i++) {
        used[net->outputs[i].node] |= net->outputs[i].weight != 0;
    }
    for (int node = net->node_count - 1; node >= net->input_count; node--) {
        if (used[node]) {
            used[net->operands[node][0].node] = used[net->operands[node][1].node] = true;
        }
    }
}

/* Adds an edge to the list of distinct products, if it is one. Returns the list's new length. */
static int note_product(term *products, int count, term edge) {
    edge.weight = fabsl(edge.weight);
    if (edge.weight == 0 || same_weight(edge.weight, 1)) {
        return count;
    }
    for (int i = 0; i < count; i++) {
        if (products[i].node == edge.node && same_weight(products[i].weight, edge.weight)) {
            return count;
        }
    }
    products[count] = edge;
    return count + 1;
}

int network_products(const network *net) {
    bool used[NETWORK_MAX_NODES];
    network_mark_used(net, used);
    term *products = allocate((2 * NETWORK_MAX_NODES + NETWORK_MAX_PORTS) * sizeof *products);
    int count = 0;
    for (int node = net->input_count; node < net->node_count; node++) {
        for (int side = 0; used[node] && side < 2; side++) {
            count = note_product(products, count, net->operands[node][side]);
        }
    }
    for (int i = 0; i < net->output_count; i++) {
        count = note_product(products, count, net->outputs[i]);
    }
    free(products);
    return count;
}
