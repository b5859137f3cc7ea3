/* Routes for a real-to-real transform with no kernel of its own: reorderings and an inner plan,
 * which go back and forth between two buffers. */
#include "routes/inner.h"

/* Of a buffer of rows. The inner plan is quicker on several. */
enum { ROWS_BYTES = 6144, MOST_ROWS = 16 };

typedef struct {
    lfft_builder builder;
    lfft_real_to_real transform;
    bool is_across; /* a buffer has a signal to each lane of a line */
    lfft_view buffers[2];
    lfft_view at; /* where the last pass left the signals */
    int turn;
} chain;

static lfft_view next_buffer(chain *c) {
    return c->buffers[c->turn++ % 2];
}

static lfft_operation operation_for(const chain *c, const lfft_reordering *r, lfft_view to) {
    const lfft_backend *backend = c->builder.backend;
    const ptrdiff_t real = (ptrdiff_t)backend->real_bytes;
    return c->is_across ? LFFT_REORDER_COLUMNS
           : c->at.stride == real && to.stride == real && r->end - r->first >= backend->lanes
               ? LFFT_REORDER_ROWS
               : LFFT_REORDER_SINGLY;
}

static void add_reordering(chain *c, int index, lfft_view to) {
    lfft_planner *planner = c->builder.planner;
    const lfft_reordering *r = &c->transform.reorderings[index];
    const void **twiddles = &planner->tables.reordering_twiddles[index];
    if (*twiddles == NULL) {
        *twiddles =
            lfft_reordering_twiddles(&c->transform, index, planner->backend, planner->arena);
    }
    lfft_reordering *kept = lfft_allocate_small(planner->arena, sizeof *kept);
    if (kept != NULL) {
        *kept = *r;
    }
    lfft_pass *pass = lfft_add_operation(&c->builder, operation_for(c, r, to), c->at, to, 0);
    pass->details = kept;
    pass->twiddles = *twiddles;
}

/* Pairs in columns are split, since their parts take turns in the buffer. */
static lfft_layout layout_of(const chain *c, lfft_view view, bool is_real) {
    const ptrdiff_t real = (ptrdiff_t)c->builder.backend->real_bytes;
    const lfft_layout reals = {.stride = view.stride / real,
                               .dist = c->builder.block > 1 ? view.dist / real : 0};
    return is_real        ? reals
           : c->is_across ? (lfft_layout){.stride = 2 * reals.stride, .dist = 1}
                          : (lfft_layout){.dist = reals.dist / 2};
}

static void add_dft(chain *c, lfft_view to) {
    lfft_planner *planner = c->builder.planner;
    static const lfft_kind kinds[] = {[LFFT_KERNEL_C2C] = LFFT_C2C_FORWARD,
                                      [LFFT_KERNEL_R2C] = LFFT_R2C,
                                      [LFFT_KERNEL_C2R] = LFFT_C2R};
    const bool is_backward = c->transform.kind == LFFT_KERNEL_C2C && c->transform.backward;
    const lfft_kind kind = is_backward ? LFFT_C2C_BACKWARD : kinds[c->transform.kind];
    const lfft_spec spec = {.n = (size_t)c->transform.n,
                            .kind = kind,
                            .in = layout_of(c, c->at, kind == LFFT_R2C),
                            .out = layout_of(c, to, kind == LFFT_C2R),
                            .scale = to.parts[0].array == LFFT_OUT ? planner->scale : 1,
                            .split = c->is_across};
    lfft_add_inner(&c->builder, (lfft_inner){.plan = lfft_inner_plan(planner, spec), .band = 1},
                   c->at, to);
}

static int count_passes(const lfft_real_to_real *t) {
    return t->count + (t->n > 0);
}

/* The last leaves the signals in `out`, or if that is NULL in a buffer. */
static void add_passes(chain *c, int first, int end, const lfft_view *out) {
    const lfft_real_to_real *t = &c->transform;
    for (int pass = first; pass < end; pass++) {
        const lfft_view to = pass == end - 1 && out != NULL ? *out : next_buffer(c);
        if (pass == t->before) {
            add_dft(c, to);
        } else {
            add_reordering(c, pass - (pass > t->before), to);
        }
        c->at = to;
    }
}

static void start(chain *c, lfft_planner *planner, const lfft_choice *choice, bool is_across) {
    c->transform = lfft_real_to_real_steps(&planner->dft);
    c->is_across = is_across;
    c->at = planner->in;
    c->turn = 0;
    lfft_builder_start(&c->builder, planner, choice,
                       is_across ? (size_t)choice->backend->lanes : 1);
}

static bool only_moves(const lfft_real_to_real *t, int index) {
    const lfft_reordering *r = &t->reorderings[index];
    return t->n > 0 && t->twiddles[index].order == 0 && !r->untangles && !r->negates;
}

/* Where each of the caller's reals lies in a buffer. A move may do the work of reordering `r`. */
static const uint32_t *make_map(const lfft_planner *planner, const lfft_reordering *r,
                                bool is_out) {
    uint32_t *map = lfft_allocate(planner->arena, (size_t)planner->dft.n * sizeof *map);
    for (int i = 0; map != NULL && i < planner->dft.n; i++) {
        map[i] = (uint32_t)i * LFFT_LINE_BYTES;
    }
    for (int i = 0; map != NULL && r != NULL && i < 2 * r->pairs; i++) {
        const lfft_strand *outer = &(is_out ? r->to : r->from)[i % 2];
        const lfft_strand *inner = &(is_out ? r->from : r->to)[i % 2];
        if (lfft_strand_has(outer, i / 2)) {
            map[lfft_strand_real(outer, i / 2)] =
                (uint32_t)lfft_strand_real(inner, i / 2) * LFFT_LINE_BYTES;
        }
    }
    return map;
}

void lfft_build_reordered_columns(lfft_planner *planner, const lfft_choice *choice) {
    const lfft_plan *plan = planner->plan;
    chain c;
    start(&c, planner, choice, true);
    /* The inner plan keeps to the buffers. Conflicting columns would cost it more scratch. */
    const bool reads = lfft_is_columns(&plan->in) && c.transform.before > 0;
    const bool writes = lfft_is_columns(&plan->out) && c.transform.before < c.transform.count;
    c.builder.block = LFFT_LINE_BYTES / plan->real_bytes;
    c.builder.aligned_bytes = writes ? lfft_vector_bytes(choice->backend) : 0;
    for (int i = 0; i < 2; i++) {
        const ptrdiff_t offset =
            lfft_set_aside(&c.builder, (size_t)c.transform.reals * LFFT_LINE_BYTES);
        c.buffers[i] =
            (lfft_view){.parts = {{LFFT_SCRATCH, offset}, {LFFT_SCRATCH, offset + LFFT_LINE_BYTES}},
                        .stride = LFFT_LINE_BYTES,
                        .dist = (ptrdiff_t)plan->real_bytes};
    }
    const lfft_real_to_real *t = &c.transform;
    const lfft_reordering *first = t->reorderings, *last = first + t->count - 1;
    /* Other first reorderings also write zeros, or a sample twice. */
    const bool skips_first = !reads && t->before > 0 && only_moves(t, 0) && first->from->step == 2;
    const bool skips_last = !writes && t->before < t->count && only_moves(t, t->count - 1);
    lfft_view out = planner->out;
    c.at.ahead = out.ahead = LFFT_LINE_BYTES;
    if (!reads) {
        c.at = next_buffer(&c);
        lfft_add_move(&c.builder, c.at, false, false,
                      make_map(planner, skips_first ? first : NULL, false));
    }
    add_passes(&c, skips_first, count_passes(t) - skips_last, writes ? &out : NULL);
    if (!writes) {
        lfft_add_move(&c.builder, c.at, true, false,
                      make_map(planner, skips_last ? last : NULL, true));
    }
    lfft_builder_finish(&c.builder);
}

void lfft_build_reordered_rows(lfft_planner *planner, const lfft_choice *choice) {
    const size_t real = planner->plan->real_bytes;
    chain c;
    start(&c, planner, choice, false);
    const size_t pitch = lfft_round_up((size_t)c.transform.reals * real, LFFT_LINE_BYTES);
    c.builder.block = lfft_has_rows(planner->plan) ? lfft_fit(MOST_ROWS, 1, pitch, ROWS_BYTES) : 1;
    for (int i = 0; i < 2; i++) {
        c.buffers[i] = lfft_reserve(&c.builder, (ptrdiff_t)real, (ptrdiff_t)pitch);
    }
    add_passes(&c, 0, count_passes(&c.transform), &planner->out);
    lfft_builder_finish(&c.builder);
}
