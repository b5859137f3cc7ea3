#include "codegen/check.h"

#include <complex.h>
#include <math.h>

enum { MAX_PORTS = 128 };

/* One signal's share of a vector: a pair, or a real in the first lane. */
typedef struct {
    double lane[2];
} share;

typedef struct {
    share values[PROGRAM_MAX_VALUES];
    share slots[PROGRAM_MAX_VALUES];
    share in[MAX_PORTS], out[MAX_PORTS];
} machine_state;

static double complex root(double turns) {
    return cexp(-I * (double)CODEGEN_TURN * turns);
}

/* Stands for the twiddles that a plan would supply. */
static double complex trial_twiddle(int index) {
    return root((index + 1) / 97.0);
}

static double compute(const machine_state *m, const instruction *in, int lane) {
    const double a = m->values[in->uses[0]].lane[in->op == OP_SWAP ? !lane : lane];
    const double b = m->values[in->uses[1]].lane[lane];
    const double c = m->values[in->uses[2]].lane[lane];
    const double results[] = {
        [OP_ADD] = a + b,
        [OP_SUB] = a - b,
        [OP_MUL] = a * b,
        [OP_FMADD] = a * b + c,
        [OP_FNMADD] = c - a * b,
        [OP_FMSUB] = a * b - c,
        [OP_SWAP] = a,
        [OP_ZERO] = 0,
        [OP_CONSTANT] = (double)(in->alternating && lane == 0 ? -in->constant : in->constant),
    };
    return results[in->op];
}

static void twiddle(machine_state *m, const instruction *in) {
    const int last = in->use_count - 1;
    const double complex z =
        (m->values[in->uses[0]].lane[0] + I * m->values[in->uses[last]].lane[!last]) *
        trial_twiddle(in->index);
    m->values[in->defs[0]].lane[0] = creal(z);
    m->values[in->defs[last]].lane[!last] = cimag(z);
}

static void step(machine_state *m, const instruction *in) {
    if (in->op == OP_LOAD || in->op == OP_RELOAD) {
        for (int d = 0; d < in->def_count; d++) {
            m->values[in->defs[d]] = (in->op == OP_LOAD ? m->in : m->slots)[in->index + d];
        }
    } else if (in->op == OP_STORE || in->op == OP_SPILL) {
        for (int u = 0; u < in->use_count; u++) {
            (in->op == OP_STORE ? m->out : m->slots)[in->index + u] = m->values[in->uses[u]];
        }
    } else if (in->op == OP_TWIDDLE) {
        twiddle(m, in);
    } else {
        m->values[in->defs[0]] = (share){{compute(m, in, 0), compute(m, in, 1)}};
    }
}

/* The real (0) or imaginary (1) part of a side's sample, or NULL if the side has no such part. */
static double *part_of(share *ports, const recipe *r, bool output, int sample, int part) {
    if (recipe_is_paired(r)) {
        return &ports[sample].lane[part];
    }
    if (recipe_has_parts(r, output)) {
        return &ports[2 * sample + part].lane[0];
    }
    return part == 0 ? &ports[sample].lane[0] : NULL;
}

/* Output `to` of an impulse at input `from`. */
static double complex expected(const recipe *r, int n, int from, int part, int to) {
    const int i = recipe_sample(r, false, from);
    const int k = recipe_sample(r, true, to);
    const double complex impulse = from % r->copies != to % r->copies ? 0 : part == 0 ? 1 : I;
    const double complex entry = root((double)(i * k % n) / n);
    if (r->kind == LFFT_KERNEL_C2R) {
        return impulse * conj(entry) * (i == 0 || 2 * i == n ? 1 : 2);
    }
    const bool twiddled = r->kind == LFFT_KERNEL_TWIDDLED && i > 0;
    return impulse * entry * (twiddled ? trial_twiddle(from - r->copies) : 1);
}

static bool gives_column(machine_state *m, const program *code, const recipe *r, int i, int part) {
    const int n = nesting_length(r->form);
    double *impulse = part_of(m->in, r, false, i, part);
    if (impulse == NULL) {
        return true;
    }
    for (int port = 0; port < MAX_PORTS; port++) {
        m->in[port] = (share){{0, 0}};
        m->out[port] = (share){{NAN, NAN}};
    }
    *impulse = 1;
    for (int at = 0; at < code->length; at++) {
        step(m, &code->at[at]);
    }
    bool correct = true;
    for (int k = 0; k < (r->kind == LFFT_KERNEL_R2C ? n / 2 + 1 : n * r->copies); k++) {
        const double complex wanted = expected(r, n, i, part, k);
        const double *re = part_of(m->out, r, true, k, 0);
        const double *im = part_of(m->out, r, true, k, 1);
        correct &= fabs(*re - creal(wanted)) < 1e-13;
        correct &= im == NULL || fabs(*im - cimag(wanted)) < 1e-13;
    }
    return correct;
}

bool program_is_correct(const program *code, const recipe *r) {
    const int n = nesting_length(r->form);
    bool correct = true;
    bool stored = false;
    for (int at = 0; at < code->length; at++) {
        stored |= code->at[at].op == OP_STORE;
        correct &= !(stored && code->at[at].op == OP_LOAD);
    }
    machine_state *m = allocate(sizeof *m);
    for (int i = 0; i < (r->kind == LFFT_KERNEL_C2R ? n / 2 + 1 : n * r->copies); i++) {
        correct &= gives_column(m, code, r, i, 0) && gives_column(m, code, r, i, 1);
    }
    free(m);
    return correct;
}
