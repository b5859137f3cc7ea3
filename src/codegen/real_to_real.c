#include "codegen/real_to_real.h"

#include "codegen/support.h"
#include "kernels/real_to_real.h"

#include <math.h>

typedef struct {
    term at[NETWORK_MAX_PORTS];
} reals;

/* Returns whether the twiddle mixes the parts. */
static bool twiddle(network *net, term *parts, lfft_progression p, int i) {
    const long double angle = -CODEGEN_TURN * (p.first + p.step * i) / p.order;
    const long double re = snapped_to_zero(p.gain[0] * cosl(angle) - p.gain[1] * sinl(angle));
    const long double im = snapped_to_zero(p.gain[0] * sinl(angle) + p.gain[1] * cosl(angle));
    const term a = parts[0], b = parts[1];
    parts[0] = network_add(net, term_scaled(a, re), term_scaled(b, -im));
    parts[1] = network_add(net, term_scaled(a, im), term_scaled(b, re));
    return re != 0 && im != 0;
}

/* Passed on, a twiddle's products would give each sum of the DFT a constant. Those of c2r take the
 * factor of 2 that most of its bins have. */
static term multiplied_now(network *net, term value, bool doubles) {
    const long double gain = doubles ? 2 : 1;
    return value.weight == 0
               ? value
               : term_scaled(network_multiply(net, term_scaled(value, gain)), 1 / gain);
}

static reals reorder(network *net, const lfft_real_to_real *t, int index, const reals *from) {
    const lfft_reordering *r = &t->reorderings[index];
    const long double sign = r->negates ? -1 : 1;
    const bool collects = lfft_collects(r);
    reals to = {0};
    for (int i = 0; i < r->pairs; i++) {
        term parts[2] = {{0}};
        for (int part = 0; part < 2; part++) {
            if (lfft_strand_has(&r->from[part], i)) {
                parts[part] = from->at[lfft_strand_real(&r->from[part], i)];
            }
        }
        parts[1] = term_scaled(parts[1], collects ? sign : 1);
        const bool mixes =
            t->twiddles[index].order != 0 && twiddle(net, parts, t->twiddles[index], i);
        parts[1] = term_scaled(parts[1], collects ? 1 : sign);
        for (int part = 0; part < 2; part++) {
            if (mixes && index < t->before) {
                parts[part] =
                    multiplied_now(net, parts[part], t->kind == LFFT_KERNEL_C2R && 2 * i < t->n);
            }
            if (lfft_strand_has(&r->to[part], i)) {
                to.at[lfft_strand_real(&r->to[part], i)] = parts[part];
            }
        }
    }
    return to;
}

static reals real_dft(network *net, lfft_kernel_kind kind, nesting form, const reals *from) {
    network *dft = (kind == LFFT_KERNEL_C2R ? c2r_network : r2c_network)(form);
    reals to = {0};
    network_apply(net, dft, from->at, to.at);
    free(dft);
    return to;
}

/* From the transforms of its real and imaginary parts. */
static reals complex_dft(network *net, int n, const reals *from) {
    reals parts[2] = {0}, to = {0};
    for (int i = 0; i < 2 * n; i++) {
        parts[i % 2].at[i / 2] = from->at[i];
    }
    for (int part = 0; n > 1 && part < 2; part++) {
        parts[part] = real_dft(net, LFFT_KERNEL_R2C, (nesting){{n}}, &parts[part]);
    }
    for (int k = 0; k < n; k++) {
        const int bin = 2 * k <= n ? k : n - k, sign = bin == k ? 1 : -1;
        const term *of_re = &parts[0].at[2 * bin], *of_im = &parts[1].at[2 * bin];
        to.at[2 * k] = network_add(net, of_re[0], term_scaled(of_im[1], -sign));
        to.at[2 * k + 1] = network_add(net, of_im[0], term_scaled(of_re[1], sign));
    }
    return to;
}

network *real_to_real_network(lfft_kernel_kind kind, nesting form) {
    const int n = nesting_length(form);
    const lfft_real_to_real t = lfft_choose_real_to_real(kind, n);
    network *net = network_create(n, n);
    reals values = {0};
    for (int i = 0; i < n; i++) {
        values.at[i] = term_of(i);
    }
    for (int index = 0; index < t.before; index++) {
        values = reorder(net, &t, index, &values);
    }
    values = t.kind == LFFT_KERNEL_C2C
                 ? complex_dft(net, t.n, &values)
                 : real_dft(net, t.kind, t.n == n ? form : (nesting){{t.n}}, &values);
    for (int index = t.before; index < t.count; index++) {
        values = reorder(net, &t, index, &values);
    }
    for (int i = 0; i < n; i++) {
        net->outputs[i] = values.at[i];
    }
    return net;
}
