/* The tile chain: load, transform, square, reduce, store. A template, compiled once a back end. */
#include "execute/batch.h"
#include "kernels/operations.h"
#include "spectrum/tile_load.h"
#include "spectrum/tile_power.h"

/* Rows of so few frames go faster one to a lane. */
enum { SHORT_ROW_FRAMES = 64 };

enum { SLOT_VECTORS = LFFT_SLOTS / VEC_LANES };

/* A worker's scratch. */
typedef struct {
    char *tiles;
    vec *results; /* runs of padded_bins: each vector of slots, or short rows and one slot */
    char *transform, *staging;
} tile_space;

/* The tiles are also the room in which slots are joined. */
LFFT_INLINE size_t tiles_bytes(const lfft_spectrum_plan *plan) {
    const size_t tiles = plan->tiles.at_once * plan->tiles.bytes;
    return tiles > plan->padded_bins * sizeof(vec) ? tiles : plan->padded_bins * sizeof(vec);
}

LFFT_INLINE size_t results_bytes(const lfft_spectrum_plan *plan) {
    return (plan->frames_per_row == 1 ? 1
            : SLOT_VECTORS > 2        ? SLOT_VECTORS
                                      : 2) *
           plan->padded_bins * sizeof(vec);
}

LFFT_INLINE size_t transform_bytes(const lfft_spectrum_plan *plan) {
    return plan->tiles.staged != NULL ? lfft_scratch_bytes(plan->tiles.staged) : 0;
}

static size_t scratch_bytes(const lfft_spectrum_plan *plan) {
    return tiles_bytes(plan) + results_bytes(plan) + transform_bytes(plan) +
           VEC_LANES * plan->in.length * plan->in.element;
}

LFFT_INLINE tile_space divide_scratch(const lfft_spectrum_plan *plan, char *scratch) {
    char *results = scratch + tiles_bytes(plan);
    char *transform = results + results_bytes(plan);
    return (tile_space){scratch, (vec *)results, transform, transform + transform_bytes(plan)};
}

LFFT_INLINE void run_on_tiles(const lfft_pass *pass, const tile_space *space,
                              const frame_block *block, vec *sums) {
    pass->run(pass,
              &(lfft_block){.arrays = {[LFFT_OUT] = (char *)sums, [LFFT_SCRATCH] = space->tiles},
                            .count = block->tiles * VEC_LANES});
}

LFFT_INLINE void transform_block(const lfft_spectrum_plan *plan, const tile_space *space,
                                 const lfft_frames *frames, const frame_block *block) {
    load_block(plan, space->tiles, space->staging, frames, block);
    if (plan->tiles.staged == NULL) {
        run_on_tiles(&plan->tiles.transform, space, block, NULL);
        return;
    }
    char *re = space->tiles, *im = re + sizeof(vec);
    const lfft_buffers parts = {{re, parts_of(plan) == 2 ? im : NULL}, {re, im}};
    lfft_run_alone(plan->tiles.staged, &parts, block->tiles * VEC_LANES, space->transform);
}

void INSTANCE(tiles_of_bins)(const lfft_spectrum_plan *plan, char *scratch,
                             const lfft_frames *frames, const frame_block *block, char *tiles) {
    tile_space space = divide_scratch(plan, scratch);
    space.tiles = tiles;
    transform_block(plan, &space, frames, block);
}

/* A tile of short rows under way. */
typedef struct {
    const lfft_rows *rows;
    size_t first, lanes;
    size_t done; /* frames of each row */
    size_t bad[VEC_LANES], skipped;
} row_tile;

/* Reduces every `step`th frame of each lane's row, from frame `start` on, into `power`. */
static void reduce_frames(const lfft_spectrum_plan *plan, const tile_space *space, row_tile *tile,
                          vec *power, size_t start, size_t step) {
    const size_t per_row = tile->rows->per_row;
    const size_t most = tile->lanes < VEC_LANES ? 1 : plan->tiles.at_once;
    memset(power, 0, plan->out.length * sizeof(vec));
    for (size_t at = start; at < per_row; at += most * step) {
        const frame_block block = {.first = tile->first + at,
                                   .lane_step = per_row,
                                   .tile_step = step,
                                   .tiles = lfft_least((per_row - at - 1) / step + 1, most),
                                   .last_lanes = tile->lanes,
                                   .next = tile->first + (per_row + tile->done) * VEC_LANES};
        transform_block(plan, space, tile->rows->frames, &block);
        tile->skipped += leave_out_bad_frames(plan, space->tiles, &block, tile->bad);
        join_tiles(plan, power, space->tiles, block.tiles, step == LFFT_SLOTS);
        tile->done += block.tiles;
    }
}

/* Reduces each lane's frames into space->results, and returns how many were left out, or
 * LFFT_SUM_OVERFLOWED. */
static size_t reduce_short_rows(const lfft_spectrum_plan *plan, const tile_space *space,
                                const lfft_rows *rows, size_t first, size_t lanes) {
    const size_t bins = plan->out.length;
    vec *power = space->results, *slot_power = power + bins;
    row_tile tile = {.rows = rows, .first = first, .lanes = lanes};
    /* Slots matter only to a sum, and only if one has several frames. */
    const bool slots = plan->reduction == LFFT_REDUCE_MEAN && rows->per_row > LFFT_SLOTS;
    reduce_frames(plan, space, &tile, power, 0, slots ? LFFT_SLOTS : 1);
    for (size_t slot = 1; slots && slot < LFFT_SLOTS; slot++) {
        reduce_frames(plan, space, &tile, slot_power, slot, LFFT_SLOTS);
        for (size_t k = 0; k < bins; k++) {
            power[k] = vec_add(power[k], slot_power[k]);
        }
    }
    vec factor = vec_splat((real)lfft_row_factor(plan, rows->per_row));
    if (tile.skipped != 0) {
        real factors[VEC_LANES];
        for (size_t lane = 0; lane < VEC_LANES; lane++) {
            factors[lane] = (real)lfft_row_factor(plan, rows->per_row - tile.bad[lane]);
        }
        factor = vec_load(factors);
    }
    return scale_sums(power, bins, factor) ? tile.skipped : LFFT_SUM_OVERFLOWED;
}

/* Writes `count` rows of one group, from complex tiles or from one vector of rows of power. */
LFFT_INLINE void store_rows(const lfft_spectrum_plan *plan, lfft_tile_shape shape, void *from,
                            char *to, size_t count) {
    const lfft_transfer store = {.shape = shape,
                                 .length = (int)plan->out.length,
                                 .stride = plan->out.stride,
                                 .dist = plan->out.dist,
                                 .map = plan->store_map,
                                 .map_step = 1,
                                 .tile_bytes = plan->tiles.bytes,
                                 .scale = 1};
    INSTANCE(store_tiles)(&store, from, to, count);
}

static void store_power(const lfft_spectrum_plan *plan, vec *power, char *to, size_t lanes) {
    const size_t doubled_end = plan->doubled_end;
    for (size_t k = 1; k < doubled_end; k++) {
        power[k] = vec_add(power[k], power[k]);
    }
    if (plan->output == LFFT_OUTPUT_DB) {
        to_decibels(power, plan->out.length * VEC_LANES);
    }
    store_rows(plan, LFFT_TILE_REALS, power, to, lanes);
}

/* Without a reduction: a row for each of `count` frames. */
static void write_frames(const lfft_spectrum_plan *plan, const tile_space *space,
                         const lfft_frames *frames, size_t first, size_t count, char *to) {
    const frame_block block = {
        first,         1, VEC_LANES, (count - 1) / VEC_LANES + 1, (count - 1) % VEC_LANES + 1,
        first + count, 0};
    transform_block(plan, space, frames, &block);
    if (plan->output == LFFT_OUTPUT_COMPLEX) {
        store_rows(plan, LFFT_TILE_PARTS, space->tiles, to, count);
        return;
    }
    for (size_t done = 0; done < count; done += VEC_LANES) {
        set_power(plan, space->results, space->tiles + done / VEC_LANES * plan->tiles.bytes);
        store_power(plan, space->results, to + (ptrdiff_t)done * plan->out.dist,
                    lfft_least(count - done, VEC_LANES));
    }
}

/* Those that get a lane each, and not a lane for each of their frames. */
static size_t count_short_rows(const lfft_spectrum_plan *plan, const lfft_rows *rows,
                               size_t count) {
    (void)plan;
    if (rows->per_row == 1) {
        return count;
    }
    const lfft_side *side = rows->frames->side;
    const bool columns = side->dist == (ptrdiff_t)side->element;
    if (rows->per_row > SHORT_ROW_FRAMES || (columns && rows->per_row >= VEC_LANES)) {
        return 0;
    }
    const size_t rest = count % VEC_LANES;
    return rest < rows->per_row ? count - rest : count;
}

static size_t write_short_rows(const lfft_spectrum_plan *plan, char *scratch, const lfft_rows *rows,
                               size_t begin, size_t end) {
    const tile_space space = divide_scratch(plan, scratch);
    const bool reduces = plan->reduction != LFFT_REDUCE_NONE;
    const size_t most = VEC_LANES * (reduces ? 1 : plan->tiles.at_once);
    size_t skipped = 0;
    for (size_t row = begin, count; row < end; row += count) {
        const size_t first = rows->first_frame + row * rows->per_row, place = rows->first_row + row;
        char *to = rows->out + lfft_side_offset(&plan->out, place);
        count = lfft_least(lfft_least(end - row, most), lfft_side_run(&plan->out, place));
        if (reduces) {
            const size_t bad = reduce_short_rows(plan, &space, rows, first, count);
            if (bad == LFFT_SUM_OVERFLOWED) {
                return bad;
            }
            skipped += bad;
            store_power(plan, space.results, to, count);
        } else {
            write_frames(plan, &space, rows->frames, first, count, to);
        }
    }
    return skipped;
}

/* Turns the slots from lanes into rows, in the tiles, and joins those in order. */
LFFT_INLINE void join_slots(const lfft_spectrum_plan *plan, const tile_space *space, float *result,
                            bool maximum) {
    const size_t bins = plan->padded_bins;
    const lfft_transfer to_rows = {.shape = LFFT_TILE_REALS,
                                   .length = (int)bins,
                                   .stride = sizeof(real),
                                   .dist = (ptrdiff_t)(bins * sizeof(real)),
                                   .map = plan->store_map,
                                   .map_step = 1,
                                   .scale = 1};
    for (size_t s = 0; s < SLOT_VECTORS; s++) {
        INSTANCE(store_tiles)
        (&to_rows, (char *)(space->results + s * bins), space->tiles, VEC_LANES);
        for (size_t k = 0; k < bins; k += VEC_LANES) {
            vec joined = s == 0 ? vec_zero() : vec_load(result + k);
#pragma GCC unroll 16
            for (size_t lane = 0; lane < VEC_LANES; lane++) {
                joined = join(joined, vec_load((real *)space->tiles + lane * bins + k), maximum);
            }
            vec_store(result + k, joined);
        }
    }
}

/* Joins a block's frames to `power`, and returns how many were left out. */
LFFT_INLINE size_t reduce_block(const lfft_spectrum_plan *plan, const tile_space *space,
                                const lfft_frames *frames, const frame_block *block, vec *power) {
    if (plan->tiles.summing.run != NULL && block->last_lanes == VEC_LANES) {
        load_block(plan, space->tiles, space->staging, frames, block);
        run_on_tiles(&plan->tiles.summing, space, block, power);
        return 0;
    }
    size_t bad[VEC_LANES] = {0};
    transform_block(plan, space, frames, block);
    const size_t skipped = leave_out_bad_frames(plan, space->tiles, block, bad);
    join_tiles(plan, power, space->tiles, block->tiles, true);
    return skipped;
}

static size_t reduce_chunk(const lfft_spectrum_plan *plan, char *scratch, const lfft_frames *frames,
                           size_t first, size_t count, void *result) {
    const tile_space space = divide_scratch(plan, scratch);
    const size_t bins = plan->padded_bins;
    memset(space.results, 0, SLOT_VECTORS * bins * sizeof(vec));
    /* A block takes the tiles of one vector of slots, whose sums can then stay in registers. */
    const size_t span = LFFT_SLOTS * plan->tiles.at_once;
    size_t skipped = 0;
    for (size_t done = 0; done < count; done += span) {
        const size_t end = lfft_least(count - done, span);
        for (size_t slot = 0; slot < LFFT_SLOTS && slot < end; slot += VEC_LANES) {
            const size_t last = end - slot - 1;
            const frame_block block = {.first = first + done + slot,
                                       .lane_step = 1,
                                       .tile_step = LFFT_SLOTS,
                                       .tiles = last / LFFT_SLOTS + 1,
                                       .last_lanes = lfft_least(last % LFFT_SLOTS + 1, VEC_LANES),
                                       .next = first + done + end + slot * plan->tiles.at_once};
            skipped +=
                reduce_block(plan, &space, frames, &block, space.results + slot / VEC_LANES * bins);
        }
    }
    if (plan->reduction == LFFT_REDUCE_MAX) {
        join_slots(plan, &space, result, true);
    } else {
        join_slots(plan, &space, result, false);
    }
    return skipped;
}

const lfft_chain INSTANCE(tile_chain) = {.scratch_bytes = scratch_bytes,
                                         .count_short_rows = count_short_rows,
                                         .write_short_rows = write_short_rows,
                                         .reduce_chunk = reduce_chunk,
                                         .write_total = lfft_total_write,
                                         .to_decibels = to_decibels,
                                         .copy_elements = copy_elements};
