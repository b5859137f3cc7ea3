/* The accuracy promise, against a long-double DFT. */
#include "support/effort.h"
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/exact.h"

static void check_signals(const lfft_spec *spec, size_t count, rng *random) {
    signals input = random_input(spec, count, random);
    signals output = transform_rows(spec, input);
    assert_accurate(spec, input, output);
    free(input.values);
    free(output.values);
}

static void check_many(const lfft_spec *spec, rng *random) {
    check_signals(spec, effort_scaled(100), random);
}

static void check_one(const lfft_spec *spec, rng *random) {
    check_signals(spec, 1, random);
}

static void check_scaled(const lfft_spec *spec, rng *random) {
    lfft_spec scaled = *spec;
    double scale = (rng_one_in(random, 2) ? 1 : -3) / (double)spec->n;
    scaled.scale = spec->precision == LFFT_F32 ? (float)scale : scale;
    check_signals(&scaled, spec->n <= SHORT_LENGTH ? 5 : 1, random);
}

static void short_lengths_keep_the_bound(void **state) {
    (void)state;
    for_each_spec(1, SHORT_LENGTH, check_many);
}

static void long_lengths_keep_the_bound(void **state) {
    (void)state;
    static const size_t lengths[] = {65,  72,  96,  120, 121,  127,  128,  169,  179,
                                     180, 181, 185, 227, 240,  243,  255,  256,  289,
                                     343, 422, 512, 625, 1001, 1024, 1200, 2197, 4096};
    /* The reference is slow under emulation, so less effort leaves out the longest. */
    for (size_t i = 0; i < COUNT_OF(lengths) && lengths[i] <= 256 + effort_scaled(4096); i++) {
        for_sampled_specs(lengths[i], lengths[i], check_one);
    }
}

static void the_scale_multiplies_the_output(void **state) {
    (void)state;
    for_sampled_specs(2, 130, check_scaled);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_lengths_keep_the_bound),
        cmocka_unit_test(long_lengths_keep_the_bound),
        cmocka_unit_test(the_scale_multiplies_the_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
