/* The channelizer against liquid-dsp's two, by the manual's recipes. */
#include "support/random.h"
#include "support/test.h"

#include <complex.h>
#include <lfft/channelizer.h>
#include <liquid/liquid.h>
#include <math.h>

enum { MOST = 96, BRANCHES = 6, STEPS = 40 };

static void compare(unsigned m, unsigned hop, rng *random) {
    static double taps[BRANCHES * MOST];
    static float narrow_taps[BRANCHES * MOST];
    static float complex in[STEPS * MOST], ours[STEPS * MOST], theirs[MOST];
    for (size_t l = 0; l < BRANCHES * m; l++) {
        taps[l] = narrow_taps[l] = (float)rng_uniform(random);
    }
    for (size_t i = 0; i < STEPS * hop; i++) {
        in[i] = (float complex)(rng_uniform(random) + I * rng_uniform(random));
    }
    const lfft_channelizer_spec spec = {
        .channels = m, .hop = hop, .taps = taps, .tap_count = BRANCHES * m};
    lfft_channelizer *channelizer;
    size_t steps;
    assert_int_equal(lfft_channelizer_create(&channelizer, &spec), LFFT_OK);
    assert_int_equal(
        lfft_channelizer_push(channelizer, STEPS * hop, in, (float *)ours, STEPS, &steps), LFFT_OK);
    assert_int_equal(steps, STEPS);
    firpfbch_crcf critical = firpfbch_crcf_create(LIQUID_ANALYZER, m, BRANCHES, narrow_taps);
    firpfbch2_crcf oversampled =
        firpfbch2_crcf_create(LIQUID_ANALYZER, m, BRANCHES / 2, narrow_taps);
    for (size_t step = 0; step < STEPS; step++) {
        assert_int_equal(hop == m
                             ? firpfbch_crcf_analyzer_execute(critical, in + step * hop, theirs)
                             : firpfbch2_crcf_execute(oversampled, in + step * hop, theirs),
                         LIQUID_OK);
        for (unsigned k = 0; k < m; k++) {
            const double complex factor =
                hop == m ? 1 : m * cexp(-2 * M_PI * I * k * (hop - 1) / m);
            assert_true(cabs(ours[step * m + k] - factor * theirs[k]) < 1e-6 * sqrt(BRANCHES * m));
        }
    }
    firpfbch_crcf_destroy(critical);
    firpfbch2_crcf_destroy(oversampled);
    lfft_channelizer_destroy(channelizer);
}

static void both_of_its_channelizers_agree(void **state) {
    (void)state;
    static const unsigned channels[] = {2, 12, 20, 34, 64, MOST};
    rng random = rng_stream(1);
    for (size_t i = 0; i < 2 * COUNT_OF(channels); i++) {
        compare(channels[i / 2], channels[i / 2] >> i % 2, &random);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(both_of_its_channelizers_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
