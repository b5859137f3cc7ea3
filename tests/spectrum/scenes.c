#include "spectrum/scenes.h"

#include "spectrum/stored.h"

#include <complex.h>
#include <math.h>

/* Barker's code, at an eighth of a turn. */
static const double pulse[2 * SCENE_PULSE] = {1,  1, 1, 1, 1, 1,  1,  1, 1, 1,  -1, -1, -1,
                                              -1, 1, 1, 1, 1, -1, -1, 1, 1, -1, -1, 1,  1};

/* A line, an upright one, one with gaps, and two rows. */
static void draw_array(scene *s, rng *random) {
    const size_t shape = rng_below(random, 4), transmitters = 1 + rng_below(random, 3);
    const size_t receivers = 3 + rng_below(random, 2);
    s->spec.antennas = transmitters * receivers;
    s->array = (lfft_array){s->positions, transmitters - (transmitters == 1 && shape < 2)};
    for (size_t a = 0; a < s->spec.antennas; a++) {
        const double place = (double)a;
        const lfft_position shapes[] = {{7 - place, 2},
                                        {3, place},
                                        {0.8 * place + 0.07 * place * place, 0},
                                        {floor(place / 2), fmod(place, 2)}};
        s->positions[a] = shapes[shape];
    }
}

static void draw_targets(const scene *s, target *targets, rng *random) {
    const lfft_radar_spec *spec = &s->spec;
    const bool is_real = s->sample_bytes < 8 || spec->sample_type == LFFT_SAMPLE_RF64;
    const double bins = (double)spec->range_length / (is_real ? 2 : 1);
    const bool has_x = s->positions[0].x != s->positions[2].x;
    const bool has_z = s->positions[0].z != s->positions[1].z;
    for (int i = 0; i < SCENE_TARGETS; i++) {
        const double range = bins * (0.15 + 0.3 * i + 0.02 * rng_uniform(random));
        const double sign = rng_one_in(random, 2) ? 1 : -1;
        const double speed = sign * (0.3 + 0.16 * rng_uniform(random));
        targets[i] = (target){spec->pulse != NULL ? round(range) : range,
                              speed * (double)spec->doppler_length, 0, 0};
        targets[i].u = has_x * 0.7 * rng_uniform(random);
        targets[i].v = has_z * 0.5 * rng_uniform(random);
    }
}

static double complex echo_of(const scene *s, const target *t, size_t chirp, size_t antenna,
                              size_t i) {
    const lfft_radar_spec *spec = &s->spec;
    const size_t turns = s->array.transmitters > 0 ? s->array.transmitters : 1;
    const size_t turn = antenna / (spec->antennas / turns), lag = i - (size_t)t->range_bin;
    const double time = (double)chirp + (double)turn / (double)turns;
    const double complex phasor =
        cexp(I * M_PI *
             (2 * t->doppler_bin * time / (double)spec->doppler_length +
              s->positions[antenna].x * t->u + s->positions[antenna].z * t->v));
    if (spec->pulse != NULL) {
        return lag < SCENE_PULSE ? phasor * (pulse[2 * lag] + I * pulse[2 * lag + 1]) : 0;
    }
    return phasor * cexp(2 * I * M_PI * t->range_bin * (double)i / (double)spec->range_length);
}

static void record(scene *s, bool is_double, size_t parts, rng *random) {
    const lfft_radar_spec *spec = &s->spec;
    for (size_t i = 0; i < SCENE_FRAMES * s->frame_samples; i++) {
        const size_t row = i / spec->samples;
        double complex x = 0;
        for (int t = 0; t < SCENE_TARGETS; t++) {
            x += echo_of(s, &s->targets[i / s->frame_samples][t],
                         row / spec->antennas % spec->chirps, row % spec->antennas,
                         i % spec->samples);
        }
        for (size_t part = 0; part < parts; part++) {
            const double value = (part == 0 ? creal(x) : cimag(x)) + 0.02 * rng_uniform(random);
            if (is_double) {
                ((double *)s->samples.data)[parts * i + part] = value;
            } else {
                ((float *)s->samples.data)[parts * i + part] = (float)value;
            }
        }
    }
}

void scene_draw(scene *s, rng *random) {
    const bool is_pulsed = rng_one_in(random, 4), is_double = rng_one_in(random, 3);
    const bool is_real = !is_pulsed && rng_one_in(random, 4);
    lfft_radar_spec *spec = &s->spec;
    *spec =
        (lfft_radar_spec){.samples = (rng_one_in(random, 2) ? 64 : 75) << is_real, .threads = 1};
    spec->chirps = rng_one_in(random, 2) ? 32 : 25 + rng_below(random, 7);
    spec->range_length = spec->samples << (!is_pulsed && rng_one_in(random, 4));
    spec->doppler_length = spec->chirps + (rng_one_in(random, 3) ? rng_below(random, 40) : 0);
    spec->sample_type = is_double ? LFFT_SAMPLE_CF64 + is_real : LFFT_SAMPLE_RF32 * is_real;
    spec->output = rng_one_in(random, 2) ? LFFT_OUTPUT_DB : LFFT_OUTPUT_POWER;
    spec->remove_clutter = rng_one_in(random, 3);
    spec->isa = random_isa(random);
    spec->pulse = is_pulsed ? pulse : NULL;
    spec->pulse_length = is_pulsed ? SCENE_PULSE : 0;
    draw_array(s, random);
    s->frame_samples = spec->samples * spec->chirps * spec->antennas;
    s->sample_bytes = (is_double ? 16 : 8) >> is_real;
    for (int frame = 0; frame < SCENE_FRAMES; frame++) {
        draw_targets(s, s->targets[frame], random);
    }
    s->samples = guarded_create(SCENE_FRAMES * s->frame_samples * s->sample_bytes, GUARD_END, 0);
    record(s, is_double, is_real ? 1 : 2, random);
    guarded_make_read_only(&s->samples);
}
