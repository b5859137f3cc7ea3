/* What a radar cube's axes are and what they measure, from the options and a TI .cfg file. */
#ifndef CLI_RADAR_SCENE_H
#define CLI_RADAR_SCENE_H

#include "options.h"
#include "outputs/axis.h"
#include "radar/echoes.h"
#include "readers/cube.h"
#include "readers/ti_config.h"

/* In place of an axis that the cube lacks. */
#define ABSENT SIZE_MAX

typedef struct radar_scene {
    options opts; /* with what the .cfg file adds */
    input config_file;
    ti_config config; /* zeros if there is none */
    recording rec;
    cube cube;         /* cropped to the pulses and the frame that are wanted */
    size_t pulse_axis; /* each in the cube's order */
    size_t range_axis;
    size_t frame_axis;      /* ABSENT unless each frame is to have a map */
    size_t antenna_axes[2]; /* each ABSENT unless it is named */
    chirp_layout layout;    /* of a capture that a .cfg file has shaped; or zeros */
    uint64_t lead;          /* the values before the cube */
    /* While a pipe goes on, the cube is one *slab*: one element of the slowest axis. */
    struct {
        uint64_t index;
        uint64_t count; /* or 0 if only the end will tell */
        uint64_t end;   /* one past its last value */
        bool is_paired; /* values are two of those that the shape counts */
    } slab;
} radar_scene;

/* Call radar_scene_close whatever the result. */
bool radar_scene_open(radar_scene *scene, const options *opts);
void radar_scene_close(radar_scene *scene);

/* A map's rows and columns, given the lengths of its transforms. */
axis radar_doppler_axis(const radar_scene *scene, size_t length);
axis radar_range_axis(const radar_scene *scene, size_t length, size_t bins);

#endif
