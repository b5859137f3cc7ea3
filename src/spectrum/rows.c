/* The row chain: load a block of frames, transform it, square, reduce, store. A template, compiled
 * for each back end and precision. */
#include "execute/batch.h"
#include "kernels/operations.h"
#include "spectrum/row_fused.h"
#include "spectrum/row_load.h"
#include "spectrum/row_store.h"

/* A worker's scratch. */
typedef struct {
    real *samples; /* rows or a band, and then a band's power or its bins in rows */
    real *bins;
    real *power; /* the row under way */
    char *staging, *held, *transform;
} block_space;

/* Where each buffer starts, after the samples. */
typedef struct {
    size_t bins, power, transform, staging, held, end;
} space_offsets;

LFFT_INLINE space_offsets offsets_of(const lfft_spectrum_plan *plan) {
    const lfft_block_plan *blocks = &plan->blocks;
    const size_t for_rows = lfft_scratch_bytes(blocks->of_rows);
    const size_t for_band = blocks->of_band != NULL ? lfft_scratch_bytes(blocks->of_band) : 0;
    const bool stages =
        lfft_has_segments(plan) || needs_staging(plan, plan->in.stride, plan->in.length);
    const size_t samples = lfft_least(plan->in.length, lfft_segment_length(plan));
    const size_t staged = fold_totals_bytes(plan) + (stages ? samples * plan->in.element : 0);
    const size_t pitch = lfft_most(blocks->sample_pitch, blocks->bin_pitch);
    space_offsets at = {.bins = lfft_odd_lines(blocks->frames * pitch * sizeof(real))};
    at.power = at.bins + lfft_odd_lines(blocks->frames * blocks->bin_pitch * sizeof(real));
    at.transform = at.power + lfft_odd_lines(plan->padded_bins * sizeof(real));
    at.staging = at.transform + lfft_odd_lines(lfft_most(for_rows, for_band));
    at.held = at.staging + lfft_odd_lines(staged);
    at.end = at.held + (plan->blocks.holds_rows ? BAND_FRAMES * held_pitch(plan) : 0);
    return at;
}

static size_t scratch_bytes(const lfft_spectrum_plan *plan) {
    return offsets_of(plan).end;
}

LFFT_INLINE block_space divide_scratch(const lfft_spectrum_plan *plan, char *scratch) {
    const space_offsets at = offsets_of(plan);
    return (block_space){.samples = (real *)scratch,
                         .bins = (real *)(scratch + at.bins),
                         .power = (real *)(scratch + at.power),
                         .staging = scratch + at.staging,
                         .held = scratch + at.held,
                         .transform = scratch + at.transform};
}

LFFT_INLINE void transform(const lfft_plan *inner, const block_space *space, real *bins,
                           size_t count) {
    const lfft_buffers buffers = {{(const char *)space->samples}, {(char *)bins}};
    lfft_run_alone(inner, &buffers, count, space->transform);
}

/* Whether a whole band starts at frame `first`. Only the plan's own layout has bands. */
LFFT_INLINE bool has_band(const lfft_spectrum_plan *plan, size_t first, size_t count) {
    return plan->blocks.of_band != NULL && count >= BAND_FRAMES &&
           lfft_side_run(&plan->in, first) >= BAND_FRAMES;
}

static void transform_band(const lfft_spectrum_plan *plan, const block_space *space,
                           const lfft_frames *frames, size_t first) {
    load_band(plan, (vec *)space->samples, frames->base + lfft_side_offset(frames->side, first));
    transform(plan->blocks.of_band, space, space->bins, BAND_FRAMES);
}

/* The last piece reads past the bins, within the band's room. */
static void band_to_rows(const lfft_spectrum_plan *plan, real *rows, const vec *band) {
    const ptrdiff_t pitch = (ptrdiff_t)(plan->blocks.bin_pitch * sizeof(real));
    const ptrdiff_t bins = (ptrdiff_t)plan->out.length;
    for (ptrdiff_t v = 0; v < 2 * BAND_VECTORS; v++) {
        for (ptrdiff_t k = 0; k < bins; k += VEC_PAIR_PIECE) {
            vec piece[VEC_PAIR_PIECE];
#pragma GCC unroll 4
            for (ptrdiff_t i = 0; i < VEC_PAIR_PIECE; i++) {
                piece[i] = band[(k + i) * 2 * BAND_VECTORS + v];
            }
            vec_store_pair_rows(piece, VEC_PAIR_PIECE, (char *)rows + v * VEC_LANES / 2 * pitch,
                                pitch, k);
        }
    }
}

/* Rows of bins, each in whole vectors. */
typedef struct {
    const real *bins;
    size_t frames;
} block;

/* Transforms some of `count` frames. */
static block transform_some(const lfft_spectrum_plan *plan, const block_space *space,
                            const lfft_frames *frames, size_t first, size_t count) {
    if (has_band(plan, first, count)) {
        transform_band(plan, space, frames, first);
        band_to_rows(plan, space->samples, (const vec *)space->bins);
        return (block){space->samples, BAND_FRAMES};
    }
    count = lfft_least(count, plan->blocks.frames);
    if (plan->blocks.of_band != NULL) {
        count = lfft_least(count, lfft_side_run(&plan->in, first));
    }
    if (transforms_fused(plan)) {
        const lfft_frame_run run = run_of(frames, first, count);
        lfft_fused_transform(&plan->blocks.fused, run, (float *)space->samples,
                             plan->blocks.bin_pitch);
        return (block){space->samples, run.count};
    }
    load_rows(plan, space->samples, space->staging, frames, first, count);
    /* In place where the rows are alike, which spares the first-level cache. */
    real *bins = plan->blocks.sample_pitch == plan->blocks.bin_pitch ? space->samples : space->bins;
    transform(plan->blocks.of_rows, space, bins, count);
    return (block){bins, count};
}

void INSTANCE(rows_of_bins)(const lfft_spectrum_plan *plan, char *scratch,
                            const lfft_frames *frames, size_t first, size_t count, real *rows) {
    const size_t pitch = plan->blocks.bin_pitch;
    if (transforms_fused(plan)) {
        static const float ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
        _Static_assert(sizeof ones == LFFT_MAX_BLOCK_FRAMES * sizeof *ones, "a weight a frame");
        lfft_frame_run run = run_of(frames, first, count);
        run.weights = plan->blocks.fused.passes == NULL ? ones : NULL;
        lfft_fused_transform(&plan->blocks.fused, run, (float *)rows, pitch);
        return;
    }
    const block_space space = divide_scratch(plan, scratch);
    for (size_t done = 0, some; done < count; done += some) {
        some = lfft_least(count - done, plan->blocks.frames);
        load_rows(plan, space.samples, space.staging, frames, first + done, some);
        transform(plan->blocks.of_rows, &space, rows + done * pitch, some);
    }
}

/* `last` masks whatever follows the bins in their last vector: it could be slow to compute with. */
LFFT_INLINE vec join_bins(vec power, const real *bins, join_method method, const unsigned *last) {
    vec parts[2];
    vec_load_unzipped(parts, bins);
    if (last != NULL) {
        parts[0] = vec_keep_lanes(parts[0], *last);
        parts[1] = vec_keep_lanes(parts[1], *last);
    }
    return join_power(power, parts, method);
}

LFFT_INLINE void join_row(vec *power, const real *bins, size_t count, join_method method) {
    const size_t whole = count / VEC_LANES;
#pragma GCC unroll 4
    for (size_t i = 0; i < whole; i++) {
        power[i] = join_bins(power[i], bins + 2 * VEC_LANES * i, method, NULL);
    }
    const unsigned last = (1U << count % VEC_LANES) - 1;
    if (last != 0) {
        power[whole] = join_bins(power[whole], bins + 2 * VEC_LANES * whole, method, &last);
    }
}

static void clear_power(const lfft_spectrum_plan *plan, real *power) {
    memset(power, 0, plan->padded_bins * sizeof(real));
}

/* Returns how many it leaves out. Every sample reaches DC, even under a weight of 0. */
LFFT_INLINE size_t join_good(const lfft_spectrum_plan *plan, vec *power, block some,
                             join_method method) {
    const size_t bins = plan->out.length, pitch = plan->blocks.bin_pitch;
    size_t bad = 0;
    for (; some.frames > 0; some.frames--, some.bins += pitch) {
        if (isfinite(some.bins[0]) && isfinite(some.bins[1])) {
            join_row(power, some.bins, bins, method);
        } else {
            bad++;
        }
    }
    return bad;
}

static size_t join_block(const lfft_spectrum_plan *plan, real *power, block some) {
    return plan->reduction == LFFT_REDUCE_MAX ? join_good(plan, (vec *)power, some, JOIN_MAXIMUM)
                                              : join_good(plan, (vec *)power, some, JOIN_FUSED_SUM);
}

/* Every sample reaches DC. */
LFFT_INLINE bool is_finite_band(const real *band) {
    bool finite = true;
    for (size_t i = 0; i < 2 * BAND_FRAMES; i++) {
        finite &= isfinite(band[i]) != 0;
    }
    return finite;
}

/* As join_good on the band's rows, but transposed in registers. Lanes past the bins are masked. */
LFFT_INLINE void join_band(const lfft_spectrum_plan *plan, vec *power, const real *band,
                           join_method method) {
    enum { PITCH = 2 * BAND_FRAMES * sizeof(real) };
    for (size_t k = 0, bins = plan->out.length; k < bins; k += VEC_LANES, power++) {
        const unsigned lanes = (1U << lfft_least(bins - k, VEC_LANES)) - 1;
        vec joined = *power;
#pragma GCC unroll 2
        for (ptrdiff_t at = 0; at < 2 * BAND_FRAMES; at += VEC_REAL_PIECE) {
            vec parts[VEC_REAL_PIECE];
            vec_load_real_rows(parts, VEC_REAL_PIECE, (const char *)band + k * PITCH, PITCH, at);
#pragma GCC unroll 8
            for (int i = 0; i < VEC_REAL_PIECE; i++) {
                parts[i] = lanes == ALL_LANES ? parts[i] : vec_keep_lanes(parts[i], lanes);
            }
#pragma GCC unroll 4
            for (int i = 0; i < VEC_REAL_PIECE; i += 2) {
                joined = join_power(joined, parts + i, method);
            }
        }
        *power = joined;
    }
}

/* Joins some of `count` frames of one row to its power. Returns how many, and adds those that it
 * leaves out to *bad. */
static size_t join_some(const lfft_spectrum_plan *plan, const block_space *space,
                        const lfft_frames *frames, size_t first, size_t count, size_t *bad) {
    if (!has_band(plan, first, count)) {
        const block some = transform_some(plan, space, frames, first, count);
        *bad += join_block(plan, space->power, some);
        return some.frames;
    }
    transform_band(plan, space, frames, first);
    if (!is_finite_band(space->bins)) {
        band_to_rows(plan, space->samples, (const vec *)space->bins);
        *bad += join_block(plan, space->power, (block){space->samples, BAND_FRAMES});
    } else if (plan->reduction == LFFT_REDUCE_MAX) {
        join_band(plan, (vec *)space->power, space->bins, JOIN_MAXIMUM);
    } else {
        join_band(plan, (vec *)space->power, space->bins, JOIN_FUSED_SUM);
    }
    return BAND_FRAMES;
}

/* Leaves their joined power, and returns how many it left out. */
static size_t join_frames(const lfft_spectrum_plan *plan, const block_space *space,
                          const lfft_frames *frames, size_t first, size_t count) {
    if (sums_fused(plan)) {
        return sum_fused(plan, space->power, space->samples, space->bins, frames, first, count);
    }
    clear_power(plan, space->power);
    size_t skipped = 0;
    for (size_t done = 0; done < count;) {
        done += join_some(plan, space, frames, first + done, count - done, &skipped);
    }
    return skipped;
}

static size_t reduce_chunk(const lfft_spectrum_plan *plan, char *scratch, const lfft_frames *frames,
                           size_t first, size_t count, void *result) {
    const block_space space = divide_scratch(plan, scratch);
    const size_t skipped = join_frames(plan, &space, frames, first, count);
    memset((real *)result + plan->padded_bins - LFFT_SLOTS, 0, LFFT_SLOTS * sizeof(real));
    copy_rotated(plan, result, sizeof(real), space.power);
    return skipped;
}

/* Doubles the reals from `begin` up to `end`, and takes decibels of all `count`. */
static void finish_power(const lfft_spectrum_plan *plan, real *power, size_t count, size_t begin,
                         size_t end) {
    for (size_t at = 0; at < end; at += VEC_LANES) {
        const unsigned below_end = (1U << lfft_least(end - at, VEC_LANES)) - 1;
        const unsigned lanes =
            below_end & ~0U << lfft_least(begin > at ? begin - at : 0, VEC_LANES);
        const vec v = vec_load(power + at);
        vec_store(power + at, vec_add(v, lanes == ALL_LANES ? v : vec_keep_lanes(v, lanes)));
    }
    if (plan->output == LFFT_OUTPUT_DB) {
        to_decibels(power, count);
    }
}

static void write_power(const lfft_spectrum_plan *plan, row_writer *writer, real *power) {
    finish_power(plan, power, plan->out.length, 1, plan->doubled_end);
    write_row(plan, writer, power);
}

/* False, with nothing written, if a sum has overflowed. */
static bool write_reduced(const lfft_spectrum_plan *plan, row_writer *writer, real *power,
                          size_t frames) {
    if (!scale_sums((vec *)power, vectors_for(plan->out.length),
                    vec_splat((real)lfft_row_factor(plan, frames)))) {
        return false;
    }
    write_power(plan, writer, power);
    return true;
}

/* A block may hold the frames of several rows. */
static size_t reduce_rows(const lfft_spectrum_plan *plan, const block_space *space,
                          const lfft_rows *rows, size_t first, row_writer *writer) {
    const size_t end = first + (writer->end - writer->next) * rows->per_row;
    size_t skipped = 0, joined = 0, bad = 0;
    while (first < end) {
        const block some = transform_some(plan, space, rows->frames, first, end - first);
        for (size_t i = 0, count; i < some.frames; i += count) {
            if (joined == 0) {
                clear_power(plan, space->power);
            }
            count = lfft_least(some.frames - i, rows->per_row - joined);
            bad += join_block(plan, space->power,
                              (block){some.bins + i * plan->blocks.bin_pitch, count});
            joined += count;
            if (joined == rows->per_row) {
                if (!write_reduced(plan, writer, space->power, joined - bad)) {
                    return LFFT_SUM_OVERFLOWED;
                }
                skipped += bad;
                joined = bad = 0;
            }
        }
        first += some.frames;
    }
    return skipped;
}

static size_t reduce_each_row(const lfft_spectrum_plan *plan, const block_space *space,
                              const lfft_rows *rows, size_t first, row_writer *writer) {
    size_t skipped = 0;
    for (; writer->next < writer->end; first += rows->per_row) {
        const size_t bad = join_frames(plan, space, rows->frames, first, rows->per_row);
        if (!write_reduced(plan, writer, space->power, rows->per_row - bad)) {
            return LFFT_SUM_OVERFLOWED;
        }
        skipped += bad;
    }
    return skipped;
}

/* The power of a band, straight into the caller's columns. */
static void write_power_across(const lfft_spectrum_plan *plan, const real *band, char *to) {
    const size_t bins = plan->out.length, doubled_end = plan->doubled_end;
    const ptrdiff_t stride = plan->out.stride;
    const uint32_t *map = plan->store_map;
    for (size_t place = 0; place < bins; place++) {
        const real *pairs = band + 2 * (map[place] / sizeof(real));
        real *power = (real *)(to + (ptrdiff_t)place * stride);
        __builtin_prefetch(power + BAND_FRAMES, 1, 2);
#pragma GCC unroll 8
        for (size_t i = 0; i < BAND_FRAMES; i += VEC_LANES) {
            const vec v = join_bins(vec_zero(), pairs + 2 * i, JOIN_NOTHING, NULL);
            vec_store(power + i, place != 0 && place < doubled_end ? vec_add(v, v) : v);
        }
    }
}

/* A row for each frame of a band, without leaving its columns. */
static void write_band(const lfft_spectrum_plan *plan, const block_space *space, char *to) {
    if (plan->output == LFFT_OUTPUT_POWER && plan->blocks.holds_rows) {
        write_power_across(plan, space->bins, to);
        return;
    }
    const bool pairs = plan->output == LFFT_OUTPUT_COMPLEX;
    if (!pairs) {
        const size_t count = plan->out.length * BAND_FRAMES;
        join_row((vec *)space->samples, space->bins, count, JOIN_NOTHING);
        finish_power(plan, space->samples, count, BAND_FRAMES, plan->doubled_end * BAND_FRAMES);
    }
    const lfft_transfer store = {.shape = pairs ? LFFT_TILE_PAIRS : LFFT_TILE_REALS,
                                 .length = (int)plan->out.length,
                                 .stride = plan->out.stride,
                                 .dist = plan->out.dist,
                                 .map = plan->store_map,
                                 .map_step = 1,
                                 .tile_bytes = sizeof(vec),
                                 .scale = 1};
    INSTANCE(store_tiles)(&store, (char *)(pairs ? space->bins : space->samples), to, BAND_FRAMES);
}

/* Without a reduction: a row for each of some frames. Returns how many. */
static size_t write_some_frames(const lfft_spectrum_plan *plan, const block_space *space,
                                const lfft_frames *frames, size_t first, row_writer *writer) {
    const size_t count = writer->end - writer->next;
    if (has_band(plan, first, count) && writer->held_rows == 0 &&
        lfft_side_run(&plan->out, writer->next) >= BAND_FRAMES) {
        transform_band(plan, space, frames, first);
        write_band(plan, space, writer->out + lfft_side_offset(&plan->out, writer->next));
        writer->next += BAND_FRAMES;
        return BAND_FRAMES;
    }
    const block some = transform_some(plan, space, frames, first, count);
    for (size_t i = 0; i < some.frames; i++) {
        const real *bins = some.bins + i * plan->blocks.bin_pitch;
        if (plan->output == LFFT_OUTPUT_COMPLEX) {
            write_row(plan, writer, bins);
        } else {
            join_row((vec *)space->power, bins, plan->out.length, JOIN_NOTHING);
            write_power(plan, writer, space->power);
        }
    }
    return some.frames;
}

static size_t count_short_rows(const lfft_spectrum_plan *plan, const lfft_rows *rows,
                               size_t count) {
    return rows->per_row <= plan->chunk_frames ? count : 0;
}

static size_t write_short_rows(const lfft_spectrum_plan *plan, char *scratch, const lfft_rows *rows,
                               size_t begin, size_t end) {
    const block_space space = divide_scratch(plan, scratch);
    row_writer writer = {rows->out, rows->first_row + begin, rows->first_row + end, space.held, 0};
    size_t first = rows->first_frame + begin * rows->per_row;
    if (plan->reduction != LFFT_REDUCE_NONE) {
        return (sums_fused(plan) ? reduce_each_row : reduce_rows)(plan, &space, rows, first,
                                                                  &writer);
    }
    while (writer.next < writer.end) {
        first += write_some_frames(plan, &space, rows->frames, first, &writer);
    }
    return 0;
}

const lfft_chain INSTANCE(row_chain) = {.scratch_bytes = scratch_bytes,
                                        .count_short_rows = count_short_rows,
                                        .write_short_rows = write_short_rows,
                                        .reduce_chunk = reduce_chunk,
                                        .write_total = lfft_total_write,
                                        .to_decibels = to_decibels,
                                        .copy_elements = copy_elements};
