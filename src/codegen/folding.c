#include "codegen/folding.h"

#include "codegen/support.h"

#include <math.h>

/* Rounding must not hide a weight of 1, which needs no multiplication. */
static term snapped(term value) {
    if (same_weight(fabsl(value.weight), 1)) {
        value.weight = value.weight > 0 ? 1 : -1;
    }
    return value;
}

/* Which of two weights to pass on. Every output has a path of weight 1 from sample 0, which must
 * win; then a real weight, which saves swaps; then the larger, which keeps the constants small. */
static bool leads(term a, term b) {
    const int a_unit = a.imaginary || fabsl(a.weight) != 1 ? 0 : a.weight > 0 ? 2 : 1;
    const int b_unit = b.imaginary || fabsl(b.weight) != 1 ? 0 : b.weight > 0 ? 2 : 1;
    if (a_unit != b_unit) {
        return a_unit > b_unit;
    }
    if (a.imaginary != b.imaginary) {
        return b.imaginary;
    }
    return same_weight(fabsl(a.weight), fabsl(b.weight)) || fabsl(a.weight) > fabsl(b.weight);
}

static term fold_node(network *folded, term a, term b) {
    const term lead = leads(a, b) ? a : b;
    const term other = leads(a, b) ? b : a;
    /* A constant twiddle passes nothing on. That costs a product, but leaves plain additions to the
     * next level, which are quicker than twice the multiply-adds and their copies. */
    if (a.node == b.node) {
        return network_add(folded, network_multiply(folded, lead), other);
    }
    const term reciprocal = {0, lead.imaginary, (lead.imaginary ? -1 : 1) / lead.weight};
    const term sum =
        network_add(folded, term_of(lead.node), snapped(term_weighted(other, reciprocal)));
    return term_weighted(sum, lead);
}

/* A sign left at an output goes into a copy of its last node, at no cost. */
static term absorb_sign(network *folded, term output) {
    if (output.weight != -1 || output.node < folded->input_count) {
        return output;
    }
    const term *operands = folded->operands[output.node];
    folded->next = folded->twins[output.node];
    return network_add(folded, term_scaled(operands[0], -1), term_scaled(operands[1], -1));
}

network *fold_products(const network *net) {
    network *folded = network_create(net->input_count, net->output_count);
    term *values = allocate(NETWORK_MAX_NODES * sizeof *values);
    for (int node = 0; node < net->node_count; node++) {
        const term *operands = net->operands[node];
        folded->next = net->twins[node];
        values[node] =
            node < net->input_count
                ? term_of(node)
                : fold_node(folded, snapped(term_weighted(values[operands[0].node], operands[0])),
                            snapped(term_weighted(values[operands[1].node], operands[1])));
    }
    for (int i = 0; i < net->output_count; i++) {
        const term output = snapped(term_weighted(values[net->outputs[i].node], net->outputs[i]));
        require(output.weight == 0 || !output.imaginary, "an output is left times j");
        folded->outputs[i] = absorb_sign(folded, output);
    }
    free(values);
    return folded;
}
