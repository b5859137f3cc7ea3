#include "radar/frames.h"

#include "execute/batch.h"
#include "frames/buffers.h"
#include "machine/threads.h"

#include <stdlib.h>
#include <string.h>

/* The frames of a call. A stream's first may lie apart from the rest. */
typedef struct {
    const lfft_frame_job *job;
    const char *first, *rest;
    char *scratch;
} frame_list;

static void write_range(void *context, size_t begin, size_t end, int worker) {
    const frame_list *list = context;
    const lfft_frame_job *job = list->job;
    for (size_t i = begin; i < end; i++) {
        job->write(job->context, list->scratch + worker * job->scratch_bytes,
                   i == 0 ? list->first : list->rest + (i - 1) * job->plan->frame_stride, i);
    }
}

static lfft_status write_frames(frame_list list, size_t frames) {
    const lfft_radar_plan *plan = list.job->plan;
    const size_t cells = plan->antennas * plan->doppler_bins * plan->range_bins;
    size_t bytes;
    if (__builtin_mul_overflow(frames, 4 * sizeof(float) * cells, &bytes)) {
        bytes = SIZE_MAX;
    }
    const int team = frames > 1 ? lfft_team_size(plan->threads, bytes) : 1;
    char *heap = lfft_scratch_allocate(team * list.job->scratch_bytes);
    if (heap == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    list.scratch = lfft_align_to_line(heap);
    lfft_run_ranges(team, frames, 0, 1, write_range, &list);
    free(heap);
    return LFFT_OK;
}

/* `in` gets its alignment here. */
static lfft_status check_buffers(const lfft_frame_job *job, lfft_run in, size_t frames) {
    lfft_run runs[1 + LFFT_FRAME_OUTPUTS] = {in};
    runs[0].alignment = (size_t)lfft_sample_formats[job->plan->conversion.type].part_bytes;
    for (int i = 0; i < LFFT_FRAME_OUTPUTS; i++) {
        const lfft_frame_output *out = &job->outputs[i];
        runs[1 + i] = (lfft_run){out->start, out->bytes != 0 ? frames : 0, out->bytes, out->bytes,
                                 out->alignment};
    }
    return lfft_runs_check(runs, 1 + LFFT_FRAME_OUTPUTS);
}

lfft_status lfft_frames_execute(const lfft_frame_job *job, size_t frames, const void *in) {
    const lfft_radar_plan *plan = job->plan;
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    const lfft_status status = check_buffers(
        job, (lfft_run){in, frames, plan->frame_stride, plan->frame_bytes, 0}, frames);
    if (status != LFFT_OK || frames == 0) {
        return status;
    }
    const char *rest = frames > 1 ? (const char *)in + plan->frame_stride : NULL;
    return write_frames((frame_list){job, in, rest, NULL}, frames);
}

lfft_status lfft_radar_stream_create(lfft_radar_stream **stream, const lfft_radar_plan *plan) {
    if (stream != NULL) {
        *stream = NULL;
    }
    if (stream == NULL || plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if (plan->frame_stride < plan->frame_bytes) {
        return LFFT_ERROR_STREAM_LAYOUT;
    }
    lfft_radar_stream *made = malloc(sizeof *made + plan->frame_stride);
    if (made == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    *made = (lfft_radar_stream){plan, (size_t)lfft_sample_bytes(plan->conversion.type), 0};
    *stream = made;
    return LFFT_OK;
}

void lfft_radar_stream_destroy(lfft_radar_stream *stream) {
    free(stream);
}

size_t lfft_radar_stream_frames(const lfft_radar_stream *stream, size_t samples) {
    if (stream == NULL) {
        return 0;
    }
    const size_t each = stream->plan->frame_stride / stream->sample_bytes;
    const size_t wanted = each - stream->held / stream->sample_bytes;
    return samples < wanted ? 0 : (samples - wanted) / each + 1;
}

/* Completing the frame under way consumes nothing until `held` changes. */
static lfft_status take_block(const lfft_frame_job *job, lfft_radar_stream *stream, const char *in,
                              size_t bytes, size_t due) {
    const size_t stride = stream->plan->frame_stride, wanted = stride - stream->held;
    if (due > 0) {
        if (stream->held > 0) {
            memcpy(stream->frame + stream->held, in, wanted);
        }
        const frame_list list = {job, stream->held > 0 ? stream->frame : in, in + wanted, NULL};
        if (write_frames(list, due) != LFFT_OK) {
            return LFFT_ERROR_MEMORY;
        }
        stream->held = 0;
    }
    const size_t used = due > 0 ? wanted + (due - 1) * stride : 0;
    memcpy(stream->frame + stream->held, in + used, bytes - used);
    stream->held += bytes - used;
    return LFFT_OK;
}

lfft_status lfft_frames_push(const lfft_frame_job *job, lfft_radar_stream *stream, size_t samples,
                             const void *in, size_t capacity, size_t *frames) {
    if (frames != NULL) {
        *frames = 0;
    }
    if (job->plan == NULL || stream == NULL || frames == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    if (job->plan != stream->plan) {
        return LFFT_ERROR_STREAM_LAYOUT;
    }
    const size_t due = lfft_radar_stream_frames(stream, samples), bytes = stream->sample_bytes;
    lfft_status status = due > capacity
                             ? LFFT_ERROR_CAPACITY
                             : check_buffers(job, (lfft_run){in, samples, bytes, bytes, 0}, due);
    if (status == LFFT_OK && samples > 0) {
        status = take_block(job, stream, in, samples * bytes, due);
    }
    *frames = status == LFFT_OK ? due : 0;
    return status;
}
