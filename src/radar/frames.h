/* The calls of everything that takes a radar plan's frames: they check the buffers, gather a
 * stream's blocks, and share out whole frames. */
#ifndef LFFT_RADAR_FRAMES_H
#define LFFT_RADAR_FRAMES_H

#include "radar/plan.h"

enum { LFFT_FRAME_OUTPUTS = 3 };

typedef struct {
    const void *start;
    size_t bytes; /* for each frame; 0 if it is not wanted */
    size_t alignment;
} lfft_frame_output;

typedef struct {
    const lfft_radar_plan *plan; /* NULL if the call lacks an argument */
    void (*write)(const void *context, char *scratch, const char *frame, size_t index);
    const void *context;
    size_t scratch_bytes; /* of a worker, in whole lines */
    lfft_frame_output outputs[LFFT_FRAME_OUTPUTS];
} lfft_frame_job;

struct lfft_radar_stream {
    const lfft_radar_plan *plan;
    size_t sample_bytes;
    size_t held; /* bytes of the frame under way */
    _Alignas(double) char frame[];
};

static inline lfft_frame_output lfft_floats(const float *start, size_t count) {
    return (lfft_frame_output){start, count * sizeof *start, sizeof *start};
}

lfft_status lfft_frames_execute(const lfft_frame_job *job, size_t frames, const void *in);
lfft_status lfft_frames_push(const lfft_frame_job *job, lfft_radar_stream *stream, size_t samples,
                             const void *in, size_t capacity, size_t *frames);

#endif
