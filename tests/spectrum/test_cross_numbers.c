/* Between channels, finite samples raise nothing, and sums neither overflow nor drift. */
#include "spectrum/recordings.h"
#include "spectrum/stored.h"
#include "support/effort.h"
#include "support/wrap.h"

#include <fenv.h>
#include <math.h>
#include <string.h>

/* The library's scratch starts as signalling NaNs. */
static lfft_precision junk_precision;

WRAP(void *, aligned_alloc, size_t alignment, size_t size) {
    const uint64_t junk = junk_precision == LFFT_F32 ? 0x7fa000007fa00000 : 0x7ff4000000000000;
    uint64_t *words = real_aligned_alloc(alignment, size);
    for (size_t i = 0; words != NULL && i < size / sizeof junk; i++) {
        words[i] = junk;
    }
    return words;
}

static double *run_quietly(const recording *r) {
    junk_precision = r->spec.precision;
    feclearexcept(FE_ALL_EXCEPT);
    double *rows = recording_run(r, NULL);
    assert_int_equal(fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO), 0);
    return rows;
}

static void nothing_computes_on_junk(void **state) {
    (void)state;
    rng random = rng_stream(1);
    for (size_t trial = 0; trial < 30 + effort_scaled(300); trial++) {
        recording r = recording_draw(&random);
        r.spec.isa = random_isa(&random);
        free(run_quietly(&r));
        recording_destroy(&r);
    }
}

/* Two channels of complex noise. In single precision, 12 takes tiles and 128 rows. */
static recording noise(size_t n, lfft_precision precision, size_t frames,
                       lfft_cross_output output) {
    rng random = rng_stream(n);
    const lfft_spectrum_spec spec = {.n = n,
                                     .sample_type = precision == LFFT_F32 ? LFFT_SAMPLE_CF32
                                                                          : LFFT_SAMPLE_CF64,
                                     .window = LFFT_WINDOW_RECTANGULAR,
                                     .precision = precision};
    return recording_of(job_from(spec, frames), 2, output, &random);
}

static void amplify(const recording *r, size_t channel, double gain) {
    for (size_t i = 0; i < 2 * r->samples; i++) {
        if (r->spec.precision == LFFT_F32) {
            ((float *)r->in[channel])[i] *= (float)gain;
        } else {
            ((double *)r->in[channel])[i] *= gain;
        }
    }
}

/* The steps are fine enough to put a bin's powers on both sides of any threshold. */
static void ratios_hold_wherever_power_is_in_range(void **state) {
    (void)state;
    for (size_t i = 0; i < 8; i++) {
        const lfft_precision precision = i % 2 ? LFFT_F64 : LFFT_F32;
        const lfft_cross_output output = i / 2 % 2 ? LFFT_CROSS_KURTOSIS : LFFT_CROSS_COHERENCE;
        const int reach = precision == LFFT_F32 ? 54 : 498, step = 2;
        recording r = noise(i / 4 ? 128 : 12, precision, 5, output);
        double *expected = run_quietly(&r);
        amplify(&r, 0, ldexp(1, -reach));
        amplify(&r, 1, ldexp(1, -reach));
        for (int exponent = -reach; exponent <= reach + 6; exponent += step) {
            double *got = run_quietly(&r);
            for (size_t k = 0; k < recording_row_reals(&r); k++) {
                assert_true(fabs(got[k] - expected[k]) < (precision == LFFT_F32 ? 3e-6 : 1e-14));
            }
            free(got);
            amplify(&r, 0, 1 << step);
            amplify(&r, 1, 1 << step);
        }
        free(expected);
        recording_destroy(&r);
    }
}

/* Each frame's products fit a float, and no sum of many does, whether it is positive or not. */
static void a_mean_is_finite_if_each_frame_is(void **state) {
    (void)state;
    for (size_t i = 0; i < 8; i++) {
        recording r = noise(i / 4 ? 128 : 12, LFFT_F32, 1500, (lfft_cross_output)(i % 4));
        memcpy(r.in[1], r.in[0], r.samples * 2 * sizeof(float));
        amplify(&r, 1, -1);
        double *expected = recording_run(&r, NULL);
        const double gain = i / 4 ? 0x1p65 : 0x1p63;
        amplify(&r, 0, gain);
        amplify(&r, 1, gain);
        double *got = recording_run(&r, NULL);
        const double unit = r.spec.output <= LFFT_CROSS_MATRIX ? gain * gain : 1;
        for (size_t k = 0; k < recording_row_reals(&r); k++) {
            assert_true(fabs(got[k] / unit - expected[k]) < 1e-5 * fmax(fabs(expected[k]), 1e-3));
        }
        free(got);
        free(expected);
        recording_destroy(&r);
    }
}

static void silence_has_no_ratio_and_raises_nothing(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        const lfft_cross_output output = i % 2 ? LFFT_CROSS_KURTOSIS : LFFT_CROSS_COHERENCE;
        recording r = noise(12, i / 2 ? LFFT_F64 : LFFT_F32, 9, output);
        amplify(&r, 0, 0);
        double *got = run_quietly(&r);
        for (size_t k = 0; k < recording_row_reals(&r); k++) {
            assert_true(k < r.spec.n ? isnan(got[k]) : isfinite(got[k]));
        }
        free(got);
        recording_destroy(&r);
    }
}

/* Equal terms round the same way each time, which is the worst case for a long sum. */
static void a_long_row_of_equal_frames_gives_one_frame(void **state) {
    (void)state;
    for (size_t n = 12; n <= 128; n += 116) {
        recording r = noise(n, LFFT_F32, 20000 + effort_scaled(2000000) / n, LFFT_CROSS_MATRIX);
        const size_t bytes = 2 * n * sizeof(float);
        for (size_t frame = 2; frame < 2 * r.shape.frames; frame++) {
            memcpy(r.in[frame % 2] + frame / 2 * bytes, r.in[frame % 2], bytes);
        }
        double *all = recording_run(&r, NULL);
        r.shape.frames = 1;
        double *one = recording_run(&r, NULL);
        for (size_t k = 0; k < recording_row_reals(&r); k += 2) {
            assert_true(hypot(all[k] - one[k], all[k + 1] - one[k + 1]) <
                        4e-6 * hypot(one[k], one[k + 1]));
        }
        free(all);
        free(one);
        recording_destroy(&r);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_computes_on_junk),
        cmocka_unit_test(ratios_hold_wherever_power_is_in_range),
        cmocka_unit_test(a_mean_is_finite_if_each_frame_is),
        cmocka_unit_test(silence_has_no_ratio_and_raises_nothing),
        cmocka_unit_test(a_long_row_of_equal_frames_gives_one_frame)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
