/* What the rows and columns of a result stand for. */
#ifndef CLI_AXIS_H
#define CLI_AXIS_H

#include "outputs/reals.h"

#include <stdint.h>

/* Zeroed if there is none. */
typedef struct interval {
    double low;
    double high;
} interval;

static inline bool is_given(interval range) {
    return range.low < range.high;
}

typedef struct axis {
    const char *quantity; /* such as "Frequency" */
    const char *unit;     /* an SI unit if `metric`, otherwise what is counted, such as "bin" */
    bool metric;
    bool two_sided; /* so that positive bins are written with a sign */
    bool floats;    /* 0 stands for a different frequency from one row to another */
    bool is_level;  /* in dB, which takes no prefix but has fractions */
    double first;
    double step;
    double reference; /* what 0 stands for, such as the tuned frequency or the time lost in gaps */
    uint64_t count;
} axis;

/* The bins of an n-point transform, lowest first, in Hz unless `rate` is 0. */
axis frequency_axis(const char *quantity, size_t n, bool one_sided, double rate);

/* Some of those bins. */
axis axis_part(const axis *bins, uint64_t first, uint64_t count);

static inline double axis_value(const axis *a, double index) {
    return a->first + index * a->step;
}

typedef struct label {
    char text[96];
} label;

/* Such as "446.00625 MHz" or "bin 3". */
label describe_value(const axis *a, double value);

/* The same for a place among the axis's steps, to about a hundredth of one. */
label describe_place(const axis *a, double value);

/* The same to four digits. */
label describe_roughly(const axis *a, double value);

/* A frequency that may be NaN. */
label describe_tuning(double frequency);

typedef struct prefix {
    double multiple;
    const char *symbol;
} prefix;

/* For values of about this size. */
prefix choose_prefix(const axis *a, double size);

/* Such as "frequency_hz". */
label column_name(const axis *a);

double decibels(double power);

#endif
