#include "outputs/axis.h"

#include "support/memory.h"

#include <ctype.h>
#include <math.h>
#include <sleef.h>
#include <stdio.h>

double decibels(double power) {
    return isnan(power) ? NAN : 10 * Sleef_log10_u10(power);
}

axis frequency_axis(const char *quantity, size_t n, bool one_sided, double rate) {
    double step = rate > 0 ? rate / (double)n : 1;
    size_t half = n / 2;
    return (axis){.quantity = quantity,
                  .unit = rate > 0 ? "Hz" : "bin",
                  .metric = rate > 0,
                  .two_sided = !one_sided,
                  .first = one_sided ? 0 : -(double)half * step,
                  .step = step,
                  .count = one_sided ? half + 1 : n};
}

axis axis_part(const axis *bins, uint64_t first, uint64_t count) {
    axis part = *bins;
    /* A whole number of steps, so that bin 0 stays exactly 0. */
    part.first = (round(bins->first / bins->step) + (double)first) * bins->step;
    part.count = count;
    return part;
}

prefix choose_prefix(const axis *a, double size) {
    static const prefix prefixes[] = {{1e9, "G"}, {1e6, "M"},  {1e3, "k"},
                                      {1, ""},    {1e-3, "m"}, {1e-6, "\u00B5"}};
    for (size_t i = 0; a->metric && i < LENGTH_OF(prefixes); i++) {
        bool kiloseconds = a->unit[0] == 's' && prefixes[i].multiple > 1;
        bool millihertz = a->unit[0] == 'H' && prefixes[i].multiple < 1; /* misread as MHz */
        bool millimetres = a->unit[0] == 'm' && prefixes[i].multiple < 1;
        if (size >= prefixes[i].multiple && !kiloseconds && !millihertz && !millimetres) {
            return prefixes[i];
        }
    }
    return (prefix){1, ""};
}

static label describe(const axis *a, double value, int digits) {
    label out;
    prefix scale = choose_prefix(a, fabs(value));
    if (a->metric) {
        snprintf(out.text, sizeof out.text, "%.*g %s%s", digits, value / scale.multiple,
                 scale.symbol, a->unit);
    } else {
        snprintf(out.text, sizeof out.text, "%s %.15g", a->unit, value);
    }
    return out;
}

label describe_value(const axis *a, double value) {
    /* A real frequency spends digits on the tuning, and must still tell one bin from the next. */
    double bins = a->reference != 0 ? fabs(value / a->step) : 0;
    return describe(a, value, bins > 1e11 ? 15 : bins > 1e7 ? 13 : 10);
}

label describe_place(const axis *a, double value) {
    double digits = floor(log10(fabs(value))) - floor(log10(fabs(a->step))) + 3;
    return describe(a, value, (int)fmin(fmax(digits, 4), 15));
}

label describe_roughly(const axis *a, double value) {
    return describe(a, value, fabs(value) < 1e3 || a->unit[0] != 's' ? 4 : 7);
}

label describe_tuning(double frequency) {
    const axis hertz = {.unit = "Hz", .metric = true};
    return isnan(frequency) ? (label){"an unknown frequency"} : describe(&hertz, frequency, 12);
}

label column_name(const axis *a) {
    label out;
    snprintf(out.text, sizeof out.text, "%s_%s", a->quantity, a->unit);
    for (char *letter = out.text; *letter; letter++) {
        *letter = (char)(*letter == '/' ? 'p' : tolower(*letter)); /* m/s is mps */
    }
    return out;
}
