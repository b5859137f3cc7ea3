/* What FFTW runs without a copy of its array runs here without one. A refusal would abort. */
#include "support/test.h"
#include "transform/harness/spy.h"

#include <fftw3.h>
#include <string.h>

enum { ELEMENTS = 1 << 20, REFUSED_BYTES = 3 << 20 };

static fftw_complex x[ELEMENTS + 2048], y[ELEMENTS + 1];

static int refuse_large_requests(void **state) {
    (void)state;
    memset(x, 0, sizeof x);
    spy_start_refusing(REFUSED_BYTES, 0);
    return 0;
}

static int grant_them(void **state) {
    (void)state;
    return (int)spy_stop().refusals;
}

static void run(fftw_plan plan) {
    assert_non_null(plan);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

static void transpositions_in_place(void **state) {
    (void)state;
    static const int shapes[][2] = {{1024, 1024}, {2048, 512}, {1009, 1031}, {3, 349519}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const int rows = shapes[i][0], columns = shapes[i][1];
        x[2 * columns + 1][0] = (double)i + 1;
        run(fftw_plan_guru_dft(0, NULL, 2, (fftw_iodim[]){{rows, columns, 1}, {columns, 1, rows}},
                               x, x, FFTW_FORWARD, FFTW_ESTIMATE));
        assert_true(x[rows + 2][0] == (double)i + 1);
    }
}

static void a_batch_that_is_transposed_in_place(void **state) {
    (void)state;
    enum { N = 64, COUNT = ELEMENTS / N };
    x[5 * N][0] = 7;
    run(fftw_plan_many_dft(1, (int[]){N}, COUNT, x, NULL, 1, N, x, NULL, COUNT, 1, FFTW_FORWARD,
                           0));
    assert_true(x[9 * COUNT + 5][0] == 7 && x[9 * COUNT + 6][0] == 0);
}

static void c2r_of_several_axes(void **state) {
    (void)state;
    x[0][0] = 3;
    run(fftw_plan_dft_c2r_3d(128, 120, 128, x, *y, FFTW_ESTIMATE));
    assert_true(y[12345][1] == 3);
}

static void split_c2r_in_place(void **state) {
    (void)state;
    enum { N = 1024, BINS = N / 2 + 1 };
    const fftw_iodim apart[] = {{N, N, N}, {N, 1, 1}},
                     joined[] = {{N, 2 * BINS, 2 * BINS}, {N, 2, 1}};
    memset(y, 0, sizeof y);
    x[0][0] = 3;
    run(fftw_plan_guru_split_dft_c2r(2, apart, 0, NULL, *x, *y, *x, FFTW_ESTIMATE));
    assert_true(x[12345][1] == 3);
    memset(x, 0, sizeof x);
    x[0][0] = 5;
    run(fftw_plan_guru_split_dft_c2r(2, joined, 0, NULL, *x, *x + 1, *x, FFTW_ESTIMATE));
    assert_true(x[7 * BINS + 9][1] == 5);
}

static void real_images_of_interleaved_colours_in_place(void **state) {
    (void)state;
    enum { N = 700, COLOURS = 3 };
    x[0][1] = 6;
    run(fftw_plan_many_dft_r2c(2, (int[]){N, N}, COLOURS, *x, NULL, COLOURS, 1, x, NULL, COLOURS, 1,
                               0));
    assert_true(x[COLOURS * 12345 + 1][0] == 6 && x[COLOURS * 12345][0] == 0);
    run(fftw_plan_many_dft_c2r(2, (int[]){N, N}, COLOURS, x, NULL, COLOURS, 1, *x, NULL, COLOURS, 1,
                               0));
    assert_float_equal(x[0][1], 6 * N * N, 1);
}

static void one_signal_into_many(void **state) {
    (void)state;
    x[0][0] = 2;
    run(fftw_plan_many_dft(1, (int[]){64}, ELEMENTS / 64, x, NULL, 1, 0, y, NULL, 1, 64, 1, 0));
    assert_true(y[ELEMENTS - 1][0] == 2);
}

static void an_array_at_an_odd_byte(void **state) {
    (void)state;
    x[0][0] = 4;
    run(fftw_plan_dft_2d(1024, 1024, x, (fftw_complex *)((char *)y + 4), 1, FFTW_UNALIGNED));
    double value;
    memcpy(&value, (char *)y[ELEMENTS - 1] + 4, sizeof value);
    assert_true(value == 4);
}

#ifndef WITH_FFTW
/* However few allocations succeed, an import loses nothing that was there, and says if it failed.
 */
static void wisdom_survives_a_lack_of_memory(void **state) {
    (void)state;
    static const char first[] = "(fftw-3.3.9 fftw_wisdom #x1\n  (a 1)\n)\n";
    static char other[] = "(fftw-3.3.8 fftw_wisdom #x1 (b))";
    for (size_t granted = 0, refusals = 1; refusals > 0; granted++) {
        FILE *file = tmpfile();
        fputs(other, file);
        rewind(file);
        fftw_forget_wisdom();
        assert_true(fftw_import_wisdom_from_string(first));
        spy_start_refusing(1, granted);
        const int imported = fftw_import_wisdom_from_file(file);
        refusals = spy_stop().refusals;
        assert_true(imported || refusals > 0);
        char *text = fftw_export_wisdom_to_string();
        assert_string_equal(text, first);
        free(text);
        fclose(file);
    }
}
#else
static void fftw_takes_a_long_signal_that_finds_no_scratch(void **state) {
    (void)state;
    memset(x, 0, sizeof x);
    x[1][0] = 1;
    fftw_plan plan = fftw_plan_dft_1d(ELEMENTS, x, x, FFTW_BACKWARD, FFTW_MEASURE);
    spy_start_refusing(REFUSED_BYTES, 0);
    run(plan);
    assert_true(spy_stop().refusals > 0);
    assert_float_equal(x[ELEMENTS / 4][1], 1, 1e-6);

    const double one = 1;
    fftw_complex *odd = (fftw_complex *)((char *)x + 4);
    memset(x, 0, sizeof x);
    memcpy((char *)x + 4, &one, sizeof one);
    plan = fftw_plan_dft_1d(ELEMENTS, odd, odd, FFTW_BACKWARD, FFTW_ESTIMATE | FFTW_UNALIGNED);
    spy_start_refusing(REFUSED_BYTES, 0);
    run(plan);
    assert_true(spy_stop().refusals > 0);
    assert_memory_equal((char *)x[ELEMENTS - 1] + 4, &one, sizeof one);
}
#endif

#define CASE(name) cmocka_unit_test_setup_teardown(name, refuse_large_requests, grant_them)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(transpositions_in_place),
        CASE(a_batch_that_is_transposed_in_place),
        CASE(c2r_of_several_axes),
        CASE(split_c2r_in_place),
        CASE(real_images_of_interleaved_colours_in_place),
        CASE(one_signal_into_many),
        CASE(an_array_at_an_odd_byte),
#ifndef WITH_FFTW
        cmocka_unit_test(wisdom_survives_a_lack_of_memory),
#else
        cmocka_unit_test(fftw_takes_a_long_signal_that_finds_no_scratch),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
