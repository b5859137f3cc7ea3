#include "commands/tuning.h"

#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Of a bin: an edge that was copied from the summary, with its rounding, still takes that bin. */
static const double EDGE_SLACK = 1e-2;

static void list_marks(tuning *tuned, const framing *cut, double center) {
    double rate = cut->signal->rec->rate;
    tuned->marks = allocate(excerpt_count(cut->signal->rec), sizeof *tuned->marks);
    uint64_t row = 0;
    stretch last = {0};
    for (size_t i = 0; i < excerpt_count(cut->signal->rec); i++) {
        stretch s = stretch_at(cut, i);
        s.frequency = isnan(center) ? s.frequency : center;
        row_mark mark = {row, (double)(s.first + s.lost) / (rate > 0 ? rate : 1), s.frequency,
                         .is_retune = row > 0 && !same_frequency(last.frequency, s.frequency),
                         .follows_gap = row > 0 && last.lost != s.lost};
        if (s.rows > 0 && (row == 0 || mark.is_retune || mark.follows_gap)) {
            tuned->marks[tuned->mark_count++] = mark;
            tuned->retunes += mark.is_retune;
            tuned->gaps += mark.follows_gap;
            tuned->lost_at_start = row == 0 ? s.lost : tuned->lost_at_start;
            last = s;
        }
        row += s.rows;
    }
}

static bool refuse_mean(const tuning *tuned, const framing *cut) {
    double first = tuned->marks[0].frequency;
    size_t next = 0;
    while (stretch_at(cut, next).rows == 0) {
        next++;
    }
    uint64_t start = stretch_at(cut, next).first;
    while (same_frequency(stretch_at(cut, next).frequency, first)) {
        next++;
    }
    return fail("%s is retuned, and one spectrum cannot span its captures: --start %" PRIu64
                " --count %" PRIu64 " picks the first, at %s; --center 0 pools them all as "
                "offsets; lfft spectrogram shows each",
                cut->signal->rec->data.name, start, stretch_at(cut, next).first - start,
                describe_tuning(first).text);
}

static void find_reference(tuning *tuned, const recording *rec) {
    if (tuned->retunes > 0) {
        note("%s changes frequency, so bins are offsets from each capture's own; --start and "
             "--count pick one capture",
             rec->data.name);
        tuned->bins.floats = true;
    } else if (tuned->bins.metric && !isnan(tuned->marks[0].frequency)) {
        tuned->bins.reference = tuned->marks[0].frequency;
    }
}

static bool check_known(const tuning *tuned, const char *name, const options *opts) {
    const char *needs_rate = opts->real_frequencies         ? "--real-frequencies"
                             : !isnan(opts->reading.center) ? "--center"
                             : opts->density                ? "--density"
                                                            : NULL;
    if (!tuned->bins.metric && needs_rate) {
        return fail("%s needs a sample rate, which %s does not state: give --rate", needs_rate,
                    name);
    }
    if (opts->real_frequencies && tuned->retunes > 0) {
        return fail("--real-frequencies needs one tuned frequency, but %s has several: pick a "
                    "capture with --start and --count",
                    name);
    }
    return !opts->real_frequencies || !isnan(tuned->marks[0].frequency) ||
           fail("--real-frequencies needs the tuned frequency, which %s does not state: give "
                "--center",
                name);
}

static interval covered(const axis *bins) {
    return (interval){bins->first, axis_value(bins, (double)bins->count - 1)};
}

/* What the band is counted from. One without a sign is in real frequencies, unless it misses them
 * and is small enough to be offsets. */
static double origin_of_band(const axis *bins, const frequency_band *band) {
    interval data = covered(bins);
    bool misses = band->edges.high < bins->reference + data.low - bins->step ||
                  band->edges.low > bins->reference + data.high + bins->step;
    bool small = band->edges.high <= 2 * (data.high + bins->step);
    return band->is_signed || (misses && small) ? 0 : bins->reference;
}

static const char *advise_on_band(const tuning *tuned, const frequency_band *band) {
    if (!tuned->bins.metric) {
        return "; with --rate, a band is in Hz";
    }
    if (tuned->retunes > 0) {
        return " around each capture's frequency; pick a capture with --start and --count to use "
               "real frequencies";
    }
    if (band->is_signed) {
        return " around the tuned frequency";
    }
    return isnan(tuned->marks[0].frequency) ? "; with --center, a band is in real frequencies" : "";
}

/* As 433.6:433.8 does, beside a tuning of 433.92 MHz. */
static bool lacks_prefix(const axis *bins, const frequency_band *band) {
    bool meets = false;
    for (int power = 3; band->is_bare && !band->is_signed && power <= 9; power += 3) {
        double low = band->edges.low * pow(10, power) - bins->reference;
        double high = band->edges.high * pow(10, power) - bins->reference;
        meets |= low > 10 * bins->first && high < -10 * bins->first;
    }
    return meets && bins->reference > -10 * bins->first;
}

static bool select_band(tuning *tuned, recording *rec, const frequency_band *band) {
    const char *name = rec->data.name;
    const axis *bins = &tuned->bins;
    double origin = origin_of_band(bins, band);
    if (lacks_prefix(bins, band)) {
        return fail_usage("--band %s is not in hertz, by the look of it: write its unit, such as "
                          "MHz, or for offsets a sign",
                          band->text);
    }
    bool is_offsets = !band->is_signed && origin != bins->reference;
    if (band->shares_unit || is_offsets) {
        tell_reading(rec, NULL, "the band as %s%s to %s", is_offsets ? "offsets of " : "",
                     describe_tuning(band->edges.low).text, describe_tuning(band->edges.high).text);
    }
    double low = (band->edges.low - origin - bins->first) / bins->step;
    double high = (band->edges.high - origin - bins->first) / bins->step;
    double last_bin = (double)bins->count - 1;
    double first = fmax(ceil(low - EDGE_SLACK), 0);
    double last = fmin(floor(high + EDGE_SLACK), last_bin);
    label from = describe_place(bins, origin + covered(bins).low);
    label to = describe_place(bins, origin + covered(bins).high);
    if (high < -0.5 || low > last_bin + 0.5) {
        return fail("--band %s is outside %s, which covers %s to %s%s", band->text, name, from.text,
                    to.text, advise_on_band(tuned, band));
    }
    if (first > last) {
        return fail("--band %s holds no bin: they are %s apart; widen it, or raise -n", band->text,
                    bins->metric ? describe_roughly(bins, bins->step).text : "1");
    }
    /* Half the rate is a bin past the last, and no reason for a remark. */
    if (low < -1 - EDGE_SLACK || high > last_bin + 1 + EDGE_SLACK) {
        note("--band %s reaches outside %s, which covers %s to %s", band->text, name, from.text,
             to.text);
    }
    tuned->first_shown = (size_t)first;
    tuned->shown = axis_part(bins, tuned->first_shown, (uint64_t)(last - first) + 1);
    return true;
}

bool tuning_open(tuning *tuned, const framing *cut, const options *opts, bool whole) {
    recording *rec = cut->signal->rec;
    *tuned =
        (tuning){.bins = frequency_axis("Frequency", cut->n, !rec->format.is_complex, rec->rate)};
    list_marks(tuned, cut, opts->reading.center);
    if (whole && tuned->retunes > 0) {
        return refuse_mean(tuned, cut);
    }
    find_reference(tuned, rec);
    tuned->shown = tuned->bins;
    return check_known(tuned, rec->data.name, opts) &&
           (!opts->band.text || select_band(tuned, rec, &opts->band));
}

void tuning_close(tuning *tuned) {
    free(tuned->marks);
}

void tuning_crop(const tuning *tuned, void *power, size_t rows, size_t value_bytes) {
    size_t width = tuned->shown.count;
    uint8_t *bytes = power;
    for (size_t row = 0; width < tuned->bins.count && row < rows; row++) {
        memmove(bytes + row * width * value_bytes,
                bytes + (row * tuned->bins.count + tuned->first_shown) * value_bytes,
                width * value_bytes);
    }
}
