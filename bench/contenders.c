#include "contenders.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK_SIGNALS = 256 };

static contender *add_transform(race *r, const char *name, const problem *p) {
    contender *c = race_add(r, "%s", name);
    c->problem = *p;
    c->in = problem_input(p);
    c->out = problem_output(p);
    c->items = p->count;
    return c;
}

lfft_spec problem_spec(const problem *p) {
    const side in = problem_input(p);
    const side out = problem_output(p);
    return (lfft_spec){
        .n = p->n,
        .kind = p->kind,
        .precision = p->precision,
        .in = {.stride = (ptrdiff_t)in.stride, .dist = (ptrdiff_t)in.dist},
        .out = {.stride = (ptrdiff_t)out.stride, .dist = (ptrdiff_t)out.dist},
        .threads = p->threads,
        .split = p->layout == LAYOUT_SPLIT,
    };
}

void label_race(race *r, const lfft_plan_info *info) {
    static const char *const forms[] = {[LFFT_FORM_DIRECT] = "direct",
                                        [LFFT_FORM_NESTED] = "nested",
                                        [LFFT_FORM_STAGED] = "staged"};
    (void)snprintf(r->label, sizeof r->label, "%s %s %s", lfft_isa_name(info->isa),
                   forms[info->form], info->factors);
}

static lfft_status execute(const lfft_plan *plan, lfft_precision precision, size_t count,
                           const void *in, void *out) {
    return precision == LFFT_F32 ? lfft_execute_f32(plan, count, in, out)
                                 : lfft_execute_f64(plan, count, in, out);
}

static void run_interleaved(contender *c) {
    c->status = execute(c->plans[0], c->problem.precision, c->items, c->in.data, c->out.data);
}

static void run_split(contender *c) {
    const void *in_re = c->in.data;
    const void *in_im = c->in.imaginary;
    void *out_re = c->out.data;
    void *out_im = c->out.imaginary;
    c->status = c->problem.precision == LFFT_F32
                    ? lfft_execute_split_f32(c->plans[0], c->items, in_re, in_im, out_re, out_im)
                    : lfft_execute_split_f64(c->plans[0], c->items, in_re, in_im, out_re, out_im);
}

/* The first axis goes from input to output, and the other two are done in place there. */
static void run_grid(contender *c) {
    const problem *p = &c->problem;
    c->status = LFFT_OK;
    for (int axis = 0; axis < 3 && c->status == LFFT_OK; axis++) {
        c->status = execute(c->plans[axis], p->precision, p->n / grid_edges[axis],
                            axis == 0 ? c->in.data : c->out.data, c->out.data);
    }
}

static void plan_grid(race *r, contender *c, lfft_spec spec) {
    const ptrdiff_t line = (ptrdiff_t)grid_edges[0];
    const ptrdiff_t plane = line * (ptrdiff_t)grid_edges[1];
    const lfft_layout layouts[3] = {
        {.stride = 1, .dist = line},
        {.stride = line, .dist = 1, .group = grid_edges[0], .group_dist = plane},
        {.stride = plane, .dist = 1},
    };
    for (int axis = 0; axis < 3; axis++) {
        spec.n = grid_edges[axis];
        spec.in = spec.out = layouts[axis];
        race_expect_ok(r, c, lfft_plan_create(&c->plans[axis], &spec));
    }
    c->run = run_grid;
}

void add_lfft_spec(race *r, const char *name, const problem *p, const lfft_spec *spec) {
    contender *c = add_transform(r, name, p);
    if (p->layout == LAYOUT_GRID) {
        plan_grid(r, c, *spec);
        return;
    }
    c->run = spec->split ? run_split : run_interleaved;
    lfft_plan_info info;
    if (race_expect_ok(r, c, lfft_plan_create(&c->plans[0], spec)) && c == r->contenders &&
        race_expect_ok(r, c, lfft_plan_get_info(c->plans[0], &info))) {
        label_race(r, &info);
    }
}

void add_lfft(race *r, const char *name, const problem *p) {
    const lfft_spec spec = problem_spec(p);
    add_lfft_spec(r, name, p, &spec);
}

static void run_peer(contender *c) {
    peer_execute(c->peer_plan);
}

void add_peer(race *r, const char *name, const peer *library, const problem *p) {
    contender *c = add_transform(r, name, p);
    c->peer_plan = peer_plan_create(library, p, p->count, c->in, c->out, r->plan_seconds);
    c->run = c->peer_plan.handle ? run_peer : NULL;
}

void add_peers(race *r, const char *prefix, const problem *p) {
    for (int i = 0; i < peer_count(); i++) {
        const peer *library = peer_at(i);
        char name[NAME_BYTES];
        (void)snprintf(name, sizeof name, "%s%s:%s", prefix, peer_family(library), library->name);
        add_peer(r, name, library, p);
    }
}

static size_t block_signals(const problem *p) {
    return p->count < BLOCK_SIGNALS ? p->count : BLOCK_SIGNALS;
}

/* The last block steps back to end with the batch, which saves a second plan. */
static void run_blocks(contender *c) {
    const size_t block = block_signals(&c->problem);
    const size_t last = c->items - block;
    const size_t step = c->in.dist * 2 * scalar_bytes(c->problem.precision);
    for (size_t first = 0; first < c->items; first += block) {
        const size_t offset = (first < last ? first : last) * step;
        peer_execute_at(c->peer_plan, c->in.data + offset, c->out.data + offset);
    }
}

void add_blocked_peers(race *r, const problem *p) {
    for (int i = 0; i < peer_count(); i++) {
        const peer *library = peer_at(i);
        if (library->is_mkl) {
            continue;
        }
        char name[NAME_BYTES];
        (void)snprintf(name, sizeof name, "fftw:%s-blocks", library->name);
        contender *c = add_transform(r, name, p);
        c->peer_plan =
            peer_plan_create(library, p, block_signals(p), c->in, c->out, r->plan_seconds);
        c->run = c->peer_plan.handle ? run_blocks : NULL;
    }
}

static void run_memcpy(contender *c) {
    memcpy(c->out.data, c->in.data, (c->in.bytes + c->out.bytes) / 2);
}

void add_memcpy(race *r, const problem *p) {
    add_transform(r, "memcpy", p)->run = run_memcpy;
}

/* Always out of place, from the input buffer to that of expected values. */
static bool compute_expected(problem p) {
    side in = problem_input(&p);
    side out = problem_output(&p);
    in.data = buffer(BUFFER_INPUT) + p.offset;
    in.imaginary = in.data + in.bytes / 2;
    out.data = buffer(BUFFER_EXPECTED);
    out.imaginary = out.data + out.bytes / 2;
    p.threads = 1;
    const peer_plan plan = peer_plan_create(peer_at(0), &p, p.count, in, out, 0);
    if (plan.handle) {
        fill_scalars(in.data, in.bytes, p.precision);
        peer_execute(plan);
        peer_plan_destroy(plan);
    }
    return plan.handle != NULL;
}

static void check_transform(race *r, contender *c) {
    const problem *p = &c->problem;
    if (p->in_place) {
        memcpy(c->in.data, buffer(BUFFER_INPUT) + p->offset, c->in.bytes);
    } else {
        memset(c->out.data, 0xff, c->out.bytes); /* NaNs, wherever nothing gets written */
    }
    c->run(c);
    /* The outputs are of the order of sqrt(n). */
    const double epsilon = p->precision == LFFT_F32 ? FLT_EPSILON : DBL_EPSILON;
    const double tolerance = 32 * epsilon * sqrt((double)p->n);
    const double difference =
        largest_difference(c->out.data, buffer(BUFFER_EXPECTED), c->out.bytes, p->precision);
    if (race_expect_ok(r, c, c->status) && !(difference <= tolerance)) {
        race_fail(r, "%s disagrees with FFTW by %.3g, and %.3g is allowed", c->name, difference,
                  tolerance);
    }
}

void check_transforms(race *r) {
    const problem *expected = NULL;
    for (int i = 0; i < r->count && !r->error[0]; i++) {
        contender *c = &r->contenders[i];
        if (!c->run) {
            continue;
        }
        if ((!expected || !problem_equal(expected, &c->problem)) && !compute_expected(c->problem)) {
            race_fail(r, "FFTW has no plan to check %s against", c->name);
            return;
        }
        expected = &c->problem;
        check_transform(r, c);
    }
}
