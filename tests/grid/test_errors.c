/* A status for each cause, with nothing written. */
#include "grid/calls.h"
#include "support/test.h"

#include <math.h>

static void assert_refused(const grid *g, lfft_status expected) {
    lfft_grid_plan *plan = (lfft_grid_plan *)&expected;
    const lfft_status status = plan_grid(&plan, g);
    if (status != expected) {
        print_grid(g);
        fail_msg("got: %s", lfft_status_string(status));
    }
    assert_null(plan);
}

static void bad_options_are_refused_even_if_the_grid_is_empty(void **state) {
    (void)state;
    static const struct {
        lfft_status status;
        lfft_grid_spec spec;
    } cases[] = {{LFFT_ERROR_RANK, {.rank = -1}},
                 {LFFT_ERROR_KIND, {.rank = 2, .kind = (lfft_kind)(LFFT_DHT + 1)}},
                 {LFFT_ERROR_PRECISION, {.rank = 2, .precision = (lfft_precision)2}},
                 {LFFT_ERROR_SCALE, {.rank = 2, .scale = NAN}},
                 {LFFT_ERROR_SCALE, {.rank = 2, .scale = 1e-60}},
                 {LFFT_ERROR_THREADS, {.rank = 2, .threads = -1}},
                 {LFFT_ERROR_RESERVED, {.rank = 2, .reserved[14] = 1}},
                 {LFFT_ERROR_ISA_UNKNOWN, {.rank = 2, .isa = (lfft_isa)9}}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        grid g = grid_of(i % 2 != 0 ? "0b 8" : "4 8", LFFT_C2C_FORWARD, LFFT_F32);
        g.spec = cases[i / 2].spec;
        assert_refused(&g, cases[i / 2].status);
    }
    grid g = grid_of("4 8", LFFT_C2C_FORWARD, LFFT_F32);
    g.spec.isa = lfft_isa_available(LFFT_ISA_NEON) ? LFFT_ISA_AVX2 : LFFT_ISA_NEON;
    assert_refused(&g, LFFT_ERROR_ISA_UNAVAILABLE);
}

static void bad_axes_are_refused(void **state) {
    (void)state;
    static const struct {
        lfft_status status;
        lfft_axis axes[3];
    } cases[] = {
        {LFFT_ERROR_LENGTH_RANGE, {{.n = 4}, {.n = 0}, {.n = 4}}},
        {LFFT_ERROR_LENGTH_RANGE, {{.batch = true}, {.n = 4}, {.n = LFFT_MAX_LENGTH + 1}}},
        {LFFT_ERROR_OVERFLOW, {{.n = SIZE_MAX, .batch = true}, {.n = 4}, {.n = 4}}},
        {LFFT_ERROR_OVERFLOW, {{.n = SIZE_MAX / 1024, .batch = true}, {.n = 4}, {.n = 4}}},
        {LFFT_ERROR_OVERFLOW, {{.n = 4}, {.n = 4, .in_stride = PTRDIFF_MAX / 4 + 2}, {.n = 4}}},
        {LFFT_ERROR_OVERFLOW, {{.n = 2}, {.n = 1, .out_stride = PTRDIFF_MIN}, {.n = 4}}},
        {LFFT_ERROR_COLLISION, {{.n = 9, .out_stride = 1}, {.n = 9, .out_stride = 1}, {.n = 9}}},
        {LFFT_ERROR_COLLISION, {{.n = 4}, {.n = 4, .out_stride = 3}, {.n = 4}}},
        {LFFT_ERROR_COLLISION, {{.n = 2, .out_stride = -12, .batch = true}, {.n = 4}, {.n = 4}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const lfft_axis *axes = cases[i].axes;
        assert_refused(&(grid){{.rank = 3}, {axes[0], axes[1], axes[2]}}, cases[i].status);
    }
}

static void bad_pointers_to_specs_are_refused(void **state) {
    (void)state;
    const lfft_axis axes[LFFT_MAX_RANK + 1] = {0};
    lfft_grid_plan *plan;
    assert_int_equal(lfft_grid_plan_create(NULL, &(lfft_grid_spec){0}), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_grid_plan_create(&plan, NULL), LFFT_ERROR_NULL_POINTER);
    assert_null(plan);
    assert_int_equal(lfft_grid_plan_create(&plan, &(lfft_grid_spec){.rank = 1}),
                     LFFT_ERROR_NULL_POINTER);
    const lfft_grid_spec too_many = {.rank = LFFT_MAX_RANK + 1, .axes = axes};
    assert_int_equal(lfft_grid_plan_create(&plan, &too_many), LFFT_ERROR_RANK);
    lfft_grid_plan_destroy(NULL);
}

/* Pointers are offsets into one read-only arena, so that any write faults. */
enum { NONE = -1, TOP = -2, BOTTOM = -3, A = 4096, B = 2 * A, C = 3 * A, D = 4 * A, ARENA = 5 * A };

static char *pointer_to(char *arena, int offset) {
    const uintptr_t address = offset == NONE     ? 0
                              : offset == TOP    ? UINTPTR_MAX - 15
                              : offset == BOTTOM ? 16
                                                 : (uintptr_t)arena + offset;
    return (char *)address; /* NOLINT(performance-no-int-to-ptr) */
}

typedef struct {
    lfft_status status;
    lfft_kind kind;
    bool split;
    int in[2], out[2];
} bad_call;

static const bad_call bad_calls[] = {
    {LFFT_ERROR_NULL_POINTER, LFFT_C2C_FORWARD, false, {NONE}, {B}},
    {LFFT_ERROR_NULL_POINTER, LFFT_C2C_FORWARD, false, {A}, {NONE}},
    {LFFT_ERROR_NULL_POINTER, LFFT_C2C_FORWARD, true, {A, NONE}, {C, D}},
    {LFFT_ERROR_NULL_POINTER, LFFT_R2C, true, {A, NONE}, {C, NONE}},
    {LFFT_ERROR_REAL_SIDE, LFFT_R2C, true, {A, B}, {C, D}},
    {LFFT_ERROR_REAL_SIDE, LFFT_C2R, true, {A, B}, {C, D}},
    {LFFT_ERROR_ALIGNMENT, LFFT_C2C_FORWARD, false, {A + 2}, {B}},
    {LFFT_ERROR_ALIGNMENT, LFFT_C2C_FORWARD, true, {A, B}, {C, D + 1}},
    {LFFT_ERROR_OVERFLOW, LFFT_C2C_FORWARD, false, {TOP}, {B}},
    {LFFT_ERROR_OVERFLOW, LFFT_C2C_FORWARD, true, {A, B}, {C, BOTTOM}},
    {LFFT_ERROR_COLLISION, LFFT_C2C_FORWARD, true, {A, B}, {C, C}},
    {LFFT_ERROR_COLLISION, LFFT_R2C, true, {A, NONE}, {A, A + 8}},
    {LFFT_ERROR_OVERLAP, LFFT_C2R, false, {A}, {A + 8}},
    {LFFT_ERROR_OVERLAP, LFFT_C2C_FORWARD, true, {A, B}, {C, B + 8}},
};

static void check_bad_call(char *arena, const bad_call *call, grid g, ptrdiff_t step) {
    g.spec.split = call->split;
    g.axes[0].out_stride = step;
    lfft_grid_plan *plan = must_plan_grid(&g);
    char *const in[2] = {pointer_to(arena, call->in[0]), pointer_to(arena, call->in[1])};
    char *const out[2] = {pointer_to(arena, call->out[0]), pointer_to(arena, call->out[1])};
    assert_int_equal(execute_grid(plan, &g.spec, in, out), call->status);
    assert_int_equal(execute_grid(NULL, &g.spec, in, out), LFFT_ERROR_NULL_POINTER);
    g.spec.split = !g.spec.split;
    assert_int_equal(execute_grid(plan, &g.spec, in, out), LFFT_ERROR_WRONG_SPLIT);
    g.spec.precision = g.spec.precision == LFFT_F32 ? LFFT_F64 : LFFT_F32;
    assert_int_equal(execute_grid(plan, &g.spec, in, out), LFFT_ERROR_WRONG_PRECISION);
    lfft_grid_plan_destroy(plan);
}

/* An ordinary batch goes another way, and so does a small grid that steps only upward. */
static void bad_calls_are_refused(void **state) {
    (void)state;
    guarded arena = guarded_create(ARENA, GUARD_END, 0);
    guarded_make_read_only(&arena);
    for (size_t i = 0; i < 4 * COUNT_OF(bad_calls); i++) {
        const bad_call *call = &bad_calls[i / 4];
        const grid g =
            grid_of(i % 2 != 0 ? "4b 8" : "4 8", call->kind, (lfft_precision)(i / 2 % 2));
        check_bad_call(arena.data, call, g, -8);
        if (call->out[1] != BOTTOM) {
            check_bad_call(arena.data, call, g, 8);
        }
    }
    guarded_destroy(&arena);
}

static void a_small_grid_is_refused_just_where_it_overlaps(void **state) {
    (void)state;
    static float memory[3 * 128];
    float *in = memory + 128;
    for (lfft_kind kind = LFFT_C2C_FORWARD; kind <= LFFT_C2R; kind++) {
        const grid g = grid_of("2b 4 6", kind, LFFT_F32);
        lfft_grid_plan *plan = must_plan_grid(&g);
        float *after = in + grid_elements(&g, INPUT) * grid_parts(&g, INPUT);
        float *before = in - grid_elements(&g, OUTPUT) * grid_parts(&g, OUTPUT);
        assert_int_equal(lfft_grid_execute_f32(plan, in, after), LFFT_OK);
        assert_int_equal(lfft_grid_execute_f32(plan, in, before), LFFT_OK);
        assert_int_equal(lfft_grid_execute_f32(plan, in, after - 1), LFFT_ERROR_OVERLAP);
        assert_int_equal(lfft_grid_execute_f32(plan, in, before + 1), LFFT_ERROR_OVERLAP);
        assert_int_equal(lfft_grid_execute_f64(plan, (void *)in, (void *)after),
                         LFFT_ERROR_WRONG_PRECISION);
        lfft_grid_plan_destroy(plan);
    }
}

static void an_empty_grid_needs_no_buffers(void **state) {
    (void)state;
    const grid g = grid_of("8 0b 4", LFFT_C2R, LFFT_F64);
    lfft_grid_plan *plan = must_plan_grid(&g);
    assert_int_equal(lfft_grid_execute_f64(plan, NULL, NULL), LFFT_OK);
    assert_int_equal(lfft_grid_execute_f32(plan, NULL, NULL), LFFT_ERROR_WRONG_PRECISION);
    lfft_grid_plan_destroy(plan);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_options_are_refused_even_if_the_grid_is_empty),
        cmocka_unit_test(bad_axes_are_refused),
        cmocka_unit_test(bad_pointers_to_specs_are_refused),
        cmocka_unit_test(bad_calls_are_refused),
        cmocka_unit_test(a_small_grid_is_refused_just_where_it_overlaps),
        cmocka_unit_test(an_empty_grid_needs_no_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
