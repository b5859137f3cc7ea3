/* Passes a cube's frames through the library's detector, and writes its lists or draws them. */
#include "commands/commands.h"
#include "commands/library.h"
#include "outputs/detections.h"
#include "radar/array.h"
#include "radar/chain.h"
#include "radar/slabs.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>

typedef struct detect {
    radar_chain chain;
    radar_array array;
    lfft_detector *detector;
    unsigned known;
    void *samples; /* of a box */
    lfft_detections found;
    uint64_t total;
    double *strongest; /* for an image: each cell's power in any frame */
    uint8_t *ringed;   /* and whether it was a detection */
} detect;

/* The library knows no options. */
static bool check_detector(const radar_chain *chain, lfft_status status) {
    if (status == LFFT_ERROR_CFAR_CELLS) {
        return fail("--guard and --train, on %" PRIu64 " by %zu bins of Doppler and range: %s",
                    chain->rows.count, lfft_radar_range_bins(chain->plan),
                    lfft_status_string(status));
    }
    if (status == LFFT_ERROR_ARRAY) {
        return fail("--positions, for %zu antennas: at most %d may have positions, within %d half "
                    "wavelengths of each other",
                    chain->spec.antennas, LFFT_ARRAY_MAX_ANTENNAS, LFFT_ARRAY_MAX_APERTURE);
    }
    return check_status(status);
}

static bool make_detector(detect *job) {
    const radar_chain *chain = &job->chain;
    const options *opts = &chain->scene.opts;
    const lfft_detector_spec spec = {
        .test = {.pfa = opts->pfa,
                 .guard = opts->guard.is_given ? &opts->guard.cells : NULL,
                 .train = opts->train.is_given ? &opts->train.cells : NULL,
                 .method = opts->cfar.method},
        .array = {job->array.positions, job->array.positions ? job->array.transmitters : 0},
        .range_per_bin = chain->columns.metric ? chain->columns.step : 0,
        .velocity_per_bin = opts->carrier > 0 ? chain->rows.step : 0};
    lfft_detector_info info;
    if (!check_detector(chain, lfft_detector_create(&job->detector, chain->plan, &spec)) ||
        !check_status(lfft_detector_get_info(job->detector, &info))) {
        return false;
    }
    job->known = (info.has_azimuth ? KNOWS_AZIMUTH : 0) |
                 (info.has_elevation ? KNOWS_ELEVATION : 0) |
                 (spec.range_per_bin > 0 ? KNOWS_RANGE : 0) |
                 (spec.velocity_per_bin > 0 ? KNOWS_VELOCITY : 0);
    job->found.room = info.most;
    if (opts->positions && !info.has_azimuth && !info.has_elevation) {
        note("--positions gives no angles, which need antennas in two places");
    }
    return true;
}

static bool start(detect *job) {
    radar_chain *chain = &job->chain;
    const cube *c = &chain->scene.cube;
    if (!radar_array_open(&job->array, &chain->scene)) {
        return false;
    }
    chain->spec.antennas = job->array.antennas.count;
    if (!chain_start(chain) || !make_detector(job)) {
        return false;
    }
    size_t frames = antennas_frames(&chain->scene);
    job->samples = allocate(c->cell_count, cube_cell_bytes(c));
    job->found.list = allocate(frames * job->found.room, sizeof *job->found.list);
    job->found.counts = allocate(frames, sizeof *job->found.counts);
    job->found.maps =
        allocate(frames * chain->rows.count * lfft_radar_range_bins(chain->plan), sizeof(float));
    if (is_image(chain->result.form)) {
        job->strongest = allocate(chain->cells, sizeof *job->strongest);
        chain->result.view.ringed = job->ringed = allocate(chain->cells, sizeof *job->ringed);
        return true;
    }
    note_readings(&chain->scene.rec);
    return write_detections_heading(&chain->result.file, job->known);
}

/* Leaves those in the ranges that are shown, and returns how many they are. */
static size_t crop_list(const radar_chain *chain, lfft_detection *list, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (list[i].column - chain->first_column < chain->columns.count) {
            list[kept++] = list[i];
        }
    }
    return kept;
}

static void hold_strongest(detect *job, size_t frame, double gain) {
    const radar_chain *chain = &job->chain;
    size_t width = chain->columns.count;
    for (size_t row = 0; row < chain->rows.count; row++) {
        const float *power = chain_row(chain, job->found.maps, frame * chain->rows.count + row);
        for (size_t i = 0; i < width; i++) {
            double *held = &job->strongest[row * width + i];
            *held = chain->finished == 0 ? gain * power[i] : fmax(*held, gain * power[i]);
        }
    }
}

static bool pass_on_frame(detect *job, size_t frame, double gain) {
    radar_chain *chain = &job->chain;
    lfft_detection *list = job->found.list + frame * job->found.room;
    size_t count = crop_list(chain, list, job->found.counts[frame]);
    const float *first_row = chain_row(chain, job->found.maps, frame * chain->rows.count);
    for (size_t i = 0; i < chain->columns.count; i++) {
        chain->spoilt += !isfinite(first_row[i]);
    }
    job->total += count;
    if (!job->ringed) {
        int64_t chosen = chain->scene.opts.frame;
        uint64_t number = chosen >= 0 ? (uint64_t)chosen : chain->finished;
        return write_detections(&chain->result.file, job->known, number, list, count);
    }
    hold_strongest(job, frame, gain);
    for (size_t i = 0; i < count; i++) {
        job->ringed[list[i].row * chain->columns.count + list[i].column - chain->first_column] = 1;
    }
    return true;
}

static bool detect_in_box(detect *job) {
    radar_chain *chain = &job->chain;
    size_t frames = antennas_frames(&chain->scene);
    double scale = cube_normalise_box(&chain->scene.cube);
    antennas_gather(&job->array.antennas, &chain->scene, job->samples);
    bool ok = check_status(lfft_detector_execute(job->detector, frames, job->samples, &job->found));
    for (size_t i = 0; ok && i < frames; i++, chain->finished++) {
        ok = pass_on_frame(job, i, chain->gain * scale * scale);
    }
    return ok;
}

static bool draw(detect *job) {
    radar_chain *chain = &job->chain;
    const options *opts = &chain->scene.opts;
    caption words = chain_caption(chain, chain->spec.antennas);
    append_text(words.tuning, sizeof words.tuning,
                "%" PRIu64 " detection%s by %s, at a false-alarm rate of %g", job->total,
                job->total == 1 ? "" : "s", opts->cfar.name, opts->pfa);
    if (chain->finished > 1) {
        append_text(words.tuning, sizeof words.tuning,
                    ", in %" PRIu64 " frames; each cell shows its strongest", chain->finished);
    }
    return chain_write_map(chain, &words, job->strongest);
}

static bool run(detect *job) {
    radar_chain *chain = &job->chain;
    for (bool more = true; more;) {
        if (!detect_in_box(job) || !radar_scene_next_box(&chain->scene, &more) ||
            (more && !cube_load_box(&chain->scene.cube))) {
            return false;
        }
    }
    return chain_conclude(chain) && (job->ringed ? draw(job) : output_commit(&chain->result.file));
}

static bool check_form(const char *path) {
    form wanted;
    return parse_form(path, &wanted) &&
           (wanted != FORM_NPY ||
            fail_usage("detect writes .csv, .png or .svg; lfft doppler saves the maps as .npy"));
}

bool run_detect(const options *given) {
    options opts = *given;
    opts.output = opts.output ? opts.output : "-";
    opts.reading.follows_pipe = opts.parts_frames = true;
    detect job = {0};
    bool ok = check_form(opts.output) && chain_open(&job.chain, &opts) && start(&job) && run(&job);
    lfft_detector_destroy(job.detector);
    free(job.samples);
    free(job.found.list);
    free(job.found.counts);
    free(job.found.maps);
    free(job.strongest);
    free(job.ringed);
    radar_array_close(&job.array);
    chain_close(&job.chain);
    return ok;
}
