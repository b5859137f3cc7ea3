#include "values.h"

#include "options.h"
#include "readers/open.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_STEP = 1000000000, MAX_KAISER_BETA = 700 };

/* A number such as 2400000, 2.4e6 or 2.4M, within bounds. */
static bool read_number(const char *text, double least, double most, double *value) {
    static const struct {
        const char *suffix;
        long double multiple;
    } units[] = {{"", 1}, {"k", 1e3L}, {"K", 1e3L}, {"M", 1e6L}, {"G", 1e9L}};
    char *end;
    long double number = strtold(text, &end); /* so that 4.1M rounds to a whole double */
    for (size_t i = 0; end != text && i < LENGTH_OF(units); i++) {
        if (strcmp(end, units[i].suffix) == 0) {
            *value = (double)(number * units[i].multiple);
            return *value >= least && *value <= most;
        }
    }
    return false;
}

static bool read_whole(const char *text, int64_t least, int64_t most, int64_t *field) {
    double value;
    if (!read_number(text, (double)least, (double)most, &value) || value != floor(value)) {
        return false;
    }
    *field = (int64_t)value;
    return true;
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
                                  "wav, npy or sigmf";
}

const char *parse_index(const char *text, void *field) {
    return read_whole(text, 0, MAX_SAMPLES - 1, field) ? NULL : "a whole number from 0 to 10^14";
}

const char *parse_count(const char *text, void *field) {
    return read_whole(text, 1, MAX_SAMPLES, field) ? NULL : "a whole number from 1 to 10^14";
}

const char *parse_step(const char *text, void *field) {
    return read_whole(text, 1, MAX_STEP, field) ? NULL : "a whole number from 1 to 10^9";
}

const char *parse_axis(const char *text, void *field) {
    return read_whole(text, INT32_MIN, INT32_MAX, field) ? NULL
                                                         : "an axis: 0, 1, ... or -1, -2, ...";
}

const char *parse_level(const char *text, void *field) {
    return read_number(text, 0, 0x1p64, field) ? NULL : "a number from 0 up, such as 127.4";
}

const char *parse_rate(const char *text, void *field) {
    return read_number(text, MIN_RATE, MAX_RATE, field) ? NULL
                                                        : "a positive rate, such as 2.4e6 or 2.4M";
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
