/* The routes for samples that share a few cache sets: those along a cube's middle axis, those of
 * one strided signal, and those of one pass over a long row. They depend on the CPU's maker, so the
 * linker lets the test be either. */
#include "support/effort.h"
#include "support/test.h"
#include "support/wrap.h"
#include "transform/harness/batch.h"
#include "transform/harness/layouts.h"

static bool is_intel;
WRAP(bool, lfft_cpu_is_intel, void) {
    return is_intel;
}

static bool is_sapphire_rapids;
WRAP(bool, lfft_cpu_is_from_sapphire_rapids, void) {
    return is_sapphire_rapids;
}

static lfft_layout planes(const lfft_spec *spec, size_t stride_bytes) {
    const ptrdiff_t stride = (ptrdiff_t)(stride_bytes / (2 * scalar_bytes(spec)));
    return (lfft_layout){.stride = stride, .dist = (ptrdiff_t)spec->n * stride};
}

static void check_planes(const lfft_spec *rows, rng *random) {
    enum { MOST_SIGNALS = 19 };
    lfft_spec spec = *rows;
    spec.scale = rng_one_in(random, 2) ? 0.25 : 0;
    const signals input = random_input(&spec, MOST_SIGNALS, random);
    const signals expected = transform_rows(&spec, input);
    for (size_t bytes = 256; is_complex(&spec) && bytes <= 4096; bytes *= 2) {
        const size_t count = 6 + rng_below(random, MOST_SIGNALS - 5);
        const placement place = {.in_place = rng_one_in(random, 2),
                                 .edge = (guard_edge)rng_below(random, 2)};
        const lfft_layout inputs[] = {planes(&spec, bytes), {0}, {.stride = -3, .dist = 200}};
        spec.in = inputs[place.in_place ? 0 : rng_below(random, COUNT_OF(inputs))];
        spec.out = inputs[0];
        is_intel = rng_one_in(random, 2);
        is_sapphire_rapids = is_intel && rng_one_in(random, 2);
        assert_transform(&spec, place, signal_range(input, 0, count),
                         signal_range(expected, 0, count));
    }
    free(expected.values);
    free(input.values);
}

static void planes_have_the_bits_of_rows(void **state) {
    (void)state;
    for_sampled_specs(2, 36, check_planes);
}

/* The output starts within a line, and so does each of its signals. */
static void a_team_shares_out_planes(void **state) {
    (void)state;
    rng random = rng_stream(2);
    is_intel = is_sapphire_rapids = false;
    for (size_t n = 16; n <= 32; n *= 2) {
        lfft_spec spec = {.n = n, .precision = LFFT_F64, .threads = 2};
        const signals input = random_input(&spec, count_exceeding(&spec, 2 << 20), &random);
        const signals expected = transform_rows(&spec, input);
        spec.out = planes(&spec, 512);
        assert_transform(&spec, (placement){.edge = GUARD_START, .margin[OUTPUT] = 2}, input,
                         expected);
        free(expected.values);
        free(input.values);
    }
}

static void only_crowded_planes_are_taken_singly(void **state) {
    (void)state;
    static const struct {
        size_t n, stride_bytes;
        bool is_intel, singly, gathered;
    } cases[] = {{16, 512, .singly = true},
                 {32, 512, .singly = true, .gathered = true},
                 {32, 512, .is_intel = true, .singly = true},
                 {16, 256, .singly = false},
                 {4, 512, .singly = false},
                 {36, 512, .singly = false},
                 {32, 2048, .singly = false}};
    if (machine_info().isa == LFFT_ISA_SCALAR) {
        skip();
    }
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_spec spec = {.n = cases[i].n, .precision = LFFT_F64};
        spec.in = spec.out = planes(&spec, cases[i].stride_bytes);
        is_intel = cases[i].is_intel;
        assert_int_equal(mentions(&spec, "8 signals or more"), cases[i].singly);
        assert_int_equal(mentions(&spec, "gather"), cases[i].gathered);
        for (int newer = 0; newer < 2; newer++) {
            is_sapphire_rapids = newer;
            assert_int_equal(mentions(&spec, "awake"),
                             newer && cases[i].singly && machine_info().isa == LFFT_ISA_AVX512);
        }
    }
}

/* Strides in bytes: the first ROOMY_STRIDES leave room for 64 samples, and the rest not for 32. */
static const ptrdiff_t lone_strides[] = {48, -80, 256, 4096 + 16, 1024, -4096};
enum { ROOMY_STRIDES = 4 };

static void check_lone_signal(lfft_spec spec, rng *random) {
    const lfft_isa isa = machine_info().isa;
    const bool has_kernel = spec.n >= 32 && isa != LFFT_ISA_SCALAR &&
                            (isa != LFFT_ISA_NEON || spec.precision == LFFT_F32);
    const ptrdiff_t element = 2 * (ptrdiff_t)scalar_bytes(&spec);
    const signals input = random_input(&spec, 1, random);
    const signals expected = transform_rows(&spec, input);
    for (size_t in = 0; in < COUNT_OF(lone_strides); in++) {
        for (size_t out = 0; out < COUNT_OF(lone_strides); out++) {
            spec.in = (lfft_layout){.stride = lone_strides[in] / element, .dist = 1};
            spec.out = (lfft_layout){.stride = lone_strides[out] / element, .dist = 1};
            assert_int_equal(mentions(&spec, "along one signal"),
                             has_kernel && in < ROOMY_STRIDES && out < ROOMY_STRIDES);
            const placement place = {.in_place = in == out && rng_one_in(random, 2),
                                     .edge = (guard_edge)rng_below(random, 2)};
            assert_transform(&spec, place, input, expected);
        }
    }
    free(expected.values);
    free(input.values);
}

static void a_lone_signal_fills_the_vector_where_it_has_room(void **state) {
    (void)state;
    rng random = rng_stream(3);
    for (size_t n = 28; n <= 64; n += 4) {
        for (int choice = 0; choice < 4; choice++) {
            const bool backward = rng_one_in(&random, 2);
            check_lone_signal((lfft_spec){.n = n,
                                          .kind = backward ? LFFT_C2C_BACKWARD : LFFT_C2C_FORWARD,
                                          .precision = choice & 1 ? LFFT_F64 : LFFT_F32,
                                          .scale = choice & 2 ? 1.0 / 3 : 0},
                              &random);
        }
    }
}

/* Columns take no relay. So many rows are prefetched on Intel's cores. */
static void check_long_rows(lfft_spec spec, rng *random) {
    const size_t count = rng_one_in(random, 2) ? 8 : count_exceeding(&spec, 1 << 20) + 8;
    is_intel = rng_one_in(random, 2);
    spec.scale = rng_one_in(random, 2) ? 0.25 : 0;
    const signals input = random_input(&spec, count, random);
    const lfft_spec columns = with_layouts(&spec, COLUMNS, COLUMNS, count);
    const signals expected = transform_at(&columns, (placement){0}, input);
    const placement place = {.in_place = is_complex(&spec) && rng_one_in(random, 2),
                             .edge = (guard_edge)rng_below(random, 2),
                             .margin = {rng_below(random, 2), rng_below(random, 2)}};
    assert_transform(&spec, place, input, expected);
    free(expected.values);
    free(input.values);
}

static void long_rows_have_the_bits_of_columns(void **state) {
    (void)state;
    static const struct {
        lfft_spec spec;
        int relays;
    } cases[] = {
        {{.n = 8192}, 2},
        {{.n = 6144, .kind = LFFT_C2C_BACKWARD}, 1},
        {{.n = 4096, .precision = LFFT_F64}, 2},
        {{.n = 16384, .kind = LFFT_R2C}, 2},
        {{.n = 8192, .kind = LFFT_C2R, .precision = LFFT_F64}, 2},
        {{.n = 512 * 17}, 0},
        {{.n = 10240}, 1},
        {{.n = 4096}, 0},
    };
    const lfft_isa isa = lfft_isa_available(LFFT_ISA_AVX2) ? LFFT_ISA_AVX2 : LFFT_ISA_AUTO;
    rng random = rng_stream(1);
    for (size_t i = 0; i < effort_scaled(4 * COUNT_OF(cases)); i++) {
        lfft_spec spec = cases[i % COUNT_OF(cases)].spec;
        spec.isa = isa;
        spec.threads = 1;
        if (isa == LFFT_ISA_AVX2) {
            assert_int_equal(mentions(&spec, "through a buffer"),
                             cases[i % COUNT_OF(cases)].relays);
        }
        check_long_rows(spec, &random);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planes_have_the_bits_of_rows),
        cmocka_unit_test(a_team_shares_out_planes),
        cmocka_unit_test(only_crowded_planes_are_taken_singly),
        cmocka_unit_test(a_lone_signal_fills_the_vector_where_it_has_room),
        cmocka_unit_test(long_rows_have_the_bits_of_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
