#include "radar/chain.h"

#include "commands/library.h"
#include "commands/source.h"
#include "readers/containers.h"
#include "readers/open.h"
#include "readers/sigmf.h"
#include "readers/vector.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <math.h>

/* A cell takes about 32 bytes here and in the library, whose rows have a least width. */
enum { MAX_MAP_CELLS = LFFT_MAX_LENGTH, LEAST_ROW_CELLS = 16 };

/* Of a bin: an edge that was copied from a summary, with its rounding, still takes that bin. */
static const double EDGE_SLACK = 1e-2;

static bool choose_length(const char *subject, uint64_t size, bool pad, size_t *length) {
    *length = pad && size >= 2 && size <= LFFT_MAX_LENGTH ? lfft_next_length(size) : size;
    return check_length(*length, EXIT_BAD_INPUT, subject);
}

static bool choose_lengths(radar_chain *chain) {
    const radar_scene *scene = &chain->scene;
    const options *opts = &scene->opts;
    lfft_radar_spec *spec = &chain->spec;
    spec->chirps = scene->cube.size[scene->pulse_axis];
    spec->samples = scene->cube.size[scene->range_axis];
    if (!choose_length("the pulse axis", spec->chirps, opts->pad, &spec->doppler_length) ||
        !choose_length("the range axis", spec->samples, opts->pad && opts->range_fft,
                       &spec->range_length)) {
        return false;
    }
    return spec->doppler_length * larger(spec->range_length, LEAST_ROW_CELLS) <= MAX_MAP_CELLS ||
           fail("%zu pulses by %zu range bins (counted as %d at least) are more than the limit of "
                "%d cells; --count takes fewer pulses",
                spec->doppler_length, spec->range_length, LEAST_ROW_CELLS, MAX_MAP_CELLS);
}

static bool check_pulse_options(const options *opts) {
    if (opts->pulse && (opts->range_fft || opts->ti_config)) {
        return fail_usage("--pulse takes the place of the range transform: drop it or %s",
                          opts->ti_config ? "--ti-config" : "--range-fft");
    }
    if (opts->pulse && opts->slope > 0) {
        return fail_usage("--slope is for FMCW: with --pulse, --rate alone gives the ranges");
    }
    return opts->pulse || !opts->pulse_variable || fail_usage("--pulse-variable needs --pulse");
}

/* A name that gives no format is that of an array, or of a code as text. */
static bool open_pulse(recording *rec, const options *opts) {
    bool is_list = !is_format_name(extension_of(opts->pulse)) && !sigmf_names_pair(opts->pulse);
    reading request = default_options().reading;
    request.path = opts->pulse;
    request.variable = opts->pulse_variable;
    request.variable_option = "--pulse-variable";
    request.random_access = true;
    request.allows_list = request.needs_array = is_list;
    return recording_open(rec, &request);
}

/* Exactly, so that no pulse takes the library's floats out of their range. */
static bool normalise_pulse(radar_chain *chain) {
    double sum = 0;
    for (size_t i = 0; i < 2 * chain->spec.pulse_length; i++) {
        sum += fabs(chain->pulse[i]);
    }
    int exponent;
    frexp(sum, &exponent);
    for (size_t i = 0; i < 2 * chain->spec.pulse_length; i++) {
        chain->pulse[i] = ldexp(chain->pulse[i], -exponent);
    }
    chain->gain = ldexp(chain->gain, 2 * exponent);
    return sum > 0 || fail("--pulse %s holds nothing but zeros", chain->pulse_file.data.name);
}

static bool read_pulse(radar_chain *chain) {
    const options *opts = &chain->scene.opts;
    recording *rec = &chain->pulse_file;
    size_t finite;
    if (!open_pulse(rec, opts)) {
        return false;
    }
    if (!is_vector(rec, chain->spec.samples)) {
        return fail("--pulse needs one signal, real or complex, no longer than the %zu samples of "
                    "the range axis, which %s is not",
                    chain->spec.samples, rec->data.name);
    }
    double rate = chain->scene.rec.rate;
    if (rec->rate > 0 && rate > 0 && fabs(rec->rate / rate - 1) > 1e-6) {
        return fail("%s has a rate of %.10g, and %s one of %.10g: resample the pulse",
                    rec->data.name, rec->rate, chain->scene.rec.data.name, rate);
    }
    if (!read_vector(rec, 2, &chain->pulse, &finite)) {
        return false;
    }
    chain->spec.pulse = chain->pulse;
    chain->spec.pulse_length = rec->values;
    if (finite < rec->values) {
        return fail("--pulse %s holds a NaN or an infinity, at sample %zu", rec->data.name, finite);
    }
    return normalise_pulse(chain);
}

bool chain_open(radar_chain *chain, const options *given) {
    radar_scene *scene = &chain->scene;
    const options *opts = &scene->opts;
    lfft_radar_spec *spec = &chain->spec;
    if (!check_pulse_options(given) || !radar_scene_open(scene, given) || !choose_lengths(chain)) {
        return false;
    }
    recording *rec = &scene->rec;
    spec->sample_type = cube_use_samples(&scene->cube, &chain->gain);
    spec->range_window = spec->doppler_window = opts->window.kind;
    spec->kaiser_beta = opts->window.beta;
    spec->swap_iq = opts->reading.swap_iq;
    spec->remove_clutter = opts->remove_mean;
    spec->compressed = !opts->range_fft && !opts->pulse;
    /* An ADC's offset would otherwise outshine every target, and the file does not state it. */
    spec->remove_offset = !spec->compressed && rec->is_array && rec->format.kind == KIND_UNSIGNED &&
                          isnan(opts->reading.zero_level);
    if (spec->remove_offset) {
        tell_reading(rec, "--zero-level sets another", "each pulse's mean as its zero");
    }
    return !opts->pulse || read_pulse(chain);
}

void chain_close(radar_chain *chain) {
    result_close(&chain->result);
    lfft_radar_plan_destroy(chain->plan);
    free(chain->pulse);
    recording_close(&chain->pulse_file);
    radar_scene_close(&chain->scene);
}

static bool crop_ranges(radar_chain *chain, const range_span *span) {
    const axis all = chain->columns;
    const char *name = chain->scene.rec.data.name;
    if (!span->is_bare && !all.metric) {
        return fail_usage("--range %s needs ranges in metres: give --rate%s, or bins with no unit",
                          span->text, chain->scene.opts.range_fft ? " and --slope" : "");
    }
    double last_bin = (double)all.count - 1;
    double first = ceil(span->edges.low / all.step - EDGE_SLACK);
    double last = fmin(floor(span->edges.high / all.step + EDGE_SLACK), last_bin);
    if (first > last) {
        return fail("--range %s holds no bin: those of %s reach %s, and are %s apart", span->text,
                    name, describe_place(&all, axis_value(&all, last_bin)).text,
                    all.metric ? describe_roughly(&all, all.step).text : "1");
    }
    chain->first_column = (size_t)first;
    chain->columns = axis_part(&all, chain->first_column, (uint64_t)(last - first) + 1);
    return true;
}

static bool spares_inputs(const radar_chain *chain, const char *path) {
    return output_spares(path, &chain->scene.config_file) &&
           output_spares(path, &chain->pulse_file.data) &&
           output_spares(path, &chain->pulse_file.metadata);
}

bool chain_start(radar_chain *chain) {
    const radar_scene *scene = &chain->scene;
    const options *opts = &scene->opts;
    const lfft_radar_spec *spec = &chain->spec;
    if (!check_status(lfft_radar_plan_create(&chain->plan, spec))) {
        return false;
    }
    chain->rows = radar_doppler_axis(scene, spec->doppler_length);
    chain->columns =
        radar_range_axis(scene, spec->range_length, lfft_radar_range_bins(chain->plan));
    bool ok = (!opts->ranges.text || crop_ranges(chain, &opts->ranges)) &&
              (!opts->output || spares_inputs(chain, opts->output)) &&
              result_open(&chain->result, opts, &scene->rec);
    chain->cells = chain->rows.count * chain->columns.count;
    chain->result.is_double = scene->cube.is_double || chain->result.form != FORM_NPY;
    return ok;
}

bool chain_conclude(const radar_chain *chain) {
    const char *name = chain->scene.rec.data.name;
    if (chain->spoilt == chain->finished * chain->columns.count) {
        return fail("%s holds a NaN or an infinity that spoils every range bin", name);
    }
    if (chain->spoilt > 0) {
        warning("%s holds a NaN or an infinity that spoils %" PRIu64 " of its range bins%s", name,
                chain->spoilt, chain->scene.frame_axis != ABSENT ? ", counted in each frame" : "");
    }
    note_interruption();
    return true;
}

/* The library gives a very short axis no window. The first sample then weighs as much as any. */
static bool loses_window(const lfft_radar_spec *spec, size_t length) {
    enum { LONGEST = 64 };
    const lfft_radar_spec probe = {.samples = 1,
                                   .chirps = length,
                                   .sample_type = LFFT_SAMPLE_CF32,
                                   .doppler_window = spec->doppler_window,
                                   .kaiser_beta = spec->kaiser_beta,
                                   .compressed = true};
    const float impulse[2 * LONGEST] = {(float)length};
    float power[LONGEST] = {0};
    lfft_radar_plan *plan = NULL;
    bool is_shaped = spec->doppler_window != LFFT_WINDOW_RECTANGULAR &&
                     (spec->doppler_window != LFFT_WINDOW_KAISER || spec->kaiser_beta > 1);
    if (is_shaped && length <= LONGEST && lfft_radar_plan_create(&plan, &probe) == LFFT_OK) {
        (void)lfft_radar_execute(plan, 1, impulse, power, NULL);
    }
    lfft_radar_plan_destroy(plan);
    return power[0] > 0.999F;
}

static label word_window(const radar_chain *chain) {
    const lfft_radar_spec *spec = &chain->spec;
    bool on_pulses = !loses_window(spec, spec->chirps);
    bool on_range = !chain->scene.opts.range_fft ? on_pulses : !loses_window(spec, spec->samples);
    label words;
    snprintf(words.text, sizeof words.text, "%.30s window%s",
             on_pulses || on_range ? chain->scene.opts.window.name : "no",
             on_pulses == on_range ? ""
             : on_range            ? " on range only"
                                   : " on pulses only");
    return words;
}

caption chain_caption(const radar_chain *chain, uint64_t summed) {
    const options *opts = &chain->scene.opts;
    caption words = describe_recording(&chain->scene.rec, opts);
    if (opts->frame >= 0) {
        append_text(words.method, sizeof words.method, "frame %" PRId64 ", ", opts->frame);
    }
    bool hints = chain->result.form == FORM_TERMINAL && !opts->remove_mean;
    append_text(words.method, sizeof words.method,
                "%zu pulses by %" PRIu64 " range bins, %" PRIu64 " summed, %s%s, clutter %s%s",
                chain->spec.chirps, chain->columns.count, summed, opts->pulse ? "compressed, " : "",
                word_window(chain).text, opts->remove_mean ? "removed" : "kept",
                hints ? " (see --remove-mean)" : "");
    return words;
}

bool chain_write_map(radar_chain *chain, const caption *words, const void *map) {
    return result_begin_map(&chain->result, &chain->rows, &chain->columns, 0) &&
           result_add_rows(&chain->result, &chain->rows, map) &&
           result_end_map(&chain->result, words, false);
}
