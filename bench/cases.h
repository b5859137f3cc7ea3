/* Cases, each a row of a table, and the suites that list them. */
#ifndef BENCH_CASES_H
#define BENCH_CASES_H

#include "race.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define CACHE_BYTES (256 * KIB)
#define MEMORY_BYTES (256 * MIB)

enum { LONGEST_KERNEL = 64 };
enum { EXIT_OK = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

typedef enum run_mode {
    MODE_FULL,
    MODE_QUICK,
    MODE_CHECK /* small batches, a sample of the long lengths, and no timing */
} run_mode;

typedef struct bench_case {
    char table[NAME_BYTES]; /* SUITE/TABLE; the case's name adds /N/BATCH/ */
    const char *unit;       /* NULL means ns a transform */
    problem problem;
    void (*enter)(race *r, const problem *p); /* adds the contenders, and checks them */
    bool aside;                               /* shown, but left out of the table's mean */
    bool few_rounds;                          /* for sweeps of hundreds of cases */
    double planning_factor;                   /* on the peers' time limit; 0 means 1 */
} bench_case;

void cases_set_mode(run_mode mode);

/* Registers a copy of `c` in the table that the format names. */
__attribute__((format(printf, 2, 3))) void add_case(bench_case c, const char *table_format, ...);

/* Runs those that match, and returns an exit status. */
int cases_run(const char *filter, const char *json_path);

/* N = 12, 16, 20, 28, 32, 36, 44, 52, 60 and 64. */
bool is_headline_length(size_t n);

/* Steps through the supported lengths from 0, and ends with 0. */
size_t next_sweep_length(size_t n);

/* `bytes`, or fewer if the run only checks. */
size_t affordable_bytes(size_t bytes);

const char *precision_name(lfft_precision precision);

void suite_headline(void);
void suite_cache(void);
void suite_shapes(void);
void suite_memory(void);
void suite_twins(void);
void suite_backends(void);
void suite_lengths(void);
void suite_batches(void);
void suite_range(void);
void suite_grid(void);
void suite_threads(void);
void suite_planning(void);
void suite_spectrum(void);
void suite_accuracy(void);

#endif
