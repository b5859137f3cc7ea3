#include "spectrum/definitions.h"

#include "support/dft.h"

#include <math.h>

static const long double pi = 3.14159265358979323846264338327950288L;

size_t part_count(const lfft_spectrum_spec *spec) {
    const lfft_sample_type type = spec->sample_type;
    return type == LFFT_SAMPLE_RF32 || type == LFFT_SAMPLE_RI16 || type == LFFT_SAMPLE_RF64 ? 1 : 2;
}

size_t sample_bytes(const lfft_spectrum_spec *spec) {
    const size_t bytes[] = {[LFFT_SAMPLE_CF32] = 8,  [LFFT_SAMPLE_CI16] = 4, [LFFT_SAMPLE_CI8] = 2,
                            [LFFT_SAMPLE_CU8] = 2,   [LFFT_SAMPLE_RF32] = 4, [LFFT_SAMPLE_RI16] = 2,
                            [LFFT_SAMPLE_CF64] = 16, [LFFT_SAMPLE_RF64] = 8};
    return bytes[spec->sample_type];
}

size_t bin_count(const lfft_spectrum_spec *spec) {
    return part_count(spec) == 1 ? spec->n / 2 + 1 : spec->n;
}

size_t real_bytes(const lfft_spectrum_spec *spec) {
    return spec->precision == LFFT_F32 ? sizeof(float) : sizeof(double);
}

size_t reals_per_row(const lfft_spectrum_spec *spec) {
    return bin_count(spec) * (spec->output == LFFT_OUTPUT_COMPLEX ? 2 : 1);
}

static size_t frames_per_row(const job *work) {
    return work->spec.reduction == LFFT_REDUCE_NONE ? 1
           : work->spec.frames_per_row != 0         ? work->spec.frames_per_row
                                                    : work->frames;
}

size_t row_count(const job *work) {
    return (work->frames + frames_per_row(work) - 1) / frames_per_row(work);
}

ptrdiff_t index_of(const lfft_layout *layout, size_t signal, size_t i) {
    const size_t group = layout->group != 0 ? layout->group : SIZE_MAX;
    return (ptrdiff_t)(signal / group) * layout->group_dist +
           (ptrdiff_t)(signal % group) * layout->dist + (ptrdiff_t)i * layout->stride;
}

char *sample_at(const job *work, size_t frame, size_t i) {
    return work->in + index_of(&work->spec.in, frame, i) * (ptrdiff_t)sample_bytes(&work->spec);
}

static long double part_of(const lfft_spectrum_spec *spec, const char *sample, size_t part) {
    if (part >= part_count(spec)) {
        return 0;
    }
    part = part_count(spec) == 2 && spec->swap_iq ? 1 - part : part;
    if (spec->sample_type == LFFT_SAMPLE_CU8) {
        return ((uint8_t)sample[part] - (spec->zero_level != 0 ? spec->zero_level : 127.5L)) / 128;
    }
    const size_t bytes = sample_bytes(spec) / part_count(spec);
    return bytes == 1   ? ((const int8_t *)sample)[part] / 128.0L
           : bytes == 2 ? ((const int16_t *)sample)[part] / 32768.0L
           : bytes == 4 ? ((const float *)sample)[part]
                        : ((const double *)sample)[part];
}

/* By its integral, on which the midpoint rule converges at once. */
static double bessel_i0(double x) {
    enum { STEPS = 24 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        sum += exp(x * cos((double)pi * (i + 0.5) / STEPS));
    }
    return sum / STEPS;
}

static long double weight_of(const lfft_spectrum_spec *spec, size_t i) {
    if (spec->window == LFFT_WINDOW_CUSTOM) {
        return spec->custom_window != NULL ? spec->custom_window[i] : spec->custom_window_f64[i];
    }
    if (spec->frame_length == 1) {
        return 1;
    }
    const double x = 2.0 * (double)i / (double)spec->frame_length - 1;
    if (spec->window == LFFT_WINDOW_KAISER) {
        return bessel_i0(spec->kaiser_beta * sqrt(1 - x * x)) / bessel_i0(spec->kaiser_beta);
    }
    static const double terms[][5] = {
        [LFFT_WINDOW_HANN] = {0.5, 0.5},
        [LFFT_WINDOW_RECTANGULAR] = {1},
        [LFFT_WINDOW_HAMMING] = {0.54, 0.46},
        [LFFT_WINDOW_BLACKMAN_HARRIS] = {0.35875, 0.48829, 0.14128, 0.01168},
        [LFFT_WINDOW_FLAT_TOP] = {0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368}};
    long double weight = 0;
    for (int k = 0; k < 5; k++) {
        weight += terms[spec->window][k] * cos((double)pi * k * x);
    }
    return weight;
}

/* The window, times the root of the scaling. */
static long double *scaled_window(const lfft_spectrum_spec *spec) {
    long double *window = must_allocate(spec->frame_length, sizeof *window), sum = 0, squares = 0;
    for (size_t i = 0; i < spec->frame_length; i++) {
        window[i] = weight_of(spec, i);
        sum += window[i];
        squares += window[i] * window[i];
    }
    const long double divisors[] = {[LFFT_SCALING_SPECTRUM] = sum * sum,
                                    [LFFT_SCALING_DENSITY] =
                                        squares * (spec->sample_rate != 0 ? spec->sample_rate : 1),
                                    [LFFT_SCALING_NONE] = 1};
    for (size_t i = 0; i < spec->frame_length; i++) {
        window[i] /= sqrtl(divisors[spec->scaling]);
    }
    return window;
}

/* A job's rows, and for each the size of a bin, against which errors are measured. */
typedef struct {
    long double *values, *norms;
    size_t *good_frames;
} answer;

/* Writes the windowed frame and returns its norm with the mean still in: not finite if it is bad.
 */
static long double prepare_frame(const job *work, size_t frame, const long double *window,
                                 long double *samples) {
    const lfft_spectrum_spec *spec = &work->spec;
    long double means[2] = {0}, squares = 0;
    for (size_t i = 0; i < 2 * spec->frame_length; i++) {
        samples[i] = part_of(spec, sample_at(work, frame, i / 2), i % 2);
        if (!isfinite(samples[i])) {
            samples[i] = 0; /* x87 arithmetic on it would be very slow */
            return NAN;
        }
        means[i % 2] += spec->remove_mean ? samples[i] / spec->frame_length : 0;
    }
    for (size_t i = 0; i < 2 * spec->frame_length; i++) {
        const long double size = (fabsl(samples[i]) + fabsl(means[i % 2])) * window[i / 2];
        squares += size * size;
        samples[i] = (samples[i] - means[i % 2]) * window[i / 2];
    }
    /* A float mean is off by a rounding, which adds up in step at DC. */
    return sqrtl(squares) * (spec->remove_mean ? 1 + sqrtl(spec->frame_length) / 16 : 1);
}

static void add_frame(const lfft_spectrum_spec *spec, long double *row, size_t earlier,
                      const long double *bins) {
    const bool real = part_count(spec) == 1;
    for (size_t place = 0; place < bin_count(spec); place++) {
        const size_t k = spec->centered && !real ? (place + (spec->n + 1) / 2) % spec->n : place;
        const long double re = bins[2 * k], im = bins[2 * k + 1];
        const bool doubled = real && spec->scaling != LFFT_SCALING_NONE && 2 * k % spec->n != 0;
        const long double power = (re * re + im * im) * (doubled ? 2 : 1);
        if (spec->output == LFFT_OUTPUT_COMPLEX) {
            row[2 * place] = re;
            row[2 * place + 1] = im;
        } else if (spec->reduction == LFFT_REDUCE_MAX) {
            row[place] = fmaxl(row[place], power);
        } else {
            row[place] += (power - row[place]) / (earlier + 1);
        }
    }
}

long double *exact_bins(const job *work, long double *norms) {
    const size_t width = 2 * work->spec.n;
    long double *window = scaled_window(&work->spec);
    long double *samples = must_allocate(work->frames * width, sizeof *samples);
    long double *bins = must_allocate(work->frames * width, sizeof *bins);
    for (size_t j = 0; j < work->frames; j++) {
        norms[j] = prepare_frame(work, j, window, samples + j * width);
    }
    reference_dft(work->spec.n, -1, work->frames, samples, bins);
    free(samples);
    free(window);
    return bins;
}

static answer solve(const job *work) {
    const lfft_spectrum_spec *spec = &work->spec;
    const size_t rows = row_count(work), width = 2 * spec->n;
    answer right = {must_allocate(rows * reals_per_row(spec), sizeof(long double)),
                    must_allocate(rows, sizeof(long double)), must_allocate(rows, sizeof(size_t))};
    long double *norms = must_allocate(work->frames, sizeof *norms);
    long double *bins = exact_bins(work, norms);
    for (size_t j = 0; j < work->frames; j++) {
        const size_t row = j / frames_per_row(work);
        if (isfinite(norms[j])) {
            right.norms[row] = fmaxl(right.norms[row], norms[j]);
            add_frame(spec, right.values + row * reals_per_row(spec), right.good_frames[row]++,
                      bins + j * width);
        }
    }
    free(bins);
    free(norms);
    return right;
}

/* Amplitudes are right to a few roundings of the frame's norm, and of their own size. In double,
 * the errors of the windows, here and in the library, come on top. */
static bool is_close(const lfft_spectrum_spec *spec, double got, long double right,
                     long double norm) {
    const lfft_output output = spec->output;
    long double value = got, tolerance = spec->precision == LFFT_F32 ? 8e-7L : 1e-14L;
    if (output == LFFT_OUTPUT_DB) {
        value = pow(10, got / 10);
        tolerance *= isinf(got) ? 1 : 1 + 0.0375L * fabsl(got);
    }
    if (output != LFFT_OUTPUT_COMPLEX) {
        value = sqrtl(value);
        right = sqrtl(right);
    }
    return fabsl(value - right) <= tolerance * (norm + fabsl(right));
}

static void assert_row_is_right(const job *work, const answer *right, const double *got,
                                size_t row) {
    const size_t width = reals_per_row(&work->spec);
    const bool reduces = work->spec.reduction != LFFT_REDUCE_NONE;
    size_t finite = 0;
    for (size_t e = row * width; e < (row + 1) * width; e++) {
        finite += isfinite(got[e]) != 0;
        if (right->good_frames[row] != 0
                ? !is_close(&work->spec, got[e], right->values[e], right->norms[row])
                : reduces && !isnan(got[e])) {
            fail_msg("%s, n %zu, type %d, row %zu, value %zu: %.17g, not %.17Lg",
                     lfft_isa_name(work->spec.isa), work->spec.n, work->spec.sample_type, row,
                     e % width, got[e], right->values[e]);
        }
    }
    assert_true(right->good_frames[row] != 0 || finite < width);
}

void assert_job_is_right(job *work) {
    answer right = solve(work);
    for (lfft_isa isa = LFFT_ISA_SCALAR; isa <= LFFT_ISA_NEON; isa++) {
        if (!lfft_isa_available(isa)) {
            continue;
        }
        work->spec.isa = isa;
        lfft_spectrum_counts counts;
        double *got = job_run(work, &counts);
        size_t bad = work->frames;
        for (size_t row = 0; row < row_count(work); row++) {
            assert_row_is_right(work, &right, got, row);
            bad -= right.good_frames[row];
        }
        assert_int_equal(counts.frames, work->frames);
        assert_int_equal(counts.skipped, work->spec.reduction != LFFT_REDUCE_NONE ? bad : 0);
        free(got);
    }
    free(right.values);
    free(right.norms);
    free(right.good_frames);
}
