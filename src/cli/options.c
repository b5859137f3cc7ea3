#include "options.h"

#include "readers/channel.h"
#include "support/memory.h"
#include "support/message.h"
#include "values.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FRAMES = SPECTRUM | SPECTROGRAM, RADARS = DOPPLER | DETECT, EVERY_COMMAND = 0xFFFF };
enum { SAMPLES = FRAMES | RADARS };
enum { STREAMS = FRAMES | CHANNELIZE, READERS = SAMPLES | CHANNELIZE };

/* getopt_long returns a letter, or this plus the index in the table. */
enum { OPERAND = 1, FIRST_LONG = 256 };

typedef struct option_rule {
    const char *name;
    char letter;
    unsigned commands;
    const char *value; /* its name in the help; NULL for a flag */
    value_parser *parse;
    size_t field;
    const char *help;
} option_rule;

#define FIELD(name) offsetof(options, name)

static const option_rule rules[] = {
    {"length", 'n', FRAMES, "N", parse_length, FIELD(n),
     "samples in a frame (1024, or fewer in a short file)"},
    {"channels", 'n', CHANNELIZE, "M", parse_index, FIELD(n), "how many channels, in FFT order"},
    {"hop", 0, CHANNELIZE, "D", parse_step, FIELD(hop), "the decimation: 1 to M (M)"},
    {"taps", 0, CHANNELIZE, "TAPS", parse_text, FIELD(taps),
     "the filter, as an array or text (a Kaiser design)"},
    {"taps-variable", 0, CHANNELIZE, "NAME", parse_text, FIELD(taps_variable),
     "which array of TAPS, if --variable is FILE's"},
    {"taps-per-channel", 0, CHANNELIZE, "P", parse_step, FIELD(taps_per_bin),
     "of that design (12)"},
    {"keep", 0, CHANNELIZE, "K,K,...", parse_text, FIELD(keep),
     "only these, in this order; -1 is below DC"},
    {"output", 'o', CHANNELIZE, "OUT", parse_text, FIELD(output),
     ".npy (steps by channels), - (the same, raw cf32),\nor .sigmf-meta (OUT_chK for each "
     "channel)"},
    {"pulse-axis", 0, RADARS, "A", parse_axis, FIELD(pulse_axis), "the axis of pulses or chirps"},
    {"range-axis", 0, RADARS, "B", parse_axis, FIELD(range_axis), "the axis of range bins"},
    {"iq-axis", 0, RADARS, "A", parse_iq_axis, FIELD(iq_axis),
     "an axis of 2 that holds I and Q, or none"},
    {"frame-axis", 0, DOPPLER, "A", parse_axis, FIELD(frame_axis), "make a map for each frame"},
    {"frame-axis", 0, DETECT, "A", parse_axis, FIELD(frame_axis), "the axis of frames"},
    {"frame", 0, RADARS, "I", parse_index, FIELD(frame), "only that frame, from 0"},
    {"antenna-axis", 0, DETECT, "A", parse_axis_pair, FIELD(antenna_axes),
     "the axis of antennas, or TRANSMITTER,RECEIVER"},
    {"transmitters", 0, DETECT, "T", parse_step, FIELD(transmitters),
     "that take turns, each with a run of the antennas (1)"},
    {"positions", 0, DETECT, "P", parse_positions, FIELD(positions),
     "line, or X[:Z],X[:Z],... in half wavelengths, one\nfor each antenna; without them, no "
     "angles"},
    {"pfa", 0, DETECT, "P", parse_pfa, FIELD(pfa), "the false-alarm rate of a cell (1e-6)"},
    {"cfar", 0, DETECT, "METHOD", parse_cfar, FIELD(cfar),
     "ca (cell averaging, the default), go (greatest of),\nso (smallest of) or os (ordered "
     "statistic)"},
    {"guard", 0, DETECT, "R:D", parse_reach, FIELD(guard),
     "guard cells to each side, in range and Doppler (2:2)"},
    {"train", 0, DETECT, "R:D", parse_reach, FIELD(train), "training cells beyond those (8:4)"},
    {"ti-config", 0, RADARS, "FILE", parse_text, FIELD(ti_config),
     "a TI mmWave .cfg file, for the units and for\na DCA1000 capture's shape and order"},
    {"range-fft", 0, RADARS, NULL, parse_flag, FIELD(range_fft),
     "transform the range axis first (FMCW)"},
    {"pulse", 0, RADARS, "FILE", parse_text, FIELD(pulse), "or compress it against this pulse"},
    {"pulse-variable", 0, RADARS, "NAME", parse_text, FIELD(pulse_variable),
     "which array of that file"},
    {"output", 'o', DETECT, "OUT", parse_text, FIELD(output),
     ".csv, or - (the default); or .png or .svg, for the\nmap with a ring around each detection"},
    {"output", 'o', FRAMES | DOPPLER, "OUT", parse_text, FIELD(output),
     ".npy (linear), .csv, .png, .svg (dB); - for CSV"},
    {"output", 'o', TRANSFORM, "OUT.npy", parse_text, FIELD(output), "where the result goes"},
    {"output", 'o', DEMO, "FILE", parse_text, FIELD(output),
     "a .sigmf archive, or else the name of a pair"},
    {"average", 0, SPECTROGRAM, "K", parse_step, FIELD(average), "frames to a row (1)"},
    {"hop", 0, FRAMES, "H", parse_step, FIELD(hop), "samples from one frame to the next (N/2)"},
    {"taps-per-bin", 0, FRAMES, "P", parse_step, FIELD(taps_per_bin),
     "a filter bank: N bins from frames of P*N, hop N"},
    {"window", 0, SAMPLES, "W", parse_window, FIELD(window),
     "hann (default), rectangular, hamming,\nblackman-harris, flat-top or kaiser:BETA"},
    {"remove-mean", 0, FRAMES, NULL, parse_flag, FIELD(remove_mean), "subtract each frame's mean"},
    {"remove-mean", 0, RADARS, NULL, parse_flag, FIELD(remove_mean),
     "subtract each range bin's mean (clutter)"},
    {"max-hold", 0, SPECTRUM, NULL, parse_flag, FIELD(max_hold),
     "each bin's strongest frame, in place of the mean"},
    {"max-hold", 0, SPECTROGRAM, NULL, parse_flag, FIELD(max_hold),
     "the strongest of a row's K frames, not their mean"},
    {"start", 0, STREAMS, "WHEN", parse_start, FIELD(start),
     "a sample, or a time such as 1.5s (0)"},
    {"count", 0, STREAMS, "LENGTH", parse_duration, FIELD(count),
     "samples, or a time such as 20ms (all)"},
    {"band", 0, FRAMES, "LOW:HIGH", parse_band, FIELD(band),
     "only these frequencies, such as 868.9M:869M,\nor with a sign these offsets: -50k:+50k"},
    {"db-range", 0, FRAMES | RADARS, "LOW:HIGH", parse_db_range, FIELD(db_range),
     "the levels that a plot spans, such as -80:-20"},
    {"density", 0, FRAMES, NULL, parse_flag, FIELD(density),
     "power in a hertz (dB/Hz), not in a bin"},
    {"range", 0, RADARS, "LOW:HIGH", parse_ranges, FIELD(ranges),
     "only these ranges: 2:15m, or in bins without --rate"},
    {"size", 0, SAMPLES, "WxH", parse_size, FIELD(size), "of an image, in pixels (1000x600)"},
    {"title", 0, SAMPLES, "TEXT", parse_title, FIELD(title),
     "in place of the file's name; '' for no caption"},
    {"real-frequencies", 0, FRAMES, NULL, parse_flag, FIELD(real_frequencies),
     "in CSV, in place of offsets from the tuned one"},
    {"start", 0, RADARS, "PULSE", parse_start, FIELD(start),
     "the first pulse to use, or its time (0)"},
    {"count", 0, RADARS, "PULSES", parse_duration, FIELD(count),
     "how many to use, or for how long (all)"},
    {"pad", 0, RADARS, NULL, parse_flag, FIELD(pad), "pad with zeros to fast lengths"},
    {"pulse-rate", 0, RADARS, "HZ", parse_rate, FIELD(pulse_rate), "label Doppler in Hz"},
    {"carrier", 0, RADARS, "HZ", parse_rate, FIELD(carrier), "with --pulse-rate, label it in m/s"},
    {"rate", 0, RADARS, "HZ", parse_rate, FIELD(reading.rate), "the ADC's, to label range in m"},
    {"slope", 0, RADARS, "MHZ/US", parse_slope, FIELD(slope), "of an FMCW chirp, with --rate"},
    {"shape", 0, RADARS, "A,B,...", parse_shape, FIELD(shape),
     "of a raw cube, slowest axis first; one may be -1"},
    {"format", 0, READERS, "T", parse_format, FIELD(reading.format),
     "cu8, ci8, ci16, cf32, any other SigMF datatype,\ndca1000-2lane, dca1000-4lane, wav, audio, "
     "npy, mat,\nsigmf, tar, zip, gqrx, c16, c8 or sdriq\n(by default, the extension)"},
    {"rate", 0, STREAMS, "HZ", parse_rate, FIELD(reading.rate), "the sample rate, such as 2.4MHz"},
    {"center", 0, STREAMS, "HZ", parse_frequency, FIELD(reading.center),
     "the tuned frequency, such as 868.95MHz"},
    {"channel", 0, STREAMS, "C", parse_index, FIELD(reading.channel), "which channel, from 0"},
    {"axis", 0, STREAMS, "A", parse_axis, FIELD(axis), "the time axis of a 2-D array"},
    {"axis", 0, TRANSFORM, "A", parse_axis, FIELD(axis), "the axis to transform (-1, the last)"},
    {"inverse", 0, TRANSFORM, NULL, parse_flag, FIELD(inverse), "as numpy.fft.ifft"},
    {"iq", 0, READERS, NULL, parse_flag, FIELD(reading.is_iq), "two audio channels are I and Q"},
    {"swap-iq", 0, READERS, NULL, parse_flag, FIELD(reading.swap_iq), "samples come as Q, I"},
    {"zero-level", 0, READERS, "Z", parse_level, FIELD(reading.zero_level),
     "of unsigned samples (127.5 in raw cu8)"},
    {"signed", 0, READERS, NULL, parse_flag, FIELD(reading.is_signed),
     "the integers are signed, whatever the file says"},
    {"unsigned", 0, READERS, NULL, parse_flag, FIELD(reading.is_unsigned),
     "they are unsigned (offset binary)"},
    {"bits", 0, READERS, "B", parse_step, FIELD(reading.bits),
     "only the low B bits of an integer are in use"},
    {"ignore-length", 0, READERS, NULL, parse_flag, FIELD(reading.ignore_length),
     "read a WAV file to its end, whatever its header says"},
    {"trust-length", 0, READERS, NULL, parse_flag, FIELD(reading.trust_length),
     "read no audio past the length in its header"},
    {"close-gaps", 0, STREAMS, NULL, parse_flag, FIELD(reading.closes_gaps),
     "a gap in a SigMF recording takes up no time"},
    {"precision", 0, READERS, "P", parse_precision, FIELD(reading.precision),
     "single or double (as the samples need)"},
    {"recording", 0, READERS, "NAME", parse_text, FIELD(reading.member),
     "which recording of an archive"},
    {"variable", 0, READERS | TRANSFORM, "NAME", parse_text, FIELD(reading.variable),
     "which array of an NPZ or MATLAB file"},
    {"sigmf-starts", 0, READERS, "HOW", parse_sigmf_starts, FIELD(reading.starts),
     "absolute if captures count core:offset in,\nrelative if not"},
    {"ignore-extensions", 0, READERS, NULL, parse_flag, FIELD(reading.ignores_extensions),
     "read SigMF whatever extensions it requires"},
    {"json", 0, EXPLAIN | INFO, NULL, parse_flag, FIELD(json), "print JSON"},
    {"passes", 0, EXPLAIN, NULL, parse_flag, FIELD(passes),
     "list the passes that the library runs"},
    {"help", 'h', EVERY_COMMAND, NULL, parse_flag, FIELD(help), "print this help"},
};

void print_options(command_id command) {
    enum { HELP_COLUMN = 28 };
    for (const option_rule *rule = rules; rule < rules + LENGTH_OF(rules); rule++) {
        if (!(rule->commands & command)) {
            continue;
        }
        int used = rule->letter ? printf("  -%c, ", rule->letter) : printf("      ");
        used += printf("--%s %s", rule->name, rule->value ? rule->value : "");
        for (const char *line = rule->help; *line; used = 0) {
            int length = (int)strcspn(line, "\n");
            printf("%*s%.*s\n", HELP_COLUMN - used, "", length, line);
            line += length + (line[length] == '\n');
        }
    }
}

typedef struct getopt_tables {
    struct option names[LENGTH_OF(rules) + 1];
    char letters[2 * LENGTH_OF(rules) + 3];
} getopt_tables;

static void fill_tables(command_id command, getopt_tables *tables) {
    /* "-" returns operands in order, and ":" tells a missing value from an unknown option. */
    *tables = (getopt_tables){.letters = "-:"};
    struct option *name = tables->names;
    char *letter = strchr(tables->letters, '\0');
    for (size_t i = 0; i < LENGTH_OF(rules); i++) {
        const option_rule *rule = &rules[i];
        if (rule->commands & command) {
            *name++ = (struct option){rule->name, rule->value ? required_argument : no_argument,
                                      NULL, FIRST_LONG + (int)i};
            if (rule->letter) {
                *letter++ = rule->letter;
            }
            if (rule->letter && rule->value) {
                *letter++ = ':';
            }
        }
    }
}

static bool take_operand(const char *text, options *out) {
    if (out->operand) {
        return fail_usage("unexpected argument '%s'", text);
    }
    out->operand = out->reading.path = text;
    return true;
}

static void note_bare_number(const option_rule *rule, options *out) {
    if (rule->field == FIELD(reading.center)) {
        out->center_is_bare = is_bare_number(optarg);
    } else if (rule->field == FIELD(carrier)) {
        out->carrier_is_bare = is_bare_number(optarg);
    }
}

static bool take_option(command_id command, int code, char **argv, options *out) {
    for (size_t i = 0; i < LENGTH_OF(rules); i++) {
        const option_rule *rule = &rules[i];
        bool by_letter = code == rule->letter && (rule->commands & command);
        if (by_letter || code == FIRST_LONG + (int)i) {
            const char *expected = rule->parse(optarg, (char *)out + rule->field);
            note_bare_number(rule, out);
            const char letter[] = {rule->letter, '\0'};
            return !expected || fail_usage("%s%s needs %s, not '%s'", by_letter ? "-" : "--",
                                           by_letter ? letter : rule->name, expected, optarg);
        }
    }
    if (code == ':') {
        return fail_usage("%s needs a value", argv[optind - 1]);
    }
    if (optopt > 0 && optopt < FIRST_LONG) {
        return fail_usage("%s has no option '-%c'", argv[0], optopt);
    }
    return fail_usage("%s has no option '%s'", argv[0], argv[optind - 1]);
}

static bool check_opposites(const reading *said) {
    const char *pair = said->is_signed && said->is_unsigned ? "--signed or --unsigned"
                       : said->ignore_length && said->trust_length
                           ? "--ignore-length or --trust-length"
                           : NULL;
    return !pair || fail_usage("give %s, not both", pair);
}

bool parse_options(command_id command, int argc, char **argv, options *out) {
    *out = default_options();
    getopt_tables tables;
    fill_tables(command, &tables);
    bool ok = true;
    for (int code;
         ok && (code = getopt_long(argc, argv, tables.letters, tables.names, NULL)) != -1;) {
        ok = code == OPERAND ? take_operand(optarg, out) : take_option(command, code, argv, out);
    }
    for (; ok && optind < argc; optind++) {
        ok = take_operand(argv[optind], out);
    }
    return ok && check_opposites(&out->reading);
}
