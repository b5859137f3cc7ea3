#include "readers/ti_config.h"

#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#include <math.h>
#include <stddef.h>
#include <string.h>
#include <strings.h>

enum { MOST_MIB = 1, MOST_FIELDS = 16, PROFILES = 4, CHIRPS = 512, MOST_COUNT = 65535 };

/* Of a frequency, time, slope or rate in its unit: beyond any radar's, and far from overflow. */
enum { MOST_SIZE = 1000000 };

/* The fields of each command, in their order. */
enum { CHANNEL_RECEIVERS };
enum { ADC_BITS, ADC_FORMAT };
enum { BUFFER_REAL, BUFFER_SWAP, BUFFER_APART, BUFFER_THRESHOLD };
enum { BPM_ENABLED_FROM_END = 3 };
enum { PROFILE_ID, START_GHZ, IDLE_US, ADC_START_US, RAMP_US, SLOPE = 7, SAMPLES = 9, RATE_KHZ };
enum { FIRST_CHIRP, LAST_CHIRP, CHIRP_PROFILE, MORE_START, MORE_SLOPE, MORE_IDLE_US };
enum { TRANSMITTER_MASK = 7 };
enum { LANES_HEADER = 1, LANES_FORMAT, LANES_USER_DATA };
enum { FRAME_LOOPS = 2 };

enum { MODE_ADVANCED_FRAMES = 3 };
enum { FORMAT_REAL, FORMAT_COMPLEX_1X, FORMAT_COMPLEX_2X, FORMAT_PSEUDO_REAL };

#define INSTEAD "give --format, --shape, the axes and the units in place of --ti-config"

typedef struct command {
    size_t line; /* 0 if the file has no such command */
    size_t count;
    double field[MOST_FIELDS];
} command;

/* As on the device, a later command replaces an earlier one. */
typedef struct script {
    const char *file;
    command mode, channels, adc, buffer, stream_buffer, lanes, frame;
    command bpm, advanced_bpm, ddm; /* which code the transmitters' phases, chirp by chirp */
    bool stream_has_extras;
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

static bool refuse_low_power(script *s, const command *c) {
    return refuse(s, c, "chirpComnCfg is for the xWRL radars, which are not supported; " INSTEAD);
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
    {"testFmkCfg", 4, offsetof(script, stream_buffer), NULL},
    {"bpmCfg", 3, offsetof(script, bpm), NULL},
    {"bpmCfgAdvanced", 0, offsetof(script, advanced_bpm), NULL},
    {"ddmPhaseShiftAntOrder", 0, offsetof(script, ddm), NULL},
    {"chirpComnCfg", 0, 0, refuse_low_power},
    {"lvdsStreamCfg", 4, offsetof(script, lanes), NULL},
    {"frameCfg", 7, offsetof(script, frame), NULL},
    {"profileCfg", 14, 0, keep_profile},
    {"chirpCfg", 8, 0, keep_chirps},
};

/* With the bytes of a no-break space, which comes with text copied from a web page. */
static const char BLANKS[] = " \t\v\f\x1A\xC2\xA0";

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

/* The lvds_stream firmware's: headers, what goes with the samples, and the user's own data. */
static void take_stream_profile(script *s, char *rest) {
    static const char *const plain[] = {"disable", "ADC", "disable"};
    s->stream_has_extras = false;
    for (size_t i = 0; i < LENGTH_OF(plain); i++) {
        const char *word = strtok_r(NULL, BLANKS, &rest);
        s->stream_has_extras = s->stream_has_extras || (word && strcasecmp(word, plain[i]) != 0);
    }
}

static bool read_line(script *s, char *text, size_t line) {
    text[strcspn(text, "%#/")] = '\0';
    char *rest;
    const char *name = strtok_r(text, BLANKS, &rest);
    if (name && strcasecmp(name, "setProfileCfg") == 0) {
        take_stream_profile(s, rest);
    }
    for (size_t i = 0; name && i < LENGTH_OF(rules); i++) {
        if (strcasecmp(name, rules[i].name) == 0) {
            return take_command(s, &rules[i], rest, line);
        }
    }
    return true;
}

static bool read_script(input *in, script *s) {
    char *text;
    bool ok = input_read_text(in, MOST_MIB, &text);
    char *rest = text;
    for (size_t line = 1; ok && *rest; line++) {
        ok = read_line(s, take_line(&rest), line);
    }
    free(text);
    return ok;
}

static bool require(const script *s, const command *c, const char *name) {
    return c->line > 0 ||
           fail("%s has no %s line, as a .cfg file of TI's mmWave SDK 1 to 4 does; " INSTEAD,
                s->file, name);
}

static bool read_frame(const script *s, ti_config *config) {
    const command *frame = &s->frame;
    if (s->mode.field[0] == MODE_ADVANCED_FRAMES) {
        return refuse(s, &s->mode, "advanced frames are not supported; " INSTEAD);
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
            return refuse(s, chirp,
                          "the chirps of a frame must all sweep as one profile says; " INSTEAD);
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
    config->loop_rate = 1e6 / loop_us; /* of frameCfg's, until find_repeats */
    double middle_us = field[ADC_START_US] + 1e6 * field[SAMPLES] / config->rate / 2;
    config->carrier = 1e9 * field[START_GHZ] + 1e6 * field[SLOPE] * middle_us;
    return true;
}

static bool has_period(const command *chirps, size_t count, size_t period) {
    bool has = count % period == 0;
    for (size_t i = period; has && i < count; i++) {
        for (size_t k = MORE_IDLE_US; k <= TRANSMITTER_MASK; k++) {
            has = has && chirps[i].field[k] == chirps[i - period].field[k];
        }
    }
    return has;
}

/* Chirps that are alike but for coded phases stand for different transmitters. The demo that sends
 * from all four at once codes them unasked. */
static bool is_phase_coded(const script *s, double mask) {
    bool several = mask != 1 && mask != 2 && mask != 4 && mask != 8;
    return (s->bpm.line > 0 && s->bpm.field[s->bpm.count - BPM_ENABLED_FROM_END] != 0) ||
           s->advanced_bpm.line > 0 || (several && (s->ddm.line > 0 || mask == 15));
}

/* Narrows the loop to the shortest run of chirps that repeats. */
static void find_repeats(const script *s, ti_config *config) {
    const command *chirps = &s->chirps[(size_t)s->frame.field[FIRST_CHIRP]];
    size_t count = config->transmitters;
    config->repeats = 1;
    if (is_phase_coded(s, chirps->field[TRANSMITTER_MASK])) {
        return;
    }
    config->has_even_turns = true;
    size_t period = 1;
    while (!has_period(chirps, count, period)) {
        period++;
    }
    for (size_t i = 0; i < period; i++) {
        double mask = chirps[i].field[TRANSMITTER_MASK];
        config->has_even_turns &= chirps[i].field[MORE_IDLE_US] == chirps->field[MORE_IDLE_US];
        for (size_t k = 0; mask != 0 && k < i; k++) {
            config->is_uneven = config->is_uneven || chirps[k].field[TRANSMITTER_MASK] == mask;
        }
    }
    config->repeats = count / period;
    config->transmitters = period;
    config->loops *= config->repeats;
    config->loop_rate *= (double)config->repeats;
}

static bool read_adc(const script *s, ti_config *config) {
    const double *field = s->adc.field;
    if (!is_whole(field[ADC_BITS], 0, 2) || !is_whole(field[ADC_FORMAT], 0, FORMAT_PSEUDO_REAL)) {
        return refuse(s, &s->adc, "the width must be from 0 to 2, and the format from 0 to 3");
    }
    bool given = s->adc.line > 0;
    config->bits = given ? 12 + 2 * (unsigned)field[ADC_BITS] : 16;
    config->is_real =
        given && (field[ADC_FORMAT] == FORMAT_REAL || field[ADC_FORMAT] == FORMAT_PSEUDO_REAL);
    config->has_image_band = field[ADC_FORMAT] == FORMAT_COMPLEX_2X;
    return true;
}

/* The lvds_stream firmware has no adcbufCfg, so beside testFmkCfg that line has no effect. Only the
 * later SDKs start it with a subframe's number. */
static bool read_order(const script *s, ti_config *config) {
    bool is_stream = s->stream_buffer.line > 0;
    const command *order = is_stream ? &s->stream_buffer : &s->buffer;
    const double *field = order->field + (!is_stream && (order->count > 4 || *order->field < 0));
    const double *lanes = s->lanes.field;
    for (size_t i = 0; i < BUFFER_THRESHOLD; i++) {
        if (!is_whole(field[i], 0, 1)) {
            return refuse(s, order, "the format, the swap and the interleave must each be 0 or 1");
        }
    }
    config->states_order = order->line > 0;
    config->is_real = config->is_real || field[BUFFER_REAL] != 0;
    config->q_first = !config->is_real && field[BUFFER_SWAP] != 0;
    config->interleaved = config->states_order && field[BUFFER_APART] == 0;
    config->has_extras = is_stream ? s->stream_has_extras
                                   : lanes[LANES_HEADER] != 0 || lanes[LANES_FORMAT] > 1 ||
                                         lanes[LANES_USER_DATA] != 0;
    /* To the demos, a threshold of 0 means as many chirps as fit. */
    bool several = is_stream ? field[BUFFER_THRESHOLD] > 1
                             : field[BUFFER_THRESHOLD] != 1 && lanes[LANES_FORMAT] != 0;
    config->groups_chirps = several && field[BUFFER_APART] != 0 && config->receivers > 1;
    return true;
}

bool ti_config_read(input *in, ti_config *config) {
    script *s = allocate(1, sizeof *s);
    s->file = in->name;
    *config = (ti_config){0};
    bool ok = read_script(in, s) && read_frame(s, config) && read_sweep(s, config) &&
              read_adc(s, config) && read_order(s, config);
    if (ok) {
        find_repeats(s, config);
    }
    free(s);
    return ok;
}
