#include "plan/kernel_rules.h"

#include "machine/dispatch.h"
#include "plan/pass_rules.h"
#include "routes/conflicts.h"
#include "routes/prefetch.h"

/* These put a kernel into the choice, and return whether there is one. A buffer's copy scales. */
static bool take_unscaled(const lfft_facts *f, lfft_choice *c, lfft_kernel_layout layout) {
    c->kernel = lfft_whole_kernel(f->planner, c->backend, layout, false);
    return c->kernel != NULL;
}

static bool take(const lfft_facts *f, lfft_choice *c, lfft_kernel_layout layout) {
    c->kernel = lfft_whole_kernel(f->planner, c->backend, layout, lfft_is_scaled(f->planner));
    return c->kernel != NULL;
}

static bool take_pipelined(const lfft_facts *f, lfft_choice *c, lfft_kernel_layout layout) {
    const lfft_dft *dft = &f->planner->dft;
    c->kernel = lfft_kernel_find(c->backend, &(lfft_kernel){.n = dft->n,
                                                            .kind = dft->kind,
                                                            .layout = layout,
                                                            .scales = lfft_is_scaled(f->planner),
                                                            .is_direct = dft->direct,
                                                            .is_pipelined = true});
    return c->kernel != NULL;
}

static bool has_kernel(const lfft_planner *p, const lfft_backend *b, lfft_kernel_layout layout) {
    return lfft_whole_kernel(p, b, layout, false) != NULL;
}

static bool has_whole_rows(const lfft_plan *plan) {
    return !plan->split && lfft_has_rows(plan);
}

/* Rows on both sides, or columns. */
static bool is_uniform(const lfft_plan *plan) {
    return has_whole_rows(plan) || lfft_has_columns(plan);
}

/* A kernel across rows exists only where it is the quicker. */
static lfft_kernel_layout uniform_layout(const lfft_planner *p, const lfft_backend *b) {
    if (lfft_has_columns(p->plan)) {
        return p->plan->split || lfft_is_real_to_real(p->plan->spec.kind) ? LFFT_KERNEL_SPLIT
                                                                          : LFFT_KERNEL_COLUMNS;
    }
    return has_kernel(p, b, LFFT_KERNEL_ROWS)        ? LFFT_KERNEL_ROWS
           : has_kernel(p, b, LFFT_KERNEL_ALONG)     ? LFFT_KERNEL_ALONG
           : has_kernel(p, b, LFFT_KERNEL_ALONG_TWO) ? LFFT_KERNEL_ALONG_TWO
                                                     : LFFT_KERNEL_ROWS;
}

/* Pairs in rows on one side, and in columns on the other. */
static bool is_transpose(const lfft_planner *p) {
    const lfft_side *in = &p->plan->in, *out = &p->plan->out;
    return lfft_is_paired(p) && !is_uniform(p->plan) &&
           ((lfft_is_columns(in) && lfft_is_rows(out)) ||
            (lfft_is_rows(in) && lfft_is_columns(out)));
}

static lfft_kernel_layout transpose_layout(const lfft_plan *plan) {
    return lfft_is_columns(&plan->in) && lfft_is_rows(&plan->out) ? LFFT_KERNEL_TO_ROWS
                                                                  : LFFT_KERNEL_TO_COLUMNS;
}

bool lfft_has_native_kernel(const lfft_planner *p) {
    const lfft_backend *b = p->backend;
    if (p->dft.method != LFFT_BY_KERNEL) {
        return false;
    }
    return is_uniform(p->plan)
               ? has_kernel(p, b, uniform_layout(p, b))
               : is_transpose(p) && has_kernel(p, b->narrower != NULL ? b->narrower : b,
                                               transpose_layout(p->plan));
}

/* Rows or columns on both sides. */

/* Two rows in a wide vector leave nothing for a narrower one to do but a single row. */
static bool suits_width(const lfft_facts *f, const lfft_choice *c) {
    const lfft_planner *p = f->planner;
    return f->is_native && is_uniform(p->plan) &&
           (c->backend == p->backend || lfft_has_columns(p->plan) ||
            !has_kernel(p, p->backend, LFFT_KERNEL_ALONG_TWO));
}

static bool take_buffered(const lfft_facts *f, lfft_choice *c) {
    c->copies_in = lfft_columns_conflict(f->planner);
    return suits_width(f, c) && take_unscaled(f, c, uniform_layout(f->planner, c->backend));
}

static bool streaming_pays(const lfft_planner *p) {
    return lfft_is_columns(&p->plan->out) || p->tuning->streams_rows;
}

bool lfft_when_streamed(const lfft_facts *f, lfft_choice *c) {
    c->streams = true;
    return streaming_pays(f->planner) && take_buffered(f, c);
}

/* The copy in pays when the input is in main memory. */
bool lfft_when_stores_conflict(const lfft_facts *f, lfft_choice *c) {
    enum { LEAST_VECTORS = 4 };
    if (!lfft_stores_conflict(f->planner) || !take_buffered(f, c)) {
        return false;
    }
    c->copies_in = true;
    c->least = LEAST_VECTORS * lfft_width_of(c->kernel);
    return true;
}

static bool is_packed(const lfft_side *side) {
    return side->dist == (ptrdiff_t)(side->length * side->element);
}

/* Rows with gaps gain nothing by it. The last round loads in vain, which a short run does not
 * repay. */
bool lfft_when_pipelined_rows(const lfft_facts *f, lfft_choice *c) {
    enum { LEAST_BYTES = 16384 };
    const lfft_planner *p = f->planner;
    if (!has_whole_rows(p->plan) || !is_packed(&p->plan->in) || !is_packed(&p->plan->out)) {
        return false;
    }
    const lfft_kernel_layout layout = uniform_layout(p, c->backend);
    if ((layout != LFFT_KERNEL_ROWS && !p->tuning->pipelines_along_rows) ||
        !take_pipelined(f, c, layout)) {
        return false;
    }
    c->least = lfft_round_up(LEAST_BYTES / (size_t)p->plan->in.dist, lfft_width_of(c->kernel));
    return true;
}

bool lfft_when_native(const lfft_facts *f, lfft_choice *c) {
    return suits_width(f, c) && !lfft_columns_conflict(f->planner) &&
           take(f, c, uniform_layout(f->planner, c->backend));
}

/* For conflicting columns, or a scale that has no kernel. */
bool lfft_when_buffered(const lfft_facts *f, lfft_choice *c) {
    return (lfft_columns_conflict(f->planner) || lfft_is_scaled(f->planner)) &&
           !lfft_when_native(f, c) && take_buffered(f, c);
}

static bool goes_across_rows(const lfft_facts *f, const lfft_choice *c) {
    return suits_width(f, c) && uniform_layout(f->planner, c->backend) == LFFT_KERNEL_ROWS;
}

/* They are 1.8 times as fast as two rows and then one. */
bool lfft_when_three_rows(const lfft_facts *f, lfft_choice *c) {
    c->least = c->worth = 3;
    return goes_across_rows(f, c) && take(f, c, LFFT_KERNEL_THREE_ROWS);
}

bool lfft_when_two_rows(const lfft_facts *f, lfft_choice *c) {
    return goes_across_rows(f, c) && take(f, c, LFFT_KERNEL_ALONG_TWO);
}

/* Rows against columns. */

/* A buffer takes columns that are more than their sets can hold, and an output that is scaled. */
static bool take_transpose(const lfft_facts *f, lfft_choice *c) {
    const lfft_planner *p = f->planner;
    const lfft_kernel_layout layout = transpose_layout(p->plan);
    const bool to_rows = layout == LFFT_KERNEL_TO_ROWS;
    const lfft_side *columns = to_rows ? &p->plan->in : &p->plan->out;
    const bool conflict = columns->length > lfft_lines_held(p, columns->stride);
    c->copies_in = conflict && to_rows;
    c->copies_out = (conflict && !to_rows) || lfft_is_scaled(p) || c->streams;
    return is_transpose(p) && take_unscaled(f, c, layout);
}

bool lfft_when_transpose(const lfft_facts *f, lfft_choice *c) {
    return take_transpose(f, c) && !c->copies_in && !c->copies_out;
}

bool lfft_when_buffered_transpose(const lfft_facts *f, lfft_choice *c) {
    return take_transpose(f, c) && (c->copies_in || c->copies_out);
}

bool lfft_when_streamed_transpose(const lfft_facts *f, lfft_choice *c) {
    c->streams = true;
    return streaming_pays(f->planner) && take_transpose(f, c);
}

/* A signal or two at a time, in pairs. */

bool lfft_when_one_row(const lfft_facts *f, lfft_choice *c) {
    return lfft_is_paired(f->planner) && lfft_has_rows(f->planner->plan) &&
           take(f, c, LFFT_KERNEL_ALONG);
}

/* Of two signals whose samples and starts keep to the same few sets. Nothing helps one that
 * overflows its sets twice over. */
static lfft_conflict conflict_of_two_signals(const lfft_planner *p) {
    enum { MOST_SETS = 8, LONGEST = 32 };
    const lfft_side *out = &p->plan->out;
    const size_t n = out->length, held = lfft_lines_held(p, out->stride | out->dist);
    const size_t sets = held / p->tuning->l1_ways;
    if (!lfft_is_paired(p) || sets > MOST_SETS || n > LONGEST || n < sets || n >= 2 * held) {
        return LFFT_NO_CONFLICT;
    }
    return 2 * n < held || !p->tuning->gathers_conflicting_signals ? LFFT_MILD_CONFLICT
                                                                   : LFFT_SEVERE_CONFLICT;
}

/* Strided signals are often an axis of a grid, whose rows come next. They would start slowly if the
 * wide units had gone to sleep meanwhile. */
static bool must_wake(const lfft_planner *p) {
    return p->tuning->wide_units_sleep && lfft_vector_bytes(p->backend) == LFFT_LINE_BYTES;
}

/* One at a time, such signals are up to 2.8 times as fast. */
static bool take_singly(const lfft_facts *f, lfft_choice *c, lfft_conflict conflict) {
    enum { LEAST_SIGNALS = 8 };
    c->least = LEAST_SIGNALS;
    c->wakes = must_wake(f->planner);
    return conflict_of_two_signals(f->planner) == conflict && take(f, c, LFFT_KERNEL_LONE);
}

bool lfft_when_signals_are_gathered(const lfft_facts *f, lfft_choice *c) {
    return take_singly(f, c, LFFT_SEVERE_CONFLICT);
}

bool lfft_when_signals_conflict(const lfft_facts *f, lfft_choice *c) {
    return take_singly(f, c, LFFT_MILD_CONFLICT);
}

bool lfft_when_many_signals_wake(const lfft_facts *f, lfft_choice *c) {
    enum { LEAST_SIGNALS = 20 };
    c->least = LEAST_SIGNALS;
    c->wakes = true;
    return must_wake(f->planner) && f->planner->last == NULL && lfft_when_two_signals(f, c);
}

/* They are up to 1.5 times as fast as one at a time. */
bool lfft_when_two_signals(const lfft_facts *f, lfft_choice *c) {
    return lfft_is_paired(f->planner) && take(f, c, LFFT_KERNEL_TWO_SIGNALS);
}

/* Two samples to a vector are up to 1.4 times as fast, but slower where the signal conflicts. */
bool lfft_when_along_one_signal(const lfft_facts *f, lfft_choice *c) {
    return lfft_is_paired(f->planner) && !lfft_signal_conflicts(f->planner) &&
           take(f, c, LFFT_KERNEL_LONE_ALONG);
}

bool lfft_when_one_signal(const lfft_facts *f, lfft_choice *c) {
    return lfft_is_paired(f->planner) && take(f, c, LFFT_KERNEL_LONE);
}

/* A few signals in parts. */

/* The kernel for one such signal spills so much at these lengths that a few prefer a vector. */
static bool prefers_a_vector(const lfft_facts *f, const lfft_choice *c) {
    enum { LONGEST_ALONE = 32, FEWEST_LANES = 8 };
    return !lfft_is_paired(f->planner) && f->is_native && f->planner->dft.n > LONGEST_ALONE &&
           c->backend->lanes >= FEWEST_LANES;
}

bool lfft_when_padded_rows(const lfft_facts *f, lfft_choice *c) {
    const bool one_is_quick = has_kernel(f->planner, c->backend, LFFT_KERNEL_LONE_ALONG);
    c->least = (size_t)c->backend->lanes * (one_is_quick ? 3 : 2) / 4;
    return prefers_a_vector(f, c) && has_whole_rows(f->planner->plan) &&
           take_unscaled(f, c, LFFT_KERNEL_ROWS);
}

/* Real columns do not: moving a part of a vector is dearer still. */
bool lfft_when_few_split_columns(const lfft_facts *f, lfft_choice *c) {
    c->least = lfft_least_for_a_tile((size_t)c->backend->lanes);
    return prefers_a_vector(f, c) && f->planner->dft.kind == LFFT_KERNEL_C2C;
}

bool lfft_when_one_real_row(const lfft_facts *f, lfft_choice *c) {
    return has_whole_rows(f->planner->plan) && take(f, c, LFFT_KERNEL_LONE_ALONG);
}

bool lfft_when_one_signal_in_parts(const lfft_facts *f, lfft_choice *c) {
    return !lfft_is_paired(f->planner) && take(f, c, LFFT_KERNEL_LONE_SPLIT);
}
