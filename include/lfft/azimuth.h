/* A radar's antennas, and its range-azimuth maps.
 *
 * Of A angle bins, row k of a map looks towards sin(azimuth) = 2 (k - A/2) / A, at elevation 0, as
 * after an FFT of A points and fftshift. It holds each range bin's power, summed over Doppler. An
 * echo of amplitude 1 at each of K antennas reads K^2 there, times the Doppler window's noise
 * bandwidth in bins. */
#ifndef LFFT_AZIMUTH_H
#define LFFT_AZIMUTH_H

#include <lfft/radar.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In half wavelengths. An echo has the phase exp(j pi (x sin(azimuth) cos(elevation) +
 * z sin(elevation))) there. */
typedef struct lfft_position {
    double x, z;
} lfft_position;

/* The most antennas with positions, and the most half wavelengths between two along x or z. */
#define LFFT_ARRAY_MAX_ANTENNAS 256
#define LFFT_ARRAY_MAX_APERTURE 256

typedef struct lfft_array {
    const lfft_position *positions; /* one for each of the radar plan's antennas; copied */
    /* That take turns, each with an equal run of the antennas; 0 means 1. What a target moves
     * between their turns is removed. */
    size_t transmitters;
} lfft_array;

/* Start from all zeros, as a designated initialiser does. */
typedef struct lfft_azimuth_spec {
    lfft_array array;     /* it needs positions */
    size_t angle_bins;    /* 0 means 64; at most 4096 */
    uint64_t reserved[8]; /* zeros: room for later fields */
} lfft_azimuth_spec;

/* Read-only, like lfft_plan. It uses the radar plan, which must outlive it. */
typedef struct lfft_azimuth_plan lfft_azimuth_plan;

/* On an error *plan becomes NULL. */
LFFT_API lfft_status lfft_azimuth_plan_create(lfft_azimuth_plan **plan,
                                              const lfft_radar_plan *radar,
                                              const lfft_azimuth_spec *spec);

/* Accepts NULL. */
LFFT_API void lfft_azimuth_plan_destroy(lfft_azimuth_plan *plan);

/* Write [angle bin][range bin] for each frame, as power or dB by the radar plan's output. */
LFFT_API lfft_status lfft_azimuth_execute(const lfft_azimuth_plan *plan, size_t frames,
                                          const void *in, float *maps);

/* As lfft_radar_stream_push(), for a stream of the same radar plan. */
LFFT_API lfft_status lfft_azimuth_push(const lfft_azimuth_plan *plan, lfft_radar_stream *stream,
                                       size_t samples, const void *in, float *maps, size_t capacity,
                                       size_t *frames);

#ifdef __cplusplus
}
#endif

#endif
