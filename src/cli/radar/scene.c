#include "radar/scene.h"

#include "commands/selection.h"
#include "radar/capture.h"
#include "radar/pairs.h"
#include "radar/seams.h"
#include "readers/channel.h"
#include "readers/dca1000.h"
#include "readers/dca1000_words.h"
#include "readers/integers.h"
#include "readers/open.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"

#include <inttypes.h>

static const double LIGHT_SPEED = 299792458;

/* Even over-the-horizon radars are above it. */
static const double LEAST_LIKELY_CARRIER = 1e6;

/* A pipe with larger slabs is copied to a scratch file. A value takes at most 16 bytes. */
enum { MOST_SLAB_VALUES = FOLLOWED_BYTES / 64 };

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

static bool keep_own_shape(const recording *rec, const shape *given) {
    const shape *own = &rec->shape;
    bool same = given->rank == own->rank;
    for (size_t i = 0; same && i < own->rank; i++) {
        same = given->size[i] == 0 || given->size[i] == own->size[i];
    }
    return given->rank == 0 || same ||
           fail("%s has a shape of its own: drop --shape, or load the array as a and convert it "
                "with numpy.save(\"x.npy\", a.reshape(SHAPE))",
                rec->data.name);
}

/* With any that is to be inferred as 1. */
static double known_values(const shape *dims, size_t from_axis) {
    double known = 1;
    for (size_t i = from_axis; i < dims->rank; i++) {
        known *= (double)larger(dims->size[i], 1);
    }
    return known;
}

static bool is_shaped_by_config(const radar_scene *scene) {
    return scene->layout.loops > 0;
}

static bool find_lead(radar_scene *scene) {
    recording *rec = &scene->rec;
    const shape *given = &scene->opts.shape;
    double known = known_values(given, 0);
    if (given->size[0] > 0 || known > (double)rec->values) {
        return true;
    }
    bool ok = radar_capture_lead(rec, &scene->opts, (uint64_t)known, &scene->lead);
    if (scene->lead > 0) {
        tell_reading(rec, NULL, "from value %" PRIu64 ", where its first whole frame starts",
                     scene->lead);
    }
    return ok;
}

/* Once all of a raw file's values are counted. */
static bool apply_shape(radar_scene *scene) {
    recording *rec = &scene->rec;
    const char *config = is_shaped_by_config(scene) ? scene->opts.ti_config : NULL;
    if (config && !radar_capture_check(rec, &scene->opts, &scene->layout)) {
        return false;
    }
    rec->shape = scene->opts.shape;
    uint64_t *inferred = NULL;
    for (size_t i = 0; i < rec->shape.rank; i++) {
        inferred = rec->shape.size[i] == 0 ? &rec->shape.size[i] : inferred;
    }
    double known = known_values(&rec->shape, 0);
    /* Only the slowest axis can be cut short and leave the others as they were. */
    bool has_frames = inferred == rec->shape.size;
    uint64_t values = rec->values - scene->lead;
    if (known > (double)values || (!inferred && known != (double)values) ||
        (!has_frames && values % (uint64_t)known != 0)) {
        return fail("%s describes %s%.0f values%s, but %s holds %" PRIu64 "%s",
                    config ? config : "--shape", inferred && !config ? "a multiple of " : "", known,
                    config ? " a frame" : "", rec->data.name, values,
                    scene->lead > 0 ? " from its first frame on" : "");
    }
    if (inferred) {
        *inferred = values / (uint64_t)known;
    }
    if (values % (uint64_t)known != 0 && !input_interrupted()) {
        warning("%s does not fill %s%s evenly: ignoring its last %" PRIu64 " values",
                rec->data.name, config ? "the frames of " : "", config ? config : "--shape",
                values % (uint64_t)known);
    }
    return true;
}

static const shape *stated_shape(const radar_scene *scene) {
    return scene->rec.is_array ? &scene->rec.shape : &scene->opts.shape;
}

static bool is_slowest(const shape *dims, int64_t number) {
    int64_t slowest = dims->fortran_order ? (int64_t)dims->rank - 1 : 0;
    return number == slowest || number == slowest - (int64_t)dims->rank;
}

static uint64_t slowest_size(const shape *dims) {
    return dims->size[dims->fortran_order && dims->rank > 0 ? dims->rank - 1 : 0];
}

/* Whether the slowest axis is frames, or else nothing that an option or the samples may claim. */
static bool slowest_is_free(const radar_scene *scene) {
    const options *opts = &scene->opts;
    const shape *dims = stated_shape(scene);
    const int64_t others[] = {opts->pulse_axis, opts->range_axis, opts->iq_axis,
                              opts->antenna_axes.outer, opts->antenna_axes.inner};
    bool is_free = dims->rank > 0;
    for (size_t i = 0; i < LENGTH_OF(others); i++) {
        is_free = is_free && !is_slowest(dims, others[i]);
    }
    bool may_be_pairs =
        slowest_size(dims) == 2 && !scene->rec.format.is_complex && opts->iq_axis == NO_AXIS;
    return is_free &&
           (opts->frame_axis == NO_AXIS ? !may_be_pairs : is_slowest(dims, opts->frame_axis));
}

/* Names what is certain before any sample is read. antennas.c settles the rest. */
static void name_plain_axes(radar_scene *scene) {
    options *opts = &scene->opts;
    const shape *dims = stated_shape(scene);
    if (is_shaped_by_config(scene) && opts->antenna_axes.inner == NO_AXIS) {
        opts->antenna_axes =
            scene->layout.interleaved ? (axis_pair){2, 4} : (axis_pair){NO_AXIS, 2};
    }
    bool is_open = !scene->rec.is_array && dims->size[0] == 0;
    if (opts->frame_axis == NO_AXIS && slowest_is_free(scene) &&
        (is_open || (opts->antenna_axes.inner != NO_AXIS && slowest_size(dims) > 1))) {
        opts->frame_axis = dims->fortran_order ? -1 : 0;
        if (!is_shaped_by_config(scene)) {
            tell_reading(&scene->rec, NULL, "the slowest axis as frames");
        }
    }
}

static double slab_values(const shape *dims) {
    return known_values(dims, 0) / (double)larger(slowest_size(dims), 1);
}

static bool can_follow(const radar_scene *scene) {
    const shape *dims = stated_shape(scene);
    size_t empty = 0;
    for (size_t i = 0; i < dims->rank; i++) {
        empty += dims->size[i] == 0;
    }
    return slowest_is_free(scene) && slab_values(dims) <= MOST_SLAB_VALUES &&
           empty == (!scene->rec.is_array && dims->size[0] == 0) &&
           (scene->opts.frame_axis != NO_AXIS || !scene->opts.parts_frames);
}

/* Leaves the recording with its shape, or with its first slab if it is still arriving. */
static bool settle_shape(radar_scene *scene) {
    recording *rec = &scene->rec;
    if (!rec->is_array && scene->opts.shape.rank == 0) {
        return fail("%s does not state its shape: give --shape, slowest axis first",
                    rec->data.name);
    }
    if ((rec->is_array && !keep_own_shape(rec, &scene->opts.shape)) ||
        !(can_follow(scene) || recording_await_all(rec))) {
        return false;
    }
    uint64_t slab = is_arriving(rec) ? (uint64_t)slab_values(stated_shape(scene)) : 0;
    if (!recording_await(rec, slab) || (!rec->is_array && !find_lead(scene)) ||
        !recording_await(rec, scene->lead + slab)) {
        return false;
    }
    if (is_arriving(rec)) {
        rec->shape = *stated_shape(scene);
        scene->slab.count = slowest_size(&rec->shape);
        rec->shape.size[rec->shape.fortran_order ? rec->shape.rank - 1 : 0] = 1;
        return true;
    }
    return (rec->is_array || apply_shape(scene)) &&
           (rec->values > 0 || fail("%s is empty", rec->data.name));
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

static bool check_frame(const radar_scene *scene, uint64_t frames) {
    int64_t frame = scene->opts.frame;
    return frame < (int64_t)frames ||
           fail("--frame %" PRId64 " is out of range: %s has %" PRIu64 ", counted from 0", frame,
                scene->rec.data.name, frames);
}

static bool judge_ended_pipe(radar_scene *scene) {
    recording *rec = &scene->rec;
    if (scene->slab.is_paired) {
        rec->format.is_complex = false;
        rec->values *= 2;
    }
    return (rec->is_array || apply_shape(scene)) && check_frame(scene, scene->slab.index);
}

/* All but what its start is judged by. Lanes are read in groups, which may reach past either. */
static void forget_slab(radar_scene *scene) {
    recording *rec = &scene->rec;
    uint64_t judged = is_shaped_by_config(scene) ? judged_values(&scene->layout) : 0;
    input_forget(&rec->data, stored_offset(rec, scene->slab.end / CAPTURE_SLOTS * CAPTURE_SLOTS),
                 stored_offset(rec, judged + CAPTURE_SLOTS));
}

bool radar_scene_next_slab(radar_scene *scene, bool *found) {
    recording *rec = &scene->rec;
    *found = false;
    while (is_arriving(rec) && !*found) {
        forget_slab(scene);
        uint64_t index = ++scene->slab.index;
        scene->slab.end += scene->cube.file_stride[0];
        scene->cube.first += scene->cube.file_stride[0];
        if (!recording_await(rec, scene->slab.end) ||
            (!is_arriving(rec) && !judge_ended_pipe(scene))) {
            return false;
        }
        *found = is_arriving(rec) && (scene->slab.count == 0 || index < scene->slab.count) &&
                 (scene->opts.frame < 0 || index == (uint64_t)scene->opts.frame);
    }
    return true;
}

bool radar_scene_next_box(radar_scene *scene, bool *more) {
    *more = cube_next_box(&scene->cube);
    return *more || radar_scene_next_slab(scene, more);
}

static bool select_frame(radar_scene *scene) {
    int64_t frame = scene->opts.frame;
    size_t along = scene->frame_axis;
    if (frame < 0) {
        return true;
    }
    scene->frame_axis = ABSENT;
    if (is_arriving(&scene->rec)) {
        bool found;
        return frame == 0 || radar_scene_next_slab(scene, &found);
    }
    uint64_t frames = scene->cube.size[along];
    cube_crop(&scene->cube, along, frame, 1);
    return check_frame(scene, frames);
}

/* Of complex int16, which is all that a DCA1000's lanes hold. */
static uint64_t frame_bytes(const radar_scene *scene) {
    const ti_config *config = &scene->config;
    const shape *given = &scene->opts.shape;
    double values =
        given->rank > 0
            ? slab_values(given)
            : (double)(config->loops * config->transmitters * config->receivers * config->samples);
    return (uint64_t)fmin(values, MOST_SLAB_VALUES) * sizeof(int16_t) * (config->is_real ? 1 : 2);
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
    said->frame_bytes = frame_bytes(scene);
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
    return select_pulses(scene) && select_frame(scene);
}

bool radar_scene_open(radar_scene *scene, const options *given) {
    *scene = (radar_scene){.opts = *given};
    const options *opts = &scene->opts;
    if (!(opts->ti_config || check_axes_given(opts)) || !open_recording(scene)) {
        return false;
    }
    if (opts->parts_frames) {
        name_plain_axes(scene);
    }
    return check_axes_given(opts) &&
           (opts->frame < 0 || opts->frame_axis != NO_AXIS ||
            fail_usage("--frame needs --frame-axis")) &&
           settle_shape(scene) && open_cube(scene);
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
