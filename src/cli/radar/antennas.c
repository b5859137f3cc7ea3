#include "radar/antennas.h"

#include "readers/dca1000_words.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <string.h>

enum { LANES = CAPTURE_SLOTS / 2 };

static size_t number_of(const radar_scene *scene, size_t along) {
    return scene->rec.shape.fortran_order ? scene->cube.rank - 1 - along : along;
}

/* Those longer than 1 that have no role yet. */
static size_t list_unnamed(const radar_scene *scene, size_t *axes) {
    size_t count = 0;
    for (size_t number = 0; number < scene->cube.rank; number++) {
        size_t i = number_of(scene, number);
        bool is_named = i == scene->pulse_axis || i == scene->range_axis ||
                        i == scene->frame_axis || i == scene->antenna_axes[0] ||
                        i == scene->antenna_axes[1];
        axes[count] = i;
        count += !is_named && scene->cube.size[i] > 1;
    }
    return count;
}

/* The only unnamed axis, or else the only one that is as long as a .cfg file says. */
static void find_antenna_axis(radar_scene *scene) {
    size_t axes[MAX_AXES];
    size_t count = list_unnamed(scene, axes);
    size_t matches = 0;
    size_t found = ABSENT;
    for (size_t i = 0; i < count; i++) {
        if (count == 1 ||
            scene->cube.size[axes[i]] == scene->config.transmitters * scene->config.receivers) {
            matches++;
            found = axes[i];
        }
    }
    if (matches == 1) {
        scene->antenna_axes[1] = found;
        tell_reading(&scene->rec, NULL, "axis %zu as antennas", number_of(scene, found));
    }
}

static bool settle_axes(radar_scene *scene) {
    if (scene->antenna_axes[1] == ABSENT) {
        find_antenna_axis(scene);
    }
    size_t axes[MAX_AXES];
    size_t count = list_unnamed(scene, axes);
    bool has_frames = scene->opts.frame_axis != NO_AXIS;
    if (count == 1 && !has_frames) {
        scene->frame_axis = axes[0];
        tell_reading(&scene->rec, NULL, "axis %zu as frames", number_of(scene, axes[0]));
        return true;
    }
    return count == 0 ||
           fail("no option says what axis %zu of %s holds: give %s--antenna-axis, which takes two "
                "axes as TRANSMITTER,RECEIVER",
                number_of(scene, axes[0]), scene->rec.data.name,
                has_frames ? "" : "--frame-axis and ");
}

static size_t size_of(const cube *c, size_t along) {
    return along != ABSENT ? c->size[along] : 1;
}

static size_t stride_of(const cube *c, size_t along) {
    return along != ABSENT ? c->stride[along] : 0;
}

static bool hold_frames(radar_scene *scene) {
    cube *c = &scene->cube;
    double samples = 1;
    for (size_t i = 0; i < c->rank; i++) {
        if (i != scene->frame_axis) {
            cube_hold(c, i, c->size[i]);
            samples *= (double)c->size[i];
        }
    }
    if (samples > MOST_FRAME_SAMPLES) {
        return fail("a frame of %s has %.0f samples, over the limit of %d; --count takes fewer "
                    "pulses",
                    scene->rec.data.name, samples, MOST_FRAME_SAMPLES);
    }
    cube_allocate(c);
    return cube_load_box(c);
}

/* Zeros for lost packets may interrupt a filler. */
bool antenna_is_live(const radar_scene *scene, size_t offset) {
    static const char zero[2 * sizeof(double)] = {0};
    const cube *c = &scene->cube;
    size_t bytes = cube_cell_bytes(c);
    const char *seen = NULL;
    for (size_t pulse = 0; pulse < c->size[scene->pulse_axis]; pulse++) {
        for (size_t i = 0; i < c->size[scene->range_axis]; i++) {
            size_t place = pulse * c->stride[scene->pulse_axis] + i * c->stride[scene->range_axis];
            const char *cell = (const char *)c->cells + (offset + place) * bytes;
            if (memcmp(cell, zero, bytes) != 0) {
                if (seen && memcmp(cell, seen, bytes) != 0) {
                    return true;
                }
                seen = cell;
            }
        }
    }
    return false;
}

/* The board has four lanes whichever receivers are on, and those take any lanes in their order. */
static bool find_receivers(radar_scene *scene, bool *is_idle) {
    const cube *c = &scene->cube;
    size_t along = scene->antenna_axes[1];
    size_t stated = scene->config.receivers;
    if (!capture_of(&scene->rec) || along != c->rank - 1 || c->size[along] != LANES ||
        stated == LANES) {
        return true;
    }
    size_t live = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        is_idle[lane] = !antenna_is_live(scene, lane * c->stride[along]);
        live += !is_idle[lane];
    }
    if (stated > 0 && live != stated) {
        return fail("%s has %zu receivers on, but the first frame of %s has a signal in %zu lanes: "
                    "correct its channelCfg line",
                    scene->opts.ti_config, stated, scene->rec.data.name, live);
    }
    if (live == 0) {
        memset(is_idle, false, LANES * sizeof *is_idle);
    } else if (live < LANES) {
        tell_reading(&scene->rec, NULL, "the %zu lanes that have a receiver", live);
    }
    return true;
}

/* An array may hold one transmitter, a loop, or all of frameCfg's chirps. */
static size_t count_transmitters(const ti_config *config, size_t count) {
    size_t turns =
        config->receivers > 0 && count % config->receivers == 0 ? count / config->receivers : 0;
    bool fits = turns == 1 || turns == config->transmitters ||
                turns == config->transmitters * config->repeats;
    return fits ? turns : 0;
}

bool antennas_open(antennas *all, radar_scene *scene) {
    const cube *c = &scene->cube;
    const size_t *axes = scene->antenna_axes;
    bool is_idle[LANES] = {0};
    *all = (antennas){0};
    if (!settle_axes(scene) || !hold_frames(scene) || !find_receivers(scene, is_idle)) {
        return false;
    }
    all->offsets = allocate(size_of(c, axes[0]) * size_of(c, axes[1]), sizeof *all->offsets);
    for (size_t t = 0; t < size_of(c, axes[0]); t++) {
        for (size_t r = 0; r < size_of(c, axes[1]); r++) {
            if (r >= LANES || !is_idle[r]) {
                all->offsets[all->count++] = t * stride_of(c, axes[0]) + r * stride_of(c, axes[1]);
            }
        }
    }
    all->transmitters = count_transmitters(&scene->config, all->count);
    return true;
}

size_t antennas_frames(const radar_scene *scene) {
    return scene->frame_axis != ABSENT ? cube_filled(&scene->cube, scene->frame_axis) : 1;
}

/* With a constant size, each copy is one move. */
static inline void copy_cells(char *to, const char *from, size_t count, size_t step, size_t bytes) {
    for (size_t i = 0; i < count; i++) {
        memcpy(to + i * bytes, from + i * step * bytes, bytes);
    }
}

static void copy_pulse(char *to, const char *from, size_t count, size_t step, size_t bytes) {
    if (step == 1) {
        memcpy(to, from, count * bytes);
    } else if (bytes == sizeof(float)) {
        copy_cells(to, from, count, step, sizeof(float));
    } else {
        copy_cells(to, from, count, step, bytes);
    }
}

void antennas_gather(const antennas *all, const radar_scene *scene, void *samples) {
    const cube *c = &scene->cube;
    size_t bytes = cube_cell_bytes(c);
    size_t pulses = c->size[scene->pulse_axis];
    size_t count = c->size[scene->range_axis];
    char *next = samples;
    for (size_t i = 0; i < antennas_frames(scene) * pulses; i++) {
        size_t first = i / pulses * stride_of(c, scene->frame_axis) +
                       i % pulses * c->stride[scene->pulse_axis];
        for (size_t k = 0; k < all->count; k++, next += count * bytes) {
            copy_pulse(next, (const char *)c->cells + (first + all->offsets[k]) * bytes, count,
                       c->stride[scene->range_axis], bytes);
        }
    }
}
