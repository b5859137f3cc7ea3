#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "outputs/heatmap.h"
#include "readers/channel.h"

#include <lfft/detector.h>

/* Bits, so that an option can name the commands that take it. */
typedef enum command_id {
    SPECTRUM = 1 << 0,
    SPECTROGRAM = 1 << 1,
    DOPPLER = 1 << 2,
    TRANSFORM = 1 << 3,
    EXPLAIN = 1 << 4,
    INFO = 1 << 5,
    DEMO = 1 << 6,
    CHANNELIZE = 1 << 7,
    DETECT = 1 << 8
} command_id;

typedef struct window_choice {
    lfft_window kind;
    double beta;
    const char *name;
} window_choice;

/* At most one of the two is not 0. */
typedef struct duration {
    uint64_t samples;
    double seconds;
} duration;

typedef struct frequency_band {
    const char *text; /* as typed, or NULL */
    interval edges;
    bool is_bare;     /* neither end has a unit */
    bool shares_unit; /* one end took the other's */
    bool is_signed;   /* written with + or -, and so in offsets from the tuned frequency */
} frequency_band;

typedef struct range_span {
    const char *text; /* as typed, or NULL */
    interval edges;
    bool is_bare; /* in the axis's own unit, and not surely in metres */
} range_span;

/* From --iq-axis none. */
#define DENIED_AXIS INT64_MAX

/* One axis, or that of the transmitters and that of the receivers. Each NO_AXIS if not given. */
typedef struct axis_pair {
    int64_t outer;
    int64_t inner;
} axis_pair;

typedef struct reach_choice {
    lfft_cfar_reach cells;
    bool is_given;
} reach_choice;

typedef struct cfar_choice {
    lfft_cfar_method method;
    const char *name;
} cfar_choice;

/* A count that was not given is 0. */
typedef struct options {
    const char *operand;       /* or NULL */
    const char *output;        /* or NULL */
    const char *taps;          /* or NULL */
    const char *taps_variable; /* or NULL */
    const char *keep;          /* or NULL */
    const char *title;         /* or NULL */
    image_size size;
    reading reading;
    frequency_band band;
    interval db_range;
    range_span ranges;
    window_choice window;
    shape shape;
    uint64_t n;
    uint64_t hop;
    uint64_t taps_per_bin;
    uint64_t average;
    duration start;
    duration count;
    int64_t axis; /* each NO_AXIS if not given */
    int64_t pulse_axis;
    int64_t range_axis;
    int64_t frame_axis;
    int64_t iq_axis;
    axis_pair antenna_axes;
    uint64_t transmitters;
    bool parts_frames;          /* from antennas, whereas doppler may sum over both alike */
    int64_t frame;              /* or -1 */
    const char *ti_config;      /* or NULL */
    const char *pulse;          /* or NULL */
    const char *pulse_variable; /* or NULL */
    const char *positions;      /* or NULL */
    double pfa;
    cfar_choice cfar;
    reach_choice guard;
    reach_choice train;
    double pulse_rate;
    double slope; /* in MHz a microsecond */
    double carrier;
    bool center_is_bare; /* typed with neither prefix nor unit */
    bool carrier_is_bare;
    bool max_hold;
    bool density;
    bool real_frequencies;
    bool remove_mean;
    bool range_fft;
    bool pad;
    bool inverse;
    bool json;
    bool passes;
    bool help;
} options;

static inline options default_options(void) {
    return (options){.reading = {.center = NAN, .zero_level = NAN, .channel = -1},
                     .window = {LFFT_WINDOW_HANN, 0, "hann"},
                     .axis = NO_AXIS,
                     .pulse_axis = NO_AXIS,
                     .range_axis = NO_AXIS,
                     .frame_axis = NO_AXIS,
                     .iq_axis = NO_AXIS,
                     .antenna_axes = {NO_AXIS, NO_AXIS},
                     .pfa = 1e-6,
                     .cfar = {LFFT_CFAR_CA, "cell averaging"},
                     .frame = -1};
}

/* argv[0] is the command's name. */
bool parse_options(command_id command, int argc, char **argv, options *out);

/* Lists the options that a command takes. */
void print_options(command_id command);

#endif
