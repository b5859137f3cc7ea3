/* Cases, each a row of a table, and the suites that list them. */
#ifndef BENCH_CASES_H
#define BENCH_CASES_H

#include "lengths.h"
#include "race.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define CACHE_BYTES (256 * KIB)

enum { EXIT_OK = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

typedef enum run_mode {
    MODE_FULL,
    MODE_QUICK,
    MODE_CHECK /* small batches, and no timing */
} run_mode;

typedef struct bench_case {
    char table[NAME_BYTES]; /* SUITE/TABLE; the case's name adds /N/BATCH/ */
    const char *unit;       /* NULL means ns a transform */
    problem problem;
    void (*enter)(race *r, const problem *p); /* adds the contenders, and checks them */
    size_t bytes;                             /* if not 0, sets the batch by count_for_bytes */
    bool brief;                               /* fewer rounds */
} bench_case;

/* `patient_seconds` is the limit on each of FFTW's patient searches. */
void cases_set_effort(run_mode mode, double patient_seconds);

/* Registers a copy of `c` in the table of that name. */
void add_case(bench_case c, const char *table);

/* The same at each of the lengths, or of those that the user chose. */
void add_table(bench_case c, const char *table, const size_t *lengths);

/* Runs those that match, and returns an exit status. */
int cases_run(const char *filter, const char *json_path);

/* `bytes`, or fewer if the run only checks. */
size_t affordable_bytes(size_t bytes);

void suite_cache(void);
void suite_few(void);
void suite_long(void);
void suite_any(void);
void suite_powers(void);
void suite_smooth(void);
void suite_apart(void);
void suite_memory(void);
void suite_range(void);
void suite_grid(void);
void suite_cubes(void);
void suite_cosines(void);
void suite_scale(void);
void suite_variations(void);
void suite_forms(void);
void suite_planning(void);
void suite_threads(void);
void suite_spectrum(void);
void suite_cross(void);
void suite_channels(void);
void suite_radar(void);
void suite_targets(void);
void suite_tool(void);
void suite_accuracy(void);

#endif
