/* The lengths that have a kernel of their own, N = 4, 8, ... 64, on one thread. */
#include "cases.h"
#include "contenders.h"
#include "fma.h"

#define L1_BYTES (16 * KIB)

/* glibc gives a large block 16 bytes into a page. */
enum { MALLOC_OFFSET = 16 };

typedef struct shape {
    const char *name;
    lfft_kind kind;
    layout layout;
} shape;

/* The first two are the headline's. */
static const shape shapes[] = {
    {"c2c-rows", LFFT_C2C_FORWARD, LAYOUT_ROWS},
    {"c2c-columns", LFFT_C2C_FORWARD, LAYOUT_COLUMNS},
    {"r2c-rows", LFFT_R2C, LAYOUT_ROWS},
    {"r2c-columns", LFFT_R2C, LAYOUT_COLUMNS},
    {"c2c-split", LFFT_C2C_FORWARD, LAYOUT_SPLIT},
};

typedef void enter_function(race *r, const problem *p);

static void add_rivals(race *r, const problem *p) {
    add_lfft(r, "lfft", p);
    if (p->layout == LAYOUT_SPLIT) {
        /* The peers are poor at split columns, so the ratio is to their time on rows. */
        problem rows = *p;
        rows.layout = LAYOUT_ROWS;
        add_peers(r, "", &rows);
        add_peers(r, "split-", p);
    } else {
        add_peers(r, "", p);
    }
}

static void enter_cache(race *r, const problem *p) {
    add_rivals(r, p);
    check_transforms(r);
    add_memcpy(r, p);
}

static void enter_memory(race *r, const problem *p) {
    add_rivals(r, p);
    add_blocked_peers(r, p);
    check_transforms(r);
    add_memcpy(r, p);
}

/* Run after run in place, the values overflow to NaN, which takes no longer than a number. */
static void enter_twins(race *r, const problem *p) {
    add_lfft(r, "lfft", p);
    problem twin = *p;
    twin.kind = p->kind == LFFT_R2C ? LFFT_C2R : LFFT_C2C_BACKWARD;
    add_lfft(r, p->kind == LFFT_R2C ? "c2r" : "backward", &twin);
    if (p->kind != LFFT_R2C || p->layout == LAYOUT_ROWS) {
        twin = *p;
        twin.in_place = true;
        add_lfft(r, "in-place", &twin);
    }
    twin = *p;
    twin.offset = MALLOC_OFFSET;
    add_lfft(r, "malloc", &twin);
    check_transforms(r);
}

static void enter_backends(race *r, const problem *p) {
    add_lfft(r, "lfft", p);
    lfft_spec spec = problem_spec(p);
    spec.algorithm = LFFT_ALGORITHM_DIRECT;
    add_lfft_spec(r, "direct", p, &spec);
    spec.algorithm = LFFT_ALGORITHM_AUTO;
    for (spec.isa = LFFT_ISA_SCALAR; spec.isa <= LFFT_ISA_NEON; spec.isa++) {
        if (lfft_isa_available(spec.isa)) {
            add_lfft_spec(r, lfft_isa_name(spec.isa), p, &spec);
        }
    }
    problem theirs = *p;
    theirs.layout = p->layout == LAYOUT_SPLIT ? LAYOUT_ROWS : p->layout;
    add_peer(r, "fftw:system", peer_at(0), &theirs);
    check_transforms(r);
}

static bench_case kernel_case(const shape *s, lfft_precision precision, size_t n, size_t bytes,
                              enter_function *enter) {
    problem p = {
        .n = n, .kind = s->kind, .precision = precision, .layout = s->layout, .threads = 1};
    p.count = count_for_bytes(p, bytes);
    return (bench_case){.problem = p, .enter = enter, .aside = !is_headline_length(n)};
}

static void add_headline_tables(const char *prefix, size_t bytes, enter_function *enter) {
    for (const shape *s = shapes; s < shapes + 2; s++) {
        for (size_t n = 4; n <= LONGEST_KERNEL; n += 4) {
            if (is_headline_length(n)) {
                add_case(kernel_case(s, LFFT_F32, n, bytes, enter), "%s%s-f32", prefix, s->name);
            }
        }
    }
}

static void add_all_tables(const char *suite, enter_function *enter) {
    for (lfft_precision precision = LFFT_F32; precision <= LFFT_F64; precision++) {
        for (const shape *s = shapes; s < shapes + COUNT_OF(shapes); s++) {
            for (size_t n = 4; n <= LONGEST_KERNEL; n += 4) {
                add_case(kernel_case(s, precision, n, CACHE_BYTES, enter), "%s/%s-%s", suite,
                         s->name, precision_name(precision));
            }
        }
    }
}

void suite_headline(void) {
    add_headline_tables("headline/", CACHE_BYTES, enter_cache);
}

void suite_cache(void) {
    add_all_tables("cache", enter_cache);
}

void suite_memory(void) {
    add_headline_tables("memory/", affordable_bytes(MEMORY_BYTES), enter_memory);
}

void suite_twins(void) {
    add_all_tables("twins", enter_twins);
}

void suite_backends(void) {
    add_case((bench_case){.enter = enter_fma, .unit = "ns a vector FMA"}, "backends/fma");
    add_all_tables("backends", enter_backends);
}

void suite_shapes(void) {
    add_headline_tables("shapes/l1-", L1_BYTES, enter_cache);
    for (size_t n = 4; n <= LONGEST_KERNEL; n += 4) {
        /* 512 complex floats are 4096 bytes. */
        const problem p = {.n = n, .count = 512, .layout = LAYOUT_COLUMNS, .threads = 1};
        if (is_headline_length(n)) {
            add_case((bench_case){.problem = p, .enter = enter_cache}, "shapes/radar");
        }
    }
    for (size_t n = 12; n <= LONGEST_KERNEL; n += 12) {
        const problem p = {.n = n, .count = 12, .threads = 1};
        add_case((bench_case){.problem = p, .enter = enter_cache}, "shapes/lte");
    }
}
