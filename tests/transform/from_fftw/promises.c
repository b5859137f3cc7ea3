/* What docs/from-fftw.md says. */
#include "page.h"
#include "support/random.h"
#include "support/test.h"

enum { N = 12, HOWMANY = 5, ELEMENTS = N * HOWMANY };

static void fill(fftwf_complex *in) {
    rng random = rng_stream(1);
    for (size_t i = 0; i < 2 * ELEMENTS; i++) {
        in[i / 2][i % 2] = (float)rng_uniform(&random);
    }
}

static void the_two_examples_agree(void **state) {
    (void)state;
    fftwf_complex in[ELEMENTS], theirs[ELEMENTS], ours[ELEMENTS];
    assert_null(with_fftw(N, HOWMANY, in, 1, N, theirs, HOWMANY, 1, fill));
    assert_null(with_lfft(N, HOWMANY, in, 1, N, ours, HOWMANY, 1, fill));
    for (size_t i = 0; i < 2 * ELEMENTS; i++) {
        assert_float_equal(ours[i / 2][i % 2], theirs[i / 2][i % 2], 1e-5F);
    }
    fftwf_cleanup();
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_two_examples_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
