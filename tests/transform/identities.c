/* What any DFT must do, and what this one promises about special values. */
#include "support/test.h"
#include "transform/harness/batch.h"
#include "transform/harness/exact.h"
#include "transform/harness/layouts.h"

#include <math.h>
#include <string.h>

enum { COUNT = 19 };

/* Transforms `input`, compares, and frees both. */
static void expect_close(const lfft_spec *spec, signals input, signals expected, double bounds) {
    signals output = transform_rows(spec, input);
    assert_close(spec, output, expected, bounds);
    free(input.values);
    free(output.values);
    free(expected.values);
}

/* Multiplies bin k by what a delay of `delay` samples does to it. */
static void delay_bins(const lfft_spec *spec, double *bins, size_t length, size_t delay) {
    long double sign = spec->kind == LFFT_C2C_BACKWARD ? 1 : -1;
    for (size_t k = 0; k < length; k++) {
        long double angle = sign * 2 * M_PIl * (long double)(k * delay % spec->n) / spec->n;
        long double cosine = cosl(angle);
        long double sine = sinl(angle);
        double re = bins[2 * k];
        bins[2 * k] = (double)(re * cosine - bins[2 * k + 1] * sine);
        bins[2 * k + 1] = (double)(re * sine + bins[2 * k + 1] * cosine);
    }
}

/* An impulse gives a pure tone; for c2r, the tone gives n times the impulse. */
static void check_impulse(const lfft_spec *spec, rng *random) {
    side time = spec->kind == LFFT_C2R ? OUTPUT : INPUT;
    side frequency = time == INPUT ? OUTPUT : INPUT;
    signals impulses = zero_signals(spec, time, 2);
    signals tones = zero_signals(spec, frequency, 2);
    for (size_t j = 0; j < 2; j++) {
        size_t delay = j * rng_below(random, spec->n);
        signal_at(impulses, j)[delay * side_parts(spec, time)] =
            time == INPUT ? 1 : (double)spec->n;
        for (size_t k = 0; k < tones.width; k += 2) {
            signal_at(tones, j)[k] = 1;
        }
        delay_bins(spec, signal_at(tones, j), tones.width / 2, delay);
    }
    expect_close(spec, time == INPUT ? impulses : tones, time == INPUT ? tones : impulses, 1.5);
}

/* The last signal becomes the first minus half the second. */
static void combine(signals three) {
    for (size_t i = 0; i < three.width; i++) {
        signal_at(three, 2)[i] = signal_at(three, 0)[i] - signal_at(three, 1)[i] / 2;
    }
}

static void check_linearity(const lfft_spec *spec, rng *random) {
    signals input = random_input(spec, 3, random);
    signals expected = transform_rows(spec, input);
    combine(input);
    combine(expected);
    expect_close(spec, input, expected, 2);
}

static void delay_samples(signals one, size_t scalars) {
    double *copy = must_allocate(one.width, sizeof *copy);
    memcpy(copy, one.values, one.width * sizeof *copy);
    for (size_t i = 0; i < one.width; i++) {
        one.values[(i + scalars) % one.width] = copy[i];
    }
    free(copy);
}

static void check_shift(const lfft_spec *spec, rng *random) {
    signals input = random_input(spec, 1, random);
    signals expected = transform_rows(spec, input);
    size_t delay = 1 + rng_below(random, spec->n - 1);
    bool backward = spec->kind == LFFT_C2R;
    signals bins = backward ? input : expected;
    delay_samples(backward ? expected : input, delay * (is_complex(spec) ? 2 : 1));
    delay_bins(spec, bins.values, bins.width / 2, delay);
    expect_close(spec, input, expected, 2);
}

static lfft_spec with_random_layout(const lfft_spec *spec, rng *random) {
    layout_name name = (layout_name)rng_below(random, rng_one_in(random, 2) ? 2 : LAYOUT_NAMES);
    lfft_spec laid_out = with_layouts(spec, name, name, COUNT);
    laid_out.split = rng_one_in(random, 3);
    return laid_out;
}

static void check_isolation(const lfft_spec *spec, rng *random) {
    lfft_spec laid_out = with_random_layout(spec, random);
    signals input = random_input(spec, COUNT, random);
    signals clean = transform_rows(spec, input);
    size_t victim = rng_below(random, COUNT);
    size_t scalar = rng_below(random, side_length(spec, INPUT)) * side_parts(spec, INPUT);
    signal_at(input, victim)[scalar] = rng_one_in(random, 2) ? NAN : -INFINITY;

    signals output = transform_at(&laid_out, (placement){0}, input);
    assert_false(isfinite(signal_at(output, victim)[0]));
    memcpy(signal_at(output, victim), signal_at(clean, victim), clean.width * sizeof(double));
    if (!same_bits(output, clean)) {
        print_spec(&laid_out);
        fail_msg("signal %zu spoiled another", victim);
    }
    free(input.values);
    free(clean.values);
    free(output.values);
}

/* Sets the imaginary parts of DC and, if there is one, Nyquist. */
static void set_real_bins(const lfft_spec *spec, signals bins, double value) {
    for (size_t j = 0; j < bins.count; j++) {
        signal_at(bins, j)[1] = value;
        signal_at(bins, j)[spec->n % 2 ? 1 : spec->n + 1] = value;
    }
}

static void check_real_bins(const lfft_spec *spec, rng *random) {
    if (is_complex(spec)) {
        return;
    }
    lfft_spec laid_out = with_random_layout(spec, random);
    signals input = random_input(spec, COUNT, random);
    signals expected = transform_rows(spec, input);
    if (spec->kind == LFFT_R2C) {
        set_real_bins(spec, expected, 0);
    } else {
        set_real_bins(spec, input, NAN);
    }
    assert_transform(&laid_out, (placement){0}, input, expected);
    free(input.values);
    free(expected.values);
}

static void sweep(void **state) {
    spec_check *const *check = *state;
    for_sampled_specs(2, 130, *check);
    for_sampled_specs(1000, 1024, *check);
}

int main(void) {
    static spec_check *checks[] = {check_impulse, check_linearity, check_shift, check_isolation,
                                   check_real_bins};
    const struct CMUnitTest tests[] = {
        {"an_impulse_gives_a_tone", sweep, NULL, NULL, &checks[0]},
        {"the_transform_is_linear", sweep, NULL, NULL, &checks[1]},
        {"a_delay_turns_the_phase", sweep, NULL, NULL, &checks[2]},
        {"nan_and_infinity_spoil_only_their_signal", sweep, NULL, NULL, &checks[3]},
        {"dc_and_nyquist_are_real", sweep, NULL, NULL, &checks[4]},
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
