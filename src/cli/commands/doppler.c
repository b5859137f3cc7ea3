/* Passes a cube through the library one box at a time, and writes its maps or their sum. */
#include "commands/commands.h"
#include "commands/library.h"
#include "outputs/tables.h"
#include "radar/chain.h"
#include "radar/slabs.h"
#include "readers/channel.h"
#include "support/memory.h"
#include "support/message.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

typedef struct doppler {
    radar_chain chain;
    size_t batch_axis; /* along which one call takes several frames, or ABSENT */
    double box_gain;   /* undoes the scaling of the present box */
    float *maps;       /* of one call, with all of the plan's columns */
    double *sums;      /* a map for each frame in the box, or one for all */
} doppler;

static bool maps_each_frame(const doppler *job) {
    return job->chain.scene.frame_axis != ABSENT;
}

/* The fastest axis left of which a box has several elements, or ABSENT. */
static size_t take_free_axis(cube *c, bool as_antennas) {
    for (size_t i = c->rank; i-- > 0;) {
        bool fits = c->room[i] == c->size[i];
        if (!c->held[i] && c->room[i] > 1 && (fits || !as_antennas)) {
            cube_widen_slices(c, i);
            return i;
        }
    }
    return ABSENT;
}

/* One call spans up to four axes: the pulses, the ranges, and two more as antennas and frames. */
static void lay_out(doppler *job) {
    radar_scene *scene = &job->chain.scene;
    cube *c = &scene->cube;
    lfft_radar_spec *spec = &job->chain.spec;
    cube_hold(c, scene->pulse_axis, spec->chirps);
    cube_hold(c, scene->range_axis, spec->samples);
    cube_allocate(c);
    if (maps_each_frame(job)) {
        cube_widen_slices(c, scene->frame_axis);
        c->outermost = scene->frame_axis;
    }
    size_t antenna_axis = take_free_axis(c, true);
    job->batch_axis = maps_each_frame(job) ? scene->frame_axis : take_free_axis(c, false);
    spec->sample_stride = c->stride[scene->range_axis];
    spec->chirp_stride = c->stride[scene->pulse_axis];
    spec->antennas = antenna_axis != ABSENT ? c->size[antenna_axis] : 1;
    spec->antenna_stride = antenna_axis != ABSENT ? c->stride[antenna_axis] : 0;
    spec->frame_stride = job->batch_axis != ABSENT ? c->stride[job->batch_axis] : 0;
}

static bool start(doppler *job) {
    radar_chain *chain = &job->chain;
    lay_out(job);
    if (!chain_start(chain)) {
        return false;
    }
    size_t batch = job->batch_axis != ABSENT ? chain->scene.cube.room[job->batch_axis] : 1;
    job->maps =
        allocate(batch * chain->rows.count * lfft_radar_range_bins(chain->plan), sizeof *job->maps);
    job->sums = allocate((maps_each_frame(job) ? batch : 1) * chain->cells, sizeof *job->sums);
    return true;
}

static bool add_slice(void *context, void *cells) {
    doppler *job = context;
    const radar_chain *chain = &job->chain;
    size_t count = job->batch_axis != ABSENT ? cube_filled(&chain->scene.cube, job->batch_axis) : 1;
    if (!check_status(lfft_radar_execute(chain->plan, count, cells, job->maps, NULL))) {
        return false;
    }
    size_t width = chain->columns.count;
    for (size_t row = 0; row < count * chain->rows.count; row++) {
        const float *power = chain_row(chain, job->maps, row);
        double *sums = job->sums + (maps_each_frame(job) ? row : row % chain->rows.count) * width;
        for (size_t i = 0; i < width; i++) {
            sums[i] += chain->gain * power[i] * job->box_gain * job->box_gain;
        }
    }
    return true;
}

/* Points *maps at `count` sums, in the result's precision. */
static bool finish_maps(doppler *job, size_t count, const void **maps) {
    radar_chain *chain = &job->chain;
    double top = 0;
    for (size_t i = 0; i < count * chain->cells; i++) {
        top = job->sums[i] > top && isfinite(job->sums[i]) ? job->sums[i] : top;
        job->maps[i] = (float)job->sums[i];
    }
    for (size_t map = 0; map < count; map++) {
        for (size_t i = 0; i < chain->columns.count; i++) {
            chain->spoilt += !isfinite(job->sums[map * chain->cells + i]);
        }
    }
    chain->finished += count;
    *maps = chain->result.is_double ? (void *)job->sums : job->maps;
    return chain->result.is_double || top == 0 || (top >= FLT_MIN && top <= FLT_MAX) ||
           fail("the power in %s, %.0f dB, does not fit a float: give --precision double",
                chain->scene.rec.data.name, decibels(top));
}

static bool add_box(doppler *job) {
    cube *c = &job->chain.scene.cube;
    if (!cube_load_box(c)) {
        return false;
    }
    job->box_gain = cube_normalise_box(c);
    return cube_visit_slices(c, add_slice, job);
}

static bool flush_terminal(void) {
    return fflush(stdout) == 0 || cannot_write("standard output");
}

static uint64_t maps_in_box(const radar_scene *scene) {
    uint64_t maps = 1;
    for (size_t i = 0; i < scene->cube.rank; i++) {
        bool kept = i == scene->pulse_axis || i == scene->range_axis;
        maps *= kept ? 1 : cube_filled(&scene->cube, i);
    }
    return maps;
}

static bool write_sum(doppler *job) {
    radar_chain *chain = &job->chain;
    radar_scene *scene = &chain->scene;
    /* Unless it is to be a file, one frame of a pipe is shown before the rest is judged. */
    bool is_early = scene->opts.frame >= 0 && !is_drafted(&chain->result.file);
    uint64_t summed = 0;
    bool more = true;
    while (more) {
        summed += maps_in_box(scene);
        if (!add_box(job)) {
            return false;
        }
        more = cube_next_box(&scene->cube);
        if (!more && !is_early && !radar_scene_next_slab(scene, &more)) {
            return false;
        }
    }
    cube_free(&scene->cube);
    caption words = chain_caption(chain, summed);
    const void *map;
    return finish_maps(job, 1, &map) && chain_conclude(chain) &&
           chain_write_map(chain, &words, map) && flush_terminal() &&
           radar_scene_next_slab(scene, &more);
}

static bool print_peak(const radar_chain *chain, uint64_t frame, const double *map) {
    size_t best = 0;
    for (size_t i = 1; i < chain->cells; i++) {
        best = map[i] > map[best] || isnan(map[best]) ? i : best;
    }
    size_t row = best / chain->columns.count;
    size_t column = best % chain->columns.count;
    clear_progress();
    printf("Peak of frame %" PRIu64 ": %.3f dB at %s; %s: %s\n", frame, decibels(map[best]),
           describe_place(&chain->columns, axis_value(&chain->columns, (double)column)).text,
           chain->rows.quantity,
           describe_place(&chain->rows, axis_value(&chain->rows, (double)row)).text);
    return flush_terminal();
}

static bool write_frame(radar_chain *chain, uint64_t frame, reals map) {
    output *file = &chain->result.file;
    if (chain->result.form == FORM_NPY) {
        return output_write(file, map.first, chain->cells * real_bytes(map.are_double));
    }
    if (chain->result.form == FORM_TERMINAL) {
        return print_peak(chain, frame, map.first);
    }
    char lead[32];
    snprintf(lead, sizeof lead, "%" PRIu64 ",", frame);
    return write_csv_rows(file, lead, &chain->rows, chain->columns.count, map);
}

static bool pass_on_frames(doppler *job, size_t count) {
    radar_chain *chain = &job->chain;
    uint64_t first = chain->finished;
    reals maps = {.are_double = chain->result.is_double};
    bool ok = finish_maps(job, count, &maps.first);
    for (size_t i = 0; ok && i < count; i++) {
        ok = write_frame(chain, first + i, reals_from(maps, i * chain->cells));
    }
    memset(job->sums, 0, count * chain->cells * sizeof *job->sums);
    return ok;
}

static bool write_heading(radar_chain *chain, uint64_t frames) {
    result *res = &chain->result;
    if (res->form == FORM_NPY) {
        const shape dims = {.rank = 3, .size = {frames, chain->rows.count, chain->columns.count}};
        return write_npy_header(&res->file, res->is_double ? "<f8" : "<f4", &dims);
    }
    note_readings(&chain->scene.rec);
    return res->form != FORM_CSV ||
           write_csv_heading(&res->file, "frame,", &chain->rows, &chain->columns);
}

static bool write_frames(doppler *job) {
    radar_chain *chain = &job->chain;
    cube *c = &chain->scene.cube;
    size_t along = chain->scene.frame_axis;
    bool is_counted_late = chain->result.form == FORM_NPY && is_arriving(&chain->scene.rec);
    bool ok = write_heading(chain, c->size[along]);
    for (bool more = true; ok && more;) {
        ok = add_box(job) &&
             (!cube_box_ends_slab(c) || pass_on_frames(job, cube_filled(c, along))) &&
             radar_scene_next_box(&chain->scene, &more);
    }
    return ok && chain_conclude(chain) &&
           (!is_counted_late || write_heading(chain, chain->finished)) &&
           output_commit(&chain->result.file);
}

static bool check_form(options *opts) {
    form wanted;
    if (!parse_form(opts->output, &wanted)) {
        return false;
    }
    /* An NPY header counts the frames, and a pipe cannot go back to it. */
    struct stat status;
    opts->reading.follows_pipe =
        wanted != FORM_NPY || stat(opts->output, &status) != 0 || S_ISREG(status.st_mode);
    return opts->frame_axis == NO_AXIS || opts->frame >= 0 || !is_image(wanted) ||
           fail_usage("a map for each frame needs -o OUT.npy or CSV; --frame picks one to plot");
}

bool run_doppler(const options *given) {
    options opts = *given;
    doppler job = {0};
    bool ok = check_form(&opts) && chain_open(&job.chain, &opts) && start(&job) &&
              (maps_each_frame(&job) ? write_frames(&job) : write_sum(&job));
    free(job.maps);
    free(job.sums);
    chain_close(&job.chain);
    return ok;
}
