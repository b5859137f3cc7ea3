/* The memory that long frames take, against what the manual says. */
#include "spectrum/definitions.h"
#include "support/effort.h"
#include "support/wrap.h"

static const size_t mib = 1 << 20;

/* The linker sends the library's requests here. Those that are watched are noted and refused. */
static bool watching;
static size_t asked;
static int team = 1;

static bool grants(size_t size) {
    asked = size;
    return !watching;
}

WRAP(void *, malloc, size_t size) {
    return grants(size) ? real_malloc(size) : NULL;
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size) {
    return grants(size) ? real_aligned_alloc(alignment, size) : NULL;
}

int forced_team_size(int limit, size_t bytes) __asm__("__wrap_lfft_team_size");
int forced_team_size(int limit, size_t bytes) {
    (void)limit, (void)bytes;
    return team;
}

enum { FRAMES = 64, ROWS = 2 };

static size_t scratch_of(const lfft_spectrum_spec *spec, const lfft_spectrum_plan *plan, int size) {
    void *in = must_allocate(spec->n + FRAMES, sample_bytes(spec));
    void *out = must_allocate(ROWS * spec->n, real_bytes(spec));
    team = size;
    watching = true;
    const lfft_status status = execute_as(spec, plan, FRAMES, in, out, NULL);
    watching = false;
    assert_int_equal(status, LFFT_ERROR_MEMORY);
    free(in);
    free(out);
    return asked;
}

static size_t stream_bytes_of(const lfft_spectrum_plan *plan) {
    lfft_spectrum_stream *stream;
    watching = true;
    const lfft_status status = lfft_spectrum_stream_create(&stream, plan);
    watching = false;
    assert_int_equal(status, LFFT_ERROR_MEMORY);
    return asked;
}

/* Rows that go out to columns, and a mean that a team shares, take the most. */
static void check_length(size_t n, lfft_precision precision) {
    const lfft_spectrum_spec spec = {.n = n,
                                     .in.dist = 1,
                                     .out = {.stride = ROWS, .dist = 1},
                                     .sample_type = LFFT_SAMPLE_CF32,
                                     .reduction = LFFT_REDUCE_MEAN,
                                     .frames_per_row = FRAMES / ROWS,
                                     .precision = precision};
    lfft_spectrum_plan *plan;
    assert_int_equal(lfft_spectrum_plan_create(&plan, &spec), LFFT_OK);
    const size_t frame = 2 * n * real_bytes(&spec);
    const size_t thread = (lfft_next_length(n) == n ? 7 : 12) * frame + 4 * mib;
    assert_in_range(scratch_of(&spec, plan, 1), frame, thread);
    assert_in_range(scratch_of(&spec, plan, 4), 4 * frame, 4 * thread);
    assert_in_range(scratch_of(&spec, plan, 4096), 4 * frame, 1024 * mib);
    assert_in_range(stream_bytes_of(plan), frame, 4 * n * sample_bytes(&spec) + 9 * mib);
    lfft_spectrum_plan_destroy(plan);
}

static void long_frames_take_a_few_times_their_size(void **state) {
    (void)state;
    check_length(16500, LFFT_F64);
    if (effort_scaled(100) >= 10) {
        check_length(65537, LFFT_F64);
        check_length(300007, LFFT_F32);
        check_length(2 * mib, LFFT_F32);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(long_frames_take_a_few_times_their_size)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
