/* Lengths up to 4096, small batches and a 3-D grid, on one thread; and the time to plan. */
#include "cases.h"
#include "contenders.h"

enum { LONG_BATCH = 80 };

static void enter_peers(race *r, const problem *p) {
    add_lfft(r, "lfft", p);
    add_peers(r, "", p);
    check_transforms(r);
}

static bench_case complex_float_case(size_t n, size_t count, layout arrangement) {
    return (bench_case){.problem = {.n = n, .count = count, .layout = arrangement, .threads = 1},
                        .enter = enter_peers};
}

void suite_lengths(void) {
    static const size_t lengths[] = {72, 96, 120, 128, 180, 240, 256, 512, 1024};
    for (layout arrangement = LAYOUT_ROWS; arrangement <= LAYOUT_COLUMNS; arrangement++) {
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            add_case(complex_float_case(lengths[i], LONG_BATCH, arrangement), "lengths/%s",
                     arrangement == LAYOUT_ROWS ? "rows" : "columns");
        }
    }
}

void suite_batches(void) {
    static const size_t lengths[] = {12, 32, 60, 64, 120, 256, 1024};
    static const size_t counts[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 40, LONG_BATCH};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for (size_t j = 0; j < COUNT_OF(counts); j++) {
            add_case(complex_float_case(lengths[i], counts[j], LAYOUT_ROWS), "batches/rows");
        }
    }
}

void suite_range(void) {
    for (size_t n = next_sweep_length(0); n; n = next_sweep_length(n)) {
        bench_case c = complex_float_case(n, LONG_BATCH, LAYOUT_ROWS);
        c.few_rounds = true;
        c.planning_factor = 1.0 / 3;
        add_case(c, "range/rows");
    }
}

void suite_grid(void) {
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        bench_case c =
            complex_float_case(grid_edges[0] * grid_edges[1] * grid_edges[2], 1, LAYOUT_GRID);
        c.problem.precision = precision;
        c.planning_factor = 5; /* three lengths to plan, and each trial is long */
        c.unit = "ns a grid";
        add_case(c, "grid/%s", precision_name(precision));
    }
}

static void run_planning(contender *c) {
    const lfft_spec spec = {
        .n = c->problem.n, .kind = c->problem.kind, .precision = c->problem.precision};
    lfft_plan *plan;
    c->status = lfft_plan_create(&plan, &spec);
    lfft_plan_destroy(plan);
}

static void enter_planning(race *r, const problem *p) {
    static const struct {
        const char *name;
        lfft_kind kind;
        lfft_precision precision;
    } plans[] = {
        {"c2c-f32", LFFT_C2C_FORWARD, LFFT_F32},
        {"c2c-f64", LFFT_C2C_FORWARD, LFFT_F64},
        {"r2c-f32", LFFT_R2C, LFFT_F32},
        {"c2r-f64", LFFT_C2R, LFFT_F64},
    };
    for (size_t i = 0; i < COUNT_OF(plans); i++) {
        contender *c = race_add(r, "%s", plans[i].name);
        c->problem = (problem){.n = p->n, .kind = plans[i].kind, .precision = plans[i].precision};
        c->run = run_planning;
        c->run(c);
        race_expect_ok(r, c, c->status);
    }
}

void suite_planning(void) {
    for (size_t n = next_sweep_length(0); n; n = next_sweep_length(n)) {
        add_case(
            (bench_case){
                .problem.n = n, .enter = enter_planning, .few_rounds = true, .unit = "ns a plan"},
            "planning/rows");
    }
}
