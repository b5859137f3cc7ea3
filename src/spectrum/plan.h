/* A spectrum plan, and what each back end does for it. */
#ifndef LFFT_SPECTRUM_PLAN_H
#define LFFT_SPECTRUM_PLAN_H

#include "plan/engine.h"
#include "plan/layout.h"

#include <lfft/spectrum.h>
#include <math.h>

/* The order of a reduction is fixed by each frame's number within its row, so that no thread count,
 * block size or vector width changes the bits. A row is cut into chunks. In a chunk, frame i joins
 * slot i % LFFT_SLOTS, and then the slots are joined in order, all in float. Chunks are joined in
 * order, in double. */
enum { LFFT_SLOTS = 16 };

/* Rows of so few frames go faster one to a lane. No chunk is shorter. */
enum { LFFT_SHORT_ROW_FRAMES = 64 };

/* Rows of samples are loaded this many bytes at a time. */
enum { LFFT_PIECE_BYTES = 16 };

typedef struct {
    int parts, part_bytes;
    double unit; /* the value of 1 as the vocabulary converts it */
} lfft_sample_format;

static const lfft_sample_format lfft_sample_formats[] = {
    [LFFT_SAMPLE_CF32] = {2, 4, 1},      [LFFT_SAMPLE_CI16] = {2, 2, 0x1p-31},
    [LFFT_SAMPLE_CI8] = {2, 1, 0x1p-31}, [LFFT_SAMPLE_CU8] = {2, 1, 0x1p-7},
    [LFFT_SAMPLE_RF32] = {1, 4, 1},      [LFFT_SAMPLE_RI16] = {1, 2, 0x1p-31}};

static inline int lfft_sample_bytes(lfft_sample_type type) {
    return lfft_sample_formats[type].parts * lfft_sample_formats[type].part_bytes;
}

/* Frames in memory: the caller's, or those that a stream has kept. */
typedef struct {
    const char *base;
    const lfft_side *side;
} lfft_frames;

/* Whole rows to compute. Row r reduces `per_row` frames from first_frame + r * per_row on, and is
 * written as row first_row + r of `out`. */
typedef struct {
    lfft_frames frames;
    size_t first_frame, per_row;
    char *out;
    size_t first_row;
} lfft_rows;

/* Scratch is aligned to a cache line. Those that read frames return how many they left out. */
typedef struct {
    size_t (*scratch_bytes)(const lfft_spectrum_plan *plan);
    /* Rows [begin, end), one to a lane, of at most LFFT_SHORT_ROW_FRAMES frames each. */
    size_t (*write_short_rows)(const lfft_spectrum_plan *plan, char *scratch, const lfft_rows *rows,
                               size_t begin, size_t end);
    /* Reduces one chunk's power into `result`: plan->padded_bins, in the output's order. */
    size_t (*reduce_chunk)(const lfft_spectrum_plan *plan, char *scratch, const lfft_frames *frames,
                           size_t first, size_t count, float *result);
    /* In place, on a multiple of LFFT_SLOTS values. */
    void (*to_decibels)(float *power, size_t count);
} lfft_spectrum_backend;

struct lfft_spectrum_plan {
    const lfft_spectrum_backend *backend;
    lfft_engine engine;
    const lfft_kernel *summing_kernel; /* transforms whole tiles straight into sums, or is NULL */
    lfft_isa isa;
    size_t n;
    lfft_side in, out;
    size_t padded_bins;    /* rounded up to whole vectors of any back end */
    size_t doubled_end;    /* the power of bins from 1 up to this one counts twice */
    size_t frames_per_row; /* 1 without a reduction, and SIZE_MAX for all */
    size_t chunk_frames;
    size_t tiles_at_once; /* 1 unless the engine is one kernel */
    size_t ahead_step;    /* bytes to prefetch for each piece of rows that is loaded */
    size_t scratch_bytes; /* the back end's */
    lfft_sample_type sample_type;
    lfft_output output;
    lfft_reduction reduction;
    int threads;
    bool remove_mean;
    float zero_level;
    /* In the output's order, where each bin's parts are in the tile, or its power among vectors. */
    uint32_t *store_map;
    const float *load_weights; /* the window, or ones if the mean must go first */
    float window[];            /* times the samples' unit and the root of the scaling */
};

/* What turns a sum or maximum over this many frames into a row. */
static inline float lfft_row_factor(const lfft_spectrum_plan *plan, uint64_t frames) {
    return frames == 0 ? NAN : plan->reduction == LFFT_REDUCE_MEAN ? 1 / (float)frames : 1;
}

#endif
