#include "codegen/check.h"

#include <complex.h>

enum { MAX_PORTS = 256 };

static const double tolerance = 1e-13;

/* Stands for the scale that a plan would supply. */
static const double trial_scale = 0.75;

/* One signal's share of a vector: all of it along a row, else a pair, or a real in the first lane.
 */
typedef struct {
    double lane[2 * PROGRAM_MAX_PAIRS];
} share;

typedef struct {
    const recipe *recipe;
    int pairs; /* in a share */
    bool disagrees;
    share values[PROGRAM_MAX_VALUES];
    share slots[PROGRAM_MAX_VALUES];
    double in[MAX_PORTS][2], out[MAX_PORTS][2];
} machine_state;

static double complex root(double turns) {
    return cexp(-I * (double)CODEGEN_TURN * turns);
}

/* Stands for the twiddles that a plan would give a pass. */
static double complex trial_twiddle(int index) {
    return root((index + 1) / 97.0);
}

static double complex twiddle_for(const recipe *r, int index, int pair) {
    if (!recipe_is_whole_row(r)) {
        return trial_twiddle(index);
    }
    nesting form = r->form;
    const level l = nesting_peel(&form);
    const int column = lfft_vector_start(index / (l.inner - 1), l.radix, r->lanes) + pair;
    return root((double)(column * (index % (l.inner - 1) + 1)) / l.n);
}

static double result(const machine_state *m, const instruction *in, int lane) {
    if (in->op == OP_CONSTANT) {
        return in->kind == CONSTANT_SCALE ? trial_scale : (double)constant_in_lane(in, lane);
    }
    if (in->op == OP_SHUFFLE && recipe_is_packed(m->recipe)) {
        const int pick = in->lanes[lane];
        return m->values[in->uses[pick / PROGRAM_PACKED_LANES]].lane[pick % PROGRAM_PACKED_LANES];
    }
    if (in->op == OP_SHUFFLE) {
        const int pick = in->lanes[lane / 2];
        return m->values[in->uses[pick / m->pairs]].lane[pick % m->pairs * 2 + lane % 2];
    }
    const double a = m->values[in->uses[0]].lane[in->op == OP_SWAP ? lane ^ 1 : lane];
    const double b = m->values[in->uses[1]].lane[lane];
    const double c = m->values[in->uses[2]].lane[lane];
    const double results[] = {
        [OP_ADD] = a + b,
        [OP_SUB] = a - b,
        [OP_MUL] = a * b,
        [OP_FMADD] = a * b + c,
        [OP_FNMADD] = c - a * b,
        [OP_FMSUB] = a * b - c,
        [OP_FMADD_REST] = lane < 2 ? c : a * b + c,
        [OP_SWAP] = a,
        [OP_ZERO] = 0,
    };
    return results[in->op];
}

static void twiddle(machine_state *m, const instruction *in) {
    const int last = in->use_count - 1;
    for (int pair = 0; pair < m->pairs; pair++) {
        const int re = 2 * pair;
        const int im = re + !last;
        const double complex z =
            (m->values[in->uses[0]].lane[re] + I * m->values[in->uses[last]].lane[im]) *
            twiddle_for(m->recipe, in->index, pair);
        m->values[in->defs[0]].lane[re] = creal(z);
        m->values[in->defs[last]].lane[im] = cimag(z);
    }
}

/* Stores that overlap must agree. */
static void store_pair(machine_state *m, double *port, const double *pair, int divisor) {
    for (int part = 0; part < 2; part++) {
        m->disagrees |= fabs(port[part] - pair[part] / divisor) > tolerance;
        port[part] = pair[part] / divisor;
    }
}

/* A first pass along a row gets p + 1 times the signal in lane p, so that vector p of each tile
 * that it leaves is p + 1 times a run of the signal's bins. */
static void move(machine_state *m, const instruction *in) {
    const recipe *r = m->recipe;
    const bool transposes = r->layout == LFFT_KERNEL_ALONG && recipe_is_stage(r);
    const int port = recipe_is_whole_row(r) ? in->place : in->index;
    const int apart = recipe_is_whole_row(r) ? r->form.factors[0] : 1;
    for (int lane = 0; lane < 2 * m->pairs; lane++) {
        for (int d = 0; d < in->def_count; d++) {
            const int pair = lane / 2;
            m->values[in->defs[d]].lane[lane] =
                transposes ? m->in[port][lane % 2] * (pair + 1) : m->in[port + d + pair][lane % 2];
        }
    }
    for (int pair = 0; pair < m->pairs; pair++) {
        for (int u = 0; u < in->use_count; u++) {
            store_pair(m, m->out[port + u * apart + pair], &m->values[in->uses[u]].lane[2 * pair],
                       transposes ? in->place % r->lanes + 1 : 1);
        }
    }
}

static void move_by_samples(machine_state *m, const instruction *in) {
    for (int pair = in->place; pair < m->pairs; pair++) {
        const int sample = in->lanes[pair];
        if (in->op == OP_LOAD) {
            memcpy(&m->values[in->defs[0]].lane[2 * pair], m->in[sample], sizeof m->in[sample]);
        } else {
            store_pair(m, m->out[sample], &m->values[in->uses[0]].lane[2 * pair], 1);
        }
    }
}

static void move_packed(machine_state *m, const instruction *in) {
    const bool of_bins = recipe_has_parts(m->recipe, in->op == OP_STORE);
    for (int lane = of_bins ? 2 * in->place : 0; lane < PROGRAM_PACKED_LANES; lane++) {
        const int port = of_bins ? 2 * in->lanes[lane / 2] + lane % 2 : in->place + lane;
        if (in->op == OP_LOAD) {
            m->values[in->defs[0]].lane[lane] = m->in[port][0];
        } else {
            m->out[port][0] = m->values[in->uses[0]].lane[lane];
        }
    }
}

static void step(machine_state *m, const instruction *in) {
    if (in->op == OP_LOAD || in->op == OP_STORE) {
        (recipe_is_packed(m->recipe)                   ? move_packed
         : m->recipe->layout == LFFT_KERNEL_LONE_ALONG ? move_by_samples
                                                       : move)(m, in);
    } else if (in->op == OP_RELOAD) {
        m->values[in->defs[0]] = m->slots[in->index];
    } else if (in->op == OP_SPILL) {
        m->slots[in->index] = m->values[in->uses[0]];
    } else if (in->op == OP_TWIDDLE) {
        twiddle(m, in);
    } else {
        for (int lane = 0; lane < 2 * m->pairs; lane++) {
            m->values[in->defs[0]].lane[lane] = result(m, in, lane);
        }
    }
}

/* The real (0) or imaginary (1) part of a side's sample, or NULL if the side has no such part. */
static double *part_of(double (*ports)[2], const recipe *r, bool output, int sample, int part) {
    if (recipe_is_paired(r)) {
        return &ports[sample][part];
    }
    if (recipe_has_parts(r, output)) {
        return &ports[2 * sample + part][0];
    }
    return part == 0 ? &ports[sample][0] : NULL;
}

/* The sample and the bin are shifted by halves. One that lies on an axis of symmetry counts once.
 */
static double trigonometric_entry(lfft_kernel_kind kind, int n, int i, int k) {
    static const struct {
        int sample, bin, length;
    } shifts[] = {{0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0},
                  {2, 2, 1},  {1, 2, 0}, {2, 1, 0}, {1, 1, 0}};
    const int type = kind - LFFT_KERNEL_DCT1, length = n + shifts[type].length;
    const int sample = 2 * i + shifts[type].sample, bin = 2 * k + shifts[type].bin;
    const double complex entry = root((double)(sample * bin % (8 * length)) / (8 * length));
    return (sample % (2 * length) == 0 ? 1 : 2) *
           (kind < LFFT_KERNEL_DST1 ? creal(entry) : -cimag(entry));
}

static double real_to_real_entry(lfft_kernel_kind kind, int n, int i, int k) {
    const double complex entry = root((double)(i * k % n) / n);
    const int bin = kind == LFFT_KERNEL_HC2R ? i : k;
    const double part = 2 * bin <= n ? creal(entry) : -cimag(entry);
    return kind == LFFT_KERNEL_R2HC   ? part
           : kind == LFFT_KERNEL_HC2R ? part * (2 * i % n == 0 ? 1 : 2)
           : kind == LFFT_KERNEL_DHT  ? creal(entry) - cimag(entry)
                                      : trigonometric_entry(kind, n, i, k);
}

/* Output k of an impulse at input i. */
static double complex expected(const recipe *r, int n, int i, int part, int k) {
    const double complex impulse = (part == 0 ? 1 : I) * (recipe_scales_bins(r) ? trial_scale : 1);
    const double complex entry = root((double)(i * k % n) / n);
    if (recipe_is_real_to_real(r)) {
        return real_to_real_entry(r->kind, n, i, k);
    }
    if (r->kind == LFFT_KERNEL_C2R) {
        return impulse * conj(entry) * (i == 0 || 2 * i == n ? 1 : 2);
    }
    const double complex twiddle = recipe_is_twiddled(r) && k > 0 ? trial_twiddle(k - 1) : 1;
    return impulse * entry * twiddle * (r->role == LFFT_KERNEL_LONG_OPENING ? twiddle : 1);
}

/* A pipelined kernel's own loads then find other signals, which must reach no output. */
static void load_ahead(machine_state *m, const program *code) {
    for (const instruction *in = code->at; in < code->at + code->length; in++) {
        if (in->runs_ahead) {
            step(m, in);
        }
    }
    for (int port = 0; port < MAX_PORTS; port++) {
        m->in[port][0] = m->in[port][1] = NAN;
    }
}

static bool gives_column(machine_state *m, const program *code, int i, int part) {
    const recipe *r = m->recipe;
    const int n = nesting_length(r->form);
    double *impulse = part_of(m->in, r, false, i, part);
    if (impulse == NULL) {
        return true;
    }
    for (int port = 0; port < MAX_PORTS; port++) {
        m->in[port][0] = m->in[port][1] = 0;
        m->out[port][0] = m->out[port][1] = NAN;
    }
    *impulse = 1;
    if (r->is_pipelined) {
        load_ahead(m, code);
    }
    for (int at = 0; at < code->length; at++) {
        step(m, &code->at[at]);
    }
    bool correct = true;
    for (int k = 0; k < (r->kind == LFFT_KERNEL_R2C ? n / 2 + 1 : n); k++) {
        const double complex wanted = expected(r, n, i, part, k);
        const double *re = part_of(m->out, r, true, k, 0);
        const double *im = part_of(m->out, r, true, k, 1);
        correct &= fabs(*re - creal(wanted)) < tolerance;
        correct &= im == NULL || fabs(*im - cimag(wanted)) < tolerance;
    }
    return correct;
}

bool program_is_correct(const program *code, const recipe *r) {
    const int n = nesting_length(r->form);
    bool correct = true;
    bool stored = false;
    for (int at = 0; at < code->length; at++) {
        stored |= code->at[at].op == OP_STORE;
        correct &= code->at[at].runs_ahead || !(stored && code->at[at].op == OP_LOAD);
    }
    machine_state *m = allocate(sizeof *m);
    m->recipe = r;
    m->pairs = r->layout == LFFT_KERNEL_ALONG || recipe_lies_along(r) ? r->lanes : 1;
    for (int i = 0; i < (r->kind == LFFT_KERNEL_C2R ? n / 2 + 1 : n); i++) {
        correct &= gives_column(m, code, i, 0) && gives_column(m, code, i, 1);
    }
    correct &= !m->disagrees;
    free(m);
    return correct;
}
