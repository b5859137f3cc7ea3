/* A spectrum plan, and what each of the two chains does for it.
 *
 * The tile chain gives each frame a lane, and takes most short frames in single precision. The row
 * chain takes all else, with an ordinary plan for its transforms. */
#ifndef LFFT_SPECTRUM_PLAN_H
#define LFFT_SPECTRUM_PLAN_H

#include "frames/fused.h"
#include "kernels/backend.h"
#include "layout/layout.h"

#include <math.h>

/* The order of a reduction is fixed by each frame's number within its row, so that no thread count,
 * block size or vector width changes the bits. A row is cut into chunks, which are joined in order,
 * in double. In a chunk, the row chain joins the frames in order. In the tile chain frame i joins
 * slot i % LFFT_SLOTS, and then the slots are joined in order. */
enum { LFFT_SLOTS = 16 };

/* The tile chain loads rows of samples this many bytes at a time. */
enum { LFFT_PIECE_BYTES = 16 };

/* The most frames that the row chain transforms at a time. */
enum { LFFT_MAX_BLOCK_FRAMES = 16 };

/* Up to this length scratch comes from the stack, and only as much as the plan needs. */
enum { LFFT_MAX_STACK_LENGTH = 64 };

/* In place of a count of frames left out: a sum of floats has overflowed, as its mean may not. */
#define LFFT_SUM_OVERFLOWED SIZE_MAX

/* Frames in memory: the caller's, or those that a stream has kept. What reduces them takes an array
 * of these, with one for each of the plan's channels. */
typedef struct {
    const char *base;
    const lfft_side *side;
} lfft_frames;

/* Whole rows to compute. Row r reduces `per_row` frames from first_frame + r * per_row on, and is
 * written as row first_row + r of `out`. */
typedef struct {
    const lfft_frames *frames;
    size_t first_frame, per_row;
    char *out;
    size_t first_row;
} lfft_rows;

typedef struct lfft_total lfft_total;

typedef void lfft_total_writer(const lfft_total *total, const lfft_spectrum_plan *plan, char *out,
                               size_t row);

/* One chain, on one back end and in one precision. Scratch is aligned to a cache line. Those that
 * read frames return how many they left out. */
typedef struct {
    size_t (*scratch_bytes)(const lfft_spectrum_plan *plan);
    /* How many of `count` rows to write without a total. None has more frames than a chunk.
     * NULL if every row needs one. */
    size_t (*count_short_rows)(const lfft_spectrum_plan *plan, const lfft_rows *rows, size_t count);
    /* May give up with LFFT_SUM_OVERFLOWED. */
    size_t (*write_short_rows)(const lfft_spectrum_plan *plan, char *scratch, const lfft_rows *rows,
                               size_t begin, size_t end);
    /* Reduces one chunk's power into `result`: plan->padded_bins, in the output's order. */
    size_t (*reduce_chunk)(const lfft_spectrum_plan *plan, char *scratch, const lfft_frames *frames,
                           size_t first, size_t count, void *result);
    lfft_total_writer *write_total;
    /* In place, on whole vectors. */
    void (*to_decibels)(void *power, size_t count);
    void (*copy_elements)(char *to, ptrdiff_t to_stride, const char *from, ptrdiff_t from_stride,
                          size_t count, size_t bytes);
} lfft_chain;

/* A tile is the samples, and then the bins, of a vector of frames: in order, with a vector for each
 * real or imaginary part. */
typedef struct {
    const lfft_kernel *kernel; /* NULL for a staged length, which has a plan instead */
    lfft_plan *staged;
    lfft_pass transform;
    lfft_pass summing; /* transforms whole tiles straight into sums, unless its .run is NULL */
    size_t bytes, at_once;
    size_t ahead_step; /* bytes to prefetch for each piece of rows that is loaded */
} lfft_tile_plan;

/* Frames go through the row chain a block at a time. Where they lie in columns, a band of adjacent
 * frames stays in columns through its transform: one cache line of reals is the band's width. */
typedef struct {
    lfft_plan *of_rows;
    lfft_plan *of_band; /* NULL unless frames lie in columns, and are not too long */
    lfft_fused fused;
    size_t frames;                  /* in a block */
    size_t sample_pitch, bin_pitch; /* reals from row to row: whole vectors of samples or bins */
    size_t lowest_bin;              /* the one that is written first */
    bool holds_rows;                /* a band of them, on their way out to columns */
    bool swap_iq;
} lfft_block_plan;

/* A plan may only lend its bins to products between channels, which may need them in rows. */
typedef enum { LFFT_FOR_SPECTRA, LFFT_FOR_PRODUCTS, LFFT_FOR_PRODUCTS_OF_ROWS } lfft_spectrum_use;

struct lfft_spectrum_plan {
    const lfft_chain *chain;
    lfft_tile_plan tiles;
    lfft_block_plan blocks;
    lfft_isa isa;
    lfft_spectrum_use use;
    size_t n, channels;
    size_t taps_per_bin; /* a frame is folded so many times */
    size_t real_bytes;
    lfft_side in, out;
    size_t padded_bins;    /* rounded up to whole vectors of any back end */
    size_t doubled_end;    /* the power of bins from 1 up to this one counts twice */
    size_t frames_per_row; /* 1 without a reduction, and SIZE_MAX for all */
    size_t chunk_frames;
    size_t row_grain;     /* so many short rows go faster together */
    size_t scratch_bytes; /* the chain's */
    lfft_sample_type sample_type;
    lfft_output output;
    lfft_reduction reduction;
    int threads;
    bool remove_mean;
    bool on_stack;     /* a call takes its scratch from there */
    bool stays_finite; /* the samples are integers, and the weights too small to overflow a bin */
    double zero_level;
    /* In the output's order, the offset of each bin, or of its parts, in a tile or a band. */
    uint32_t *store_map;
    /* Times the samples' unit and the root of the scaling. The row chain has a weight for each part
     * of a sample. The tile chain has one a sample, and then as many ones. */
    void *window;
};

lfft_status lfft_spectrum_plan_make(lfft_spectrum_plan **plan, const lfft_spectrum_spec *spec,
                                    lfft_spectrum_use use);

static inline bool lfft_is_tiled(const lfft_spectrum_plan *plan) {
    return plan->tiles.bytes != 0;
}

/* The samples, with any padding, that the row chain holds of a frame at a time: as many transforms'
 * lengths as fit the stack, or as one sum of floats can take. */
static inline size_t lfft_segment_length(const lfft_spectrum_plan *plan) {
    return plan->n * lfft_least(plan->taps_per_bin, plan->n <= LFFT_MAX_STACK_LENGTH ? 16 : 64);
}

static inline bool lfft_has_segments(const lfft_spectrum_plan *plan) {
    return plan->in.length > lfft_segment_length(plan);
}

/* What turns a sum or maximum over this many frames into a row. It is rounded to the plan's
 * precision, so that a short row has the same bits with a total and without. */
static inline double lfft_row_factor(const lfft_spectrum_plan *plan, uint64_t frames) {
    if (frames == 0 || plan->reduction != LFFT_REDUCE_MEAN) {
        return frames == 0 ? NAN : 1;
    }
    return plan->real_bytes == sizeof(float) ? 1 / (float)frames : 1 / (double)frames;
}

#endif
