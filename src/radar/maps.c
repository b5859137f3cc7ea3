/* The calls that write range-Doppler maps. */
#include "radar/frames.h"

typedef struct {
    const lfft_radar_plan *plan;
    float *maps, *cubes;
} map_call;

static void write_map(const void *context, char *scratch, const char *frame, size_t index) {
    const map_call *call = context;
    const lfft_radar_plan *plan = call->plan;
    const size_t before = index * plan->doppler_bins * plan->range_bins;
    const lfft_radar_results results = {
        .map = call->maps + before,
        .cube = call->cubes != NULL ? call->cubes + 2 * plan->antennas * before : NULL};
    plan->write_map(plan, scratch, frame, &results);
}

static lfft_frame_job job_of(const map_call *call) {
    const lfft_radar_plan *plan = call->plan;
    if (plan == NULL) {
        return (lfft_frame_job){0};
    }
    const size_t cells = plan->doppler_bins * plan->range_bins;
    return (lfft_frame_job){
        plan,
        write_map,
        call,
        plan->offsets.end,
        {lfft_floats(call->maps, cells),
         lfft_floats(call->cubes, call->cubes != NULL ? 2 * plan->antennas * cells : 0)}};
}

lfft_status lfft_radar_execute(const lfft_radar_plan *plan, size_t frames, const void *in,
                               float *maps, float *cubes) {
    const map_call call = {plan, maps, cubes};
    const lfft_frame_job job = job_of(&call);
    return lfft_frames_execute(&job, frames, in);
}

lfft_status lfft_radar_stream_push(lfft_radar_stream *stream, size_t samples, const void *in,
                                   float *maps, float *cubes, size_t capacity, size_t *frames) {
    const map_call call = {stream != NULL ? stream->plan : NULL, maps, cubes};
    const lfft_frame_job job = job_of(&call);
    return lfft_frames_push(&job, stream, samples, in, capacity, frames);
}
