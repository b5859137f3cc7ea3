/* Round values along a drawn axis, with labels that are short enough to read. */
#ifndef CLI_TICKS_H
#define CLI_TICKS_H

#include "outputs/axis.h"

typedef struct ticks {
    double low; /* the ends of the axis, in its own values */
    double high;
    double shift; /* a label reads a value plus this */
    double step;
    double first; /* the steps that the first label reads */
    size_t count;
    double multiple; /* of the unit, in the labels and the title */
    int decimals;
    label title;
} ticks;

/* At most about `most` ticks. A cell spreads half a step to either side of its value, and the
 * labels of columns share a line of so many `characters`. */
ticks row_ticks(const axis *rows, size_t most);
ticks column_ticks(const axis *columns, size_t most, size_t characters);
ticks level_ticks(interval levels, const char *unit, size_t most);

/* The levels, in dB, that a plot of this curve should span. */
interval curve_levels(reals power, size_t count);

label tick_label(const ticks *t, size_t index);

/* From 0 at `low` to 1 at `high`. */
static inline double fraction_along(const ticks *t, double value) {
    return (value - t->low) / (t->high - t->low);
}

static inline double tick_fraction(const ticks *t, size_t index) {
    return fraction_along(t, (t->first + (double)index) * t->step - t->shift);
}

#endif
