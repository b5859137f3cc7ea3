#include "radar/pulse.h"

#include "radar/phasors.h"

#include <float.h>
#include <stdlib.h>

/* Of the pulse's samples, those that an echo in a column leaves in the frame. */
typedef struct {
    size_t first, end;
} part;

static size_t count_columns(const lfft_pulse *pulse) {
    return pulse->early + pulse->samples;
}

static part part_in(const lfft_pulse *pulse, size_t column) {
    return (part){pulse->early - lfft_least(column, pulse->early),
                  lfft_least(pulse->length, count_columns(pulse) - column)};
}

typedef struct {
    lfft_root values;
    double energy;
} running_sum;

static void find_span(lfft_pulse *pulse) {
    static const double FAINT = 1e-4;
    const lfft_root *first = pulse->values, *last = first + pulse->length - 1;
    for (; lfft_power_of(*first) < FAINT * pulse->strongest; first++) {
        pulse->faint_first++;
    }
    for (; lfft_power_of(*last) < FAINT * pulse->strongest; last--) {
        pulse->faint_last++;
    }
    pulse->span = (size_t)(last - first) + 1;
}

static lfft_status remove_taper(lfft_pulse *pulse) {
    static const double EVEN = 0.99;
    if (pulse->energy > EVEN * pulse->strongest * (double)pulse->span) {
        return LFFT_OK;
    }
    pulse->untapered = malloc(pulse->length * sizeof *pulse->untapered);
    for (size_t i = 0; pulse->untapered != NULL && i < pulse->length; i++) {
        const lfft_root x = pulse->values[i];
        const double power = lfft_power_of(x);
        const double gain =
            power > DBL_EPSILON * pulse->strongest ? sqrt(pulse->strongest / power) : 0;
        pulse->untapered[i] = (lfft_root){gain * x.re, gain * x.im};
    }
    return pulse->untapered != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
}

static void set_delays(lfft_pulse *pulse, const running_sum *sums, bool removes_mean) {
    for (size_t i = pulse->faint_last; i < count_columns(pulse) - pulse->faint_first; i++) {
        const part held = part_in(pulse, i);
        const running_sum from = sums[held.first], to = sums[held.end];
        const double energy = to.energy - from.energy;
        const lfft_root sum = {to.values.re - from.values.re, to.values.im - from.values.im};
        if (energy > 0) {
            pulse->delays[i] = (lfft_delay){
                (float)(pulse->energy / energy),
                (float)(removes_mean * lfft_power_of(sum) / (energy * (double)pulse->samples))};
        }
    }
}

/* Of the part in a column, what is not faint. */
static part span_in(const lfft_pulse *pulse, size_t column) {
    const part held = part_in(pulse, column);
    return (part){lfft_most(held.first, pulse->faint_first),
                  lfft_least(held.end, pulse->length - pulse->faint_last)};
}

lfft_status lfft_pulse_init(lfft_pulse *pulse, const lfft_radar_plan *plan) {
    *pulse = (lfft_pulse){.values = plan->pulse,
                          .length = plan->pulse_length,
                          .samples = plan->samples,
                          .early = plan->early_bins};
    if (pulse->length == 0) {
        return LFFT_OK;
    }
    running_sum *sums = calloc(pulse->length + 1, sizeof *sums);
    pulse->delays = calloc(count_columns(pulse), sizeof *pulse->delays);
    if (sums == NULL || pulse->delays == NULL) {
        free(sums);
        return LFFT_ERROR_MEMORY;
    }
    lfft_root squares = {0, 0};
    for (size_t i = 0; i < pulse->length; i++) {
        const lfft_root x = pulse->values[i], sum = sums[i].values;
        pulse->energy += lfft_power_of(x);
        pulse->strongest = fmax(pulse->strongest, lfft_power_of(x));
        sums[i + 1] = (running_sum){{sum.re + x.re, sum.im + x.im}, pulse->energy};
        lfft_add_product(&squares, x, x);
    }
    pulse->has_images =
        plan->conversion.to_pairs && 4 * lfft_power_of(squares) < pulse->energy * pulse->energy;
    find_span(pulse);
    set_delays(pulse, sums, plan->remove_offset);
    free(sums);
    return remove_taper(pulse);
}

void lfft_pulse_even_noise(const lfft_pulse *pulse, const lfft_cfar_plan *cfar, float *map) {
    const size_t early = pulse->early;
    for (size_t row = 0; pulse->values != NULL && row < cfar->rows; row++, map += cfar->pitch) {
        for (size_t i = 0; i < early; i++) {
            map[i] *= pulse->delays[i].gain;
        }
        for (size_t i = lfft_most(early, pulse->samples); i < cfar->columns; i++) {
            map[i] *= pulse->delays[i].gain;
        }
    }
}

/* The power in a column of the evened map, from an echo of `sent` in the source's. */
static double response(const lfft_pulse *pulse, const lfft_root *sent, size_t source, bool is_image,
                       size_t column) {
    const part a = part_in(pulse, source), b = part_in(pulse, column);
    const size_t end = lfft_least(source + a.end, column + b.end);
    const double sign = is_image ? 1 : -1;
    lfft_root sum = {0, 0};
    for (size_t at = lfft_most(source + a.first, column + b.first); at < end; at++) {
        const lfft_root x = pulse->values[at - column];
        lfft_add_product(&sum, sent[at - source], (lfft_root){x.re, sign * x.im});
    }
    return lfft_power_of(sum) * pulse->delays[column].gain;
}

/* A real echo keeps no null of the sidelobes: its edges are off by up to a sample, and a receiver
 * spreads them over a few. If few are left of it, it may look like any other echo. */
static double leak_of_edges(const lfft_pulse *pulse, size_t source, size_t column) {
    if (!lfft_pulse_reaches(pulse, source, column)) {
        return 0;
    }
    const size_t distance = lfft_distance(source, column);
    const part held = span_in(pulse, source);
    const bool is_whole = held.end - held.first == pulse->span;
    const double tail =
        is_whole && distance >= pulse->span ? M_PI * (double)(distance + 1 - pulse->span) : 1;
    /* One sample's share of the echo, and of the column. */
    const double edge =
        fmax(lfft_power_of(pulse->values[held.first]), lfft_power_of(pulse->values[held.end - 1]));
    const double of_echo = fmax(edge * pulse->delays[source].gain / pulse->energy,
                                (pulse->untapered != NULL) / (double)(held.end - held.first));
    const double of_column = fmin(1, pulse->strongest * pulse->delays[column].gain / pulse->energy);
    return of_echo * fmax(of_echo, of_column) / (tail * tail);
}

/* An echo between samples is partly those of the columns beside it. */
static double leak_of_part(const lfft_pulse *pulse, const lfft_root *sent, const lfft_echo *echo,
                           bool is_image, size_t column) {
    enum { SPREAD = 2 };
    const double shares[SPREAD + 1] = {1, echo->neighbour, echo->neighbour / 5};
    const size_t own = echo->bin, end = lfft_least(own + SPREAD + 1, count_columns(pulse));
    double leak = 0;
    for (size_t i = own - lfft_least(own, SPREAD); i < end; i++) {
        leak += shares[lfft_distance(i, own)] * response(pulse, sent, i, is_image, column);
    }
    return leak / response(pulse, sent, own, false, own);
}

/* Doppler turns an echo's phase within the pulse, and sidelobes grow in amplitude with that. A row
 * does not tell by how much, since speeds wrap around. Codes are used up to a quarter of a cycle.
 * This allows for half of that, and grouping's margin for the rest. */
static double leak_of_motion(const lfft_leakage *range, const lfft_echo *echo, size_t column) {
    static const double SHARE = 0.125 / 0.5;
    const lfft_leak leak = range->moving[lfft_bins_apart(range, echo->bin, column)];
    return SHARE * SHARE * lfft_leak_share(leak, echo->neighbour);
}

double lfft_pulse_leak(const lfft_pulse *pulse, const lfft_leakage *range, const lfft_echo *echo,
                       bool is_image, size_t column) {
    const part held = span_in(pulse, echo->bin);
    const double whole =
        is_image ? 0 : lfft_leak_to(range, echo, column) + leak_of_motion(range, echo, column);
    const bool is_plain = !is_image && held.end - held.first == pulse->span;
    double direct = is_plain ? whole * pulse->delays[column].gain : whole;
    direct = fmax(direct, leak_of_edges(pulse, echo->bin, column));
    const lfft_root *const kinds[] = {pulse->values, pulse->untapered};
    for (size_t i = 0; !is_plain && i < 2 && kinds[i] != NULL; i++) {
        direct = fmax(direct, leak_of_part(pulse, kinds[i], echo, is_image, column));
    }
    const lfft_delay *own = pulse->delays + echo->bin;
    const double beside =
        fmaxf(own[-(echo->bin > 0)].mean, own[echo->bin + 1 < count_columns(pulse)].mean);
    return direct + (own->mean + echo->neighbour * beside) * pulse->delays[column].mean;
}

/* Only an echo's later samples make its farther sidelobes. */
static bool lacks_later_samples(const lfft_pulse *pulse, const lfft_leakage *range,
                                const float *row, size_t column) {
    enum { FAR_LESS = 8 };
    double found = 0, due = 0;
    for (size_t i = column + pulse->span / 2 + 1;
         i <= column + pulse->span && i < count_columns(pulse); i++) {
        found += row[i];
        due += range->leaks[lfft_bins_apart(range, column, i)].of_peak * row[column];
    }
    return isless(FAR_LESS * found, due);
}

/* Between samples, a code's last few can cancel to little more than a spike. That fills every
 * column that holds it about alike, before they are evened, so any of them may be the peak. */
bool lfft_pulse_is_remnant(const lfft_pulse *pulse, const lfft_leakage *range, const float *row,
                           size_t column) {
    enum { FEW = 6 };
    static const double RIVAL = 2.0 / 3, ALIKE = 1.0 / 4, ROUGHLY_ALIKE = 1.0 / 16;
    const size_t end = pulse->faint_last + lfft_least(FEW, pulse->span - 1);
    const double peak = row[column];
    bool may_be = false;
    for (size_t i = pulse->faint_last; i < end; i++) {
        const double plain = column < i + pulse->span ? row[i] / pulse->delays[i].gain : 0;
        if (isgreater(plain, ALIKE * peak) && isgreater(row[i], RIVAL * peak)) {
            return true;
        }
        may_be |= isgreater(plain, ROUGHLY_ALIKE * peak);
    }
    return may_be && lacks_later_samples(pulse, range, row, column);
}
