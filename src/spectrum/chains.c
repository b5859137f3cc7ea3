#include "spectrum/chains.h"

#include "algorithm/lengths.h"
#include "layout/lines.h"
#include "machine/dispatch.h"
#include "machine/tuning.h"
#include "plan/plan.h"

#include <stdlib.h>

#include "built_backends.h"

#define DECLARE(ISA, name)                                                                         \
    extern const lfft_chain lfft_tile_chain_##name##_f32, lfft_row_chain_##name##_f32,             \
        lfft_row_chain_##name##_f64;
LFFT_BUILT_BACKENDS(DECLARE)

#define ENTRY(ISA, name)                                                                           \
    [LFFT_ISA_##ISA] = {&lfft_tile_chain_##name##_f32,                                             \
                        {&lfft_row_chain_##name##_f32, &lfft_row_chain_##name##_f64}},
static const struct { const lfft_chain *tiles, *rows[2]; } chains[] = {LFFT_BUILT_BACKENDS(ENTRY)};

/* A chunk is long enough to repay its joining, and short enough for a stream to keep and a team to
 * share. One sum of floats stays accurate only over a few dozen terms. */
enum { MAX_CHUNK_FRAMES = 512, MAX_FLOAT_TERMS = 64, MIN_CHUNK_FRAMES = 16 };
enum { CHUNK_SAMPLES = 128 * 1024, MAX_CHUNK_SAMPLES = 1024 * 1024 };

/* A tile or a band holds up to 16 frames, so longer ones go one at a time. */
enum { MAX_TILE_LENGTH = 4096, MAX_BAND_LENGTH = 16384 };

/* Short transforms go several at a time, as many as suit the first-level cache. */
enum { MAX_TILES_AT_ONCE = 8 };

static size_t parts_of(const lfft_spectrum_plan *plan) {
    return (size_t)lfft_sample_formats[plan->sample_type].parts;
}

static size_t lowest_bin(const lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    return spec->centered && parts_of(plan) == 2 ? (plan->n + 1) / 2 : 0;
}

static const lfft_kernel *find_kernel(const lfft_spectrum_plan *plan, const lfft_backend *backend,
                                      lfft_kernel_role role) {
    const lfft_kernel wanted = {.n = (int)plan->n,
                                .kind = parts_of(plan) == 1 ? LFFT_KERNEL_R2C : LFFT_KERNEL_C2C,
                                .layout = LFFT_KERNEL_SPLIT,
                                .role = role};
    return lfft_kernel_find(backend, &wanted);
}

/* Exchanging I and Q reverses the bins and exchanges their parts, so it too is left to the map. */
static lfft_status map_tile(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec,
                            size_t vector_bytes) {
    plan->store_map = malloc(2 * plan->padded_bins * sizeof *plan->store_map);
    if (plan->store_map == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    const size_t bins = plan->out.length, lowest = lowest_bin(plan, spec);
    const bool swap = spec->swap_iq && parts_of(plan) == 2;
    for (size_t place = 0; place < plan->padded_bins; place++) {
        const size_t bin = (lowest + place) % bins, k = swap ? (bins - bin) % bins : bin;
        if (plan->output == LFFT_OUTPUT_COMPLEX) {
            plan->store_map[2 * place] = (uint32_t)((2 * k + swap) * vector_bytes);
            plan->store_map[2 * place + 1] = (uint32_t)((2 * k + !swap) * vector_bytes);
        } else {
            plan->store_map[place] = (uint32_t)(k * vector_bytes);
        }
    }
    return LFFT_OK;
}

/* Whether the row chain has nothing to do to the samples but to convert and window them. */
static bool may_fuse(const lfft_spectrum_plan *plan) {
    return plan->real_bytes == sizeof(float) && parts_of(plan) == 2 && plan->in.length == plan->n &&
           plan->in.stride == (ptrdiff_t)plan->in.element && !plan->remove_mean &&
           !plan->blocks.swap_iq &&
           (plan->stays_finite || !lfft_sample_is_integer(plan->sample_type));
}

static lfft_status plan_transform(lfft_plan **transform, const lfft_spectrum_plan *plan,
                                  lfft_layout in, lfft_layout out, bool split) {
    const lfft_spec spec = {.n = plan->n,
                            .kind = parts_of(plan) == 1 ? LFFT_R2C : LFFT_C2C_FORWARD,
                            .precision = plan->real_bytes == sizeof(float) ? LFFT_F32 : LFFT_F64,
                            .in = in,
                            .out = out,
                            .threads = 1,
                            .isa = plan->isa,
                            .split = split};
    return (may_fuse(plan) ? lfft_plan_make_fusable : lfft_plan_make)(transform, &spec);
}

static lfft_status prepare_stages(lfft_spectrum_plan *plan, const lfft_backend *backend) {
    const lfft_layout bins = {.stride = 2 * backend->lanes,
                              .dist = 1,
                              .group = (size_t)backend->lanes,
                              .group_dist = (ptrdiff_t)(plan->tiles.bytes / plan->real_bytes)};
    lfft_layout samples = bins;
    samples.stride = (ptrdiff_t)parts_of(plan) * backend->lanes;
    return plan_transform(&plan->tiles.staged, plan, samples, bins, true);
}

static void prepare_passes(lfft_spectrum_plan *plan, const lfft_backend *backend) {
    lfft_tile_plan *tiles = &plan->tiles;
    tiles->kernel = find_kernel(plan, backend, LFFT_KERNEL_TILE);
    if (tiles->kernel == NULL) {
        tiles->kernel = find_kernel(plan, backend, LFFT_KERNEL_WHOLE);
    }
    const ptrdiff_t vector = (ptrdiff_t)lfft_vector_bytes(backend);
    const lfft_view bins = {.parts = {{LFFT_SCRATCH, 0}, {LFFT_SCRATCH, vector}},
                            .stride = 2 * vector,
                            .dist = (ptrdiff_t)tiles->bytes / backend->lanes};
    tiles->transform =
        (lfft_pass){.run = tiles->kernel->run, .in = bins, .out = bins, .prefetch_bytes = SIZE_MAX};
    tiles->transform.in.stride = (ptrdiff_t)parts_of(plan) * vector;
}

/* The kernel never shows a frame's bins, so it suits only those that must be finite. */
static void fuse_tiles(lfft_spectrum_plan *plan) {
    lfft_tile_plan *tiles = &plan->tiles;
    const lfft_kernel *summing =
        find_kernel(plan, lfft_backend_of(plan->isa, LFFT_F32), LFFT_KERNEL_POWER);
    if (summing != NULL && plan->reduction == LFFT_REDUCE_MEAN && plan->stays_finite) {
        tiles->summing = (lfft_pass){
            .run = summing->run, .in = tiles->transform.out, .out.parts[0].array = LFFT_OUT};
    }
}

static lfft_status prepare_tiles(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec,
                                 const lfft_backend *backend) {
    lfft_tile_plan *tiles = &plan->tiles;
    const size_t vector_bytes = lfft_vector_bytes(backend);
    plan->chain = chains[plan->isa].tiles;
    plan->chunk_frames = lfft_fit(MAX_CHUNK_FRAMES, MAX_FLOAT_TERMS, plan->n, CHUNK_SAMPLES);
    plan->row_grain = LFFT_SLOTS;
    tiles->bytes = lfft_odd_lines(2 * plan->out.length * vector_bytes);
    tiles->at_once =
        lfft_fit(MAX_TILES_AT_ONCE, 1, tiles->bytes, lfft_machine_tuning()->l1_tile_bytes / 2);
    /* Prefetching runs straight through memory, so it suits only frames with no gaps between. */
    const size_t frame_bytes = plan->in.length * plan->in.element, hop = (size_t)plan->in.dist;
    if (hop <= frame_bytes) {
        tiles->ahead_step = (size_t)backend->lanes * LFFT_PIECE_BYTES * hop / frame_bytes;
    }
    if (lfft_length_has_kernel((int)plan->n)) {
        prepare_passes(plan, backend);
    } else if (prepare_stages(plan, backend) != LFFT_OK) {
        return LFFT_ERROR_MEMORY;
    }
    return map_tile(plan, spec, vector_bytes);
}

static lfft_status prepare_band(lfft_spectrum_plan *plan, size_t width) {
    const size_t bins = plan->out.length;
    plan->store_map = malloc(bins * sizeof *plan->store_map);
    if (plan->store_map == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    for (size_t place = 0; place < bins; place++) {
        const size_t k = (plan->blocks.lowest_bin + place) % bins;
        plan->store_map[place] = (uint32_t)(k * width * plan->out.element);
    }
    const lfft_layout columns = {.stride = (ptrdiff_t)width, .dist = 1};
    return plan_transform(&plan->blocks.of_band, plan, columns, columns, false);
}

static lfft_status prepare_blocks(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec,
                                  const lfft_backend *backend) {
    const size_t lanes = (size_t)backend->lanes, width = LFFT_LINE_BYTES / plan->real_bytes;
    const lfft_side *in = &plan->in;
    const bool fits_band = plan->n <= MAX_BAND_LENGTH;
    const bool banded = fits_band && plan->taps_per_bin == 1 &&
                        in->dist == (ptrdiff_t)in->element && in->stride != in->dist &&
                        in->group >= width;
    lfft_block_plan *blocks = &plan->blocks;
    blocks->sample_pitch = lfft_round_up(lfft_segment_length(plan) * parts_of(plan), lanes);
    blocks->bin_pitch = 2 * lfft_round_up(plan->out.length, lanes);
    if (plan->use != LFFT_FOR_SPECTRA) { /* products read down many rows */
        blocks->bin_pitch = lfft_odd_lines(blocks->bin_pitch * plan->real_bytes) / plan->real_bytes;
    }
    /* A filter bank fills its block even at the lengths that promise a small stack, of which the
     * narrowest transforms take the most. */
    const size_t room =
        lfft_machine_tuning()->l1_tile_bytes / (plan->taps_per_bin > 1 && lanes <= 2 ? 6 : 3);
    blocks->frames =
        banded
            ? width
            : lfft_fit(LFFT_MAX_BLOCK_FRAMES, 1,
                       lfft_most(blocks->bin_pitch, blocks->sample_pitch) * plan->real_bytes, room);
    blocks->lowest_bin = lowest_bin(plan, spec);
    blocks->swap_iq = spec->swap_iq && parts_of(plan) == 2;
    blocks->holds_rows = fits_band && plan->out.dist == (ptrdiff_t)plan->out.element;
    plan->chain = chains[plan->isa].rows[spec->precision];
    const size_t samples = plan->n * plan->taps_per_bin;
    plan->chunk_frames =
        lfft_fit(spec->precision == LFFT_F32 ? MAX_FLOAT_TERMS : MAX_CHUNK_FRAMES,
                 lfft_fit(MIN_CHUNK_FRAMES, 1, samples, MAX_CHUNK_SAMPLES), samples, CHUNK_SAMPLES);
    plan->row_grain = blocks->holds_rows ? width : blocks->frames;
    const lfft_status status =
        plan_transform(&blocks->of_rows, plan,
                       (lfft_layout){.dist = (ptrdiff_t)(blocks->sample_pitch / parts_of(plan))},
                       (lfft_layout){.dist = (ptrdiff_t)(blocks->bin_pitch / 2)}, false);
    return status == LFFT_OK && banded ? prepare_band(plan, width) : status;
}

/* Beyond the generated kernels' primes, tiles are quicker only with a loop, not a convolution,
 * and while they stay in the second-level cache. */
static bool has_quick_tiles(int n) {
    const int prime = lfft_largest_prime(n);
    return prime <= LFFT_LARGEST_FAST_PRIME ||
           (lfft_length_has_loop(prime, false) && n <= MAX_TILE_LENGTH / 2);
}

/* A frame to a lane transposes the samples while they are small, and is quicker unless the
 * transform along a row fills all its vectors. The chains round differently, so the choice may
 * depend on neither back end nor layout. */
static bool suits_tiles(const lfft_spectrum_plan *plan) {
    enum { WHOLE_ROWS = 256 }; /* reals */
    return plan->real_bytes == sizeof(float) && plan->n <= MAX_TILE_LENGTH &&
           plan->taps_per_bin == 1 && plan->n * parts_of(plan) % WHOLE_ROWS != 0 &&
           plan->use != LFFT_FOR_PRODUCTS_OF_ROWS && has_quick_tiles((int)plan->n);
}

lfft_status lfft_chain_prepare(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    const lfft_backend *backend = lfft_backend_of(plan->isa, spec->precision);
    const lfft_status status =
        (suits_tiles(plan) ? prepare_tiles : prepare_blocks)(plan, spec, backend);
    if (status == LFFT_OK) {
        plan->scratch_bytes = plan->chain->scratch_bytes(plan);
    }
    return status;
}

lfft_status lfft_chain_fuse(lfft_spectrum_plan *plan) {
    if (lfft_is_tiled(plan)) {
        fuse_tiles(plan);
        return LFFT_OK;
    }
    const lfft_conversion conversion = {.type = plan->sample_type, .zero_level = plan->zero_level};
    /* A short frame's kernel gives its bins only where it also weighs the frame, for a radar. */
    const bool weighs = plan->use != LFFT_FOR_SPECTRA && plan->blocks.of_rows->depth_first == NULL;
    return may_fuse(plan) ? lfft_fused_prepare(&plan->blocks.fused, plan->blocks.of_rows,
                                               &conversion, plan->window, weighs)
                          : LFFT_OK;
}
