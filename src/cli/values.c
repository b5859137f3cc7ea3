#include "values.h"

#include "options.h"
#include "readers/containers.h"
#include "support/memory.h"
#include "support/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_STEP = 1000000000, MAX_KAISER_BETA = 700, MAX_DB = 1000, MAX_TITLE_BYTES = 200 };

/* A narrower range of levels is finer than single precision. */
static const double LEAST_DB_RANGE = 1e-3;

/* What may follow a number, in any letter case. Each list ends with NULL. */
static const char *const NO_UNIT[] = {"", NULL};
static const char *const HERTZ[] = {"", "Hz", NULL};
static const char *const DECIBELS[] = {"", "dB", NULL};
static const char *const RATE_UNITS[] = {"", "Hz", "S/s", "sps", NULL};

/* Nobody means millihertz by 2.4mhz, but a count of 2m may be meant as minutes. */
static long double take_prefix(const char **text, bool is_frequency) {
    const char *letters = is_frequency ? "kKMGmg" : "kKMG";
    static const long double multiples[] = {1e3L, 1e3L, 1e6L, 1e9L, 1e6L, 1e9L};
    const char *letter = **text ? strchr(letters, **text) : NULL;
    *text += letter != NULL;
    return letter ? multiples[letter - letters] : 1;
}

/* Returns what follows the number and any spaces, or NULL if there is none. A long double, so that
 * 4.1M rounds to a whole double. */
static const char *take_digits(const char *text, long double *number) {
    char *end;
    *number = strtold(text, &end);
    return end == text ? NULL : end + strspn(end, " ");
}

bool is_bare_number(const char *text) {
    long double number;
    const char *rest = take_digits(text, &number);
    return rest && !*rest;
}

/* Such as 2400000, 2.4e6, 2.4M or 2.4 MHz, within bounds. */
static bool read_quantity(const char *text, const char *const *units, double least, double most,
                          double *value) {
    long double number;
    const char *rest = take_digits(text, &number);
    if (!rest) {
        return false;
    }
    *value = (double)(number * take_prefix(&rest, units == HERTZ || units == RATE_UNITS));
    while (*units && strcasecmp(rest, *units) != 0) {
        units++;
    }
    return *units && *value >= least && *value <= most;
}

static bool read_number(const char *text, double least, double most, double *value) {
    return read_quantity(text, NO_UNIT, least, most, value);
}

static bool read_whole(const char *text, int64_t least, int64_t most, int64_t *field) {
    double value;
    if (!read_number(text, (double)least, (double)most, &value) || value != floor(value)) {
        return false;
    }
    *field = (int64_t)value;
    return true;
}

/* In seconds, or 0 if it is no unit. Its case matters: 2Ms is no time. */
static long double unit_of_time(const char *name) {
    static const struct {
        const char *name;
        long double seconds;
    } units[] = {{"h", 3600},   {"min", 60},        {"s", 1},           {"ms", 1e-3L},
                 {"us", 1e-6L}, {"\u00B5s", 1e-6L}, {"\u03BCs", 1e-6L}, {"ns", 1e-9L}};
    for (size_t i = 0; i < LENGTH_OF(units); i++) {
        if (strcmp(name, units[i].name) == 0) {
            return units[i].seconds;
        }
    }
    return 0;
}

/* The unit is needed, since a bare number counts samples. */
static bool read_time(const char *text, double *seconds) {
    long double number;
    const char *rest = take_digits(text, &number);
    long double unit = rest ? unit_of_time(rest) : 0;
    *seconds = unit > 0 ? (double)(number * unit) : 0;
    return unit > 0 && *seconds >= 0 && isfinite(*seconds);
}

/* LOW:HIGH, with neither beyond `most`. */
static bool read_interval(const char *text, const char *const *units, double most, interval *out) {
    const char *colon = strchr(text, ':');
    if (!colon) {
        return false;
    }
    char *low = format_text("%.*s", (int)(colon - text), text);
    bool ok = read_quantity(low, units, -most, most, &out->low) &&
              read_quantity(colon + 1, units, -most, most, &out->high);
    free(low);
    return ok;
}

/* An end of a band as it was typed: 50kHz is 50 of 1000, and a bare number's multiple is 0. */
typedef struct typed_edge {
    long double number;
    long double multiple;
} typed_edge;

static typed_edge split_edge(const char *text) {
    typed_edge edge;
    const char *rest = take_digits(text, &edge.number);
    edge.multiple = rest && *rest && *rest != ':' ? take_prefix(&rest, true) : 0;
    return edge;
}

/* In -50:50kHz and 868.9:869M one unit serves both ends, and in 100:5k it does not. False if it
 * might, as in 10:20k. */
static bool share_unit(frequency_band *band) {
    typed_edge low = split_edge(band->text);
    typed_edge high = split_edge(strchr(band->text, ':') + 1);
    typed_edge bare = low.multiple == 0 ? low : high;
    typed_edge other = low.multiple == 0 ? high : low;
    band->is_bare = other.multiple == 0;
    if (bare.multiple != 0 || other.multiple <= 1 || bare.number == 0 ||
        low.number >= high.number || fabsl(bare.number) > 10 * fabsl(other.number)) {
        return true;
    }
    band->shares_unit =
        bare.number == -other.number || other.multiple > 1e3L || !is_given(band->edges);
    band->edges =
        (interval){(double)(low.number * other.multiple), (double)(high.number * other.multiple)};
    return band->shares_unit;
}

const char *parse_flag(const char *text, void *field) {
    (void)text;
    *(bool *)field = true;
    return NULL;
}

const char *parse_text(const char *text, void *field) {
    *(const char **)field = text;
    return *text ? NULL : "a name";
}

const char *parse_format(const char *text, void *field) {
    *(const char **)field = text;
    return is_format_name(text) ? NULL
                                : "a SigMF datatype (such as cu8, ci16, cf32 or ri16_be), an alias "
                                  "(cs8, cs16, sc16, fc32, cfile), dca1000-2lane, dca1000-4lane, "
                                  "wav, audio, npy, mat, sigmf, tar, zip, gqrx, c16, c8 or sdriq";
}

const char *parse_index(const char *text, void *field) {
    return read_whole(text, 0, MAX_SAMPLES - 1, field) ? NULL : "a whole number from 0 to 10^14";
}

const char *parse_step(const char *text, void *field) {
    return read_whole(text, 1, MAX_STEP, field) ? NULL : "a whole number from 1 to 10^9";
}

const char *parse_length(const char *text, void *field) {
    return read_whole(text, 1, LFFT_MAX_LENGTH, field) ? NULL : "a whole number from 1 to 16777216";
}

const char *parse_start(const char *text, void *field) {
    duration *when = field;
    *when = (duration){0};
    return read_time(text, &when->seconds) || !parse_index(text, &when->samples)
               ? NULL
               : "a whole number from 0 to 10^14, or a time such as 250us, 1.5s or 2min";
}

const char *parse_duration(const char *text, void *field) {
    duration *length = field;
    *length = (duration){0};
    bool is_time = read_time(text, &length->seconds) && length->seconds > 0;
    return is_time || read_whole(text, 1, MAX_SAMPLES, (int64_t *)&length->samples)
               ? NULL
               : "a whole number from 1 to 10^14, or a time such as 250us, 1.5s or 2min";
}

const char *parse_band(const char *text, void *field) {
    frequency_band *band = field;
    static const char expected[] =
        "two frequencies, the lower first, such as 868.9M:869M or -50k:+50k";
    *band = (frequency_band){.text = text};
    if (!read_interval(text, HERTZ, MAX_RATE, &band->edges)) {
        return expected;
    }
    if (!share_unit(band)) {
        return "a unit at each end, such as 10Hz:20kHz or 10kHz:20kHz";
    }
    if (!is_given(band->edges)) {
        return expected;
    }
    band->is_signed = band->edges.low < 0 || text[0] == '+' || strstr(text, ":+");
    return NULL;
}

const char *parse_db_range(const char *text, void *field) {
    interval *levels = field;
    return read_interval(text, DECIBELS, MAX_DB, levels) &&
                   levels->high - levels->low >= LEAST_DB_RANGE
               ? NULL
               : "two levels from -1000 to 1000 dB, the lower first, such as -80:-20";
}

/* In metres; 1 for none, and 0 if it is no unit. */
static long double unit_of_length(const char *name) {
    return !*name || strcmp(name, "m") == 0 ? 1
           : strcmp(name, "km") == 0        ? 1e3L
           : strcmp(name, "cm") == 0        ? 1e-2L
                                            : 0;
}

const char *parse_ranges(const char *text, void *field) {
    range_span *span = field;
    *span = (range_span){.text = text};
    const char *colon = strchr(text, ':');
    char *first = format_text("%.*s", colon ? (int)(colon - text) : 0, text);
    long double low, high;
    const char *low_unit = take_digits(first, &low);
    const char *high_unit = colon ? take_digits(colon + 1, &high) : NULL;
    if (low_unit && high_unit && (*high_unit || !*low_unit)) {
        long double scale = unit_of_length(*low_unit ? low_unit : high_unit);
        span->edges = (interval){scale > 0 ? (double)(low * scale) : NAN,
                                 (double)(high * unit_of_length(high_unit))};
        span->is_bare = !*high_unit;
    }
    free(first);
    return span->edges.low >= 0 && is_given(span->edges)
               ? NULL
               : "two ranges from 0 up, the lower first, such as 2:15m, 500m:3km or 10:60";
}

const char *parse_size(const char *text, void *field) {
    shape dims;
    bool ok = !parse_shape(text, &dims) && dims.rank == 2 && dims.size[0] >= LEAST_WIDTH &&
              dims.size[1] >= LEAST_HEIGHT && larger(dims.size[0], dims.size[1]) <= MOST_PIXELS;
    *(image_size *)field =
        ok ? (image_size){(int)dims.size[0], (int)dims.size[1]} : (image_size){0};
    return ok ? NULL : "a width and a height from 400x300 to 4096x4096";
}

const char *parse_title(const char *text, void *field) {
    *(const char **)field = text;
    return strlen(text) <= MAX_TITLE_BYTES ? NULL : "a text of at most 200 bytes";
}

const char *parse_axis(const char *text, void *field) {
    return read_whole(text, INT32_MIN, INT32_MAX, field) ? NULL
                                                         : "an axis: 0, 1, ... or -1, -2, ...";
}

const char *parse_iq_axis(const char *text, void *field) {
    *(int64_t *)field = DENIED_AXIS;
    return strcasecmp(text, "none") == 0 || !parse_axis(text, field)
               ? NULL
               : "an axis (0, 1, ... or -1, -2, ...), or none";
}

const char *parse_axis_pair(const char *text, void *field) {
    axis_pair *axes = field;
    const char *comma = strchr(text, ',');
    char *first = format_text("%.*s", (int)strcspn(text, ","), text);
    axes->outer = NO_AXIS;
    bool ok = (!comma || !parse_axis(first, &axes->outer)) &&
              !parse_axis(comma ? comma + 1 : text, &axes->inner);
    free(first);
    return ok ? NULL : "an axis (0, 1, ... or -1, -2, ...), or two such as 2,3";
}

size_t read_positions(const char *text, lfft_position *positions) {
    for (size_t count = 0;; text++) {
        long double x = 0, z = 0;
        text = take_digits(text, &x);
        text = text && *text == ':' ? take_digits(text + 1, &z) : text;
        if (!text || (*text && *text != ',') || !isfinite((double)x) || !isfinite((double)z)) {
            return 0;
        }
        if (positions) {
            positions[count] = (lfft_position){(double)x, (double)z};
        }
        count++;
        if (!*text) {
            return count;
        }
    }
}

const char *parse_positions(const char *text, void *field) {
    *(const char **)field = text;
    return strcasecmp(text, "line") == 0 || read_positions(text, NULL) > 0
               ? NULL
               : "line, or a list in half wavelengths such as 0,1,2,3 or 0:0,1:0,0:1,1:1";
}

const char *parse_pfa(const char *text, void *field) {
    return read_number(text, 1e-30, 0.5, field) ? NULL : "a rate from 1e-30 to 0.5, such as 1e-6";
}

const char *parse_cfar(const char *text, void *field) {
    static const struct {
        const char *letters;
        cfar_choice choice;
    } methods[] = {{"ca", {LFFT_CFAR_CA, "cell averaging"}},
                   {"go", {LFFT_CFAR_GO, "greatest-of"}},
                   {"so", {LFFT_CFAR_SO, "smallest-of"}},
                   {"os", {LFFT_CFAR_OS, "ordered statistic"}}};
    for (size_t i = 0; i < LENGTH_OF(methods); i++) {
        if (strcasecmp(text, methods[i].letters) == 0) {
            *(cfar_choice *)field = methods[i].choice;
            return NULL;
        }
    }
    return "ca, go, so or os";
}

const char *parse_reach(const char *text, void *field) {
    interval cells;
    if (!read_interval(text, NO_UNIT, LFFT_CFAR_MAX_REACH, &cells) ||
        cells.low != floor(fabs(cells.low)) || cells.high != floor(fabs(cells.high))) {
        return "cells to each side in range and in Doppler, from 0 to 256, such as 8:4";
    }
    *(reach_choice *)field = (reach_choice){{(size_t)cells.low, (size_t)cells.high}, true};
    return NULL;
}

const char *parse_level(const char *text, void *field) {
    return read_number(text, 0, 0x1p64, field) ? NULL : "a number from 0 up, such as 127.4";
}

const char *parse_rate(const char *text, void *field) {
    return read_quantity(text, RATE_UNITS, MIN_RATE, MAX_RATE, field)
               ? NULL
               : "a positive rate, such as 2.4e6, 2.4M or 2.4MHz";
}

/* A unit such as MHz/us or Hz/s, in MHz/us; 0 if it is none. */
static long double unit_of_slope(const char *unit) {
    long double hertz = take_prefix(&unit, true);
    long double seconds = strncasecmp(unit, "Hz/", 3) != 0  ? 0
                          : strcasecmp(unit + 3, "us") == 0 ? 1e-6L
                                                            : unit_of_time(unit + 3);
    return seconds > 0 ? hertz / seconds / 1e12L : 0;
}

/* A bare slope is in MHz/us. No chirp has 1000 of those, and a million or more can only be Hz/s. */
const char *parse_slope(const char *text, void *field) {
    long double number;
    const char *unit = take_digits(text, &number);
    long double scale = !unit            ? 0
                        : *unit          ? unit_of_slope(unit)
                        : number >= 1e6L ? 1e-12L
                                         : number < 1e3L;
    double slope = *(double *)field = (double)(number * scale);
    return slope >= MIN_RATE && slope <= MAX_RATE
               ? NULL
               : "a positive slope, such as 29.982 (MHz/us), 29982kHz/us or 29.982e12Hz/s";
}

const char *parse_precision(const char *text, void *field) {
    bool single = strcasecmp(text, "single") == 0;
    *(precision *)field = single ? PRECISION_SINGLE : PRECISION_DOUBLE;
    return single || strcasecmp(text, "double") == 0 ? NULL : "single or double";
}

const char *parse_frequency(const char *text, void *field) {
    return read_quantity(text, HERTZ, -MAX_RATE, MAX_RATE, field)
               ? NULL
               : "a frequency, such as 868.95e6, 868.95M or 868.95MHz";
}

const char *parse_window(const char *text, void *field) {
    static const window_choice windows[] = {
        {LFFT_WINDOW_HANN, 0, "hann"},
        {LFFT_WINDOW_RECTANGULAR, 0, "rectangular"},
        {LFFT_WINDOW_RECTANGULAR, 0, "rect"},
        {LFFT_WINDOW_RECTANGULAR, 0, "boxcar"},
        {LFFT_WINDOW_RECTANGULAR, 0, "none"},
        {LFFT_WINDOW_HAMMING, 0, "hamming"},
        {LFFT_WINDOW_BLACKMAN_HARRIS, 0, "blackman-harris"},
        {LFFT_WINDOW_BLACKMAN_HARRIS, 0, "blackmanharris"},
        {LFFT_WINDOW_FLAT_TOP, 0, "flat-top"},
        {LFFT_WINDOW_FLAT_TOP, 0, "flattop"},
    };
    static const char kaiser[] = "kaiser:";
    window_choice *window = field;
    for (size_t i = 0; i < LENGTH_OF(windows); i++) {
        if (strcasecmp(text, windows[i].name) == 0) {
            *window = windows[i];
            return NULL;
        }
    }
    *window = (window_choice){LFFT_WINDOW_KAISER, 0, text};
    if (strncasecmp(text, kaiser, strlen(kaiser)) == 0 &&
        read_number(text + strlen(kaiser), 0, MAX_KAISER_BETA, &window->beta)) {
        return NULL;
    }
    return "hann, rectangular, hamming, blackman-harris, flat-top or kaiser:BETA (0 to 700)";
}

const char *parse_shape(const char *text, void *field) {
    shape *dims = field;
    size_t inferred = 0;
    for (dims->rank = 0; dims->rank < MAX_AXES;) {
        char *end;
        long long size = strtoll(text, &end, 10);
        inferred += size == -1;
        if ((size < 1 && size != -1) || inferred > 1 || (*end && !strchr(",x", *end))) {
            break;
        }
        dims->size[dims->rank++] = size < 0 ? 0 : size;
        if (!*end) {
            return NULL;
        }
        text = end + 1;
    }
    return "sizes such as 128,4,256, of which one may be -1";
}

const char *parse_sigmf_starts(const char *text, void *field) {
    bool absolute = strcasecmp(text, "absolute") == 0;
    *(sigmf_starts *)field = absolute ? STARTS_ABSOLUTE : STARTS_RELATIVE;
    return absolute || strcasecmp(text, "relative") == 0 ? NULL : "absolute or relative";
}
