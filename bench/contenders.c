#include "contenders.h"

#include "lengths.h"

#include <stdio.h>
#include <string.h>

/* FFTW runs a plan on other arrays only if they are aligned alike to this. */
enum { FFTW_ALIGNMENT = 16 };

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
        .scale = p->scaled ? 1 / (double)p->n : 0,
        .threads = p->threaded ? 2 : 1,
        .split = p->layout == LAYOUT_SPLIT,
    };
}

static void label_race(race *r, const lfft_plan *plan) {
    lfft_plan_info info;
    if (lfft_plan_get_info(plan, &info) == LFFT_OK) {
        (void)snprintf(r->label, sizeof r->label, "%s", info.factors);
    }
}

static void run_f32(contender *c) {
    c->status = c->build->execute_f32(c->plan, c->items, (void *)c->in.data, (void *)c->out.data);
}

static void run_f64(contender *c) {
    c->status = c->build->execute_f64(c->plan, c->items, (void *)c->in.data, (void *)c->out.data);
}

static void repeat_f32(contender *c, size_t runs) {
    for (size_t i = 0; i < runs; i++) {
        run_f32(c);
    }
}

static void repeat_f64(contender *c, size_t runs) {
    for (size_t i = 0; i < runs; i++) {
        run_f64(c);
    }
}

static void run_split(contender *c) {
    const void *in_re = c->in.data;
    const void *in_im = c->in.imaginary;
    void *out_re = c->out.data;
    void *out_im = c->out.imaginary;
    c->status = c->problem.precision == LFFT_F32
                    ? c->build->execute_split_f32(c->plan, c->items, in_re, in_im, out_re, out_im)
                    : c->build->execute_split_f64(c->plan, c->items, in_re, in_im, out_re, out_im);
}

static void run_grid(contender *c) {
    const void *in = c->in.data;
    void *out = c->out.data;
    c->status = c->problem.precision == LFFT_F32 ? c->build->grid_execute_f32(c->state, in, out)
                                                 : c->build->grid_execute_f64(c->state, in, out);
}

static void release_grid(contender *c) {
    c->build->grid_plan_destroy(c->state);
}

void add_grid(race *r, const build *b, const problem *p) {
    lfft_axis axes[GRID_RANK];
    problem_axes(p, axes);
    const lfft_grid_spec spec = {
        .rank = GRID_RANK, .axes = axes, .kind = p->kind, .precision = p->precision, .threads = 1};
    contender *c = add_transform(r, b->name, p);
    c->build = b;
    lfft_grid_plan *plan;
    race_expect_ok(r, c, b->grid_plan_create(&plan, &spec));
    c->state = plan;
    c->run = run_grid;
    c->release = release_grid;
}

void add_grid_builds(race *r, const problem *p) {
    add_grid(r, &this_build, p);
    if (baseline()) {
        add_grid(r, baseline(), p);
    }
}

static void add_build(race *r, const char *name, const build *b, const problem *p,
                      const lfft_spec *spec) {
    contender *c = add_transform(r, name, p);
    c->build = b;
    c->run = spec->split ? run_split : p->precision == LFFT_F32 ? run_f32 : run_f64;
    c->repeat = spec->split ? NULL : p->precision == LFFT_F32 ? repeat_f32 : repeat_f64;
    if (race_expect_ok(r, c, b->plan_create(&c->plan, spec)) && c == r->contenders) {
        label_race(r, c->plan);
    }
}

void add_lfft_spec(race *r, const char *name, const problem *p, const lfft_spec *spec) {
    add_build(r, name, &this_build, p, spec);
}

void add_lfft(race *r, const char *name, const problem *p) {
    const lfft_spec spec = problem_spec(p);
    add_lfft_spec(r, name, p, &spec);
}

void add_builds(race *r, const problem *p) {
    add_lfft(r, this_build.name, p);
    if (baseline()) {
        const lfft_spec spec = problem_spec(p);
        add_build(r, baseline()->name, baseline(), p, &spec);
    }
}

void add_direct_form(race *r, const problem *p) {
    if (!has_direct_form(p->n)) {
        race_add(r, "direct");
        return;
    }
    lfft_spec spec = problem_spec(p);
    spec.algorithm = LFFT_ALGORITHM_DIRECT;
    add_lfft_spec(r, "direct", p, &spec);
}

static contender *add_peer_plan(race *r, const peer *library, const char *suffix, const problem *p,
                                size_t count) {
    char name[NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s:%s%s", library->family, library->name, suffix);
    contender *c = add_transform(r, name, p);
    c->block = count;
    c->peer_plan = library->plan(library, p, count, c->in, c->out, r->planning);
    if (!c->peer_plan.handle) {
        race_fail(r, "%s has no plan", name);
    }
    return c;
}

static void run_peer(contender *c) {
    peer_execute(&c->peer_plan, c->in.data, c->out.data);
}

static void repeat_peer(contender *c, size_t runs) {
    for (size_t i = 0; i < runs; i++) {
        run_peer(c);
    }
}

void add_peer(race *r, const peer *library, const problem *p) {
    contender *c = add_peer_plan(r, library, "", p, p->count);
    c->run = run_peer;
    c->repeat = repeat_peer;
}

void add_peers(race *r, const problem *p) {
    for (int i = 0; i < peer_count(); i++) {
        if (peer_races(peer_at(i), p)) {
            add_peer(r, peer_at(i), p);
        }
    }
}

/* The last block steps back to end with the batch, which saves a second plan. */
static void run_blocks(contender *c) {
    const size_t in_row = c->in.bytes / c->items;
    const size_t out_row = c->out.bytes / c->items;
    const size_t last = c->items - c->block;
    for (size_t next = 0; next < c->items; next += c->block) {
        const size_t first = next < last ? next : last;
        peer_execute(&c->peer_plan, c->in.data + first * in_row, c->out.data + first * out_row);
    }
}

void add_looping_peers(race *r, const problem *p, size_t block) {
    const size_t in_row = problem_input(p).bytes / p->count;
    const size_t out_row = problem_output(p).bytes / p->count;
    while ((block * in_row | block * out_row) % FFTW_ALIGNMENT != 0) {
        block *= 2;
    }
    for (int i = 0; i < peer_count(); i++) {
        if (peer_races(peer_at(i), p)) {
            contender *c =
                add_peer_plan(r, peer_at(i), "-loop", p, block < p->count ? block : p->count);
            c->run = run_blocks;
        }
    }
}

static void run_memcpy(contender *c) {
    memcpy(c->out.data, c->in.data, (c->in.bytes + c->out.bytes) / 2);
}

void add_memcpy(race *r, const problem *p) {
    add_transform(r, "memcpy", p)->run = run_memcpy;
}
