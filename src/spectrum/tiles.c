/* The work on tiles: load, transform, square, reduce, store. A template, compiled once a back end.
 */
#include "kernels/operations.h"
#include "spectrum/load.h"

enum { SLOT_VECTORS = LFFT_SLOTS / VEC_LANES };

/* A worker's scratch. */
typedef struct {
    char *tile;
    vec *results; /* a run of padded_bins for each vector of slots */
    char *staging;
} tile_space;

/* The tile is also the room in which slots are joined. */
LFFT_INLINE size_t tile_bytes(const lfft_spectrum_plan *plan) {
    const size_t run = plan->padded_bins * sizeof(vec);
    return plan->engine.tile_bytes > run ? plan->engine.tile_bytes : run;
}

LFFT_INLINE size_t results_bytes(const lfft_spectrum_plan *plan) {
    return (plan->frames_per_row > 1 ? SLOT_VECTORS : 1) * plan->padded_bins * sizeof(vec);
}

static size_t scratch_bytes(const lfft_spectrum_plan *plan) {
    return tile_bytes(plan) + results_bytes(plan) + VEC_LANES * plan->in.length * plan->in.element;
}

LFFT_INLINE tile_space divide_scratch(const lfft_spectrum_plan *plan, char *scratch) {
    char *results = scratch + tile_bytes(plan);
    return (tile_space){scratch, (vec *)results, results + results_bytes(plan)};
}

/* A transformed tile. */
typedef struct {
    char *tile;
    const uint32_t *map;
    size_t count;
} tile_bins;

/* Its real part, and then its imaginary part. */
LFFT_INLINE vec *bin_at(tile_bins bins, size_t k) {
    return (vec *)(bins.tile + bins.map[2 * k]);
}

LFFT_INLINE tile_bins transform_frames(const lfft_spectrum_plan *plan, const tile_space *space,
                                       const lfft_frames *frames, size_t first, size_t step,
                                       size_t lanes) {
    load_tile(plan, space->tile, space->staging, frames, first, step, lanes);
    lfft_engine_run(&plan->engine, space->tile, 1);
    return (tile_bins){space->tile, plan->engine.out_map, plan->out.length};
}

/* Zeroes the bins of unused lanes and of frames with a NaN or an infinity, so that they change no
 * sum or maximum, and returns the other lanes. Every sample reaches DC, even under a weight of 0.
 */
LFFT_INLINE unsigned keep_good_frames(tile_bins bins, size_t lanes) {
    const vec *dc = bin_at(bins, 0);
    const unsigned good = vec_finite_lanes(dc[0]) & vec_finite_lanes(dc[1]) & ((1U << lanes) - 1);
    for (size_t k = 0; good != ALL_LANES && k < bins.count; k++) {
        vec *bin = bin_at(bins, k);
        bin[0] = vec_keep_lanes(bin[0], good);
        bin[1] = vec_keep_lanes(bin[1], good);
    }
    return good;
}

LFFT_INLINE vec power_of(const vec *bin) {
    return vec_fmadd(bin[0], bin[0], vec_mul(bin[1], bin[1]));
}

LFFT_INLINE vec join(vec a, vec b, bool maximum) {
    return maximum ? vec_max(a, b) : vec_add(a, b);
}

LFFT_INLINE void set_power(vec *power, tile_bins bins) {
#pragma GCC unroll 4
    for (size_t k = 0; k < bins.count; k++) {
        power[k] = power_of(bin_at(bins, k));
    }
}

LFFT_INLINE void join_power(vec *power, tile_bins bins, bool maximum) {
#pragma GCC unroll 4
    for (size_t k = 0; k < bins.count; k++) {
        power[k] = join(power[k], power_of(bin_at(bins, k)), maximum);
    }
}

LFFT_INLINE void join_tile(const lfft_spectrum_plan *plan, vec *power, tile_bins bins) {
    if (plan->reduction == LFFT_REDUCE_MAX) {
        join_power(power, bins, true);
    } else {
        join_power(power, bins, false);
    }
}

static void to_decibels(float *power, size_t count) {
    for (size_t i = 0; i < count; i += VEC_LANES) {
        vec_store(power + i, vec_mul(vec_log10(vec_load(power + i)), vec_splat(10)));
    }
}

/* Reduces each lane's frames into space->results, and returns how many were left out. */
static size_t reduce_short_rows(const lfft_spectrum_plan *plan, const tile_space *space,
                                const lfft_rows *rows, size_t first, size_t lanes) {
    const size_t bins = plan->out.length;
    size_t bad[VEC_LANES] = {0}, skipped = 0;
    for (size_t i = 0; i < rows->per_row; i++) {
        const tile_bins tile =
            transform_frames(plan, space, &rows->frames, first + i, rows->per_row, lanes);
        const unsigned good = keep_good_frames(tile, lanes);
        for (size_t lane = 0; good != ALL_LANES && lane < lanes; lane++) {
            bad[lane] += ~good >> lane & 1U;
        }
        if (i == 0) {
            set_power(space->results, tile);
        } else {
            join_tile(plan, space->results, tile);
        }
    }
    real factors[VEC_LANES];
    for (size_t lane = 0; lane < VEC_LANES; lane++) {
        factors[lane] = lfft_row_factor(plan, rows->per_row - bad[lane]);
        skipped += bad[lane];
    }
    const vec factor = vec_load(factors);
    for (size_t k = 0; k < bins; k++) {
        space->results[k] = vec_mul(space->results[k], factor);
    }
    return skipped;
}

static void finish_power(const lfft_spectrum_plan *plan, vec *power) {
    const size_t doubled_end = plan->doubled_end;
    for (size_t k = 1; k < doubled_end; k++) {
        power[k] = vec_add(power[k], power[k]);
    }
    if (plan->output == LFFT_OUTPUT_DB) {
        to_decibels((real *)power, plan->out.length * VEC_LANES);
    }
}

static size_t write_short_rows(const lfft_spectrum_plan *plan, char *scratch, const lfft_rows *rows,
                               size_t begin, size_t end) {
    const tile_space space = divide_scratch(plan, scratch);
    const bool complex_bins = plan->output == LFFT_OUTPUT_COMPLEX;
    const lfft_transfer store = {.shape = complex_bins ? LFFT_TILE_PARTS : LFFT_TILE_REALS,
                                 .length = (int)plan->out.length,
                                 .stride = plan->out.stride,
                                 .dist = plan->out.dist,
                                 .map = plan->store_map,
                                 .map_step = 1,
                                 .scale = 1};
    size_t skipped = 0;
    for (size_t row = begin, lanes; row < end; row += lanes) {
        const size_t first = rows->first_frame + row * rows->per_row, place = rows->first_row + row;
        lanes = lfft_smaller(lfft_smaller(end - row, VEC_LANES), lfft_side_run(&plan->out, place));
        if (plan->reduction != LFFT_REDUCE_NONE) {
            skipped += reduce_short_rows(plan, &space, rows, first, lanes);
        } else {
            const tile_bins bins = transform_frames(plan, &space, &rows->frames, first, 1, lanes);
            if (!complex_bins) {
                set_power(space.results, bins);
            }
        }
        if (!complex_bins) {
            finish_power(plan, space.results);
        }
        INSTANCE(store_tiles)
        (&store, complex_bins ? space.tile : (char *)space.results,
         rows->out + lfft_side_offset(&plan->out, place), lanes);
    }
    return skipped;
}

/* Turns the slots from lanes into rows, in the tile, and joins those in order. */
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
        (&to_rows, (char *)(space->results + s * bins), space->tile, VEC_LANES);
        for (size_t k = 0; k < bins; k += VEC_LANES) {
            vec joined = s == 0 ? vec_zero() : vec_load(result + k);
#pragma GCC unroll 16
            for (size_t lane = 0; lane < VEC_LANES; lane++) {
                joined = join(joined, vec_load((real *)space->tile + lane * bins + k), maximum);
            }
            vec_store(result + k, joined);
        }
    }
}

static size_t reduce_chunk(const lfft_spectrum_plan *plan, char *scratch, const lfft_frames *frames,
                           size_t first, size_t count, float *result) {
    const tile_space space = divide_scratch(plan, scratch);
    const size_t bins = plan->padded_bins;
    memset(space.results, 0, SLOT_VECTORS * bins * sizeof(vec));
    size_t skipped = 0;
    for (size_t done = 0; done < count; done += VEC_LANES) {
        const size_t lanes = lfft_smaller(count - done, VEC_LANES);
        const tile_bins tile = transform_frames(plan, &space, frames, first + done, 1, lanes);
        const unsigned good = keep_good_frames(tile, lanes);
        if (good != ALL_LANES) {
            skipped += lanes - (size_t)__builtin_popcount(good);
        }
        join_tile(plan, space.results + done / VEC_LANES % SLOT_VECTORS * bins, tile);
    }
    if (plan->reduction == LFFT_REDUCE_MAX) {
        join_slots(plan, &space, result, true);
    } else {
        join_slots(plan, &space, result, false);
    }
    return skipped;
}

const lfft_spectrum_backend INSTANCE(spectrum) = {.scratch_bytes = scratch_bytes,
                                                  .write_short_rows = write_short_rows,
                                                  .reduce_chunk = reduce_chunk,
                                                  .to_decibels = to_decibels};
