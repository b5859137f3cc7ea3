#include "commands/commands.h"
#include "commands/library.h"
#include "outputs/result.h"
#include "readers/channel.h"
#include "readers/cube.h"
#include "readers/open.h"
#include "support/memory.h"
#include "support/message.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A slice and its sums take 16 bytes a cell. The limit leaves room for one axis of any length. */
enum { MAX_MAP_CELLS = LFFT_MAX_LENGTH, SCRATCH_CELLS = 1 << 16 };

typedef struct doppler {
    const options *opts;
    recording rec;
    cube cube;
    result result;
    size_t pulse_axis;
    size_t range_axis;
    size_t pulses;
    size_t doppler_bins;
    size_t range_length; /* of its transform */
    size_t range_bins;
    size_t scratch_cells; /* enough for at least one transform along either axis */
    size_t strip;         /* range bins transformed at a time */
    lfft_spectrum_plan *range_plan;
    lfft_spectrum_plan *doppler_plan;
    float *scratch;
    double *sums; /* doppler_bins by range_bins */
    uint64_t slices;
} doppler;

static bool apply_shape(recording *rec, const shape *given) {
    if (rec->is_array) {
        return given->rank == 0 || fail("%s has a shape of its own: drop --shape", rec->data.name);
    }
    if (given->rank == 0) {
        return fail("%s does not state its shape: give --shape, slowest axis first",
                    rec->data.name);
    }
    rec->shape = *given;
    uint64_t *inferred = NULL;
    double known = 1;
    for (size_t i = 0; i < given->rank; i++) {
        inferred = given->size[i] == 0 ? &rec->shape.size[i] : inferred;
        known *= (double)larger(given->size[i], 1);
    }
    if (known > (double)rec->values || (!inferred && known != (double)rec->values)) {
        return fail("--shape describes %.0f values, but %s holds %" PRIu64, known, rec->data.name,
                    rec->values);
    }
    if (inferred) {
        *inferred = rec->values / (uint64_t)known;
    }
    if (rec->values % (uint64_t)known != 0) {
        warning("%s does not fill --shape evenly: ignoring its last %" PRIu64 " values",
                rec->data.name, rec->values % (uint64_t)known);
    }
    return true;
}

static bool choose_length(const doppler *job, const char *subject, uint64_t size, size_t *length) {
    bool can_pad = job->opts->pad && size >= 2 && size <= LFFT_MAX_LENGTH;
    *length = can_pad ? lfft_next_length(size) : size;
    return check_length(*length, EXIT_BAD_INPUT, subject);
}

static bool select_pulses(doppler *job) {
    const options *opts = job->opts;
    uint64_t pulses = job->cube.size[job->pulse_axis];
    if (opts->start + larger(opts->count, 1) > pulses) {
        return fail("--start and --count reach past the %" PRIu64 " pulses of %s", pulses,
                    job->rec.data.name);
    }
    job->pulses = opts->count > 0 ? opts->count : pulses - opts->start;
    cube_crop(&job->cube, job->pulse_axis, opts->start, job->pulses);
    return choose_length(job, "the pulse axis", job->pulses, &job->doppler_bins);
}

static bool lay_out(doppler *job) {
    const options *opts = job->opts;
    cube *c = &job->cube;
    if (job->rec.values == 0) {
        return fail("%s is empty", job->rec.data.name);
    }
    cube_init(c, &job->rec, false);
    if (!cube_find_axis(c, "--pulse-axis", opts->pulse_axis, &job->pulse_axis) ||
        !cube_find_axis(c, "--range-axis", opts->range_axis, &job->range_axis)) {
        return false;
    }
    if (job->pulse_axis == job->range_axis) {
        return fail_usage("--pulse-axis and --range-axis name the same axis");
    }
    job->range_length = c->size[job->range_axis];
    if (!select_pulses(job) ||
        (opts->range_fft &&
         !choose_length(job, "the range axis", job->range_length, &job->range_length))) {
        return false;
    }
    bool one_sided = opts->range_fft && !job->rec.format.is_complex;
    job->range_bins = one_sided ? job->range_length / 2 + 1 : job->range_length;
    if (job->doppler_bins * job->range_length > MAX_MAP_CELLS) {
        return fail("%zu pulses by %zu range bins are more than the limit of %d cells; --count "
                    "takes fewer pulses",
                    job->doppler_bins, job->range_length, MAX_MAP_CELLS);
    }
    cube_hold(c, job->pulse_axis, job->pulses);
    cube_hold(c, job->range_axis, job->range_length);
    cube_allocate(c);
    job->scratch_cells =
        larger(SCRATCH_CELLS, larger(job->doppler_bins, opts->range_fft ? job->range_length : 0));
    job->strip = smaller(job->range_bins, job->scratch_cells / job->doppler_bins);
    job->scratch = allocate(job->scratch_cells, 2 * sizeof(float));
    job->sums = allocate(job->doppler_bins * job->range_bins, sizeof *job->sums);
    return true;
}

static bool make_plans(doppler *job) {
    const options *opts = job->opts;
    ptrdiff_t pulse_stride = (ptrdiff_t)job->cube.stride[job->pulse_axis];
    ptrdiff_t range_stride = (ptrdiff_t)job->cube.stride[job->range_axis];
    lfft_spectrum_spec range = {.window = opts->window.kind, .kaiser_beta = opts->window.beta};
    lfft_spectrum_spec pulse = range;

    pulse.n = job->doppler_bins;
    pulse.frame_length = job->pulses;
    pulse.in = (lfft_layout){.stride = pulse_stride, .dist = range_stride};
    pulse.out = (lfft_layout){.stride = (ptrdiff_t)job->strip, .dist = 1};
    pulse.swap_iq = opts->reading.swap_iq && !opts->range_fft;
    pulse.remove_mean = opts->remove_mean;
    pulse.centered = true;

    range.n = job->range_length;
    range.frame_length = job->cube.size[job->range_axis];
    range.in = (lfft_layout){.stride = range_stride, .dist = pulse_stride};
    range.output = LFFT_OUTPUT_COMPLEX;
    range.swap_iq = opts->reading.swap_iq;
    /* An ADC's offset would otherwise outshine every target, and the file does not state it. */
    range.remove_mean = job->rec.is_array && job->rec.format.kind == KIND_UNSIGNED &&
                        isnan(opts->reading.zero_level);
    if (opts->range_fft && range.remove_mean) {
        note("%s is unsigned: taking each pulse's mean as its zero; --zero-level sets another",
             job->rec.data.name);
    }
    return check_status(lfft_spectrum_plan_create(&job->doppler_plan, &pulse)) &&
           (!opts->range_fft || check_status(lfft_spectrum_plan_create(&job->range_plan, &range)));
}

/* In place, by way of the scratch buffer. */
static bool transform_ranges(const doppler *job, float *slice) {
    size_t pulse_stride = 2 * job->cube.stride[job->pulse_axis];
    size_t range_stride = 2 * job->cube.stride[job->range_axis];
    size_t batch = job->scratch_cells / job->range_length;
    for (size_t first = 0; first < job->pulses; first += batch) {
        size_t count = smaller(batch, job->pulses - first);
        float *pulses = slice + first * pulse_stride;
        if (!check_status(
                lfft_spectrum_execute(job->range_plan, count, pulses, job->scratch, NULL))) {
            return false;
        }
        for (size_t pulse = 0; pulse < count; pulse++) {
            for (size_t bin = 0; bin < job->range_bins; bin++) {
                memcpy(pulses + pulse * pulse_stride + bin * range_stride,
                       job->scratch + 2 * (pulse * job->range_length + bin), 2 * sizeof(float));
            }
        }
    }
    return true;
}

static bool add_slice(void *context, void *cells) {
    doppler *job = context;
    float *slice = cells;
    if (job->range_plan && !transform_ranges(job, slice)) {
        return false;
    }
    for (size_t first = 0; first < job->range_bins; first += job->strip) {
        size_t count = smaller(job->strip, job->range_bins - first);
        const float *ranges = slice + 2 * first * job->cube.stride[job->range_axis];
        if (!check_status(
                lfft_spectrum_execute(job->doppler_plan, count, ranges, job->scratch, NULL))) {
            return false;
        }
        for (size_t bin = 0; bin < job->doppler_bins; bin++) {
            for (size_t i = 0; i < count; i++) {
                job->sums[bin * job->range_bins + first + i] += job->scratch[bin * job->strip + i];
            }
        }
    }
    job->slices++;
    return true;
}

static bool sum_slices(doppler *job) {
    do {
        if (!cube_load_box(&job->cube) || !cube_visit_slices(&job->cube, add_slice, job)) {
            return false;
        }
    } while (cube_next_box(&job->cube));
    cube_free(&job->cube);
    size_t spoilt = 0;
    for (size_t i = 0; i < job->range_bins; i++) {
        spoilt += !isfinite(job->sums[i]);
    }
    if (spoilt == job->range_bins) {
        return fail("%s holds a NaN or an infinity that spoils every range bin",
                    job->rec.data.name);
    }
    if (spoilt > 0) {
        warning("%s holds a NaN or an infinity that spoils %zu of its range bins",
                job->rec.data.name, spoilt);
    }
    return true;
}

static bool write_map(doppler *job) {
    const options *opts = job->opts;
    axis rows = frequency_axis("Doppler", job->doppler_bins, false, opts->pulse_rate);
    axis columns = {.quantity = "Range", .unit = "bin", .step = 1, .count = job->range_bins};
    float *power = allocate(job->range_bins, sizeof *power);
    bool ok = result_begin_map(&job->result, &rows, &columns, 0);
    for (size_t bin = 0; ok && bin < job->doppler_bins; bin++) {
        for (size_t i = 0; i < job->range_bins; i++) {
            power[i] = (float)job->sums[bin * job->range_bins + i];
        }
        ok = result_add_rows(&job->result,
                             &(axis){.first = axis_value(&rows, (double)bin), .count = 1}, power);
    }
    free(power);
    caption words = describe_recording(&job->rec);
    snprintf(words.method, sizeof words.method,
             "%zu pulses by %zu range bins, %" PRIu64 " summed, %.40s window%s", job->pulses,
             job->range_bins, job->slices, opts->window.name,
             opts->remove_mean ? ", clutter removed" : ", clutter kept (see --remove-mean)");
    return ok && result_end_map(&job->result, &words, false);
}

bool run_doppler(const options *opts) {
    if (opts->pulse_axis == NO_AXIS || opts->range_axis == NO_AXIS) {
        return fail_usage("doppler needs both --pulse-axis and --range-axis");
    }
    doppler job = {.opts = opts};
    reading request = opts->reading;
    request.random_access = true;
    bool ok = parse_form(opts->output, &job.result.form) && recording_open(&job.rec, &request) &&
              apply_shape(&job.rec, &opts->shape) && lay_out(&job) && make_plans(&job) &&
              result_open(&job.result, opts->output, &job.rec) && sum_slices(&job) &&
              write_map(&job);
    result_close(&job.result);
    lfft_spectrum_plan_destroy(job.range_plan);
    lfft_spectrum_plan_destroy(job.doppler_plan);
    free(job.scratch);
    free(job.sums);
    cube_free(&job.cube);
    recording_close(&job.rec);
    return ok;
}
