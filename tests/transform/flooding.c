/* The routes that spare Zen 5 from storing many whole lines into a few cache sets. The linker lets
 * the test be that CPU or another, and the other gives the expected bits. */
#include "support/effort.h"
#include "support/test.h"
#include "support/wrap.h"
#include "transform/harness/batch.h"

static bool is_zen5;
WRAP(bool, lfft_cpu_is_from_zen5, void) {
    return is_zen5;
}

static lfft_layout columns(const lfft_spec *spec, side which, ptrdiff_t stride_bytes) {
    const size_t element = scalar_bytes(spec) * (spec->split ? 1 : side_parts(spec, which));
    return (lfft_layout){.stride = stride_bytes / (ptrdiff_t)element, .dist = 1};
}

/* How many more times a plan for Zen 5 says these words. */
static int extra_mentions(const lfft_spec *spec, const char *words) {
    is_zen5 = false;
    const int others = mentions(spec, words);
    is_zen5 = true;
    return mentions(spec, words) - others;
}

static void only_flooded_outputs_get_a_route(void **state) {
    (void)state;
    static const struct {
        size_t n;
        ptrdiff_t in_bytes, out_bytes;
        bool split, floods;
    } cases[] = {{32, 4096, 4096, .floods = true},  {28, 4096, 4096, .floods = false},
                 {64, 1000, -2048, .floods = true}, {60, 2048, 2048, .floods = false},
                 {64, 4096, 4160, .floods = false}, {37, 4096, 4096, .floods = false},
                 {72, 2048, 2048, .floods = true},  {72, 2048, 2048, .split = true},
                 {72, 4096, 4096, true, true},      {512, 256, 256, .floods = true},
                 {360, 512, 512, .floods = false},  {185, 4096, 4096, .floods = false}};
    const bool has_wide_vectors = machine_info().isa == LFFT_ISA_AVX512;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lfft_spec spec = {.n = cases[i].n, .split = cases[i].split};
        spec.in = columns(&spec, INPUT, cases[i].in_bytes);
        spec.out = columns(&spec, OUTPUT, cases[i].out_bytes);
        assert_int_equal(extra_mentions(&spec, "signals or more"),
                         has_wide_vectors && cases[i].floods);
    }
}

static void check_bits(const lfft_spec *spec, placement place, size_t count, rng *random) {
    const signals input = random_input(spec, count, random);
    is_zen5 = false;
    const signals expected = transform_rows(spec, input);
    is_zen5 = true;
    assert_transform(spec, place, input, expected);
    free(expected.values);
    free(input.values);
}

/* A group may be too short for the route that the whole batch starts on. */
static void check_columns(const lfft_spec *rows, rng *random) {
    enum { MOST_COLUMNS = 150 };
    if (rows->isa != LFFT_ISA_AVX512) {
        return;
    }
    for (size_t count = 1; count <= MOST_COLUMNS; count += 1 + count / 8) {
        lfft_spec spec = *rows;
        spec.split = rng_one_in(random, 3);
        spec.scale = rng_one_in(random, 2) ? 1.0 / 3 : 0;
        const placement place = {.in_place = is_complex(&spec) && rng_one_in(random, 2),
                                 .edge = (guard_edge)rng_below(random, 2),
                                 .margin = {rng_below(random, 4), 2 * rng_below(random, 8)}};
        spec.out = columns(&spec, OUTPUT, rng_one_in(random, 4) ? -4096 : 4096);
        const bool grouped = count < MOST_COLUMNS / 3 && rng_one_in(random, 2);
        spec.out.group = grouped ? count : 0;
        spec.out.group_dist = grouped ? (ptrdiff_t)count + 1 : 0;
        const lfft_layout inputs[] = {spec.out, columns(&spec, INPUT, 2400), {0}};
        spec.in = inputs[place.in_place ? 0 : rng_below(random, COUNT_OF(inputs))];
        if (effort_includes(random)) {
            check_bits(&spec, place, grouped ? 3 * count : count, random);
        }
    }
}

static void flooded_columns_have_the_same_bits_at_any_count(void **state) {
    (void)state;
    static const size_t lengths[] = {32, 36, 50, 64, 72, 128};
    if (!lfft_isa_available(LFFT_ISA_AVX512)) {
        skip();
    }
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        for_each_spec(lengths[i], lengths[i], check_columns);
    }
}

/* The first pass only loads, which is not slowed. */
static void a_long_row_relays_its_last_pass(void **state) {
    (void)state;
    static const struct {
        lfft_spec spec;
        int relays;
    } cases[] = {{{.n = 8192, .precision = LFFT_F64}, 1},
                 {{.n = 10240, .kind = LFFT_C2C_BACKWARD, .scale = 0.25}, 1},
                 {{.n = 16384, .kind = LFFT_R2C, .precision = LFFT_F64}, 1},
                 {{.n = 12288}, 0},
                 {{.n = 8192}, 0}};
    const bool has_wide_vectors = machine_info().isa == LFFT_ISA_AVX512;
    rng random = rng_stream(1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const lfft_spec *spec = &cases[i].spec;
        assert_int_equal(extra_mentions(spec, "through a buffer"),
                         has_wide_vectors * cases[i].relays);
        for (int in_place = 0; in_place <= is_complex(spec); in_place++) {
            check_bits(spec, (placement){.in_place = in_place, .edge = GUARD_END}, 1, &random);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_flooded_outputs_get_a_route),
        cmocka_unit_test(flooded_columns_have_the_same_bits_at_any_count),
        cmocka_unit_test(a_long_row_relays_its_last_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
