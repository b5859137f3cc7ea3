/* From the sums of a row to its output, in double. What is undefined becomes NaN, without raising
 * an exception. */
#include "algorithm/roots.h"
#include "spectrum/cross_plan.h"

typedef struct {
    const lfft_cross_plan *plan;
    const double *sums;
    uint64_t frames;
    size_t bins, real_bytes;
} row_sums;

static const double *plane_of(const row_sums *row, size_t plane) {
    return row->sums + plane * row->plan->plane_step;
}

/* Each of these writes one spectrum, and returns its end. */

static char *write_product(const row_sums *row, size_t i, size_t j, char *out) {
    const lfft_cross_plan *plan = row->plan;
    const size_t plane =
        i == j ? lfft_power_plane(i) : lfft_product_plane(lfft_least(i, j), lfft_most(i, j));
    const double *re = plane_of(row, plane), *im = plane_of(row, plane + 1);
    const double share = row->frames != 0 ? 1 / (double)row->frames : NAN;
    const double sign = (i > j) != plan->conjugates ? -1 : 1;
    const size_t doubled_end = plan->channel->doubled_end;
    for (size_t k = 0; k < row->bins; k++) {
        const double factor = k != 0 && k < doubled_end ? 2 * share : share;
        const size_t at = plan->bin_map[k];
        lfft_real_store(out, 2 * k, row->real_bytes, re[at] * factor);
        lfft_real_store(out, 2 * k + 1, row->real_bytes, (i == j ? 0 : sign * im[at]) * factor);
    }
    return out + 2 * row->bins * row->real_bytes;
}

/* A quiet NaN divides silently, as 0 does not. */
static double divisor(double sum) {
    return sum != 0 ? sum : NAN;
}

/* Dividing before multiplying keeps the range. Rounding must not carry the result past 1. */
static char *write_coherence(const row_sums *row, size_t i, size_t j, char *out) {
    const double *first = plane_of(row, lfft_power_plane(i));
    const double *second = plane_of(row, lfft_power_plane(j));
    const double *re = plane_of(row, lfft_product_plane(i, j));
    const double *im = plane_of(row, lfft_product_plane(i, j) + 1);
    for (size_t k = 0; k < row->bins; k++) {
        const size_t at = row->plan->bin_map[k];
        const double norm = divisor(sqrt(first[at]) * sqrt(second[at]));
        const double x = re[at] / norm, y = im[at] / norm, coherence = x * x + y * y;
        lfft_real_store(out, k, row->real_bytes, isgreater(coherence, 1) ? 1 : coherence);
    }
    return out + row->bins * row->real_bytes;
}

static char *write_kurtosis(const row_sums *row, size_t channel, char *out) {
    const double scale = lfft_power_classes_of(row->real_bytes).scale;
    const double units[LFFT_MOMENT_PLANES] = {
        [LFFT_SMALL_SQUARES] = 1 / scale, [LFFT_MIDDLE_SQUARES] = 1, [LFFT_LARGE_SQUARES] = scale};
    const double m = (double)row->frames, factor = row->frames > 1 ? (m + 1) / (m - 1) : NAN;
    const double *sums = plane_of(row, LFFT_MOMENT_PLANES * channel);
    for (size_t k = 0, step = row->plan->plane_step; k < row->bins; k++) {
        const double *moments = sums + row->plan->bin_map[k];
        const double power = divisor(moments[LFFT_POWERS * step]);
        double ratio = 0;
        for (size_t plane = LFFT_SMALL_SQUARES; plane <= LFFT_LARGE_SQUARES; plane++) {
            const double root = sqrt(moments[plane * step]) * units[plane] / power;
            ratio += root * root;
        }
        lfft_real_store(out, k, row->real_bytes, factor * (m * ratio - 1));
    }
    return out + row->bins * row->real_bytes;
}

void lfft_cross_write(const lfft_total *total, const lfft_spectrum_plan *whole, char *out,
                      size_t row) {
    const lfft_cross_plan *plan = lfft_cross_of(whole);
    const row_sums sums = {plan, total->power, total->counts.frames - total->counts.skipped,
                           plan->channel->out.length, whole->real_bytes};
    out += lfft_side_offset(&whole->out, row);
    for (size_t i = 0; i < whole->channels; i++) {
        if (plan->output == LFFT_CROSS_KURTOSIS) {
            out = write_kurtosis(&sums, i, out);
            continue;
        }
        for (size_t j = plan->output == LFFT_CROSS_MATRIX ? 0 : i + 1; j < whole->channels; j++) {
            out = plan->output == LFFT_CROSS_COHERENCE ? write_coherence(&sums, i, j, out)
                                                       : write_product(&sums, i, j, out);
        }
    }
}
