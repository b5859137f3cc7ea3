/* A linear network: a graph in which each node is a weighted sum of two earlier nodes.
 *
 * A real network has real weights. A complex one may also have imaginary weights, but never a mix,
 * so that each weight is one multiplication a lane. */
#ifndef LFFT_CODEGEN_NETWORK_H
#define LFFT_CODEGEN_NETWORK_H

#include <stdbool.h>

/* The most ports belong to the 33 bins of a real 64-point transform: Re at 2k and Im at 2k + 1. */
enum { NETWORK_MAX_PORTS = 66, NETWORK_MAX_NODES = 2048 };

/* weight * node, times j if imaginary. A weight of 0 is the value zero. */
typedef struct {
    int node;
    bool imaginary;
    long double weight;
} term;

/* A nested network has parallel parts. Twins are the nodes that do the same step in each. */
typedef struct {
    int step, part;
} twin;

typedef struct {
    int input_count; /* the first nodes are the inputs */
    int node_count;
    int output_count;
    term operands[NETWORK_MAX_NODES][2];
    term outputs[NETWORK_MAX_PORTS];
    twin twins[NETWORK_MAX_NODES];
    twin next; /* for the next sum, which takes its step even if it needs no node */
} network;

static inline term term_of(int node) {
    return (term){.node = node, .weight = 1};
}

static inline term term_scaled(term value, long double factor) {
    value.weight *= factor;
    return value;
}

static inline term term_times_j(term value) {
    return (term){value.node, !value.imaginary, value.imaginary ? -value.weight : value.weight};
}

/* `value` under the weight that `factor` gives to its own node. */
static inline term term_weighted(term value, term factor) {
    return term_scaled(factor.imaginary ? term_times_j(value) : value, factor.weight);
}

/* Equal but for rounding. */
bool same_weight(long double a, long double b);

static inline long double snapped_to_zero(long double weight) {
    return same_weight(weight, 0) ? 0 : weight;
}

/* Release it with free(). */
network *network_create(int input_count, int output_count);

/* a + b, which takes a node unless one of them is zero, or a multiple of the other. */
term network_add(network *net, term a, term b);

/* Gives a product a node of its own, whose second weight is 0. Folding passes nothing through it.
 */
term network_multiply(network *net, term a);

/* Copies `part` into `net`, fed by `inputs`. */
void network_apply(network *net, const network *part, const term *inputs, term *outputs);

/* The network of the transposed matrix: every edge reversed. */
network *network_transpose(const network *net);

/* Marks the nodes on which an output depends. */
void network_mark_used(const network *net, bool used[NETWORK_MAX_NODES]);

/* The paper's measure: distinct products of a node and a constant other than 1, up to sign. */
int network_products(const network *net);

#endif
