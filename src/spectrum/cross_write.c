/* From the sums of a row to its output, in double. What is undefined becomes NaN, without raising
 * an exception. */
#include "algorithm/roots.h"
#include "spectrum/cross_plan.h"

#include <float.h>

/* A bin's sums lie together, so a run of bins goes to all the spectra while those are in cache. */
enum { RUN_BINS = 128 };

typedef struct {
    const lfft_cross_plan *plan;
    const double *sums;
    uint64_t frames;
    size_t real_bytes;
    size_t bins, first, end; /* of a spectrum, and of the run */
} row_sums;

static const double *plane_of(const row_sums *row, size_t plane) {
    return row->sums + plane * row->plan->plane_step;
}

/* Bins from `first` up to `end`, with a factor for each part. */
static inline void write_scaled(const row_sums *row, const double *re, const double *im,
                                lfft_root factor, char *out, size_t first, size_t end) {
    const uint32_t *map = row->plan->bin_map;
    const size_t real_bytes = row->real_bytes;
    for (size_t k = first; k < end; k++) {
        lfft_root_store(out, k, real_bytes,
                        (lfft_root){re[map[k]] * factor.re, im[map[k]] * factor.im});
    }
}

/* Each of these writes the run's part of the spectrum at `out`, and returns the next spectrum. */

static char *write_product(const row_sums *row, size_t i, size_t j, char *out) {
    const lfft_cross_plan *plan = row->plan;
    const size_t plane =
        i == j ? lfft_power_plane(i) : lfft_product_plane(lfft_least(i, j), lfft_most(i, j));
    const double *re = plane_of(row, plane), *im = plane_of(row, plane + (i != j));
    const double share = row->frames != 0 ? 1 / (double)row->frames : NAN;
    const double sign = i == j ? 0 : (i > j) != plan->conjugates ? -1 : 1;
    const size_t doubled = lfft_most(row->first, 1);
    const size_t rest = lfft_most(doubled, lfft_least(row->end, plan->channel->doubled_end));
    write_scaled(row, re, im, (lfft_root){share, sign * share}, out, row->first, doubled);
    write_scaled(row, re, im, (lfft_root){2 * share, 2 * sign * share}, out, doubled, rest);
    write_scaled(row, re, im, (lfft_root){share, sign * share}, out, rest, row->end);
    return out + 2 * row->bins * row->real_bytes;
}

/* Never 0, even for a result that is then dropped: Clang may divide before it chooses. */
static double divisor(double sum) {
    return fmax(sum, DBL_MIN);
}

/* Dividing before multiplying keeps the range. Rounding must not carry the result past 1. */
static char *write_coherence(const row_sums *row, size_t i, size_t j, char *out) {
    const double *first = plane_of(row, lfft_power_plane(i));
    const double *second = plane_of(row, lfft_power_plane(j));
    const double *re = plane_of(row, lfft_product_plane(i, j));
    const double *im = plane_of(row, lfft_product_plane(i, j) + 1);
    for (size_t k = row->first; k < row->end; k++) {
        const size_t at = row->plan->bin_map[k];
        const double norm = sqrt(first[at]) * sqrt(second[at]);
        const double x = re[at] / divisor(norm), y = im[at] / divisor(norm);
        const double coherence = x * x + y * y, clamped = isgreater(coherence, 1) ? 1 : coherence;
        lfft_real_store(out, k, row->real_bytes, norm != 0 ? clamped : NAN);
    }
    return out + row->bins * row->real_bytes;
}

static char *write_kurtosis(const row_sums *row, size_t channel, char *out) {
    const double scale = lfft_power_classes_of(row->real_bytes).scale;
    const double units[LFFT_MOMENT_PLANES] = {
        [LFFT_SMALL_SQUARES] = 1 / scale, [LFFT_MIDDLE_SQUARES] = 1, [LFFT_LARGE_SQUARES] = scale};
    const double m = (double)row->frames, factor = row->frames > 1 ? (m + 1) / (m - 1) : NAN;
    const double *sums = plane_of(row, LFFT_MOMENT_PLANES * channel);
    for (size_t k = row->first, step = row->plan->plane_step; k < row->end; k++) {
        const double *moments = sums + row->plan->bin_map[k];
        const double power = moments[LFFT_POWERS * step];
        double ratio = 0;
        for (size_t plane = LFFT_SMALL_SQUARES; plane <= LFFT_LARGE_SQUARES; plane++) {
            const double root = sqrt(moments[plane * step]) * units[plane] / divisor(power);
            ratio += root * root;
        }
        lfft_real_store(out, k, row->real_bytes, power != 0 ? factor * (m * ratio - 1) : NAN);
    }
    return out + row->bins * row->real_bytes;
}

static void write_run(const row_sums *row, char *out) {
    const lfft_cross_output output = row->plan->output;
    const size_t channels = row->plan->whole.channels;
    for (size_t i = 0; i < channels; i++) {
        if (output == LFFT_CROSS_KURTOSIS) {
            out = write_kurtosis(row, i, out);
            continue;
        }
        for (size_t j = output == LFFT_CROSS_MATRIX ? 0 : i + 1; j < channels; j++) {
            out =
                (output == LFFT_CROSS_COHERENCE ? write_coherence : write_product)(row, i, j, out);
        }
    }
}

void lfft_cross_write(const lfft_total *total, const lfft_spectrum_plan *whole, char *out,
                      size_t row) {
    const lfft_cross_plan *plan = lfft_cross_of(whole);
    row_sums run = {.plan = plan,
                    .sums = total->power,
                    .frames = total->counts.frames - total->counts.skipped,
                    .real_bytes = whole->real_bytes,
                    .bins = plan->channel->out.length};
    for (; run.first < run.bins; run.first = run.end) {
        run.end = lfft_least(run.first + RUN_BINS, run.bins);
        write_run(&run, out + lfft_side_offset(&whole->out, row));
    }
}
