/* The full product of a spectrum's choices, against the bits of packed rows on one thread. Faults
 * hide in combinations of routes, which a sample of the choices can miss. */
#include "spectrum/definitions.h"
#include "support/effort.h"
#include "transform/harness/forced_teams.h"

#include <string.h>

/* Rows: one, two, and around each vector's width. The longest come first, so that no later call
 * covers up a stray write. */
static const size_t counts[] = {33, 17, 16, 15, 9, 8, 7, 5, 4, 3, 2, 1};

enum { MAX_ROWS = 33, PER_ROW = 3, MAX_FRAMES = MAX_ROWS * PER_ROW, GROUP = 19 };

static const struct {
    lfft_output output;
    lfft_reduction reduction;
    size_t frames_per_row;
} results[] = {
    {LFFT_OUTPUT_POWER, LFFT_REDUCE_NONE, 0},       {LFFT_OUTPUT_DB, LFFT_REDUCE_NONE, 0},
    {LFFT_OUTPUT_COMPLEX, LFFT_REDUCE_NONE, 0},     {LFFT_OUTPUT_POWER, LFFT_REDUCE_MEAN, 0},
    {LFFT_OUTPUT_POWER, LFFT_REDUCE_MEAN, PER_ROW}, {LFFT_OUTPUT_DB, LFFT_REDUCE_MAX, PER_ROW}};

/* Only input may overlap. */
typedef enum { ROWS, COLUMNS, GROUPED_COLUMNS, SCATTERED, OVERLAPPING, SHAPES } shape;

static lfft_layout layout_of(shape name, size_t elements) {
    const ptrdiff_t length = (ptrdiff_t)elements;
    const lfft_layout layouts[] = {[ROWS] = {1, length, 0, 0},
                                   [COLUMNS] = {MAX_FRAMES, 1, 0, 0},
                                   [GROUPED_COLUMNS] = {GROUP + 1, 1, GROUP, (GROUP + 1) * length},
                                   [SCATTERED] = {-2, -2 * length - 1, 0, 0},
                                   [OVERLAPPING] = {1, (length + 1) / 2, 0, 0}};
    return layouts[name];
}

/* The last row of a reduction is short. */
static size_t frames_for(const lfft_spectrum_spec *spec, size_t count) {
    return spec->frames_per_row != 0 ? count * PER_ROW - 1 : count;
}

static lfft_spectrum_plan *plan_for(const lfft_spectrum_spec *spec) {
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, spec), LFFT_OK);
    return plan;
}

static size_t bin_bytes(const lfft_spectrum_spec *spec) {
    return reals_per_row(spec) / bin_count(spec) * real_bytes(spec);
}

/* What packed rows give at each count. */
typedef struct {
    char *rows[COUNT_OF(counts)];
    lfft_spectrum_counts counts[COUNT_OF(counts)];
} expectation;

static expectation expect(const job *work, const char *packed) {
    lfft_spectrum_spec spec = work->spec;
    spec.in = spec.out = (lfft_layout){0};
    spec.threads = 1;
    lfft_spectrum_plan *plan = plan_for(&spec);
    expectation right;
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        right.rows[c] = must_allocate(counts[c] * bin_count(&spec), bin_bytes(&spec));
        assert_int_equal(execute_as(&spec, plan, frames_for(&spec, counts[c]), packed,
                                    right.rows[c], &right.counts[c]),
                         LFFT_OK);
    }
    lfft_spectrum_plan_destroy(plan);
    return right;
}

static void fail_at(const lfft_spectrum_spec *spec, size_t rows, size_t row, size_t bin) {
    fail_msg("%s, n %zu of %zu, type %d, precision %d, output %d, reduction %d, in %td %td, "
             "out %td %td: bin %zu of row %zu of %zu",
             lfft_isa_name(spec->isa), spec->frame_length, spec->n, spec->sample_type,
             spec->precision, spec->output, spec->reduction, spec->in.stride, spec->in.dist,
             spec->out.stride, spec->out.dist, bin, row, rows);
}

/* Compares the rows in words, and puts canaries back in their place. */
static void take_rows(const lfft_spectrum_spec *spec, char *out, const char *right, size_t rows) {
    const size_t bins = bin_count(spec), bytes = bin_bytes(spec);
    for (size_t row = 0; row < rows; row++) {
        char *first = out + index_of(&spec->out, row, 0) * (ptrdiff_t)bytes;
        for (size_t k = 0; k < bins; k++, right += bytes) {
            char *bin = first + (ptrdiff_t)(k * bytes) * spec->out.stride;
            for (size_t at = 0; at < bytes; at += sizeof(uint32_t)) {
                if (memcmp(bin + at, right + at, sizeof(uint32_t)) != 0) {
                    fail_at(spec, rows, row, k);
                }
                memset(bin + at, CANARY, sizeof(uint32_t));
            }
        }
    }
}

/* Room for any shape of output, on either side of its middle. */
static guarded arena;

static void check_counts(const job *work, const expectation *right, rng *random) {
    const lfft_spectrum_spec *spec = &work->spec;
    const size_t reach = (MAX_FRAMES + 1) * bin_count(spec) * bin_bytes(spec);
    guarded near = {.pages = arena.data + arena.size / 2 - reach, .pages_size = 2 * reach};
    char *out = near.pages + reach;
    lfft_spectrum_plan *plan = plan_for(spec);
    for (size_t i = 0; i < 2 * COUNT_OF(counts); i++) {
        const size_t c = i / 2, frames = frames_for(spec, counts[c]);
        /* Real threads take far longer to wake than these calls do to run. */
        force_teams(i % 2 == 0                 ? TEAM_UNFORCED
                    : rng_one_in(random, 1000) ? TEAM_OF_THREADS
                                               : TEAM_PLAYED);
        lfft_spectrum_counts got;
        assert_int_equal(execute_as(spec, plan, frames, work->in, out, &got), LFFT_OK);
        assert_memory_equal(&got, &right->counts[c], sizeof got);
        take_rows(spec, out, right->rows[c], lfft_spectrum_rows(plan, frames));
    }
    force_teams(TEAM_UNFORCED);
    assert_true(guarded_is_blank(&near));
    lfft_spectrum_plan_destroy(plan);
}

static void check_outputs(job *work, const char *packed, rng *random) {
    expectation right = expect(work, packed);
    for (shape out = ROWS; out < OVERLAPPING; out++) {
        work->spec.out = layout_of(out, bin_count(&work->spec));
        check_counts(work, &right, random);
    }
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        free(right.rows[c]);
    }
}

static char *packed_frames(const job *work) {
    const size_t length = work->spec.frame_length, bytes = sample_bytes(&work->spec);
    char *packed = must_allocate(work->frames * length, bytes);
    for (size_t e = 0; e < work->frames * length; e++) {
        memcpy(packed + e * bytes, sample_at(work, e / length, e % length), bytes);
    }
    return packed;
}

/* Reductions come last, and get bad frames: the bits of a NaN in the output are not promised. */
static void check_results(job *work, rng *random) {
    job_fill(work, random);
    for (size_t r = 0; r < COUNT_OF(results); r++) {
        work->spec.output = results[r].output;
        work->spec.reduction = results[r].reduction;
        work->spec.frames_per_row = results[r].frames_per_row;
        job_spoil(work, random, results[r].reduction != LFFT_REDUCE_NONE);
        if (effort_includes(random)) {
            char *packed = packed_frames(work);
            check_outputs(work, packed, random);
            free(packed);
        }
    }
    job_destroy(work);
}

/* The steps before the transform go by turns, so that each meets every type and layout. */
static void check_inputs(lfft_spectrum_spec spec, rng *random) {
    for (size_t i = 0; i < 2 * SHAPES; i++) {
        spec.remove_mean = spec.swap_iq = spec.centered = i % 2;
        spec.frame_length = spec.n - (i % 2 ? rng_below(random, spec.n / 2) : 0);
        spec.in = layout_of((shape)(i / 2), spec.frame_length);
        check_results(&(job){.spec = spec, .frames = MAX_FRAMES}, random);
    }
}

static void check_length(void **state) {
    lfft_spectrum_spec spec = {.n = *(size_t *)*state, .threads = 2};
    rng random = rng_stream(spec.n);
    arena = guarded_create((size_t)2 * (MAX_FRAMES + 1) * spec.n * 16, GUARD_END, 0);
    for (spec.isa = LFFT_ISA_SCALAR; spec.isa <= LFFT_ISA_NEON; spec.isa++) {
        for (int i = 0; lfft_isa_available(spec.isa) && i < 2 * (LFFT_SAMPLE_RF64 + 1); i++) {
            spec.sample_type = (lfft_sample_type)(i / 2);
            spec.precision = i % 2 ? LFFT_F64 : LFFT_F32;
            if (spec.precision == LFFT_F64 || spec.sample_type < LFFT_SAMPLE_CF64) {
                check_inputs(spec, &random);
            }
        }
    }
    assert_true(divided_batches(TEAM_PLAYED) > 0);
    guarded_destroy(&arena);
}

int main(void) {
    /* Below a vector; with kernels made for tiles; staged, on the stack; rows, on the heap. */
    static size_t lengths[] = {3, 12, 21, 256};
    const struct CMUnitTest tests[] = {
        {"a_tiny_length", check_length, NULL, NULL, &lengths[0]},
        {"a_tile_length", check_length, NULL, NULL, &lengths[1]},
        {"a_short_odd_length", check_length, NULL, NULL, &lengths[2]},
        {"a_long_length", check_length, NULL, NULL, &lengths[3]}};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
