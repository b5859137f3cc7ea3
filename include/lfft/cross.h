/* Spectra between channels, in one pass over their samples: cross-spectra, coherence and spectral
 * kurtosis. Frames are converted, windowed and transformed as in <lfft/spectrum.h>. */
#ifndef LFFT_CROSS_H
#define LFFT_CROSS_H

#include <lfft/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LFFT_MAX_CROSS_CHANNELS 1024

/* What a row holds, packed. P[i][j] is the mean of conj(X[i]) * X[j] over the row's M frames, and
 * is scaled and doubled as power is. Pairs have i < j: (0, 1), (0, 2), ... (1, 2), ... */
typedef enum lfft_cross_output {
    LFFT_CROSS_SPECTRA = 0,   /* [pair][bin] of (re, im): P[i][j] */
    LFFT_CROSS_MATRIX = 1,    /* [i][j][bin] of (re, im), with each channel's power at i = j */
    LFFT_CROSS_COHERENCE = 2, /* [pair][bin]: |P[i][j]|^2 / (P[i][i] * P[j][j]) */
    /* [channel][bin]: (M + 1) / (M - 1) * (M * sum(|X|^4) / sum(|X|^2)^2 - 1) */
    LFFT_CROSS_KURTOSIS = 3
} lfft_cross_output;

/* Start from all zeros, as a designated initialiser does. A field with no comment is as in
 * lfft_spectrum_spec. */
typedef struct lfft_cross_spec {
    size_t n;
    size_t channels; /* at least 2 for an output of pairs, and otherwise 1 */
    size_t frame_length;
    size_t hop; /* a channel's samples from frame to frame; 0 means a frame, or a filter bank's n */
    /* From one of a channel's samples to its next, in samples: .channels if they are interleaved.
     * 0 means 1. */
    ptrdiff_t stride;
    size_t frames_per_row; /* the last row may have fewer; 0 means all */
    double zero_level;
    double sample_rate;
    double kaiser_beta;
    const float *custom_window;
    const double *custom_window_f64;
    lfft_cross_output output;
    lfft_sample_type sample_type;
    lfft_window window;
    lfft_scaling scaling;
    lfft_precision precision;
    lfft_isa isa;
    int threads;
    uint32_t taps_per_bin;
    bool swap_iq;
    bool remove_mean;
    bool centered;
    uint32_t reserved[15]; /* zeros: room for later fields */
} lfft_cross_spec;

/* Read-only, like lfft_plan. */
typedef struct lfft_cross_plan lfft_cross_plan;

/* On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_cross_plan_create(lfft_cross_plan **plan, const lfft_cross_spec *spec);

/* Accepts NULL. Destroy the plan's streams first. */
LFFT_API void lfft_cross_plan_destroy(lfft_cross_plan *plan);

LFFT_API lfft_status lfft_cross_plan_get_info(const lfft_cross_plan *plan, lfft_plan_info *info);

/* The bins in a spectrum, the floats or doubles in a row, and the rows that `frames` frames give.
 * All are 0 for a NULL plan. */
LFFT_API size_t lfft_cross_bins(const lfft_cross_plan *plan);
LFFT_API size_t lfft_cross_row_reals(const lfft_cross_plan *plan);
LFFT_API size_t lfft_cross_rows(const lfft_cross_plan *plan, size_t frames);

/* Analyse `frames` frames of each channel, whose first sample is at in[channel]. A frame with a NaN
 * or an infinity in any channel is left out of all, and counted once. Channels may overlap one
 * another, but not the output; `counts` may be NULL. The result does not depend on the number of
 * threads. Here and below, a plan with LFFT_F64 takes the _f64 call. */
LFFT_API lfft_status lfft_cross_execute(const lfft_cross_plan *plan, size_t frames,
                                        const void *const *in, float *out,
                                        lfft_spectrum_counts *counts);
LFFT_API lfft_status lfft_cross_execute_f64(const lfft_cross_plan *plan, size_t frames,
                                            const void *const *in, double *out,
                                            lfft_spectrum_counts *counts);

/* Takes consecutive samples in blocks of any size, and gives the same bits as one call on them all.
 * Its calls are those of lfft_spectrum_stream, with `samples` samples from each of in[channel]. */
typedef struct lfft_cross_stream lfft_cross_stream;

LFFT_API lfft_status lfft_cross_stream_create(lfft_cross_stream **stream,
                                              const lfft_cross_plan *plan);
LFFT_API void lfft_cross_stream_destroy(lfft_cross_stream *stream);
LFFT_API size_t lfft_cross_stream_rows(const lfft_cross_stream *stream, size_t samples);
LFFT_API lfft_status lfft_cross_stream_push(lfft_cross_stream *stream, size_t samples,
                                            const void *const *in, float *out, size_t capacity,
                                            size_t *rows);
LFFT_API lfft_status lfft_cross_stream_push_f64(lfft_cross_stream *stream, size_t samples,
                                                const void *const *in, double *out, size_t capacity,
                                                size_t *rows);
LFFT_API lfft_status lfft_cross_stream_break(lfft_cross_stream *stream);
LFFT_API lfft_status lfft_cross_stream_flush(lfft_cross_stream *stream, float *out, size_t *rows);
LFFT_API lfft_status lfft_cross_stream_flush_f64(lfft_cross_stream *stream, double *out,
                                                 size_t *rows);
LFFT_API lfft_status lfft_cross_stream_get_counts(const lfft_cross_stream *stream,
                                                  lfft_spectrum_counts *counts);

#ifdef __cplusplus
}
#endif

#endif
