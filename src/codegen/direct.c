#include "codegen/direct.h"

#include "codegen/sharing.h"
#include "codegen/support.h"
#include "laurent/factors.h"

#include <math.h>
#include <string.h>

/* One of the paper's multiplications. */
typedef struct {
    int pre_addition; /* which sum */
    long double constant;
} product;

/* Symbols are the samples, then the products, then the shared pairs. Sums are the outputs (the
 * additive part and the post-additions together), then the pre-additions. */
typedef struct {
    const laurent_factors *factors;
    int n;
    int output_count;
    int first_pair;
    sum_system system;
    product products[SHARING_MAX_SYMBOLS];
    term symbol_values[SHARING_MAX_SYMBOLS];
    term sum_values[SHARING_MAX_SUMS];
    network *net;
} derivation;

/* Where an output's row lies in a matrix that stacks real parts on imaginary ones. */
static int matrix_row(const derivation *d, int output) {
    return output / 2 + (output % 2) * d->factors->n;
}

static signed_sum sum_of_samples(const derivation *d, const int *row, int sign) {
    signed_sum sum = {{0}};
    for (int i = 0; i < d->n; i++) {
        sum.sign[i] = (signed char)(sign * row[i * (d->factors->n / d->n)]);
    }
    return sum;
}

static int leading_sign(const derivation *d, const int *row) {
    const signed_sum sum = sum_of_samples(d, row, 1);
    for (int i = 0; i < d->n; i++) {
        if (sum.sign[i] != 0) {
            return sum.sign[i] > 0 ? 1 : -1;
        }
    }
    return 0;
}

/* Different classes couple the same samples, so most pre-additions are found again. */
static int intern_pre_addition(derivation *d, const signed_sum *sum) {
    sum_system *system = &d->system;
    for (int s = d->output_count; s < system->sum_count; s++) {
        if (memcmp(&system->sums[s], sum, sizeof *sum) == 0) {
            return s;
        }
    }
    require(system->sum_count < SHARING_MAX_SUMS, "too many pre-additions");
    system->sums[system->sum_count] = *sum;
    return system->sum_count++;
}

static int intern_product(derivation *d, product wanted) {
    for (int symbol = d->n; symbol < d->system.symbol_count; symbol++) {
        if (d->products[symbol].pre_addition == wanted.pre_addition &&
            same_weight(d->products[symbol].constant, wanted.constant)) {
            return symbol;
        }
    }
    d->products[d->system.symbol_count] = wanted;
    return d->system.symbol_count++;
}

static void add_post_additions(derivation *d, const laurent_term *series_term) {
    const long double angle = CODEGEN_TURN * series_term->m / d->factors->n;
    const long double constant =
        series_term->function == LAURENT_COSINE ? cosl(angle) : sinl(angle);
    for (int output = 0; output < d->output_count; output++) {
        const int *post = series_term->post_additions.at[matrix_row(d, output)];
        for (int r = 0; r < series_term->pre_additions.rows; r++) {
            const int *pre = series_term->pre_additions.at[r];
            const int sign = post[r] == 0 ? 0 : leading_sign(d, pre);
            if (sign != 0) {
                const signed_sum sum = sum_of_samples(d, pre, sign);
                const int symbol =
                    intern_product(d, (product){intern_pre_addition(d, &sum), constant});
                d->system.sums[output].sign[symbol] = (signed char)(sign * post[r]);
            }
        }
    }
}

static term build_sum(derivation *d, int index);

static term build_symbol(derivation *d, int symbol) {
    term *value = &d->symbol_values[symbol];
    if (value->weight != 0) {
        return *value;
    }
    if (symbol < d->n) {
        *value = term_of(symbol);
    } else if (symbol < d->first_pair) {
        const product p = d->products[symbol];
        *value = term_scaled(build_sum(d, p.pre_addition), p.constant);
    } else {
        const shared_pair pair = d->system.pairs[symbol];
        const term first = build_symbol(d, pair.first);
        const term second = build_symbol(d, pair.second);
        *value = network_add(d->net, first, term_scaled(second, pair.sign));
    }
    return *value;
}

/* Adds the heaviest terms first. Folding divides by the first weight, so that a block of sums then
 * needs few constants, and none above 1. */
static term build_sum(derivation *d, int index) {
    term *total = &d->sum_values[index];
    if (total->weight != 0) {
        return *total;
    }
    term terms[NETWORK_MAX_PORTS];
    int count = 0;
    for (int symbol = 0; symbol < d->system.symbol_count; symbol++) {
        const signed char sign = d->system.sums[index].sign[symbol];
        if (sign != 0) {
            const term next = term_scaled(build_symbol(d, symbol), sign);
            int at = count++;
            for (; at > 0 && fabsl(terms[at - 1].weight) < fabsl(next.weight); at--) {
                terms[at] = terms[at - 1];
            }
            terms[at] = next;
        }
    }
    for (int i = 0; i < count; i++) {
        *total = network_add(d->net, *total, terms[i]);
    }
    return *total;
}

static network *derive(int n) {
    laurent_factors *factors = laurent_factor(n % 4 == 0 ? n : n % 2 == 0 ? 2 * n : 4 * n);
    require(factors != NULL, "the paper has no factors for a length");
    derivation *d = allocate(sizeof *d);
    d->factors = factors;
    d->n = d->system.symbol_count = n;
    d->output_count = d->system.sum_count = 2 * (n / 2 + 1);
    for (int output = 0; output < d->output_count; output++) {
        d->system.sums[output] = sum_of_samples(d, factors->additive.at[matrix_row(d, output)], 1);
    }
    for (int t = 0; t < factors->term_count; t++) {
        add_post_additions(d, &factors->terms[t]);
    }
    d->first_pair = d->system.symbol_count;
    share_pairs(&d->system);

    network *net = d->net = network_create(n, d->output_count);
    for (int output = 0; output < d->output_count; output++) {
        net->outputs[output] = build_sum(d, output);
    }
    free(d);
    free(factors);
    return net;
}

const network *direct_network(int n) {
    static const network *built[LAURENT_MAX_N + 1];
    require(n >= 2 && n <= LAURENT_MAX_N, "a direct network's length is out of range");
    if (built[n] == NULL) {
        built[n] = derive(n);
    }
    return built[n];
}
