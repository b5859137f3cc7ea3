/* Each bad request gets the status that names its cause, and the output stays as it was. */
#include "support/guarded.h"
#include "support/test.h"
#include "transform/harness/specs.h"

#include <math.h>
#include <string.h>

static void expect_refusal(const lfft_spec *spec, lfft_status expected) {
    lfft_plan *plan = (lfft_plan *)&plan;
    assert_string_equal(lfft_status_string(lfft_plan_create(&plan, spec)),
                        lfft_status_string(expected));
    assert_null(plan);
}

static void bad_specs_are_refused(void **state) {
    (void)state;
    static const struct {
        lfft_spec spec;
        lfft_status status;
    } cases[] = {
        {{.n = SIZE_MAX}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = ((size_t)1 << 32) + 12}, LFFT_ERROR_LENGTH_RANGE},
        {{.n = 12, .kind = (lfft_kind)(LFFT_DHT + 1)}, LFFT_ERROR_KIND},
        {{.n = 12, .kind = (lfft_kind)-1}, LFFT_ERROR_KIND},
        {{.n = 12, .precision = (lfft_precision)2}, LFFT_ERROR_PRECISION},
        {{.n = 12, .algorithm = (lfft_algorithm)2}, LFFT_ERROR_ALGORITHM},
        {{.n = 12, .scale = NAN}, LFFT_ERROR_SCALE},
        {{.n = 12, .scale = -INFINITY, .precision = LFFT_F64}, LFFT_ERROR_SCALE},
        {{.n = 12, .scale = 1e39}, LFFT_ERROR_SCALE},
        {{.n = 12, .scale = 1e-50}, LFFT_ERROR_SCALE},
        {{.n = 12, .threads = -1}, LFFT_ERROR_THREADS},
        {{.n = 12, .reserved[0] = 1}, LFFT_ERROR_RESERVED},
        {{.n = 12, .reserved[7] = 1}, LFFT_ERROR_RESERVED},
        {{.n = 12, .isa = (lfft_isa)5}, LFFT_ERROR_ISA_UNKNOWN},
        {{.n = 12, .isa = (lfft_isa)-1}, LFFT_ERROR_ISA_UNKNOWN},
        {{.n = 12, .in.stride = PTRDIFF_MAX / 4}, LFFT_ERROR_OVERFLOW},
        {{.n = 12, .out.stride = PTRDIFF_MIN}, LFFT_ERROR_OVERFLOW},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(&cases[i].spec, cases[i].status);
    }
    expect_refusal(NULL, LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_plan_create(NULL, &(lfft_spec){.n = 12}), LFFT_ERROR_NULL_POINTER);
}

static void unsupported_lengths_are_refused(void **state) {
    (void)state;
    expect_refusal(&(lfft_spec){.n = 0}, LFFT_ERROR_LENGTH_RANGE);
    expect_refusal(&(lfft_spec){.n = LFFT_MAX_LENGTH + 1}, LFFT_ERROR_LENGTH_RANGE);
    for (size_t n = 1; n <= SWEPT_LENGTH; n++) {
        if (!has_direct_form(n)) {
            expect_refusal(&(lfft_spec){.n = n, .algorithm = LFFT_ALGORITHM_DIRECT},
                           LFFT_ERROR_LENGTH_DIRECT);
        }
    }
}

/* A call's pointers are offsets into one read-only arena, so that any write faults. */
enum { NONE = -1, A = 4096, B = 2 * A, C = 3 * A, D = 4 * A, ARENA = 6 * A };
typedef enum { F32, F64, SPLIT_F32, SPLIT_F64 } entry;

typedef struct {
    lfft_status status;
    entry function;
    size_t count;
    int in[2], out[2];
    lfft_spec spec;
} bad_call;

static const bad_call bad_calls[] = {
    {LFFT_ERROR_NULL_POINTER, F32, 2, {NONE}, {B}, {.n = 12}},
    {LFFT_ERROR_NULL_POINTER, F64, 2, {A}, {NONE}, {.n = 12, .precision = LFFT_F64}},
    {LFFT_ERROR_NULL_POINTER, SPLIT_F32, 2, {A, NONE}, {C, D}, {.n = 12, .split = true}},
    {LFFT_ERROR_NULL_POINTER, SPLIT_F32, 2, {A, B}, {C, NONE}, {.n = 12, .split = true}},
    {LFFT_ERROR_WRONG_PRECISION, F64, 2, {A}, {B}, {.n = 12}},
    {LFFT_ERROR_WRONG_PRECISION, F32, 2, {A}, {B}, {.n = 12, .precision = LFFT_F64}},
    {LFFT_ERROR_WRONG_PRECISION, SPLIT_F64, 2, {A, B}, {C, D}, {.n = 12, .split = true}},
    {LFFT_ERROR_WRONG_SPLIT, F32, 2, {A}, {B}, {.n = 12, .split = true}},
    {LFFT_ERROR_WRONG_SPLIT, SPLIT_F32, 2, {A, B}, {C, D}, {.n = 12}},
    {LFFT_ERROR_REAL_SIDE,
     SPLIT_F32,
     2,
     {A, B},
     {C, D},
     {.n = 12, .kind = LFFT_R2C, .split = true}},
    {LFFT_ERROR_REAL_SIDE,
     SPLIT_F32,
     2,
     {A, B},
     {C, D},
     {.n = 12, .kind = LFFT_C2R, .split = true}},
    {LFFT_ERROR_ALIGNMENT, F32, 2, {A + 2}, {B}, {.n = 12}},
    {LFFT_ERROR_ALIGNMENT, F64, 2, {A}, {B + 4}, {.n = 12, .precision = LFFT_F64}},
    {LFFT_ERROR_ALIGNMENT, SPLIT_F32, 2, {A, B}, {C, D + 1}, {.n = 12, .split = true}},
    {LFFT_ERROR_OVERFLOW, F32, SIZE_MAX, {A}, {B}, {.n = 12}},
    {LFFT_ERROR_OVERFLOW, F32, SIZE_MAX / 128 + 2, {A}, {B}, {.n = 16}},
    {LFFT_ERROR_OVERFLOW, F32, 17, {A}, {B}, {.n = 12, .in.dist = PTRDIFF_MAX / 64}},
    {LFFT_ERROR_OVERFLOW, F32, 2, {A}, {B}, {.n = 12, .out.dist = PTRDIFF_MIN / 64}},
    {LFFT_ERROR_OVERFLOW, F32, 17, {A}, {B}, {.n = 12, .out.dist = PTRDIFF_MAX / 64}},
    {LFFT_ERROR_COLLISION, F32, 2, {A}, {B}, {.n = 12, .out.dist = 11}},
    {LFFT_ERROR_COLLISION, F32, 5, {A}, {B}, {.n = 12, .out = {.stride = 4, .dist = 1}}},
    {LFFT_ERROR_COLLISION, F32, 4, {A}, {B}, {.n = 12, .out = {.stride = 3, .dist = -2}}},
    {LFFT_ERROR_COLLISION, F32, 3, {A}, {B}, {.n = 12, .out = {.group = 2, .group_dist = 23}}},
    {LFFT_ERROR_OVERLAP, F32, 2, {A}, {A + 4}, {.n = 12}},
    {LFFT_ERROR_OVERLAP, F32, 2, {A + 188}, {A}, {.n = 12}},
    {LFFT_ERROR_OVERLAP, SPLIT_F32, 2, {A, B}, {C, B + 4}, {.n = 12, .split = true}},
    {LFFT_ERROR_COLLISION, SPLIT_F32, 2, {A, B}, {C, C}, {.n = 12, .split = true}},
};

static lfft_status call_in(char *arena, const bad_call *call, const lfft_plan *plan) {
    void *in[2];
    void *out[2];
    for (size_t i = 0; i < 2; i++) {
        in[i] = call->in[i] == NONE ? NULL : arena + call->in[i];
        out[i] = call->out[i] == NONE ? NULL : arena + call->out[i];
    }
    if (call->function == F32) {
        return lfft_execute_f32(plan, call->count, in[0], out[0]);
    }
    if (call->function == F64) {
        return lfft_execute_f64(plan, call->count, in[0], out[0]);
    }
    if (call->function == SPLIT_F32) {
        return lfft_execute_split_f32(plan, call->count, in[0], in[1], out[0], out[1]);
    }
    return lfft_execute_split_f64(plan, call->count, in[0], in[1], out[0], out[1]);
}

static void bad_calls_are_refused(void **state) {
    (void)state;
    guarded arena = guarded_create(ARENA, GUARD_END, 0);
    guarded_make_read_only(&arena);
    for (size_t i = 0; i < COUNT_OF(bad_calls); i++) {
        lfft_plan *plan = must_plan(&bad_calls[i].spec);
        lfft_status status = call_in(arena.data, &bad_calls[i], plan);
        lfft_plan_destroy(plan);
        if (status != bad_calls[i].status) {
            print_spec(&bad_calls[i].spec);
            fail_msg("call %zu got: %s", i, lfft_status_string(status));
        }
        assert_int_equal(call_in(arena.data, &bad_calls[i], NULL), LFFT_ERROR_NULL_POINTER);
    }
    guarded_destroy(&arena);
}

static void an_empty_batch_needs_no_buffers(void **state) {
    (void)state;
    lfft_plan *plan = must_plan(&(lfft_spec){.n = 12});
    assert_int_equal(lfft_execute_f32(plan, 0, NULL, NULL), LFFT_OK);
    lfft_plan_destroy(plan);
}

static void queries_refuse_null(void **state) {
    (void)state;
    lfft_plan *plan = must_plan(&(lfft_spec){.n = 12});
    lfft_plan_info info;
    assert_int_equal(lfft_plan_get_info(NULL, &info), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_plan_get_info(plan, NULL), LFFT_ERROR_NULL_POINTER);
    assert_int_equal(lfft_get_machine_info(NULL), LFFT_ERROR_NULL_POINTER);
    lfft_plan_destroy(plan);
    lfft_plan_destroy(NULL);
}

static void each_status_has_its_own_sentence(void **state) {
    (void)state;
    enum { UNUSED = 3 };
    assert_string_equal(lfft_status_string((lfft_status)UNUSED),
                        lfft_status_string((lfft_status)1000));
    for (int status = LFFT_OK; status <= LFFT_ERROR_RANK; status++) {
        for (int other = -1; other < status && status != UNUSED; other++) {
            assert_string_not_equal(lfft_status_string((lfft_status)status),
                                    lfft_status_string((lfft_status)other));
        }
    }
    assert_non_null(lfft_status_string((lfft_status)1000));
    assert_non_null(strstr(lfft_status_string(LFFT_ERROR_LENGTH_RANGE), "16777216"));
    assert_non_null(strstr(lfft_status_string(LFFT_ERROR_LENGTH_DIRECT), "64"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_specs_are_refused), cmocka_unit_test(unsupported_lengths_are_refused),
        cmocka_unit_test(bad_calls_are_refused), cmocka_unit_test(an_empty_batch_needs_no_buffers),
        cmocka_unit_test(queries_refuse_null),   cmocka_unit_test(each_status_has_its_own_sentence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
