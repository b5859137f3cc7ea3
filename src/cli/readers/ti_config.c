#include "readers/ti_config.h"

#include "support/memory.h"
#include "support/message.h"

#include <math.h>
#include <stddef.h>
#include <string.h>
#include <strings.h>

enum { MOST_BYTES = 1 << 20, MOST_FIELDS = 16, PROFILES = 4, CHIRPS = 512, MOST_COUNT = 65535 };

/* Of a frequency, time, slope or rate in its unit: beyond any radar's, and far from overflow. */
enum { MOST_SIZE = 1000000 };

/* The fields of each command, in their order. */
enum { CHANNEL_RECEIVERS };
enum { ADC_FORMAT = 1 };
enum { BUFFER_SWAP_FROM_END = 3, BUFFER_INTERLEAVE_FROM_END = 2 };
enum { PROFILE_ID, START_GHZ, IDLE_US, ADC_START_US, RAMP_US, SLOPE = 7, SAMPLES = 9, RATE_KHZ };
enum { FIRST_CHIRP, LAST_CHIRP, CHIRP_PROFILE, MORE_START, MORE_SLOPE, MORE_IDLE_US };
enum { LANES_HEADER = 1, LANES_FORMAT, LANES_USER_DATA };
enum { FRAME_LOOPS = 2 };
enum { MODE_ADVANCED_FRAMES = 3 };

typedef struct command {
    size_t line; /* 0 if the file has no such command */
    size_t count;
    double field[MOST_FIELDS];
} command;

/* As on the device, a later command replaces an earlier one. */
typedef struct script {
    const char *file;
    command mode, channels, adc, buffer, lanes, frame;
    command profiles[PROFILES];
    command chirps[CHIRPS];
} script;

static bool is_whole(double value, double least, double most) {
    return value >= least && value <= most && value == floor(value);
}

static bool refuse(const script *s, const command *c, const char *cause) {
    return fail("%s, line %zu: %s", s->file, c->line, cause);
}

static bool keep_profile(script *s, const command *c) {
    if (!is_whole(c->field[PROFILE_ID], 0, PROFILES - 1)) {
        return refuse(s, c, "profiles are numbered 0 to 3");
    }
    s->profiles[(size_t)c->field[PROFILE_ID]] = *c;
    return true;
}

static bool check_chirp_range(const script *s, const command *c) {
    return (is_whole(c->field[FIRST_CHIRP], 0, CHIRPS - 1) &&
            is_whole(c->field[LAST_CHIRP], c->field[FIRST_CHIRP], CHIRPS - 1)) ||
           refuse(s, c, "the first and last chirp must be in order, from 0 to 511");
}

static bool keep_chirps(script *s, const command *c) {
    if (!check_chirp_range(s, c)) {
        return false;
    }
    for (size_t i = (size_t)c->field[FIRST_CHIRP]; i <= (size_t)c->field[LAST_CHIRP]; i++) {
        s->chirps[i] = *c;
    }
    return true;
}

static const struct rule {
    const char *name;
    size_t least_fields;
    size_t place; /* in the script, unless there is a `keep` */
    bool (*keep)(script *s, const command *c);
} rules[] = {
    {"dfeDataOutputMode", 1, offsetof(script, mode), NULL},
    {"channelCfg", 2, offsetof(script, channels), NULL},
    {"adcCfg", 2, offsetof(script, adc), NULL},
    {"adcbufCfg", 4, offsetof(script, buffer), NULL},
    {"lvdsStreamCfg", 4, offsetof(script, lanes), NULL},
    {"frameCfg", 7, offsetof(script, frame), NULL},
    {"profileCfg", 14, 0, keep_profile},
    {"chirpCfg", 8, 0, keep_chirps},
};

/* With the bytes of a no-break space, which comes with text copied from a web page. */
static const char BLANKS[] = " \t\v\f\xC2\xA0";

static bool take_command(script *s, const struct rule *rule, char *rest, size_t line) {
    command c = {.line = line};
    for (const char *word; c.count < MOST_FIELDS && (word = strtok_r(NULL, BLANKS, &rest));) {
        char *end;
        c.field[c.count] = strtod(word, &end);
        if (*end || !isfinite(c.field[c.count++])) {
            return fail("%s, line %zu: '%.40s' is not a number, such as 57.14", s->file, line,
                        word);
        }
    }
    if (c.count < rule->least_fields) {
        return fail("%s, line %zu: %s needs %zu numbers, and has %zu", s->file, line, rule->name,
                    rule->least_fields, c.count);
    }
    if (rule->keep) {
        return rule->keep(s, &c);
    }
    memcpy((char *)s + rule->place, &c, sizeof c);
    return true;
}

static bool take_line(script *s, char *text, size_t line) {
    text[strcspn(text, "%#/")] = '\0';
    char *rest;
    const char *name = strtok_r(text, BLANKS, &rest);
    for (size_t i = 0; name && i < LENGTH_OF(rules); i++) {
        if (strcasecmp(name, rules[i].name) == 0) {
            return take_command(s, &rules[i], rest, line);
        }
    }
    return true;
}

/* Commands are ASCII, so without NULs and byte-order marks every Unicode form reads alike. Each
 * line then ends in one LF. */
static void normalise(char *text, size_t size) {
    char *out = text;
    char previous = '\0';
    for (size_t i = 0; i < size; i++) {
        char byte = text[i];
        if (strchr("\xEF\xBB\xBF\xFE\xFF\x1A", byte)) {
            continue;
        }
        if (byte == '\r') {
            *out++ = '\n';
        } else if (byte != '\n' || previous != '\r') {
            *out++ = byte;
        }
        previous = byte;
    }
    *out = '\0';
}

static bool read_script(input *in, script *s) {
    char *text = allocate(MOST_BYTES + 1, 1);
    size_t size = 0;
    bool ok = input_read(in, 0, text, MOST_BYTES, &size) &&
              (size < MOST_BYTES || fail("%s is too long for a TI .cfg file", s->file));
    normalise(text, size);
    char *rest = text;
    for (size_t line = 1; ok && rest; line++) {
        ok = take_line(s, strsep(&rest, "\n"), line);
    }
    free(text);
    return ok;
}

static bool require(const script *s, const command *c, const char *name) {
    return c->line > 0 || fail("%s has no %s line, as a .cfg file of TI's mmWave SDK 1 to 4 does; "
                               "--shape, --rate, --slope, --pulse-rate and --carrier can stand in",
                               s->file, name);
}

static bool read_frame(const script *s, ti_config *config) {
    const command *frame = &s->frame;
    if (s->mode.field[0] == MODE_ADVANCED_FRAMES) {
        return refuse(s, &s->mode, "advanced frames are not supported; give --shape instead");
    }
    if (!require(s, frame, "frameCfg") || !require(s, &s->channels, "channelCfg") ||
        !check_chirp_range(s, frame)) {
        return false;
    }
    if (!is_whole(frame->field[FRAME_LOOPS], 1, MOST_COUNT)) {
        return refuse(s, frame, "the number of loops must be from 1 to 65535");
    }
    if (!is_whole(s->channels.field[CHANNEL_RECEIVERS], 1, 15)) {
        return refuse(s, &s->channels, "the mask of receivers must be from 1 to 15");
    }
    config->loops = (uint64_t)frame->field[FRAME_LOOPS];
    config->transmitters = (uint64_t)(frame->field[LAST_CHIRP] - frame->field[FIRST_CHIRP]) + 1;
    config->receivers = __builtin_popcount((unsigned)s->channels.field[CHANNEL_RECEIVERS]);
    return true;
}

/* The one sweep that all of a loop's chirps make, and the time that they idle beyond it. */
static bool find_profile(const script *s, const command **profile, double *more_idle_us) {
    const command *first = &s->chirps[(size_t)s->frame.field[FIRST_CHIRP]];
    const command *last = &s->chirps[(size_t)s->frame.field[LAST_CHIRP]];
    for (const command *chirp = first; chirp <= last; chirp++) {
        if (chirp->line == 0) {
            return refuse(s, &s->frame, "the frame has a chirp that no chirpCfg defines");
        }
        if (chirp->field[CHIRP_PROFILE] != first->field[CHIRP_PROFILE] ||
            chirp->field[MORE_START] != 0 || chirp->field[MORE_SLOPE] != 0) {
            return refuse(s, chirp, "the chirps of a frame must all sweep as one profile says");
        }
        *more_idle_us += chirp->field[MORE_IDLE_US];
    }
    double id = first->field[CHIRP_PROFILE];
    if (!is_whole(id, 0, PROFILES - 1) || s->profiles[(size_t)id].line == 0) {
        return refuse(s, first, "the chirp has a profile that no profileCfg defines");
    }
    *profile = &s->profiles[(size_t)id];
    return true;
}

static bool read_sweep(const script *s, ti_config *config) {
    const command *profile = NULL;
    double loop_us = 0;
    if (!find_profile(s, &profile, &loop_us) || !profile) {
        return false;
    }
    const double *field = profile->field;
    if (!is_whole(field[SAMPLES], 1, MOST_COUNT)) {
        return refuse(s, profile, "the number of samples must be from 1 to 65535");
    }
    loop_us += (double)config->transmitters * (field[IDLE_US] + field[RAMP_US]);
    const double sizes[] = {field[START_GHZ], field[SLOPE], field[RATE_KHZ], loop_us};
    bool plausible = field[ADC_START_US] >= 0 && field[ADC_START_US] <= MOST_SIZE;
    for (size_t i = 0; i < LENGTH_OF(sizes); i++) {
        plausible = plausible && sizes[i] >= 1.0 / MOST_SIZE && sizes[i] <= MOST_SIZE;
    }
    if (!plausible) {
        return refuse(s, profile,
                      "the frequency, times, slope and rate must be positive, in GHz, "
                      "microseconds, MHz a microsecond and kS/s");
    }
    config->samples = (uint64_t)field[SAMPLES];
    config->rate = 1e3 * field[RATE_KHZ];
    config->slope = field[SLOPE];
    config->loop_rate = 1e6 / loop_us;
    double middle_us = field[ADC_START_US] + 1e6 * field[SAMPLES] / config->rate / 2;
    config->carrier = 1e9 * field[START_GHZ] + 1e6 * field[SLOPE] * middle_us;
    return true;
}

/* Only the later SDKs start adcbufCfg with a subframe's number. */
static void read_order(const script *s, ti_config *config) {
    const command *buffer = &s->buffer;
    const double *lanes = s->lanes.field;
    config->has_extras =
        lanes[LANES_HEADER] != 0 || lanes[LANES_FORMAT] > 1 || lanes[LANES_USER_DATA] != 0;
    config->is_real = s->adc.line > 0 && s->adc.field[ADC_FORMAT] == 0;
    if (buffer->line > 0) {
        const double *end = buffer->field + smaller(buffer->count, 5);
        config->q_first = !config->is_real && end[-BUFFER_SWAP_FROM_END] != 0;
        config->interleaved = end[-BUFFER_INTERLEAVE_FROM_END] == 0;
    }
}

bool ti_config_read(input *in, ti_config *config) {
    script *s = allocate(1, sizeof *s);
    s->file = in->name;
    *config = (ti_config){0};
    bool ok = read_script(in, s) && read_frame(s, config) && read_sweep(s, config);
    read_order(s, config);
    free(s);
    return ok;
}
