#include "commands/radar_scene.h"

#include "commands/selection.h"
#include "readers/channel.h"
#include "readers/open.h"
#include "readers/ti_config.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>

static const double LIGHT_SPEED = 299792458;

/* Even over-the-horizon radars are above it. */
static const double LEAST_LIKELY_CARRIER = 1e6;

/* A four-lane capture has room for this many receivers, whichever are on. */
enum { LANES = 4 };

static double given_or(double given, double otherwise) {
    return given > 0 ? given : otherwise;
}

static bool read_config(radar_scene *scene, ti_config *config) {
    options *opts = &scene->opts;
    if (!input_open(&scene->config_file, opts->ti_config) ||
        !ti_config_read(&scene->config_file, config)) {
        return false;
    }
    opts->range_fft = true;
    opts->reading.rate = given_or(opts->reading.rate, config->rate);
    opts->slope = given_or(opts->slope, config->slope);
    opts->carrier = given_or(opts->carrier, config->carrier);
    opts->pulse_rate = given_or(opts->pulse_rate, config->loop_rate);
    const char *lanes = config->interleaved ? "dca1000-4lane" : "dca1000-2lane";
    opts->reading.usual_format = config->is_real ? "ri16" : lanes;
    return true;
}

/* A capture is [frame][loop][transmitter and receiver][sample], or with four lanes
 * [frame][loop][transmitter][sample][receiver]. An array has been put in order by its maker. */
static bool shape_capture(radar_scene *scene, const ti_config *config) {
    options *opts = &scene->opts;
    size_t lanes = scene->rec.format.lanes;
    opts->reading.swap_iq ^= config->q_first && lanes > 1;
    if (opts->shape.rank > 0) {
        return true;
    }
    if (config->has_extras) {
        return fail("lvdsStreamCfg in %s puts headers or other data among the samples; take those "
                    "out of %s, and give --shape and the axes",
                    opts->ti_config, scene->rec.data.name);
    }
    uint64_t antennas = config->transmitters * config->receivers;
    opts->shape =
        lanes == LANES || (lanes == 1 && config->interleaved)
            ? (shape){.rank = 5,
                      .size = {0, config->loops, config->transmitters, config->samples, LANES}}
            : (shape){.rank = 4, .size = {0, config->loops, antennas, config->samples}};
    opts->pulse_axis = opts->pulse_axis == NO_AXIS ? 1 : opts->pulse_axis;
    opts->range_axis = opts->range_axis == NO_AXIS ? 3 : opts->range_axis;
    opts->frame_axis = opts->frame_axis == NO_AXIS && opts->frame >= 0 ? 0 : opts->frame_axis;
    return true;
}

static bool check_axes_given(const options *opts) {
    if (opts->pulse_axis == NO_AXIS || opts->range_axis == NO_AXIS) {
        return fail_usage("doppler needs both --pulse-axis and --range-axis, unless --ti-config "
                          "gives a raw capture its shape");
    }
    return opts->frame < 0 || opts->frame_axis != NO_AXIS ||
           fail_usage("--frame needs --frame-axis");
}

static bool check_units(const options *opts) {
    if (opts->slope > 0 && opts->reading.rate == 0) {
        return fail_usage("--slope needs --rate, the ADC's, to give ranges in metres");
    }
    if (opts->range_fft && opts->reading.rate > 0 && opts->slope == 0) {
        return fail_usage("--rate with --range-fft needs --slope to give ranges in metres");
    }
    if (opts->carrier > 0 && opts->carrier < LEAST_LIKELY_CARRIER) {
        note("taking --carrier %g as hertz; for gigahertz, write --carrier %gG", opts->carrier,
             opts->carrier);
    }
    return opts->carrier == 0 || opts->pulse_rate > 0 ||
           fail_usage("--carrier needs --pulse-rate to give velocities");
}

/* `config` names the file that gave the shape, or is NULL if --shape did. */
static bool apply_shape(recording *rec, const shape *given, const char *config) {
    if (rec->is_array) {
        return given->rank == 0 || fail("%s has a shape of its own: drop --shape", rec->data.name);
    }
    if (given->rank == 0) {
        return fail("%s does not state its shape: give --shape, slowest axis first",
                    rec->data.name);
    }
    rec->shape = *given;
    uint64_t *inferred = NULL;
    double known = 1;
    for (size_t i = 0; i < given->rank; i++) {
        inferred = given->size[i] == 0 ? &rec->shape.size[i] : inferred;
        known *= (double)larger(given->size[i], 1);
    }
    if (known > (double)rec->values || (!inferred && known != (double)rec->values)) {
        return fail("%s describes %.0f values%s, but %s holds %" PRIu64,
                    config ? config : "--shape", known, config ? " a frame" : "", rec->data.name,
                    rec->values);
    }
    if (inferred) {
        *inferred = rec->values / (uint64_t)known;
    }
    if (rec->values % (uint64_t)known != 0) {
        warning("%s does not fill %s%s evenly: ignoring its last %" PRIu64 " values",
                rec->data.name, config ? "the frames of " : "", config ? config : "--shape",
                rec->values % (uint64_t)known);
    }
    return true;
}

static bool find_axes(radar_scene *scene, size_t *iq_axis) {
    const options *opts = &scene->opts;
    const struct {
        const char *option;
        int64_t number;
        size_t *axis;
    } roles[] = {{"--pulse-axis", opts->pulse_axis, &scene->pulse_axis},
                 {"--range-axis", opts->range_axis, &scene->range_axis},
                 {"--frame-axis", opts->frame_axis, &scene->frame_axis},
                 {"--iq-axis", opts->iq_axis, iq_axis}};
    for (size_t i = 0; i < LENGTH_OF(roles); i++) {
        *roles[i].axis = ABSENT;
        if (roles[i].number == NO_AXIS) {
            continue;
        }
        if (!cube_find_axis(&scene->cube, roles[i].option, roles[i].number, roles[i].axis)) {
            return false;
        }
        for (size_t j = 0; j < i; j++) {
            if (*roles[j].axis == *roles[i].axis) {
                return fail_usage("%s and %s name the same axis", roles[j].option, roles[i].option);
            }
        }
    }
    return true;
}

static void note_unnamed_pairs(const radar_scene *scene) {
    const cube *c = &scene->cube;
    size_t last = scene->rec.shape.fortran_order ? 0 : c->rank - 1;
    if (!scene->rec.format.is_complex && c->size[last] == 2 && last != scene->pulse_axis &&
        last != scene->range_axis && last != scene->frame_axis) {
        note("%s: summing over its last axis, of 2; if that holds I and Q, give --iq-axis %zu",
             scene->rec.data.name, c->rank - 1);
    }
}

static bool pair_up(radar_scene *scene, size_t iq_axis) {
    const char *name = scene->rec.data.name;
    if (iq_axis == ABSENT) {
        note_unnamed_pairs(scene);
        return !scene->opts.reading.swap_iq || scene->rec.format.is_complex ||
               fail("--swap-iq needs complex samples or --iq-axis, but %s holds %s", name,
                    name_of_format(&scene->rec.format).text);
    }
    if (scene->rec.format.is_complex) {
        return fail("--iq-axis needs real numbers, but %s is complex already", name);
    }
    if (scene->cube.size[iq_axis] != 2) {
        return fail("--iq-axis needs an axis of 2, but that of %s has %" PRIu64, name,
                    scene->cube.size[iq_axis]);
    }
    cube_pair_axis(&scene->cube, iq_axis);
    return true;
}

static bool select_pulses(radar_scene *scene, const ti_config *config) {
    const options *opts = &scene->opts;
    uint64_t pulses = scene->cube.size[scene->pulse_axis];
    selection part;
    if (!select_part(&part, opts, pulses, scene->rec.data.name, opts->pulse_rate, "--pulse-rate")) {
        return false;
    }
    if (part.start + larger(part.count, 1) > pulses) {
        return fail("--start and --count reach past the %" PRIu64 " pulses of %s", pulses,
                    scene->rec.data.name);
    }
    if (opts->ti_config && pulses != config->loops && opts->pulse_rate == config->loop_rate) {
        warning("%s has %" PRIu64 " pulses, and %s %" PRIu64 " loops: velocities are right only "
                "if a pulse is one loop of all the transmitters",
                scene->rec.data.name, pulses, opts->ti_config, config->loops);
    }
    cube_crop(&scene->cube, scene->pulse_axis, part.start, part.end - part.start);
    return true;
}

static bool select_frame(radar_scene *scene) {
    int64_t frame = scene->opts.frame;
    if (frame < 0) {
        return true;
    }
    uint64_t frames = scene->cube.size[scene->frame_axis];
    if ((uint64_t)frame >= frames) {
        return fail("--frame %" PRId64 " is out of range: %s has %" PRIu64 ", counted from 0",
                    frame, scene->rec.data.name, frames);
    }
    cube_crop(&scene->cube, scene->frame_axis, frame, 1);
    scene->frame_axis = ABSENT;
    return true;
}

static bool open_recording(radar_scene *scene, ti_config *config) {
    const options *opts = &scene->opts;
    if (!(opts->ti_config ? read_config(scene, config) : check_axes_given(opts)) ||
        !check_units(opts)) {
        return false;
    }
    reading request = opts->reading;
    request.random_access = true;
    request.swap_iq = false; /* the samples may only become complex through --iq-axis */
    if (!recording_open(&scene->rec, &request)) {
        return false;
    }
    const char *shaper = opts->shape.rank == 0 ? opts->ti_config : NULL;
    if (opts->ti_config && !scene->rec.is_array && !shape_capture(scene, config)) {
        return false;
    }
    return check_axes_given(opts) && apply_shape(&scene->rec, &opts->shape, shaper) &&
           (scene->rec.values > 0 || fail("%s is empty", scene->rec.data.name));
}

bool radar_scene_open(radar_scene *scene, const options *opts) {
    *scene = (radar_scene){.opts = *opts};
    ti_config config = {0};
    if (!open_recording(scene, &config)) {
        return false;
    }
    size_t iq_axis = ABSENT;
    cube_init(&scene->cube, &scene->rec, false);
    return find_axes(scene, &iq_axis) && pair_up(scene, iq_axis) && select_pulses(scene, &config) &&
           select_frame(scene);
}

void radar_scene_close(radar_scene *scene) {
    cube_free(&scene->cube);
    recording_close(&scene->rec);
    input_close(&scene->config_file);
}

axis radar_doppler_axis(const radar_scene *scene, size_t length) {
    const options *opts = &scene->opts;
    if (opts->carrier == 0) {
        return frequency_axis("Doppler", length, false, opts->pulse_rate);
    }
    double half_wavelength = LIGHT_SPEED / opts->carrier / 2;
    axis rows = frequency_axis("Velocity", length, false, opts->pulse_rate * half_wavelength);
    rows.unit = "m/s";
    return rows;
}

axis radar_range_axis(const radar_scene *scene, size_t length, size_t bins) {
    double rate = scene->opts.reading.rate;
    double slope = 1e12 * scene->opts.slope; /* in Hz a second */
    if (rate == 0) {
        return (axis){.quantity = "Range", .unit = "bin", .step = 1, .count = bins};
    }
    double delay = slope > 0 ? rate / (double)length / slope : 1 / rate;
    return (axis){.quantity = "Range",
                  .unit = "m",
                  .metric = true,
                  .step = LIGHT_SPEED * delay / 2,
                  .count = bins};
}
