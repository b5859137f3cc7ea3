#include "execute/overlap.h"
#include "plan/sides.h"
#include "support/effort.h"

#include <string.h>

enum { ORIGIN = 1 << 15, NONE = INT16_MIN };

static char memory[2 * ORIGIN];

/* One side of a call. Its arrays start `at` bytes from the origin, or are NONE. */
typedef struct {
    lfft_layout layout;
    size_t length, element;
    ptrdiff_t at[2];
} arrays;

static char *pointer(ptrdiff_t at) {
    return at == NONE ? NULL : memory + ORIGIN + at;
}

static lfft_status check(const arrays *in, const arrays *out, size_t count, bool *in_place) {
    lfft_side read = resolved(in->layout, in->length, in->element);
    lfft_side written = resolved(out->layout, out->length, out->element);
    lfft_buffers buffers = {{pointer(in->at[0]), pointer(in->at[1])},
                            {pointer(out->at[0]), pointer(out->at[1])}};
    return lfft_buffers_check(&buffers, &read, &written, count, in_place);
}

/* Element `e` of a side, counted through its arrays, then its samples, then its signals. */
typedef struct {
    ptrdiff_t array, begin;
    size_t signal;
} element;

static size_t element_count(const arrays *side, size_t count) {
    return count * side->length * (side->at[1] == NONE ? 1 : 2);
}

static element element_at(const arrays *side, size_t e) {
    size_t parts = side->at[1] == NONE ? 1 : 2, signal = e / parts / side->length;
    ptrdiff_t index = element_index(&side->layout, signal, e / parts % side->length);
    ptrdiff_t array = side->at[e % parts];
    return (element){array, array + index * (ptrdiff_t)side->element, signal};
}

/* The verdict from comparing every element with every other. */
static lfft_status brute_force(const arrays *in, const arrays *out, size_t count) {
    lfft_status status = LFFT_OK;
    for (size_t o = 0; o < element_count(out, count); o++) {
        element written = element_at(out, o);
        for (size_t other = 0; other < o; other++) {
            if (lfft_magnitude(element_at(out, other).begin - written.begin) < out->element) {
                return LFFT_ERROR_COLLISION;
            }
        }
        for (size_t i = 0; i < element_count(in, count); i++) {
            element read = element_at(in, i);
            if (read.begin < written.begin + (ptrdiff_t)out->element &&
                written.begin < read.begin + (ptrdiff_t)in->element &&
                (read.array != written.array || read.signal != written.signal)) {
                status = LFFT_ERROR_OVERLAP;
            }
        }
    }
    return status;
}

static void place(rng *random, arrays *side, bool split) {
    side->at[0] = rng_one_in(random, 2) ? 0 : 4 * random_step(random, 40);
    side->at[1] = !split ? NONE : rng_one_in(random, 2) ? 4 : 4 * random_step(random, 200);
}

static void equal_layouts_are_judged_exactly(void **state) {
    (void)state;
    rng random = rng_stream(1);
    size_t seen[LFFT_ERROR_OVERLAP + 1] = {0};
    for (size_t i = effort_scaled(40000); i > 0; i--) {
        bool split = rng_one_in(&random, 2), in_place;
        arrays in = {random_layout(&random), 2 + rng_below(&random, 4), split ? 4 : 8, {0}};
        arrays out = in;
        place(&random, &in, split);
        place(&random, &out, split);
        size_t count = 1 + rng_below(&random, 9);
        lfft_status status = check(&in, &out, count, &in_place);
        assert_int_equal(status, brute_force(&in, &out, count));
        seen[status]++;
        if (status == LFFT_OK) {
            bool crossed = in.at[0] == out.at[1] || in.at[1] == out.at[0] || in.at[1] == out.at[1];
            assert_int_equal(in_place, in.at[0] == out.at[0] || (split && crossed));
        }
    }
    assert_true(seen[LFFT_OK] && seen[LFFT_ERROR_COLLISION] && seen[LFFT_ERROR_OVERLAP]);
}

static void nothing_unsafe_is_accepted(void **state) {
    (void)state;
    rng random = rng_stream(2);
    size_t accepted = 0;
    for (size_t i = effort_scaled(100000); i > 0; i--) {
        size_t n = 2 + rng_below(&random, 6), count = 1 + rng_below(&random, 7);
        bool split = rng_one_in(&random, 3), in_place;
        arrays bins = {random_layout(&random), n / 2 + 1, split ? 4 : 8, {0}};
        arrays reals = {random_layout(&random), n, 4, {0}};
        if (!rng_one_in(&random, 4)) {
            ptrdiff_t ratio = split ? 1 : 2;
            reals.layout = (lfft_layout){
                rng_one_in(&random, 2) ? ratio * bins.layout.stride : random_step(&random, 2),
                ratio * bins.layout.dist, bins.layout.group, ratio * bins.layout.group_dist};
        }
        place(&random, &bins, split);
        place(&random, &reals, false);
        const arrays *in = i % 2 ? &reals : &bins, *out = i % 2 ? &bins : &reals;
        if (check(in, out, count, &in_place) == LFFT_OK) {
            assert_int_equal(brute_force(in, out, count), LFFT_OK);
            accepted += in_place;
        }
    }
    assert_true(accepted > 0);
}

static void hulls_are_tight(void **state) {
    (void)state;
    rng random = rng_stream(3);
    for (size_t i = effort_scaled(20000); i > 0; i--) {
        arrays side = {random_layout(&random), 1 + rng_below(&random, 5), 8, {0, NONE}};
        size_t count = 1 + rng_below(&random, 20);
        ptrdiff_t low = 0, high = 0;
        for (size_t e = 0; e < element_count(&side, count); e++) {
            ptrdiff_t begin = element_at(&side, e).begin;
            low = begin < low ? begin : low;
            high = begin > high ? begin : high;
        }
        lfft_side layout = resolved(side.layout, side.length, 8);
        lfft_hull hull;
        assert_true(lfft_hull_find(&hull, pointer(0), &layout, count));
        assert_int_equal(hull.begin, (uintptr_t)pointer(low));
        assert_int_equal(hull.end, (uintptr_t)pointer(high + 8));
    }
}

static void usual_calls_get_their_verdicts(void **state) {
    (void)state;
    const lfft_layout rows = {0}, twos = {.stride = 2}, evens = {.stride = 20, .dist = 2};
    const lfft_layout columns = {.stride = 10, .dist = 1};
    const struct {
        arrays in, out;
        lfft_status status;
    } calls[] = {
        {{{.dist = 14}, 12, 4, {0, NONE}}, {rows, 7, 8, {0, NONE}}, LFFT_OK},
        {{rows, 8, 8, {0, NONE}}, {{.dist = 16}, 15, 4, {0, NONE}}, LFFT_OK},
        {{{1, 14, 2, 40}, 12, 4, {0, NONE}}, {{1, 7, 2, 20}, 7, 8, {0, NONE}}, LFFT_OK},
        {{{20, 2, 0, 0}, 12, 4, {0, NONE}}, {columns, 7, 8, {0, NONE}}, LFFT_OK},
        {{columns, 12, 4, {0, NONE}}, {columns, 7, 4, {0, 4000}}, LFFT_OK},
        {{twos, 12, 4, {0, 4}}, {twos, 12, 4, {4, 0}}, LFFT_OK},
        {{evens, 12, 8, {0, NONE}}, {evens, 12, 8, {8, NONE}}, LFFT_OK},
        {{rows, 12, 8, {0, NONE}}, {rows, 12, 8, {960, NONE}}, LFFT_OK},
        {{rows, 12, 8, {0, NONE}}, {rows, 12, 8, {956, NONE}}, LFFT_ERROR_OVERLAP},
        {{rows, 12, 4, {0, NONE}}, {rows, 7, 8, {0, NONE}}, LFFT_ERROR_OVERLAP},
        {{rows, 12, 8, {0, NONE}}, {columns, 12, 8, {0, NONE}}, LFFT_ERROR_OVERLAP},
        {{rows, 12, 4, {0, 4000}}, {rows, 12, 4, {8000, 8000}}, LFFT_ERROR_COLLISION},
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        bool in_place;
        assert_int_equal(check(&calls[i].in, &calls[i].out, 10, &in_place), calls[i].status);
    }
}

/* struct { float x[64]; float complex X[33]; }, and the same with X first. */
static void members_of_records_are_accepted(void **state) {
    (void)state;
    const struct {
        ptrdiff_t reals, bins;
        lfft_status status;
    } records[] = {{0, 256, LFFT_OK},
                   {264, 0, LFFT_OK},
                   {0, 252, LFFT_ERROR_OVERLAP},
                   {0, 260, LFFT_ERROR_OVERLAP},
                   {260, 0, LFFT_ERROR_OVERLAP},
                   {268, 0, LFFT_ERROR_OVERLAP}};
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        const arrays reals = {{.dist = 130}, 64, 4, {records[i].reals, NONE}};
        const arrays bins = {{.dist = 65}, 33, 8, {records[i].bins, NONE}};
        bool in_place;
        assert_int_equal(check(&reals, &bins, 10, &in_place), records[i].status);
        assert_int_equal(check(&bins, &reals, 10, &in_place), records[i].status);
        assert_false(in_place);
    }
}

static void reaching_past_the_address_space_is_refused(void **state) {
    (void)state;
    bool in_place;
    const arrays rows = {{0}, 12, 8, {0, NONE}};
    const arrays falling = {{.dist = PTRDIFF_MIN / 256}, 12, 8, {0, NONE}};
    assert_int_equal(check(&rows, &rows, SIZE_MAX, &in_place), LFFT_ERROR_OVERFLOW);
    assert_int_equal(check(&rows, &rows, SIZE_MAX / 96 + 2, &in_place), LFFT_ERROR_OVERFLOW);
    assert_int_equal(check(&falling, &rows, 2, &in_place), LFFT_ERROR_OVERFLOW);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_layouts_are_judged_exactly),
        cmocka_unit_test(nothing_unsafe_is_accepted),
        cmocka_unit_test(hulls_are_tight),
        cmocka_unit_test(usual_calls_get_their_verdicts),
        cmocka_unit_test(members_of_records_are_accepted),
        cmocka_unit_test(reaching_past_the_address_space_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
