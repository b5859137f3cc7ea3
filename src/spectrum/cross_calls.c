/* The calls on a plan between channels, which are those on its whole. */
#include "spectrum/calls.h"
#include "spectrum/cross_plan.h"

static const lfft_spectrum_plan *whole_of(const lfft_cross_plan *plan) {
    return (const lfft_spectrum_plan *)plan;
}

size_t lfft_cross_rows(const lfft_cross_plan *plan, size_t frames) {
    return lfft_spectrum_rows(whole_of(plan), frames);
}

lfft_status lfft_cross_execute(const lfft_cross_plan *plan, size_t frames, const void *const *in,
                               float *out, lfft_spectrum_counts *counts) {
    return lfft_channels_execute(whole_of(plan), frames, in, out, sizeof *out, counts);
}

lfft_status lfft_cross_execute_f64(const lfft_cross_plan *plan, size_t frames,
                                   const void *const *in, double *out,
                                   lfft_spectrum_counts *counts) {
    return lfft_channels_execute(whole_of(plan), frames, in, out, sizeof *out, counts);
}

lfft_status lfft_cross_stream_create(lfft_cross_stream **stream, const lfft_cross_plan *plan) {
    if (stream == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *stream = plan != NULL ? (lfft_cross_stream *)lfft_channels_stream(&plan->whole) : NULL;
    return *stream != NULL ? LFFT_OK : plan != NULL ? LFFT_ERROR_MEMORY : LFFT_ERROR_NULL_POINTER;
}

void lfft_cross_stream_destroy(lfft_cross_stream *stream) {
    lfft_spectrum_stream_destroy((lfft_spectrum_stream *)stream);
}

size_t lfft_cross_stream_rows(const lfft_cross_stream *stream, size_t samples) {
    return lfft_spectrum_stream_rows((const lfft_spectrum_stream *)stream, samples);
}

lfft_status lfft_cross_stream_push(lfft_cross_stream *stream, size_t samples, const void *const *in,
                                   float *out, size_t capacity, size_t *rows) {
    return lfft_channels_push((lfft_spectrum_stream *)stream, samples, in, out, sizeof *out,
                              capacity, rows);
}

lfft_status lfft_cross_stream_push_f64(lfft_cross_stream *stream, size_t samples,
                                       const void *const *in, double *out, size_t capacity,
                                       size_t *rows) {
    return lfft_channels_push((lfft_spectrum_stream *)stream, samples, in, out, sizeof *out,
                              capacity, rows);
}

lfft_status lfft_cross_stream_break(lfft_cross_stream *stream) {
    return lfft_spectrum_stream_break((lfft_spectrum_stream *)stream);
}

lfft_status lfft_cross_stream_flush(lfft_cross_stream *stream, float *out, size_t *rows) {
    return lfft_spectrum_stream_flush((lfft_spectrum_stream *)stream, out, rows);
}

lfft_status lfft_cross_stream_flush_f64(lfft_cross_stream *stream, double *out, size_t *rows) {
    return lfft_spectrum_stream_flush_f64((lfft_spectrum_stream *)stream, out, rows);
}

lfft_status lfft_cross_stream_get_counts(const lfft_cross_stream *stream,
                                         lfft_spectrum_counts *counts) {
    return lfft_spectrum_stream_get_counts((const lfft_spectrum_stream *)stream, counts);
}
