/* Large arrays at odd bytes, or with strides of 0, give the bits of plain ones. And c2r keeps its
 * input if it is asked to. */
#include "precision.h"
#include "support/effort.h"

#include <string.h>

enum { C2C, R2C, C2R, SCALARS = (3 << 20) / sizeof(real), BYTES = SCALARS * sizeof(real) };

typedef struct {
    int kind, loops, rank;
    fftw_iodim axes[4];
    unsigned flags;
} request;

/* Packed, with real rows padded to their bins. */
static request request_for(int kind, int loops, int rank, const int *n) {
    request r = {.kind = kind, .loops = loops, .rank = rank};
    for (int i = loops + rank - 1, step = 1; i >= 0; i--) {
        const bool is_last = i == loops + rank - 1;
        r.axes[i] = (fftw_iodim){n[i], kind == R2C && !is_last ? 2 * step : step,
                                 kind == C2R && !is_last ? 2 * step : step};
        step *= is_last && kind != C2C ? n[i] / 2 + 1 : n[i];
    }
    return r;
}

static void run(const request *r, void *in, void *out) {
    const fftw_iodim *dims = r->axes + r->loops;
    handle plan = r->kind == C2C
                      ? API(plan_guru_dft)(r->rank, dims, r->loops, r->axes, in, out, 1, r->flags)
                  : r->kind == R2C
                      ? API(plan_guru_dft_r2c)(r->rank, dims, r->loops, r->axes, in, out, r->flags)
                      : API(plan_guru_dft_c2r)(r->rank, dims, r->loops, r->axes, in, out, r->flags);
    assert_non_null(plan);
    API(execute)(plan);
    API(destroy_plan)(plan);
}

static real noise[SCALARS], plain[SCALARS], expected[SCALARS];
static _Alignas(real) char odd_in[BYTES + 1], odd_out[BYTES + 1];

static int make_noise(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t i = 0; i < SCALARS; i++) {
        noise[i] = (real)rng_uniform(&random);
    }
    return 0;
}

static bool is_noise(const void *bytes) {
    return memcmp(bytes, (const char *)noise, BYTES) == 0;
}

/* A padded row's spare reals are left out, since c2r in place may leave anything there. */
static void assert_output(const request *r, const char *got) {
    const size_t n = (size_t)r->axes[r->loops + r->rank - 1].n;
    const size_t row = r->kind == C2C ? 2 * n : 2 * (n / 2 + 1);
    for (size_t at = 0; at + row <= SCALARS; at += row) {
        assert_int_equal(memcmp(got + at * sizeof(real), expected + at,
                                (r->kind == C2R ? n : row) * sizeof(real)),
                         0);
    }
}

static void check_odd_bytes(request r, bool in_place) {
    memcpy(plain, noise, BYTES);
    memcpy(expected, noise, BYTES);
    run(&r, plain, expected);
    memcpy(odd_in + 1, noise, BYTES);
    memcpy(odd_out + 1, noise, BYTES);
    run(&r, in_place ? odd_out + 1 : odd_in + 1, odd_out + 1);
    assert_output(&r, odd_out + 1);
    if (r.kind != C2R || r.flags == FFTW_PRESERVE_INPUT) {
        assert_true(is_noise(odd_in + 1) && is_noise(plain));
    }
}

static void arrays_at_odd_bytes(void **state) {
    (void)state;
    static const struct {
        int loops, rank, n[4];
    } shapes[] = {
        {1, 1, {2903, 60}}, {2, 1, {3, 1000, 60}}, {0, 3, {50, 60, 63}}, {1, 2, {2, 300, 320}}};
    rng random = rng_stream(2);
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        for (int kind = C2C; kind <= C2R; kind++) {
            request r = request_for(kind, shapes[i].loops, shapes[i].rank, shapes[i].n);
            if (shapes[i].rank == 3 || effort_includes(&random)) {
                check_odd_bytes(r, false);
                check_odd_bytes(r, kind != C2R);
            }
            if (kind == C2R && shapes[i].rank == 3) {
                check_odd_bytes(r, true);
                r.flags = FFTW_PRESERVE_INPUT;
                check_odd_bytes(r, false);
                check_odd_bytes(r, true);
            }
        }
    }
}

static void transposes_and_long_signals_at_odd_bytes(void **state) {
    (void)state;
    check_odd_bytes((request){C2C, 1, 1, {{300, 400, 1}, {400, 1, 300}}, 0}, true);
    check_odd_bytes((request){C2C, 2, 1, {{40, 50, 50}, {60, 2000, 2000}, {50, 1, 1}}, 0}, false);
    check_odd_bytes(request_for(C2C, 1, 1, (int[]){2, (int)(SCALARS / 4) - 32}), false);
}

/* Each order of three axes, with rows that share cache sets and with rows that do not. */
static void a_plan_of_rank_zero_moves_each_element(void **state) {
    (void)state;
    static const int shapes[][3] = {{3, 70, 512}, {5, 33, 41}, {2, 1, 4100}, {1, 1, 9}, {1, 1, 1}};
    for (size_t trial = 0; trial < 6 * COUNT_OF(shapes); trial++) {
        const int *n = shapes[trial / 6];
        request r = request_for(C2C, 3, 0, n);
        for (int i = 0, step = 1; i < 3; i++) {
            fftw_iodim *axis = &r.axes[(trial + (trial % 6 < 3 ? i : 3 - i)) % 3];
            axis->os = step;
            step *= axis->n;
        }
        memset(plain, 0, BYTES);
        run(&r, noise, plain);
        for (ptrdiff_t from = 0; from < (ptrdiff_t)n[0] * n[1] * n[2]; from++) {
            const ptrdiff_t to = from / n[2] / n[1] * r.axes[0].os +
                                 from / n[2] % n[1] * r.axes[1].os + from % n[2] * r.axes[2].os;
            assert_memory_equal(plain + 2 * to, noise + 2 * from, 2 * sizeof(real));
        }
    }
}

static void transform_real_to_real(int loops, void *in, void *out) {
    static const fftw_iodim axes[] = {{3, 90000, 90000}, {300, 300, 300}, {1, 1, 1}, {300, 1, 1}};
    static const fftw_r2r_kind kinds[] = {FFTW_RODFT00, FFTW_REDFT01, FFTW_REDFT10, FFTW_DHT};
    handle plan = API(plan_guru_r2r)(4 - loops, axes + loops, loops, axes, in, out, kinds, 0);
    API(execute_r2r)(plan, in, out);
    API(destroy_plan)(plan);
}

static void real_to_real_parts_keep_their_kinds(void **state) {
    (void)state;
    for (int loops = 0; loops < 2; loops++) {
        transform_real_to_real(loops, noise, expected);
        memcpy(odd_in + 1, noise, BYTES);
        transform_real_to_real(loops, odd_in + 1, odd_out + 1);
        assert_int_equal(memcmp(odd_out + 1, (const char *)expected, 270000 * sizeof(real)), 0);
    }
    assert_null(API(plan_r2r_1d)(1, plain, plain, FFTW_REDFT00, 0));
    assert_null(API(plan_r2r_1d)(2, plain, plain, (fftw_r2r_kind)11, 0));
}

static void a_stride_of_zero_repeats_the_input(void **state) {
    (void)state;
    enum { COUNT = 2903, N = 60 };
    for (int loops = 0; loops < 2; loops++) {
        for (int kind = C2C; kind <= C2R; kind++) {
            request r = request_for(kind, loops, 2 - loops, (int[]){COUNT, N});
            const size_t row = kind == C2C ? 2 * N : N + 2;
            for (size_t i = 0; i < COUNT * row; i++) {
                plain[i] = noise[i % row];
            }
            memset(expected, 0, BYTES);
            memset(odd_out, 0, BYTES);
            run(&r, plain, expected);
            r.axes[0].is = 0;
            memcpy(plain, noise, row * sizeof(real));
            run(&r, plain, odd_out);
            assert_output(&r, odd_out);
        }
    }
}

static void rows_of_bins_may_overlap(void **state) {
    (void)state;
    request r = request_for(C2R, 0, 2, (int[]){600, 512});
    r.axes[0].is = 200;
    check_odd_bytes(r, false);
}

/* Even where it takes the place of a destroyed plan that did not. */
static void c2r_preserves_its_input_on_request(void **state) {
    (void)state;
    request r = request_for(C2R, 0, 3, (int[]){30, 32, 36});
    const unsigned flags[] = {0, FFTW_PRESERVE_INPUT, FFTW_DESTROY_INPUT,
                              FFTW_DESTROY_INPUT | FFTW_PRESERVE_INPUT};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        r.flags = flags[i];
        memcpy(plain, noise, BYTES);
        run(&r, plain, expected);
        assert_int_equal(is_noise(plain), (flags[i] & FFTW_PRESERVE_INPUT) != 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(arrays_at_odd_bytes),
                                       cmocka_unit_test(a_plan_of_rank_zero_moves_each_element),
                                       cmocka_unit_test(real_to_real_parts_keep_their_kinds),
                                       cmocka_unit_test(a_stride_of_zero_repeats_the_input),
                                       cmocka_unit_test(transposes_and_long_signals_at_odd_bytes),
                                       cmocka_unit_test(rows_of_bins_may_overlap),
                                       cmocka_unit_test(c2r_preserves_its_input_on_request)};
    const int failed = cmocka_run_group_tests(tests, make_noise, NULL);
    API(cleanup)();
    return failed;
}
