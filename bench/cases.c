#include "cases.h"

#include "table.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_CASES = 4096 };

/* One run on this much is a slice in itself, and a long one. */
#define LARGE_BYTES (32 * MIB)

static const struct {
    int rounds;
    int few_rounds;
    int large_rounds;
    double slice_seconds;
    double plan_seconds;
} efforts[] = {
    [MODE_FULL] = {MAX_ROUNDS, 9, 5, 4e-4, 0.3},
    [MODE_QUICK] = {9, 5, 3, 2e-4, 0.05},
    [MODE_CHECK] = {1, 1, 1, 0, 0},
};

static run_mode mode;
static bench_case cases[MAX_CASES];
static int case_count;
static int finished;
static int failed;

void cases_set_mode(run_mode new_mode) {
    mode = new_mode;
}

bool is_headline_length(size_t n) {
    static const size_t lengths[] = {12, 16, 20, 28, 32, 36, 44, 52, 60, 64};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        if (lengths[i] == n) {
            return true;
        }
    }
    return false;
}

size_t next_sweep_length(size_t n) {
    return lfft_next_length(mode == MODE_CHECK ? 2 * n + 1 : n + 1);
}

size_t affordable_bytes(size_t bytes) {
    return mode == MODE_CHECK && bytes > MIB ? MIB : bytes;
}

const char *precision_name(lfft_precision precision) {
    return precision == LFFT_F32 ? "f32" : "f64";
}

static void record(shim_state *state, const bench_case *c, const race *r) {
    if (r->error[0]) {
        (void)fprintf(stderr, "lfft-bench: %s/%zu/%zu/: %s\n", c->table, c->problem.n,
                      c->problem.count, r->error);
        shim_set_error(state, r->error);
        failed++;
        return;
    }
    shim_set_label(state, r->label);
    for (int i = 0; i < r->count; i++) {
        if (!isnan(r->contenders[i].value)) {
            shim_set_counter(state, r->contenders[i].name, r->contenders[i].value);
        }
    }
    if (mode != MODE_CHECK) {
        table_print_row(c, r);
    }
}

static void run_case(shim_state *state, const void *argument) {
    const bench_case *c = argument;
    race r = {.plan_seconds = efforts[mode].plan_seconds * c->planning_factor};
    c->enter(&r, &c->problem);
    if (!r.error[0] && mode != MODE_CHECK) {
        race_time(&r, state, efforts[mode].slice_seconds);
    } else {
        while (shim_keep_running(state)) {
        }
    }
    record(state, c, &r);
    race_destroy(&r);
    finished++;
}

static int rounds_for(const bench_case *c) {
    if (problem_bytes(&c->problem) >= LARGE_BYTES) {
        return efforts[mode].large_rounds;
    }
    return c->few_rounds ? efforts[mode].few_rounds : efforts[mode].rounds;
}

void add_case(bench_case c, const char *table_format, ...) {
    if (case_count == MAX_CASES) {
        (void)fprintf(stderr, "lfft-bench: there are more than %d cases\n", MAX_CASES);
        abort();
    }
    va_list arguments;
    va_start(arguments, table_format);
    (void)vsnprintf(c.table, sizeof c.table, table_format, arguments);
    va_end(arguments);
    c.unit = c.unit ? c.unit : "ns a transform";
    c.planning_factor = c.planning_factor > 0 ? c.planning_factor : 1;
    char name[2 * NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s/%zu/%zu", c.table, c.problem.n, c.problem.count);
    cases[case_count] = c;
    shim_register(name, rounds_for(&c), run_case, &cases[case_count++]);
}

int cases_run(const char *filter, const char *json_path) {
    if (!shim_run(filter, json_path)) {
        return EXIT_USAGE;
    }
    table_finish();
    printf("\n%d cases, %d failed\n", finished, failed);
    return failed ? EXIT_FAILED : EXIT_OK;
}
