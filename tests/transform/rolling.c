/* The kernels that load ahead: which plans take them, and every way in and out. That depends on
 * the CPU, so the linker lets the test be any. The plain AVX2 kernels give the expected bits. */
#include "support/effort.h"
#include "support/test.h"
#include "support/wrap.h"
#include "transform/harness/batch.h"

#include <stdio.h>

static bool is_intel;
WRAP(bool, lfft_cpu_is_intel, void) {
    return is_intel;
}

static bool is_sapphire_rapids;
WRAP(bool, lfft_cpu_is_from_sapphire_rapids, void) {
    return is_sapphire_rapids;
}

enum { LEAST_TWINS = 20, LEAST_ROWS_BYTES = 16384, VECTOR_BYTES = 64 };

static const size_t row_lengths[] = {8, 10, 12, 14, 16, 20, 24, 32, 48, 64},
                    twin_lengths[] = {14, 16, 20, 24};

static void need_avx512(void) {
    if (machine_info().isa != LFFT_ISA_AVX512) {
        skip();
    }
}

static void only_some_layouts_roll(void **state) {
    (void)state;
    static const struct {
        lfft_layout layout;
        bool rolls;
    } cases[] = {{{.stride = 1, .dist = 20}, true},     {{.stride = 1, .dist = 21}, false},
                 {{.stride = 1, .dist = -20}, false},   {{.stride = 64, .dist = 1}, false},
                 {{.stride = 20, .dist = 400}, true},   {{.stride = 5, .dist = 100}, true},
                 {{.stride = 4, .dist = 100}, false},   {{.stride = 5, .dist = 99}, false},
                 {{.stride = -20, .dist = 400}, false}, {{.stride = 20, .dist = -400}, false},
                 {{.stride = 32, .dist = 650}, false},  {{.stride = 20, .dist = 448}, false},
                 {{.stride = 400, .dist = 20}, false}};
    const bool has_kernels = machine_info().isa == LFFT_ISA_AVX512;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_spec spec = {.n = 20, .precision = LFFT_F64, .in = cases[i].layout};
        spec.out = spec.in;
        is_intel = true;
        assert_int_equal(mentions(&spec, "loading ahead"), has_kernels && cases[i].rolls);
        is_intel = false;
        assert_int_equal(mentions(&spec, "loading ahead"), has_kernels && cases[i].rolls);
        spec.out.dist = 1024;
        assert_int_equal(mentions(&spec, "loading ahead"), 0);
        spec.split = true;
        spec.out = spec.in;
        assert_int_equal(mentions(&spec, "loading ahead"), 0);
    }
}

static void some_rows_roll_for_one_maker(void **state) {
    (void)state;
    need_avx512();
    static const struct {
        lfft_spec spec;
        bool on_amd, on_intel;
    } cases[] = {{{.n = 16}, true, true},
                 {{.n = 16, .precision = LFFT_F64}, false, true},
                 {{.n = 24}, true, false},
                 {{.n = 24, .precision = LFFT_F64}, true, true},
                 {{.n = 32}, false, true},
                 {{.n = 60}, false, false},
                 {{.n = 64, .precision = LFFT_F64}, false, true},
                 {{.n = 64, .kind = LFFT_R2C}, false, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        is_intel = false;
        assert_int_equal(mentions(&cases[i].spec, "loading ahead"), cases[i].on_amd);
        is_intel = true;
        assert_int_equal(mentions(&cases[i].spec, "loading ahead"), cases[i].on_intel);
    }
}

static signals plain_transform(const lfft_spec *spec, signals input) {
    lfft_spec plain = *spec;
    plain.isa = LFFT_ISA_AVX2;
    return transform_rows(&plain, input);
}

/* From one signal too few, through every tail, to two more rounds of the loop. */
static void check_counts(const lfft_spec *spec, size_t least, size_t width, rng *random) {
    const signals input = random_input(spec, least + 2 * width, random);
    const signals expected = plain_transform(spec, input);
    char heading[32];
    (void)snprintf(heading, sizeof heading, "%zu signals or more", least);
    assert_int_equal(mentions(spec, heading), 1);
    assert_int_equal(mentions(spec, "loading ahead"), 1);
    for (size_t count = least - 1; count <= input.count; count++) {
        for (int way = 0; way < 4; way++) {
            const placement place = {.in_place = way & 1, .edge = (guard_edge)(way / 2)};
            if ((count == least && place.edge == GUARD_END) || effort_includes(random)) {
                assert_transform(spec, place, signal_range(input, 0, count),
                                 signal_range(expected, 0, count));
            }
        }
    }
    free(expected.values);
    free(input.values);
}

static void rows_have_the_plain_bits_at_every_count(void **state) {
    (void)state;
    need_avx512();
    rng random = rng_stream(1);
    for (size_t i = 0; i < COUNT_OF(row_lengths); i++) {
        for (int choice = 0; choice < 8; choice++) {
            const lfft_spec spec = {.n = row_lengths[i],
                                    .kind = choice & 1 ? LFFT_C2C_BACKWARD : LFFT_C2C_FORWARD,
                                    .precision = choice & 2 ? LFFT_F64 : LFFT_F32,
                                    .scale = choice & 4 ? 1.0 / 3 : 0};
            is_intel = spec.n != 24;
            const size_t element = 2 * scalar_bytes(&spec);
            const size_t width = mentions(&spec, "along two rows") > 0    ? 2
                                 : mentions(&spec, "transposed rows") > 0 ? VECTOR_BYTES / element
                                                                          : 1;
            const size_t vectors = (LEAST_ROWS_BYTES / (spec.n * element) + width - 1) / width;
            check_counts(&spec, vectors * width, width, &random);
        }
    }
}

static lfft_layout spaced(size_t n, ptrdiff_t stride) {
    return (lfft_layout){.stride = stride, .dist = ((ptrdiff_t)n * stride) | 1};
}

static void twins_have_the_plain_bits_at_every_count(void **state) {
    (void)state;
    need_avx512();
    rng random = rng_stream(2);
    for (size_t i = 0; i < COUNT_OF(twin_lengths); i++) {
        for (lfft_kind kind = LFFT_C2C_FORWARD; kind <= LFFT_C2C_BACKWARD; kind++) {
            lfft_spec spec = {.n = twin_lengths[i], .kind = kind, .precision = LFFT_F64};
            spec.in = spec.out = spaced(spec.n, 20);
            is_intel = is_sapphire_rapids = (i + kind) % 2;
            assert_int_equal(mentions(&spec, "awake"), is_sapphire_rapids);
            check_counts(&spec, LEAST_TWINS, 2, &random);
            spec.out = spaced(spec.n, 7);
            check_counts(&spec, LEAST_TWINS, 2, &random);
        }
    }
}

static void check_batch(const lfft_spec *spec, size_t count, bool sparse, rng *random) {
    const signals input = random_input(spec, count, random);
    const signals expected = plain_transform(spec, input);
    assert_int_equal(mentions(spec, "loading ahead"), 1);
    for (int in_place = 0; in_place < 2; in_place++) {
        assert_transform(spec, (placement){.in_place = in_place, .sparse = sparse}, input,
                         expected);
    }
    free(expected.values);
    free(input.values);
}

/* A page that holds no sample is a guard, so a load past the end of a group would fault. */
static void nothing_is_loaded_beyond_a_group(void **state) {
    (void)state;
    need_avx512();
    rng random = rng_stream(3);
    lfft_spec spec = {.n = 16, .precision = LFFT_F64};
    spec.in = spec.out =
        (lfft_layout){.stride = 5, .dist = 1001, .group = LEAST_TWINS, .group_dist = 1 << 15};
    check_batch(&spec, 2 * LEAST_TWINS + 3, true, &random);
    spec.n = 8;
    spec.in = spec.out = (lfft_layout){.group = 128, .group_dist = 1 << 12};
    check_batch(&spec, 2 * 128 + 3, true, &random);
    is_intel = true;
    spec.n = 32;
    spec.in = spec.out = (lfft_layout){.group = 64, .group_dist = 1 << 12};
    for (spec.precision = LFFT_F32; spec.precision <= LFFT_F64; spec.precision++) {
        check_batch(&spec, 2 * 64 + 3, true, &random);
    }
}

static void a_team_shares_out_rolling_signals(void **state) {
    (void)state;
    need_avx512();
    rng random = rng_stream(4);
    lfft_spec spec = {.n = 20, .precision = LFFT_F64, .threads = 2};
    const size_t count = count_exceeding(&spec, 1 << 20);
    check_batch(&spec, count, false, &random);
    spec.in = spec.out = spaced(spec.n, 5);
    check_batch(&spec, count, false, &random);
    is_intel = true;
    spec = (lfft_spec){.n = 48, .threads = 2};
    check_batch(&spec, count, false, &random);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_some_layouts_roll),
        cmocka_unit_test(some_rows_roll_for_one_maker),
        cmocka_unit_test(rows_have_the_plain_bits_at_every_count),
        cmocka_unit_test(twins_have_the_plain_bits_at_every_count),
        cmocka_unit_test(nothing_is_loaded_beyond_a_group),
        cmocka_unit_test(a_team_shares_out_rolling_signals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
