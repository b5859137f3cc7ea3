/* What the rows and columns of a result stand for. */
#ifndef CLI_AXIS_H
#define CLI_AXIS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct axis {
    const char *quantity; /* such as "Frequency" */
    const char *unit;     /* an SI unit if `metric`, otherwise what is counted, such as "bin" */
    bool metric;
    double first;
    double step;
    double reference; /* what 0 stands for, such as the tuned frequency; 0 if unknown */
    uint64_t count;
} axis;

/* The bins of an n-point transform, lowest first, in Hz unless `rate` is 0. */
axis frequency_axis(const char *quantity, size_t n, bool one_sided, double rate);

static inline double axis_value(const axis *a, double index) {
    return a->first + index * a->step;
}

typedef struct label {
    char text[96];
} label;

/* Such as "446.00625 MHz" or "bin 3". */
label describe_value(const axis *a, double value);

/* Such as "frequency_hz". */
label column_name(const axis *a);

/* Round values along a drawn axis, which runs from `low` to `high`. */
typedef struct ticks {
    double low;
    double high;
    double first;
    double step;
    size_t count;
    double multiple; /* of the unit, in the labels and the title */
    label title;
} ticks;

ticks choose_ticks(const axis *a, double low, double high, size_t most);

/* Ticks for cells, each of which spreads half a step to either side of its value. */
ticks choose_cell_ticks(const axis *a, size_t most);
label tick_label(const ticks *t, size_t index);

/* From 0 at `low` to 1 at `high`. */
static inline double fraction_along(const ticks *t, double value) {
    return (value - t->low) / (t->high - t->low);
}

static inline double tick_fraction(const ticks *t, size_t index) {
    return fraction_along(t, t->first + (double)index * t->step);
}

extern const axis POWER_AXIS;

double decibels(double power);

#endif
