/* The calls that write a frame's detections. */
#include "radar/detector.h"
#include "radar/frames.h"

#include <math.h>
#include <sleef.h>

typedef struct {
    const lfft_detector *detector;
    const lfft_detections *out;
} detection_call;

typedef double two_doubles __attribute__((vector_size(2 * sizeof(double))));

static inline two_doubles bin_at(const char *at, bool is_double) {
    typedef float two_floats __attribute__((vector_size(2 * sizeof(float))));
    return is_double ? *(const two_doubles *)at
                     : __builtin_convertvector(*(const two_floats *)at, two_doubles);
}

/* Multiplies each antenna's phasor by its bin of the Doppler transform of one column. Several are
 * summed side by side, the last perhaps more than once, so that their cache misses overlap. */
__attribute__((always_inline)) static inline void times_echo(const lfft_detector *d,
                                                             const char *planes, lfft_peak peak,
                                                             lfft_root *echo, bool is_double) {
    enum { AT_ONCE = 4 };
    const lfft_radar_plan *plan = d->plan;
    const size_t n = plan->doppler_bins, bin = (peak.row + n - n / 2) % n;
    const size_t pitch = plan->plane_pitch * plan->real_bytes;
    for (size_t first = 0; first < plan->antennas; first += AT_ONCE) {
        two_doubles by_re[AT_ONCE] = {{0}}, by_im[AT_ONCE] = {{0}};
        size_t antennas[AT_ONCE];
        for (size_t i = 0; i < AT_ONCE; i++) {
            antennas[i] = lfft_least(first + i, plan->antennas - 1);
        }
        const char *at = planes + 2 * plan->real_bytes * (peak.column - plan->early_bins);
        for (size_t chirp = 0, k = 0; chirp < plan->chirps; chirp++, at += pitch) {
#pragma GCC unroll 4
            for (size_t i = 0; i < AT_ONCE; i++) {
                const two_doubles x = bin_at(at + antennas[i] * plan->plane_bytes, is_double);
                by_re[i] += x * d->roots[k].re;
                by_im[i] += x * d->roots[k].im;
            }
            k += k + bin < n ? bin : bin - n;
        }
        for (size_t i = 0; i < AT_ONCE && first + i < plan->antennas; i++) {
            const lfft_root sum = {by_re[i][0] - by_im[i][1], by_re[i][1] + by_im[i][0]};
            echo[first + i] = lfft_times(sum, echo[first + i]);
        }
    }
}

static float degrees(double opposite, double adjacent) {
    return (float)(Sleef_atan2d1_u35purec(opposite, adjacent) * (180 / M_PI));
}

static void add_angles(const lfft_detector *d, char *scratch, lfft_peak peak,
                       lfft_detection *found) {
    lfft_root echo[LFFT_ARRAY_MAX_ANTENNAS];
    lfft_array_undo_motion(d->plan, d->transmitters, found->doppler_bin, echo);
    if (lfft_radar_is_double(d->plan)) {
        times_echo(d, scratch + d->offsets.planes, peak, echo, true);
    } else {
        times_echo(d, scratch + d->offsets.planes, peak, echo, false);
    }
    const lfft_direction to =
        lfft_find_direction(&d->angles, echo, (float *)(scratch + d->offsets.grid));
    const double level = fmax(0, 1 - to.v * to.v), ahead = sqrt(fmax(0, level - to.u * to.u));
    if (d->info.has_azimuth) {
        found->azimuth_deg = degrees(to.u, ahead);
        found->x_m = (float)(found->range_m * to.u);
        found->y_m = (float)(found->range_m * ahead);
    }
    if (d->info.has_elevation) {
        found->elevation_deg = degrees(to.v, sqrt(level));
        found->z_m = (float)(found->range_m * to.v);
    }
}

static lfft_detection describe(const lfft_detector *d, char *scratch, lfft_peak peak) {
    char *cfar = scratch + d->offsets.cfar;
    const double rows = (double)d->cfar->rows;
    double range, doppler;
    lfft_peak_offsets(d->cfar, lfft_cfar_map(d->cfar, cfar), peak, &range, &doppler);
    const size_t column = peak.column - d->plan->early_bins;
    range = fmax(0, range + (double)column);
    doppler += peak.row - floor(rows / 2);
    doppler += doppler < -rows / 2 ? rows : 0;
    const double noise =
        lfft_cfar_noise(d->cfar, cfar, peak.row, (lfft_cfar_hit){peak.column, peak.threshold});
    lfft_detection found = {.row = peak.row,
                            .column = (uint32_t)column,
                            .range_bin = (float)range,
                            .doppler_bin = (float)doppler,
                            .power_db = (float)lfft_decibels(
                                peak.power / lfft_pulse_gain(&d->peaks.pulse, peak.column)),
                            .snr_db = (float)(lfft_decibels(peak.power) - lfft_decibels(noise)),
                            .azimuth_deg = NAN,
                            .elevation_deg = NAN,
                            .range_m = (float)(range * d->range_per_bin),
                            .velocity_m_s = (float)(doppler * d->velocity_per_bin),
                            .x_m = NAN,
                            .y_m = NAN,
                            .z_m = NAN};
    if (d->roots != NULL) {
        add_angles(d, scratch, peak, &found);
    }
    return found;
}

static void write_detections(const void *context, char *scratch, const char *frame, size_t index) {
    const lfft_detector *d = ((const detection_call *)context)->detector;
    const lfft_detections *out = ((const detection_call *)context)->out;
    const size_t cells = d->plan->doppler_bins * d->plan->range_bins;
    char *cfar = scratch + d->offsets.cfar;
    const lfft_radar_results results = {.map = out->maps != NULL ? out->maps + index * cells : NULL,
                                        .power = lfft_cfar_map(d->cfar, cfar) + d->plan->early_bins,
                                        .power_pitch = d->cfar->pitch,
                                        .planes =
                                            d->roots != NULL ? scratch + d->offsets.planes : NULL};
    d->plan->write_map(d->plan, scratch, frame, &results);
    lfft_pulse_even_noise(&d->peaks.pulse, d->cfar, lfft_cfar_map(d->cfar, cfar));
    lfft_cfar_clear_margins(d->cfar, cfar);
    lfft_peak *peaks = (lfft_peak *)(scratch + d->offsets.peaks);
    const double raise = lfft_raise_for_silence(&d->peaks.thresholds, d->plan, frame);
    out->counts[index] = lfft_find_peaks(&d->peaks, cfar, raise, peaks, out->room);
    for (size_t i = 0; i < lfft_least(out->counts[index], out->room); i++) {
        out->list[index * out->room + i] = describe(d, scratch, peaks[i]);
    }
}

static lfft_frame_job job_of(const detection_call *call) {
    const lfft_detector *d = call->detector;
    const lfft_detections *out = call->out;
    if (d == NULL || out == NULL) {
        return (lfft_frame_job){0};
    }
    const size_t room = lfft_least(out->room, SIZE_MAX / sizeof *out->list); /* too much already */
    return (lfft_frame_job){
        d->plan,
        write_detections,
        call,
        d->offsets.end,
        {{out->list, room * sizeof *out->list, _Alignof(lfft_detection)},
         {out->counts, sizeof *out->counts, _Alignof(size_t)},
         lfft_floats(out->maps,
                     out->maps != NULL ? d->plan->doppler_bins * d->plan->range_bins : 0)}};
}

lfft_status lfft_detector_execute(const lfft_detector *detector, size_t frames, const void *in,
                                  const lfft_detections *out) {
    const detection_call call = {detector, out};
    const lfft_frame_job job = job_of(&call);
    return lfft_frames_execute(&job, frames, in);
}

lfft_status lfft_detector_push(const lfft_detector *detector, lfft_radar_stream *stream,
                               size_t samples, const void *in, const lfft_detections *out,
                               size_t capacity, size_t *frames) {
    const detection_call call = {detector, out};
    const lfft_frame_job job = job_of(&call);
    return lfft_frames_push(&job, stream, samples, in, capacity, frames);
}
