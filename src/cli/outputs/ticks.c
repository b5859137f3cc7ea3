#include "outputs/ticks.h"

#include "support/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The characters in a label beside a plot and below one, and between two of the latter. */
enum { LONGEST_BESIDE = 7, LONGEST_BELOW = 11, LABEL_GAP = 2 };

enum { MAX_CURVE_DB = 160 };

/* The least of 1, 2 and 5 times a power of ten that is no smaller. */
static double round_step(double least) {
    double decade = pow(10, floor(log10(least)));
    double mantissa = least / decade;
    return decade * (mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10);
}

label tick_label(const ticks *t, size_t index) {
    label out;
    double value = (t->first + (double)index) * t->step / t->multiple;
    if (value == 0 || (t->decimals > LONGEST_BESIDE && fabs(value) < 1e-4)) {
        snprintf(out.text, sizeof out.text, "%g", value);
    } else {
        snprintf(out.text, sizeof out.text, "%.*f", t->decimals, value);
    }
    return out;
}

static size_t longest_label(const ticks *t) {
    return larger(strlen(tick_label(t, 0).text),
                  strlen(tick_label(t, larger(t->count, 1) - 1).text));
}

static prefix prefix_of_labels(const axis *a, double size, double step) {
    /* A Wi-Fi channel is known as 2412 MHz. */
    prefix scale = choose_prefix(a, size >= 1e9 && step < 1e8 ? 1e6 : size);
    if (scale.multiple != 1 || size < 1e6 || step < 1e4) {
        return scale;
    }
    /* Samples, bins and seconds take no large prefix. */
    return size >= 1e9 && step >= 1e7 ? (prefix){1e9, "billion "} : (prefix){1e6, "million "};
}

static label word_title(const axis *a, prefix scale, double origin) {
    label out;
    snprintf(out.text, sizeof out.text, "%s (%s%s%s)%s%.32s",
             a->floats ? "Offset from the tuned frequency" : a->quantity, scale.symbol, a->unit,
             !a->metric && scale.multiple > 1 ? "s" : "", origin != 0 ? " from " : "",
             origin != 0 ? describe_value(a, origin).text : "");
    return out;
}

/* Labels that count from the reference less `shift`. */
static ticks place_ticks(const axis *a, interval ends, double step, double shift) {
    ticks t = {.low = ends.low, .high = ends.high, .shift = shift, .step = step};
    t.first = ceil((ends.low + shift) / step - 1e-9);
    double count = floor((ends.high + shift) / step + 1e-9) - t.first + 1;
    t.count = count > 0 && count < 100 ? (size_t)count : 0; /* else precision has run out */
    prefix scale = prefix_of_labels(a, fmax(fabs(ends.low + shift), fabs(ends.high + shift)), step);
    t.multiple = scale.multiple;
    t.decimals = (int)fmax(0, ceil(-log10(step / scale.multiple) - 1e-9));
    t.title = word_title(a, scale, a->reference - shift);
    return t;
}

/* Real values if their labels are short enough, or else those from a round value nearby. */
static ticks choose_ticks(const axis *a, interval ends, size_t most, size_t longest) {
    double least = (ends.high - ends.low) / (double)most;
    bool counts = !a->metric && !a->is_level;
    double step = round_step(counts ? fmax(least, 1) : least);
    ticks plain = place_ticks(a, ends, step, a->reference);
    bool holds_zero = ends.low + a->reference <= 0 && ends.high + a->reference >= 0;
    if (longest_label(&plain) <= longest || holds_zero || a->is_level) {
        return plain;
    }
    /* A tuned frequency can be so large that it swallows the offsets. */
    bool swallows = fabs(a->reference) > step * 1e12;
    double unit = pow(10, ceil(log10(ends.high - ends.low)));
    double origin = floor((a->reference + ends.low) / unit) * unit;
    return place_ticks(a, ends, step, swallows ? 0 : a->reference - origin);
}

static interval ends_of_cells(const axis *a) {
    return (interval){axis_value(a, -0.5), axis_value(a, (double)a->count - 0.5)};
}

ticks row_ticks(const axis *rows, size_t most) {
    return choose_ticks(rows, ends_of_cells(rows), most, LONGEST_BESIDE);
}

ticks column_ticks(const axis *columns, size_t most, size_t characters) {
    for (;; most--) {
        ticks t = choose_ticks(columns, ends_of_cells(columns), most, LONGEST_BELOW);
        double apart = (double)characters * t.step / (t.high - t.low);
        if (most <= 2 || apart >= (double)(longest_label(&t) + LABEL_GAP)) {
            return t;
        }
    }
}

ticks level_ticks(interval levels, const char *unit, size_t most) {
    const axis power = {.quantity = "Power", .unit = unit, .is_level = true};
    return choose_ticks(&power, levels, most, LONGEST_BESIDE);
}

interval curve_levels(reals power, size_t count) {
    double weakest = INFINITY;
    double strongest = 0;
    for (size_t i = 0; i < count; i++) {
        double value = real_at(power, i);
        if (value > 0 && isfinite(value)) {
            weakest = value < weakest ? value : weakest;
            strongest = value > strongest ? value : strongest;
        }
    }
    double low = strongest > 0 ? decibels(weakest) : 0;
    double high = strongest > 0 ? decibels(strongest) : 0;
    low = fmax(low, high - MAX_CURVE_DB);
    return (interval){5 * floor((low - 1) / 5), 5 * ceil((high + 1) / 5)};
}
