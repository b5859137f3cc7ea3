/* Range-Doppler maps in one pass: a frame from the ADC is converted, cleared of clutter, windowed
 * and transformed along its chirps and across them, and its power is summed over the antennas.
 *
 * A map is [Doppler bin][range bin], with zero Doppler in row doppler_length / 2, as after
 * fftshift. A complex tone of amplitude A at one antenna reads A^2. Real samples give the range
 * bins up to range_length / 2, which are not doubled. Double samples are transformed in double
 * precision, and the rest in single; results are floats. An axis so short that its window would
 * leave less than the worth of two samples, as Hann's does of two chirps, gets no window. */
#ifndef LFFT_RADAR_H
#define LFFT_RADAR_H

#include <lfft/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from all zeros, as a designated initialiser does. Windows and the pulse are copied. */
typedef struct lfft_radar_spec {
    size_t samples;  /* in a chirp */
    size_t chirps;   /* in a frame, for each antenna */
    size_t antennas; /* 0 means 1. Under time-division MIMO, transmitters times receivers */
    /* The transforms' lengths, to which zeros pad; 0 means samples, and chirps. */
    size_t range_length, doppler_length;
    /* In samples. Zeros mean [frame][chirp][antenna][sample], each packed after the next. That is
     * also time-division MIMO's [frame][loop][transmitter][receiver][sample]. For frames, 0 means
     * the whole extent of the widest of the other three. */
    size_t sample_stride, antenna_stride, chirp_stride, frame_stride;
    double zero_level;  /* of LFFT_SAMPLE_CU8; 0 means 127.5 */
    double kaiser_beta; /* of either window that is LFFT_WINDOW_KAISER */
    lfft_sample_type sample_type;
    lfft_window range_window, doppler_window;
    lfft_output output; /* of the map: power or dB */
    int threads;        /* an upper limit; 0 is automatic. They share out whole frames */
    lfft_isa isa;
    bool iiqq;           /* each two complex samples come as I, I, Q, Q, as from TI's DCA1000 */
    bool swap_iq;        /* Q comes before I */
    bool remove_offset;  /* subtract each chirp's mean */
    bool remove_clutter; /* subtract the mean over the chirps, and so whatever stands still */
    bool compressed;     /* the samples are range bins already: no range window or transform */
    /* For LFFT_WINDOW_CUSTOM: a finite value for each sample of a chirp, and for each chirp. */
    const double *custom_range_window, *custom_doppler_window;
    /* (re, im) pairs. Compression against them takes the place of the range window and transform:
     * range bin k is the sum of x[k + i] conj(pulse[i]), for k below .samples. */
    const double *pulse;
    size_t pulse_length;
    uint64_t reserved[4]; /* zeros: room for later fields */
} lfft_radar_spec;

/* Read-only, like lfft_plan. */
typedef struct lfft_radar_plan lfft_radar_plan;

/* On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_radar_plan_create(lfft_radar_plan **plan, const lfft_radar_spec *spec);

/* Accepts NULL. Destroy the plan's streams first. */
LFFT_API void lfft_radar_plan_destroy(lfft_radar_plan *plan);

/* The columns of a map; 0 for a NULL plan. Its rows are the Doppler transform's length. */
LFFT_API size_t lfft_radar_range_bins(const lfft_radar_plan *plan);

/* Write a map for each frame. `cubes`, unless it is NULL, gets the complex bins that were summed,
 * as [frame][antenna][Doppler bin][range bin] of (re, im) pairs. No two buffers may overlap. */
LFFT_API lfft_status lfft_radar_execute(const lfft_radar_plan *plan, size_t frames, const void *in,
                                        float *maps, float *cubes);

/* Takes consecutive frames in blocks of any number of samples, and gives the same bits as one call
 * on them all. Its plan's frames may not overlap. One thread at a time may use a stream. */
typedef struct lfft_radar_stream lfft_radar_stream;

LFFT_API lfft_status lfft_radar_stream_create(lfft_radar_stream **stream,
                                              const lfft_radar_plan *plan);

/* Accepts NULL. */
LFFT_API void lfft_radar_stream_destroy(lfft_radar_stream *stream);

/* The frames that a push of `samples` samples would now complete. Each takes frame_stride. */
LFFT_API size_t lfft_radar_stream_frames(const lfft_radar_stream *stream, size_t samples);

/* Consume a block, write the frames that it completes, and set *frames to their number. If
 * `capacity` frames are too few, nothing is consumed. `maps` may be NULL if no frame is due. */
LFFT_API lfft_status lfft_radar_stream_push(lfft_radar_stream *stream, size_t samples,
                                            const void *in, float *maps, float *cubes,
                                            size_t capacity, size_t *frames);

#ifdef __cplusplus
}
#endif

#endif
