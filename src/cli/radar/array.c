#include "radar/array.h"

#include "support/memory.h"
#include "support/message.h"
#include "values.h"

static bool place_antennas(radar_array *array, const radar_scene *scene) {
    const char *text = scene->opts.positions;
    size_t count = array->antennas.count;
    size_t listed = read_positions(text, NULL);
    if (listed > 0 && listed != count) {
        return fail(
            "--positions lists %zu, but %s has %zu antenna%s: give one for each receiver of "
            "each transmitter%s",
            listed, scene->rec.data.name, count, count == 1 ? "" : "s",
            scene->opts.antenna_axes.inner == NO_AXIS ? ", or --antenna-axis" : "");
    }
    array->positions = allocate(count, sizeof *array->positions);
    for (size_t i = 0; i < count; i++) {
        array->positions[i].x = (double)i;
    }
    read_positions(text, array->positions);
    return true;
}

/* A wrong number would bend the angle of whatever moves. */
static bool count_transmitters(radar_array *array, const radar_scene *scene) {
    const options *opts = &scene->opts;
    const char *name = scene->rec.data.name;
    size_t count = array->antennas.count;
    size_t stated = array->antennas.transmitters;
    array->transmitters = opts->transmitters > 0 ? opts->transmitters : larger(stated, 1);
    if (opts->transmitters > 0 || !opts->positions) {
        return count % array->transmitters == 0 ||
               fail("--transmitters %zu cannot share the %zu antennas of %s evenly",
                    array->transmitters, count, name);
    }
    if (stated == 0 && (opts->ti_config || scene->antenna_axes[0] != ABSENT)) {
        return fail("how many transmitters take turns among the %zu antennas of %s is unknown: "
                    "give --transmitters, which is 1 if they all send at once",
                    count, name);
    }
    return stated <= 1 || scene->config.has_even_turns ||
           fail("the transmitters of %s are coded (BPM or DDM) or unevenly timed, which would bend "
                "the angles: drop --positions, or decode the samples and give --transmitters",
                opts->ti_config);
}

/* The threshold counts on noise from every antenna. */
static bool drop_silent(radar_array *array, radar_scene *scene) {
    antennas *all = &array->antennas;
    size_t receivers = larger(all->count / array->transmitters, 1);
    size_t kept = 0;
    size_t of_first = 0; /* transmitter */
    bool is_even = true;
    for (size_t i = 0; i < all->count; i++) {
        if (antenna_is_live(scene, all->offsets[i])) {
            all->offsets[kept] = all->offsets[i];
            if (array->positions) {
                array->positions[kept] = array->positions[i];
            }
            kept++;
        }
        of_first = i < receivers ? kept : of_first;
        is_even &= (i + 1) % receivers != 0 || kept == (i + 1) / receivers * of_first;
    }
    if (!is_even && array->positions) {
        return fail("%zu of the %zu antennas of %s are silent in its first frame, and not the same "
                    "for each transmitter: drop --positions, or save the samples without those "
                    "receivers",
                    all->count - kept, all->count, scene->rec.data.name);
    }
    if (kept > 0 && kept < all->count) {
        tell_reading(&scene->rec, NULL, "the %zu of %zu antennas that are not silent", kept,
                     all->count);
        all->count = kept;
    }
    return true;
}

bool radar_array_open(radar_array *array, radar_scene *scene) {
    *array = (radar_array){0};
    return antennas_open(&array->antennas, scene) && count_transmitters(array, scene) &&
           (!scene->opts.positions || place_antennas(array, scene)) && drop_silent(array, scene);
}

void radar_array_close(radar_array *array) {
    free(array->antennas.offsets);
    free(array->positions);
}
