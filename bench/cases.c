#include "cases.h"

#include "table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_CASES = 32768 };

/* One run on this much is a slice in itself, and a long one. */
#define LARGE_BYTES (32 * MIB)

/* A core stays at the lower clock of wide vectors for about 0.7 ms after their last use. The full
 * warm-up outlasts that, so that no contender is slowed by the one before it. */
static const struct {
    int rounds;
    int brief_rounds;
    int large_rounds;
    slice slice;
} efforts[] = {
    [MODE_FULL] = {MAX_ROUNDS, 9, 5, {8e-4, 4e-4}},
    [MODE_QUICK] = {9, 5, 3, {1e-4, 2e-4}},
    [MODE_CHECK] = {1, 1, 1, {0, 0}},
};

static run_mode mode;
static double patience;
static bench_case cases[MAX_CASES];
static int case_count;
static int finished;
static int failed;

void cases_set_effort(run_mode new_mode, double patient_seconds) {
    mode = new_mode;
    patience = patient_seconds;
}

size_t affordable_bytes(size_t bytes) {
    return mode == MODE_CHECK && bytes > 2 * MIB ? 2 * MIB : bytes;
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
    race r = {.planning = {mode != MODE_CHECK, patience}};
    c->enter(&r, &c->problem);
    if (!r.error[0] && mode != MODE_CHECK) {
        race_time(&r, state, efforts[mode].slice);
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
    return c->brief ? efforts[mode].brief_rounds : efforts[mode].rounds;
}

void add_case(bench_case c, const char *table) {
    if (case_count == MAX_CASES) {
        (void)fprintf(stderr, "lfft-bench: there are more than %d cases\n", MAX_CASES);
        abort();
    }
    (void)snprintf(c.table, sizeof c.table, "%s", table);
    c.unit = c.unit ? c.unit : "ns a transform";
    if (c.bytes) {
        c.problem.count = count_for_bytes(c.problem, c.bytes);
    }
    char name[2 * NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s/%zu/%zu", c.table, c.problem.n, c.problem.count);
    cases[case_count] = c;
    shim_register(name, rounds_for(&c), run_case, &cases[case_count++]);
}

void add_table(bench_case c, const char *table, const size_t *lengths) {
    for (const size_t *n = lengths_or(lengths); *n; n++) {
        c.problem.n = *n;
        add_case(c, table);
    }
}

int cases_run(const char *filter, const char *json_path) {
    if (!shim_run(filter, json_path)) {
        return EXIT_USAGE;
    }
    table_finish();
    printf("\n%d cases, %d failed\n", finished, failed);
    return failed ? EXIT_FAILED : EXIT_OK;
}
