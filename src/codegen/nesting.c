#include "codegen/nesting.h"

#include "codegen/direct.h"
#include "codegen/support.h"

#include <math.h>

/* A complex value in a real network. */
typedef struct {
    term re, im;
} parts;

int nesting_depth(nesting form) {
    int depth = 0;
    while (depth < NESTING_MAX_FACTORS && form.factors[depth] != 0) {
        depth++;
    }
    return depth;
}

int nesting_length(nesting form) {
    int n = 1;
    for (int i = 0; i < nesting_depth(form); i++) {
        n *= form.factors[i];
    }
    return n;
}

level nesting_peel(nesting *form) {
    int *last = &form->factors[nesting_depth(*form) - 1];
    level l = {.n = nesting_length(*form), .radix = *last, .coprime = true};
    require(l.radix > 1, "a nesting has no factors");
    l.inner = l.n / l.radix;
    for (int divisor = 2; divisor <= l.radix; divisor++) {
        l.coprime &= l.radix % divisor != 0 || l.inner % divisor != 0;
    }
    *last = 0;
    return l;
}

int level_sample(level l, int q, int i) {
    return (l.radix * i + (l.coprime ? l.inner : 1) * q) % l.n;
}

/* The samples of inner transform q. */
static void decimate(level l, const term *x, int q, term *samples) {
    for (int i = 0; i < l.inner; i++) {
        samples[i] = x[level_sample(l, q, i)];
    }
}

int level_bin(level l, int k, int t) {
    int bin = l.coprime ? k : k + l.inner * t;
    while (l.coprime && bin % l.radix != t) {
        bin += l.inner;
    }
    return bin;
}

/* The twiddle of inner transform q's bin k is cosine + j * sine. */
static void twiddle_of(level l, int q, int k, long double *cosine, long double *sine) {
    const long double angle = l.coprime ? 0 : -CODEGEN_TURN * (q * k) / l.n;
    *cosine = snapped_to_zero(cosl(angle));
    *sine = snapped_to_zero(sinl(angle));
}

/* The real network, run on complex values, gives C and S: bins k and n - k are C + jS and C - jS.
 */
static void direct_c2c(network *net, int n, const term *x, term *bins) {
    term half[NETWORK_MAX_PORTS];
    network_apply(net, direct_network(n), x, half);
    for (int k = 0; 2 * k <= n; k++) {
        const term rotated = term_times_j(half[2 * k + 1]);
        bins[k] = network_add(net, half[2 * k], rotated);
        bins[k == 0 ? 0 : n - k] = network_add(net, half[2 * k], term_scaled(rotated, -1));
    }
}

static void nested_c2c(network *net, nesting form, const term *x, term *bins) {
    const level l = nesting_peel(&form);
    if (l.inner == 1) {
        direct_c2c(net, l.n, x, bins);
        return;
    }
    term inner_bins[NETWORK_MAX_PORTS] = {{0}};
    term in[NETWORK_MAX_PORTS] = {{0}};
    term out[NETWORK_MAX_PORTS] = {{0}};
    for (int q = 0; q < l.radix; q++) {
        decimate(l, x, q, in);
        nested_c2c(net, form, in, &inner_bins[q * l.inner]);
    }
    for (int k = 0; k < l.inner; k++) {
        for (int q = 0; q < l.radix; q++) {
            long double cosine;
            long double sine;
            twiddle_of(l, q, k, &cosine, &sine);
            const term y = inner_bins[q * l.inner + k];
            in[q] = network_add(net, term_scaled(y, cosine), term_scaled(term_times_j(y), sine));
        }
        direct_c2c(net, l.radix, in, out);
        for (int t = 0; t < l.radix; t++) {
            bins[level_bin(l, k, t)] = out[t];
        }
    }
}

static parts conjugate(parts z) {
    return (parts){z.re, term_scaled(z.im, -1)};
}

static void direct_r2c(network *net, int n, const term *x, parts *bins) {
    term half[NETWORK_MAX_PORTS];
    network_apply(net, direct_network(n), x, half);
    for (int k = 0; 2 * k <= n; k++) {
        bins[k] = (parts){half[2 * k], half[2 * k + 1]};
        bins[k == 0 ? 0 : n - k] = conjugate(bins[k]);
    }
}

/* The outer transform of the inner bins k, which lie `l.inner` apart from `y` on. */
static void outer_in_parts(network *net, level l, int k, const parts *y, parts *out) {
    term re[NETWORK_MAX_PORTS] = {{0}};
    term im[NETWORK_MAX_PORTS] = {{0}};
    parts of_re[NETWORK_MAX_PORTS] = {0};
    parts of_im[NETWORK_MAX_PORTS] = {0};
    if (!l.coprime && 2 * k == l.inner) {
        /* Real values, twiddled by half a bin: the odd bins of a transform twice as long. */
        for (int q = 0; q < l.radix; q++) {
            re[q] = y[q * l.inner].re;
        }
        direct_r2c(net, 2 * l.radix, re, of_re);
        for (int t = 0; t < l.radix; t++) {
            out[t] = of_re[2 * t + 1];
        }
        return;
    }
    for (int q = 0; q < l.radix; q++) {
        long double cosine;
        long double sine;
        twiddle_of(l, q, k, &cosine, &sine);
        const parts z = y[q * l.inner];
        re[q] = network_add(net, term_scaled(z.re, cosine), term_scaled(z.im, -sine));
        im[q] = network_add(net, term_scaled(z.im, cosine), term_scaled(z.re, sine));
    }
    direct_r2c(net, l.radix, re, of_re);
    direct_r2c(net, l.radix, im, of_im);
    for (int t = 0; t < l.radix; t++) {
        out[t].re = network_add(net, of_re[t].re, term_scaled(of_im[t].im, -1));
        out[t].im = network_add(net, of_re[t].im, of_im[t].re);
    }
}

/* The parts of the outermost nesting are the inner transforms, by their first samples, and then the
 * outer ones. Of those, bin 0's has the fewest steps and comes last, and the half bin's is unlike.
 */
static void start_part(network *net, level l, bool is_outer, int number) {
    const bool has_half = !l.coprime && l.inner % 2 == 0;
    if (l.n != net->input_count) {
        return;
    }
    net->next = !is_outer ? (twin){0, level_sample(l, number, 0) % l.radix}
                : has_half && 2 * number == l.inner
                    ? (twin){2 * NETWORK_MAX_NODES, 0}
                    : (twin){NETWORK_MAX_NODES, number > 0 ? number - 1 : l.inner / 2 - has_half};
}

/* Real input makes the spectrum symmetric, so half of the outer transforms suffice. */
static void nested_r2c(network *net, nesting form, const term *x, parts *bins) {
    const level l = nesting_peel(&form);
    if (l.inner == 1) {
        direct_r2c(net, l.n, x, bins);
        return;
    }
    parts inner_bins[NETWORK_MAX_PORTS] = {0};
    for (int q = 0; q < l.radix; q++) {
        term in[NETWORK_MAX_PORTS];
        decimate(l, x, q, in);
        start_part(net, l, false, q);
        nested_r2c(net, form, in, &inner_bins[q * l.inner]);
    }
    for (int k = 0; 2 * k <= l.inner; k++) {
        parts out[NETWORK_MAX_PORTS] = {0};
        start_part(net, l, true, k);
        outer_in_parts(net, l, k, &inner_bins[k], out);
        for (int t = 0; t < l.radix; t++) {
            const int bin = level_bin(l, k, t);
            bins[bin] = out[t];
            bins[bin == 0 ? 0 : l.n - bin] = conjugate(out[t]);
        }
    }
}

static void list_inputs(term *x) {
    for (int i = 0; i < NETWORK_MAX_PORTS; i++) {
        x[i] = term_of(i);
    }
}

network *c2c_network(nesting form) {
    term x[NETWORK_MAX_PORTS];
    list_inputs(x);
    network *net = network_create(nesting_length(form), nesting_length(form));
    nested_c2c(net, form, x, net->outputs);
    return net;
}

network *r2c_network(nesting form) {
    const int n = nesting_length(form);
    term x[NETWORK_MAX_PORTS];
    parts bins[NETWORK_MAX_PORTS] = {0};
    list_inputs(x);
    network *net = network_create(n, 2 * (n / 2 + 1));
    nested_r2c(net, form, x, bins);
    for (int k = 0; 2 * k <= n; k++) {
        net->outputs[2 * k] = bins[k].re;
        net->outputs[2 * k + 1] = bins[k].im;
    }
    return net;
}

network *c2r_network(nesting form) {
    network *forward = r2c_network(form);
    for (int k = 1; 2 * k < forward->input_count; k++) {
        forward->outputs[2 * k].weight *= 2;
        forward->outputs[2 * k + 1].weight *= 2;
    }
    network *net = network_transpose(forward);
    free(forward);
    return net;
}
