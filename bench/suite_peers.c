/* Transforms on one thread, against the peers and the baseline. */
#include "cases.h"
#include "contenders.h"

#define MEMORY_BYTES (256 * MIB)

enum { LONG_BATCH = 80, MEMORY_BLOCK = 256 };

static void enter_peers(race *r, const problem *p) {
    add_builds(r, p);
    problem theirs = *p;
    if (p->layout == LAYOUT_SPLIT) {
        theirs.layout = LAYOUT_ROWS; /* the peers are poor at split columns */
    }
    add_peers(r, &theirs);
    check_transforms(r);
}

static void enter_cache(race *r, const problem *p) {
    enter_peers(r, p);
    add_memcpy(r, p);
}

/* FFTW would take minutes to measure its plans on the whole batch, so it loops over blocks. */
static void enter_memory(race *r, const problem *p) {
    add_builds(r, p);
    add_looping_peers(r, p, MEMORY_BLOCK);
    r->planning.measure = false;
    add_peers(r, p);
    check_transforms(r);
    add_memcpy(r, p);
}

/* A peer's batch of long rows can be slower than its single row in a loop. */
static void enter_long_rows(race *r, const problem *p) {
    add_builds(r, p);
    add_peers(r, p);
    add_looping_peers(r, p, 1);
    check_transforms(r);
}

static void add_batches(const char *table, problem p, const size_t *lengths) {
    add_table((bench_case){.problem = p, .enter = enter_peers}, table, lengths);
}

static void add_in_cache(const char *table, problem p, const size_t *lengths) {
    add_table((bench_case){.problem = p, .enter = enter_cache, .bytes = CACHE_BYTES}, table,
              lengths);
}

void suite_cache(void) {
    static const struct {
        const char *table;
        problem problem;
    } shapes[] = {
        {"cache/columns", {.layout = LAYOUT_COLUMNS}},
        {"cache/columns-f64", {.layout = LAYOUT_COLUMNS, .precision = LFFT_F64}},
        {"cache/split-columns", {.layout = LAYOUT_SPLIT}},
        {"cache/r2c-rows", {.kind = LFFT_R2C}},
        {"cache/r2c-rows-f64", {.kind = LFFT_R2C, .precision = LFFT_F64}},
        {"cache/r2c-columns", {.kind = LFFT_R2C, .layout = LAYOUT_COLUMNS}},
        {"cache/c2r-rows", {.kind = LFFT_C2R}},
    };
    add_in_cache("cache/rows", (problem){0}, headline_lengths);
    add_in_cache("cache/rows-f64", (problem){.precision = LFFT_F64},
                 LENGTHS(12, 16, 20, 28, 32, 36, 44, 48, 52, 60, 64));
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        add_in_cache(shapes[i].table, shapes[i].problem, headline_lengths);
    }
}

void suite_few(void) {
    add_batches("few/rows-1", (problem){.count = 1}, headline_lengths);
    add_batches("few/rows-1-f64", (problem){.count = 1, .precision = LFFT_F64}, headline_lengths);
    add_batches("few/r2c-1", (problem){.count = 1, .kind = LFFT_R2C}, headline_lengths);
    add_batches("few/r2c-1-f64", (problem){.count = 1, .kind = LFFT_R2C, .precision = LFFT_F64},
                headline_lengths);
    add_batches("few/rows-2", (problem){.count = 2}, headline_lengths);
    add_batches("few/rows-3", (problem){.count = 3}, headline_lengths);
    add_batches("few/rows-5", (problem){.count = 5}, headline_lengths);
    add_batches("few/rows-12", (problem){.count = 12}, LENGTHS(12, 24, 36, 48, 60));
    problem strided = {.count = 1, .layout = LAYOUT_STRIDED};
    add_batches("few/strided", strided, headline_lengths);
    /* As plane-wave codes call it. */
    strided.precision = LFFT_F64;
    strided.in_place = true;
    add_batches("few/strided-in-place-f64", strided, LENGTHS(16, 24, 36, 48, 64));
}

static void add_long_rows(const char *table, problem p, const size_t *lengths) {
    p.count = LONG_BATCH;
    add_table((bench_case){.problem = p, .enter = enter_long_rows}, table, lengths);
}

void suite_long(void) {
    add_batches("long/one-row", (problem){.count = 1},
                LENGTHS(128, 180, 240, 256, 512, 1024, 2048, 4096));
    add_long_rows("long/rows", (problem){0},
                  LENGTHS(72, 96, 120, 128, 180, 240, 256, 512, 1024, 2048, 4096));
    add_long_rows("long/rows-f64", (problem){.precision = LFFT_F64},
                  LENGTHS(96, 128, 240, 256, 1024));
    add_long_rows("long/r2c-rows", (problem){.kind = LFFT_R2C},
                  LENGTHS(128, 180, 240, 256, 512, 1024, 2048));
    add_batches("long/columns", (problem){.count = LONG_BATCH, .layout = LAYOUT_COLUMNS},
                LENGTHS(72, 96, 120, 128, 180, 240, 256, 512, 1024));
}

void suite_any(void) {
    bench_case c = {.problem = {.count = LONG_BATCH, .layout = LAYOUT_COLUMNS},
                    .enter = enter_peers};
    add_table(c, "any/columns", LENGTHS(17, 31, 61, 127, 185, 255));
}

void suite_powers(void) {
    static const struct {
        const char *table;
        problem problem;
    } shapes[] = {
        {"powers/c2c", {.count = 1}},
        {"powers/c2c-f64", {.count = 1, .precision = LFFT_F64}},
        {"powers/r2c", {.count = 1, .kind = LFFT_R2C}},
        {"powers/r2c-f64", {.count = 1, .kind = LFFT_R2C, .precision = LFFT_F64}},
        {"powers/c2r", {.count = 1, .kind = LFFT_C2R}},
        {"powers/c2r-f64", {.count = 1, .kind = LFFT_C2R, .precision = LFFT_F64}},
    };
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        add_batches(shapes[i].table, shapes[i].problem,
                    LENGTHS(512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 1 << 18, 1 << 20));
    }
}

/* The sizes of radios and of audio, powers of ten, and odd lengths. */
void suite_smooth(void) {
    const size_t *lengths = LENGTHS(600, 1000, 1536, 2187, 3000, 6144, 10000, 15625, 19200, 44100,
                                    48000, 59049, 100000, 1000000);
    add_batches("smooth/one-row", (problem){.count = 1}, lengths);
    add_batches("smooth/one-row-f64", (problem){.count = 1, .precision = LFFT_F64}, lengths);
    add_table((bench_case){.problem.count = 16, .enter = enter_long_rows}, "smooth/rows",
              LENGTHS(600, 1000, 1536, 2187, 3000, 6144, 10000, 19200));
}

/* Every sample of a column falls in one set of the L1 cache. A complex float is 8 bytes. */
void suite_apart(void) {
    add_batches("apart/4096", (problem){.count = 512, .layout = LAYOUT_COLUMNS}, headline_lengths);
    add_batches("apart/8192", (problem){.count = 1024, .layout = LAYOUT_COLUMNS}, headline_lengths);
}

void suite_memory(void) {
    add_table((bench_case){.enter = enter_memory, .bytes = affordable_bytes(MEMORY_BYTES)},
              "memory/rows", headline_lengths);
}

/* Lengths that no other table has: odd ones, and each prime factor. */
void suite_range(void) {
    add_table((bench_case){.problem.count = LONG_BATCH, .enter = enter_peers, .brief = true},
              "range/rows",
              LENGTHS(2, 3, 4, 5, 7, 8, 10, 13, 15, 18, 25, 40, 45, 56, 63, 80, 100, 125, 144, 160,
                      192, 243, 286, 343, 384, 400, 625, 768, 1000, 1331, 1536, 3072));
}
