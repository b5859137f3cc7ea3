/* From the ADC to a list of targets: a radar plan's map, CFAR, peak grouping, positions between
 * bins, and an angle for each. */
#ifndef LFFT_DETECTOR_H
#define LFFT_DETECTOR_H

#include <lfft/azimuth.h>
#include <lfft/cfar.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from all zeros, as a designated initialiser does. */
typedef struct lfft_detector_spec {
    lfft_cfar_test test; /* its default reaches grow with padding, and with a wider main lobe */
    lfft_array array;    /* with no positions there are no angles */
    double range_per_bin, velocity_per_bin; /* in m and m/s; 0 means unknown */
    /* Report every cell above its threshold. Otherwise only peaks count, and not those that are a
     * stronger one's sidelobes or ghosts, or lie at zero Doppler when clutter is removed. */
    bool ungrouped;
    uint64_t reserved[8]; /* zeros: room for later fields */
} lfft_detector_spec;

/* A field is NaN unless the spec has what it takes. */
typedef struct lfft_detection {
    uint32_t row, column;         /* of its cell in the map */
    float range_bin, doppler_bin; /* between bins, at a peak; Doppler is signed */
    float power_db, snr_db;       /* of its cell; and that over the noise around it */
    float azimuth_deg, elevation_deg;
    float range_m, velocity_m_s;
    float x_m, y_m, z_m; /* along the positions' x, ahead, and along their z */
} lfft_detection;

/* Where each of a call's frames leaves its results. */
typedef struct lfft_detections {
    lfft_detection *list; /* [frame][room], by range and then Doppler */
    size_t room;
    size_t *counts; /* how many were found. If that exceeds `room`, the list has the strongest */
    float *maps;    /* as from lfft_radar_execute(); or NULL */
} lfft_detections;

typedef struct lfft_detector_info {
    size_t most; /* detections that a frame can have */
    bool has_azimuth, has_elevation;
} lfft_detector_info;

/* Read-only, like lfft_plan. It uses the radar plan, which must outlive it. */
typedef struct lfft_detector lfft_detector;

/* On an error *detector becomes NULL. */
LFFT_API lfft_status lfft_detector_create(lfft_detector **detector, const lfft_radar_plan *plan,
                                          const lfft_detector_spec *spec);

/* Accepts NULL. */
LFFT_API void lfft_detector_destroy(lfft_detector *detector);

LFFT_API lfft_status lfft_detector_get_info(const lfft_detector *detector,
                                            lfft_detector_info *info);

/* No two buffers may overlap. A NaN or an infinity spreads over its frame's map, and hides every
 * target there. */
LFFT_API lfft_status lfft_detector_execute(const lfft_detector *detector, size_t frames,
                                           const void *in, const lfft_detections *out);

/* As lfft_radar_stream_push(), for a stream of the detector's radar plan. */
LFFT_API lfft_status lfft_detector_push(const lfft_detector *detector, lfft_radar_stream *stream,
                                        size_t samples, const void *in, const lfft_detections *out,
                                        size_t capacity, size_t *frames);

#ifdef __cplusplus
}
#endif

#endif
