#include "outputs/axis.h"

#include "support/memory.h"

#include <ctype.h>
#include <math.h>
#include <sleef.h>
#include <stdio.h>

const axis POWER_AXIS = {.quantity = "Power", .unit = "dB"};

typedef struct prefix {
    double multiple;
    const char *symbol;
} prefix;

double decibels(double power) {
    return isnan(power) ? NAN : 10 * Sleef_log10_u10(power);
}

axis frequency_axis(const char *quantity, size_t n, bool one_sided, double rate) {
    double step = rate > 0 ? rate / (double)n : 1;
    size_t half = n / 2;
    return (axis){.quantity = quantity,
                  .unit = rate > 0 ? "Hz" : "bin",
                  .metric = rate > 0,
                  .first = one_sided ? 0 : -(double)half * step,
                  .step = step,
                  .count = one_sided ? half + 1 : n};
}

static prefix choose_prefix(const axis *a, double size) {
    static const prefix prefixes[] = {{1e9, "G"}, {1e6, "M"},  {1e3, "k"},
                                      {1, ""},    {1e-3, "m"}, {1e-6, "\u00B5"}};
    for (size_t i = 0; a->metric && i < LENGTH_OF(prefixes); i++) {
        bool kiloseconds = a->unit[0] == 's' && prefixes[i].multiple > 1;
        if (size >= prefixes[i].multiple && !kiloseconds) {
            return prefixes[i];
        }
    }
    return (prefix){1, ""};
}

label describe_value(const axis *a, double value) {
    label out;
    prefix scale = choose_prefix(a, fabs(value));
    if (a->metric) {
        snprintf(out.text, sizeof out.text, "%.10g %s%s", value / scale.multiple, scale.symbol,
                 a->unit);
    } else {
        snprintf(out.text, sizeof out.text, "%s %.15g", a->unit, value);
    }
    return out;
}

label column_name(const axis *a) {
    label out;
    snprintf(out.text, sizeof out.text, "%s_%s", a->quantity, a->unit);
    for (char *letter = out.text; *letter; letter++) {
        *letter = (char)(*letter == '/' ? 'p' : tolower(*letter)); /* m/s is mps */
    }
    return out;
}

/* The least of 1, 2 and 5 times a power of ten that is no smaller. */
static double round_step(double least) {
    double decade = pow(10, floor(log10(least)));
    double mantissa = least / decade;
    return decade * (mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10);
}

ticks choose_ticks(const axis *a, double low, double high, size_t most) {
    double least = (high - low) / (double)most;
    ticks t = {.low = low, .high = high, .step = round_step(a->metric ? least : fmax(least, 1))};
    t.first = ceil(low / t.step) * t.step;
    t.count = (size_t)fmax(0, floor((high - t.first) / t.step + 1 + 1e-9));
    prefix scale = choose_prefix(a, fmax(fabs(low), fabs(high)));
    t.multiple = scale.multiple;
    bool relative = a->metric && a->reference != 0;
    snprintf(t.title.text, sizeof t.title.text, "%s (%s%s)%s%.40s", a->quantity, scale.symbol,
             a->unit, relative ? " from " : "",
             relative ? describe_value(a, a->reference).text : "");
    return t;
}

ticks choose_cell_ticks(const axis *a, size_t most) {
    return choose_ticks(a, axis_value(a, -0.5), axis_value(a, (double)a->count - 0.5), most);
}

label tick_label(const ticks *t, size_t index) {
    label out;
    double steps = round(t->first / t->step) + (double)index;
    snprintf(out.text, sizeof out.text, "%.12g", steps * t->step / t->multiple);
    return out;
}
