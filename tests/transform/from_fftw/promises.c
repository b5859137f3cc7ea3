/* What docs/from-fftw.md says. */
#include "page.h"
#include "support/test.h"
#include "transform/harness/batch.h"

enum { N = 12, BINS = N / 2 + 1, HOWMANY = 5, ELEMENTS = N * HOWMANY };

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

static void check_in_place(const lfft_spec *spec, bool works) {
    rng random = rng_stream(2);
    signals input = random_input(spec, HOWMANY, &random), expected = transform_rows(spec, input);
    lfft_plan *plan = must_plan(spec);
    batch call = batch_create(spec, (placement){.in_place = true}, input);
    assert_int_equal(batch_execute(&call, plan), works ? LFFT_OK : LFFT_ERROR_OVERLAP);
    signals after = batch_read(&call, works ? OUTPUT : INPUT);
    assert_true(same_bits(after, works ? expected : input));
    batch_destroy(&call);
    lfft_plan_destroy(plan);
    free(input.values);
    free(expected.values);
    free(after.values);
}

static void each_row_of_the_in_place_table_holds(void **state) {
    (void)state;
    const lfft_layout rows = {0}, columns = {.stride = HOWMANY, .dist = 1};
    const struct {
        lfft_layout samples, bins;
        bool real, works;
    } table[] = {{columns, columns, false, true},
                 {{.dist = 2 * BINS}, rows, true, true},
                 {{.stride = 2 * HOWMANY, .dist = 2}, columns, true, true},
                 {rows, columns, false, false},
                 {{.dist = N + 1}, rows, false, false},
                 {rows, rows, true, false},
                 {columns, columns, true, false}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        lfft_spec forward = {.n = N, .in = table[i].samples, .out = table[i].bins};
        lfft_spec backward = {.n = N, .in = table[i].bins, .out = table[i].samples};
        forward.kind = table[i].real ? LFFT_R2C : LFFT_C2C_FORWARD;
        backward.kind = table[i].real ? LFFT_C2R : LFFT_C2C_BACKWARD;
        check_in_place(&forward, table[i].works);
        check_in_place(&backward, table[i].works);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_two_examples_agree),
                                       cmocka_unit_test(each_row_of_the_in_place_table_holds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
