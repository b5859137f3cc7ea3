#include "radar/slabs.h"

#include "radar/capture.h"
#include "radar/seams.h"
#include "readers/channel.h"
#include "readers/dca1000_words.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/signals.h"

#include <inttypes.h>

/* A pipe with larger slabs is copied to a scratch file. A value takes at most 16 bytes. */
enum { MOST_SLAB_VALUES = FOLLOWED_BYTES / 64 };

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

void radar_name_plain_axes(radar_scene *scene) {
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

bool radar_settle_shape(radar_scene *scene) {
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

bool radar_select_frame(radar_scene *scene) {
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

uint64_t radar_frame_bytes(const radar_scene *scene) {
    const ti_config *config = &scene->config;
    const shape *given = &scene->opts.shape;
    double values =
        given->rank > 0
            ? slab_values(given)
            : (double)(config->loops * config->transmitters * config->receivers * config->samples);
    return (uint64_t)fmin(values, MOST_SLAB_VALUES) * sizeof(int16_t) * (config->is_real ? 1 : 2);
}
