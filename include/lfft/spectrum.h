/* Spectra in one pass: samples as a receiver gives them are converted, windowed, transformed and
 * squared or averaged without leaving the cache. */
#ifndef LFFT_SPECTRUM_H
#define LFFT_SPECTRUM_H

#include <lfft/lfft.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Samples in the machine's byte order. Integers are divided by 2^(bits-1). */
typedef enum lfft_sample_type {
    LFFT_SAMPLE_CF32 = 0,
    LFFT_SAMPLE_CI16 = 1,
    LFFT_SAMPLE_CI8 = 2,
    LFFT_SAMPLE_CU8 = 3, /* loses .zero_level first */
    LFFT_SAMPLE_RF32 = 4,
    LFFT_SAMPLE_RI16 = 5,
    LFFT_SAMPLE_CF64 = 6, /* these two need .precision = LFFT_F64 */
    LFFT_SAMPLE_RF64 = 7
} lfft_sample_type;

/* Windows are periodic, as scipy.signal.get_window makes them. */
typedef enum lfft_window {
    LFFT_WINDOW_HANN = 0,
    LFFT_WINDOW_RECTANGULAR = 1,
    LFFT_WINDOW_HAMMING = 2,
    LFFT_WINDOW_BLACKMAN_HARRIS = 3,
    LFFT_WINDOW_FLAT_TOP = 4,
    LFFT_WINDOW_KAISER = 5, /* with .kaiser_beta */
    LFFT_WINDOW_CUSTOM = 6  /* with .custom_window or .custom_window_f64 */
} lfft_window;

typedef enum lfft_output {
    LFFT_OUTPUT_POWER = 0,  /* one real a bin; a real input's inner bins are doubled */
    LFFT_OUTPUT_DB = 1,     /* 10 log10 of that, taken after any reduction */
    LFFT_OUTPUT_COMPLEX = 2 /* (re, im), times the square root of the scaling; no reduction */
} lfft_output;

/* What divides the power, as in SciPy. */
typedef enum lfft_scaling {
    LFFT_SCALING_SPECTRUM = 0, /* sum(window)^2 */
    LFFT_SCALING_DENSITY = 1,  /* sample_rate * sum(window^2) */
    LFFT_SCALING_NONE = 2      /* nothing, and no bin is doubled */
} lfft_scaling;

/* How frames combine into an output row. A mean or maximum leaves out, and counts, the frames that
 * hold a NaN or an infinity; a row with no other frame is NaN. */
typedef enum lfft_reduction {
    LFFT_REDUCE_NONE = 0,
    LFFT_REDUCE_MEAN = 1,
    LFFT_REDUCE_MAX = 2
} lfft_reduction;

/* Start from all zeros, as a designated initialiser does. Complex samples give n bins, and real
 * samples n/2+1. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): built programs know the layout. */
typedef struct lfft_spectrum_spec {
    size_t n;            /* the transform's length */
    size_t frame_length; /* samples in a frame, padded with zeros to n; 0 means n */
    lfft_layout in;      /* frames, counted in samples: .dist is the hop */
    lfft_layout out;     /* rows, counted in bins */
    lfft_sample_type sample_type;
    lfft_window window;
    lfft_output output;
    lfft_scaling scaling;
    lfft_reduction reduction;
    size_t frames_per_row;      /* of a reduction, whose last row may have fewer; 0 means all */
    double zero_level;          /* of LFFT_SAMPLE_CU8; 0 means 127.5 */
    double sample_rate;         /* for LFFT_SCALING_DENSITY; 0 means 1 */
    double kaiser_beta;         /* 0 to 700 */
    const float *custom_window; /* a finite value for each sample of a frame; copied */
    int threads;                /* an upper limit; 0 is automatic */
    lfft_isa isa;
    bool swap_iq;     /* complex samples come as Q, I */
    bool remove_mean; /* subtract each frame's mean before the window */
    bool centered;    /* complex samples' bins come lowest frequency first, as after fftshift */
    const double *custom_window_f64; /* in place of .custom_window, at either precision */
    lfft_precision precision;        /* of the arithmetic and the output */
    /* P above 1 makes a polyphase filter bank: a frame has P * n samples, and the hop is n unless
     * .in.dist says otherwise. Any window but a custom one is multiplied by a sinc a bin wide. */
    uint32_t taps_per_bin;
    uint32_t reserved[14 - sizeof(void *) / 4]; /* zeros: room for later fields */
} lfft_spectrum_spec;

/* Read-only, like lfft_plan. */
typedef struct lfft_spectrum_plan lfft_spectrum_plan;

typedef struct lfft_spectrum_counts {
    uint64_t frames;  /* all that were read */
    uint64_t skipped; /* those that a reduction left out */
} lfft_spectrum_counts;

/* On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_spectrum_plan_create(lfft_spectrum_plan **plan,
                                               const lfft_spectrum_spec *spec);

/* Accepts NULL. Destroy the plan's streams first. */
LFFT_API void lfft_spectrum_plan_destroy(lfft_spectrum_plan *plan);

LFFT_API lfft_status lfft_spectrum_plan_get_info(const lfft_spectrum_plan *plan,
                                                 lfft_plan_info *info);

/* The bins in a row, and the rows that `frames` frames give. Both are 0 for a NULL plan. */
LFFT_API size_t lfft_spectrum_bins(const lfft_spectrum_plan *plan);
LFFT_API size_t lfft_spectrum_rows(const lfft_spectrum_plan *plan, size_t frames);

/* Analyse `frames` frames. The buffers may not overlap; `counts` may be NULL. The result does not
 * depend on the number of threads. Here and below, a plan with LFFT_F64 takes the _f64 call. */
LFFT_API lfft_status lfft_spectrum_execute(const lfft_spectrum_plan *plan, size_t frames,
                                           const void *in, float *out,
                                           lfft_spectrum_counts *counts);
LFFT_API lfft_status lfft_spectrum_execute_f64(const lfft_spectrum_plan *plan, size_t frames,
                                               const void *in, double *out,
                                               lfft_spectrum_counts *counts);

/* Takes consecutive samples in blocks of any size, and gives the same bits as one call on them all.
 * Its plan needs an input stride of 1, a positive hop and no groups. One thread at a time may use a
 * stream. */
typedef struct lfft_spectrum_stream lfft_spectrum_stream;

LFFT_API lfft_status lfft_spectrum_stream_create(lfft_spectrum_stream **stream,
                                                 const lfft_spectrum_plan *plan);

/* Accepts NULL. */
LFFT_API void lfft_spectrum_stream_destroy(lfft_spectrum_stream *stream);

/* The rows that a push of `samples` samples would now complete. */
LFFT_API size_t lfft_spectrum_stream_rows(const lfft_spectrum_stream *stream, size_t samples);

/* Consume a block, write the rows that it completes from `out` on, and set *rows to their number.
 * If `capacity` rows are too few, nothing is consumed. `out` may be NULL if no row is due. */
LFFT_API lfft_status lfft_spectrum_stream_push(lfft_spectrum_stream *stream, size_t samples,
                                               const void *in, float *out, size_t capacity,
                                               size_t *rows);
LFFT_API lfft_status lfft_spectrum_stream_push_f64(lfft_spectrum_stream *stream, size_t samples,
                                                   const void *in, double *out, size_t capacity,
                                                   size_t *rows);

/* Mark a gap or a retune: the next sample starts a new frame. The row under way goes on. */
LFFT_API lfft_status lfft_spectrum_stream_break(lfft_spectrum_stream *stream);

/* Write the row under way, if it has a frame, and set *rows to 0 or 1. Later frames start a new
 * row. */
LFFT_API lfft_status lfft_spectrum_stream_flush(lfft_spectrum_stream *stream, float *out,
                                                size_t *rows);
LFFT_API lfft_status lfft_spectrum_stream_flush_f64(lfft_spectrum_stream *stream, double *out,
                                                    size_t *rows);

/* The totals over all the rows written so far. */
LFFT_API lfft_status lfft_spectrum_stream_get_counts(const lfft_spectrum_stream *stream,
                                                     lfft_spectrum_counts *counts);

#ifdef __cplusplus
}
#endif

#endif
