#include "radar/scene.h"

#include "commands/selection.h"
#include "radar/capture.h"
#include "radar/pairs.h"
#include "radar/slabs.h"
#include "readers/dca1000.h"
#include "readers/integers.h"
#include "readers/open.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"

#include <inttypes.h>

static const double LIGHT_SPEED = 299792458;

/* Even over-the-horizon radars are above it. */
static const double LEAST_LIKELY_CARRIER = 1e6;

static double given_or(double given, double otherwise) {
    return given > 0 ? given : otherwise;
}

static bool read_config(radar_scene *scene) {
    ti_config *config = &scene->config;
    options *opts = &scene->opts;
    if (!input_open(&scene->config_file, opts->ti_config) ||
        !ti_config_read(&scene->config_file, config)) {
        return false;
    }
    opts->range_fft = true;
    opts->reading.rate = given_or(opts->reading.rate, config->rate);
    opts->slope = given_or(opts->slope, config->slope);
    opts->carrier = given_or(opts->carrier, config->carrier);
    opts->reading.usual_format = "ri16"; /* words, until radar_capture_settle */
    return true;
}

static bool check_axes_given(const options *opts) {
    return (opts->pulse_axis != NO_AXIS && opts->range_axis != NO_AXIS) ||
           fail_usage("a cube needs both --pulse-axis and --range-axis, unless --ti-config gives a "
                      "raw capture its shape");
}

static bool check_units(const options *opts) {
    if (opts->slope > 0 && opts->reading.rate == 0) {
        return fail_usage("--slope needs --rate, the ADC's, to give ranges in metres");
    }
    if (opts->range_fft && opts->reading.rate > 0 && opts->slope == 0) {
        return fail_usage("--rate with --range-fft needs --slope to give ranges in metres");
    }
    if (opts->carrier_is_bare && opts->carrier < LEAST_LIKELY_CARRIER) {
        return fail_usage(
            "--carrier %g is too low for a radar: give its unit, as in --carrier %gGHz",
            opts->carrier, opts->carrier);
    }
    return opts->carrier == 0 || opts->pulse_rate > 0 || opts->ti_config ||
           fail_usage("--carrier needs --pulse-rate to give velocities");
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
                 {"--iq-axis", opts->iq_axis, iq_axis},
                 {"--antenna-axis", opts->antenna_axes.outer, &scene->antenna_axes[0]},
                 {"--antenna-axis", opts->antenna_axes.inner, &scene->antenna_axes[1]}};
    for (size_t i = 0; i < LENGTH_OF(roles); i++) {
        *roles[i].axis = ABSENT;
        if (roles[i].number == NO_AXIS || roles[i].number == DENIED_AXIS) {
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

/* A .cfg file gives the pulse rate only if the pulses are its loops, or some of those of a frame
 * that has no other chirps among them. */
static bool find_pulse_rate(radar_scene *scene, uint64_t pulses) {
    options *opts = &scene->opts;
    const ti_config *config = &scene->config;
    if (!opts->ti_config || opts->pulse_rate > 0) {
        return true;
    }
    bool as_stated = pulses == config->loops / config->repeats;
    bool is_part = pulses < config->loops && config->transmitters * config->repeats == 1;
    opts->pulse_rate = config->loop_rate / (double)(as_stated ? config->repeats : 1);
    if (config->transmitters > 1 && pulses == config->loops * config->transmitters) {
        return fail("the %" PRIu64 " pulses of %s are those of %" PRIu64 " transmitters in turn: "
                    "reshape that axis into two, of %" PRIu64 " loops and of the transmitters",
                    pulses, scene->rec.data.name, config->transmitters, config->loops);
    }
    return as_stated || is_part || pulses == config->loops ||
           fail("%s has %" PRIu64 " pulses, and a frame of %s has %" PRIu64 " loops: give "
                "--pulse-rate, which is %.7g if each pulse is one loop of all the transmitters",
                scene->rec.data.name, pulses, opts->ti_config, config->loops, config->loop_rate);
}

static bool select_pulses(radar_scene *scene) {
    const options *opts = &scene->opts;
    uint64_t pulses = scene->cube.size[scene->pulse_axis];
    selection part;
    if (!find_pulse_rate(scene, pulses) ||
        !select_part(&part, opts, pulses, scene->rec.data.name, opts->pulse_rate, "--pulse-rate")) {
        return false;
    }
    if (part.start + larger(part.count, 1) > pulses) {
        return fail("--start and --count reach past the %" PRIu64 " pulses of %s", pulses,
                    scene->rec.data.name);
    }
    cube_crop(&scene->cube, scene->pulse_axis, part.start, part.end - part.start);
    return true;
}

static bool open_recording(radar_scene *scene) {
    options *opts = &scene->opts;
    recording *rec = &scene->rec;
    reading *said = &opts->reading;
    if ((opts->ti_config && !read_config(scene)) || !check_units(opts)) {
        return false;
    }
    uint64_t origin;
    said->follows_pipe = said->follows_pipe && !dca1000_locate_part(said->path, &origin);
    said->frame_bytes = radar_frame_bytes(scene);
    reading request = *said;
    request.random_access = true;
    request.swap_iq = false; /* the samples may only become complex through --iq-axis */
    if (!recording_open(rec, &request)) {
        return false;
    }
    if (is_arriving(rec) && !rec->is_array && opts->shape.size[0] == 0) {
        let_interrupt_end_input();
    }
    if (rec->is_array || !opts->ti_config) {
        return rec->is_array || settle_integers(rec, &request);
    }
    bool has_shape = opts->shape.rank > 0;
    chirp_layout layout;
    bool ok = radar_capture_settle(rec, opts, &scene->config, &layout);
    scene->layout = ok && !has_shape ? layout : (chirp_layout){0};
    return ok;
}

static bool open_cube(radar_scene *scene) {
    recording *rec = &scene->rec;
    cube *c = &scene->cube;
    size_t iq_axis = ABSENT;
    bool is_complex = rec->format.is_complex;
    cube_init(c, rec, needs_doubles(&rec->format, scene->opts.reading.precision));
    c->first = scene->lead;
    if (!find_axes(scene, &iq_axis) || !radar_pair_up(scene, iq_axis)) {
        return false;
    }
    scene->slab.is_paired = rec->format.is_complex != is_complex;
    scene->slab.end = c->first + c->file_stride[0];
    return select_pulses(scene) && radar_select_frame(scene);
}

bool radar_scene_open(radar_scene *scene, const options *given) {
    *scene = (radar_scene){.opts = *given};
    const options *opts = &scene->opts;
    if (!(opts->ti_config || check_axes_given(opts)) || !open_recording(scene)) {
        return false;
    }
    if (opts->parts_frames) {
        radar_name_plain_axes(scene);
    }
    return check_axes_given(opts) &&
           (opts->frame < 0 || opts->frame_axis != NO_AXIS ||
            fail_usage("--frame needs --frame-axis")) &&
           radar_settle_shape(scene) && open_cube(scene);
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
    bins = scene->config.has_image_band ? length / 2 + 1 : bins;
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
