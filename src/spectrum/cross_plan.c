#include "spectrum/cross_plan.h"

#include "layout/lines.h"
#include "machine/dispatch.h"
#include "machine/tuning.h"
#include "plan/reserved.h"

#include <stdlib.h>

#include "built_backends.h"

#define DECLARE(ISA, name)                                                                         \
    extern const lfft_chain lfft_cross_chain_##name##_f32, lfft_cross_chain_##name##_f64;
LFFT_BUILT_BACKENDS(DECLARE)

#define ENTRY(ISA, name)                                                                           \
    [LFFT_ISA_##ISA] = {&lfft_cross_chain_##name##_f32, &lfft_cross_chain_##name##_f64},
static const lfft_chain *const chains[][2] = {LFFT_BUILT_BACKENDS(ENTRY)};

enum { MAX_SUMS = 1 << 28 };

/* Tiles keep a vector for each sum, and those should stay in the second-level cache. Their order of
 * sums is their own, so this limit may not follow the machine. */
enum { MAX_TILED_SUMS = 4096 };

/* Joining the slots is dear, so each takes as many terms as a sum of floats bears. */
enum { TILED_CHUNK_FRAMES = 64 * LFFT_SLOTS };

static bool has_pairs(lfft_cross_output output) {
    return output == LFFT_CROSS_SPECTRA || output == LFFT_CROSS_COHERENCE;
}

static size_t planes_of(const lfft_cross_spec *spec) {
    return spec->output == LFFT_CROSS_KURTOSIS
               ? LFFT_MOMENT_PLANES * spec->channels
               : lfft_couples_plane(0, lfft_couples(spec->channels));
}

static size_t bins_of(const lfft_cross_spec *spec) {
    const bool real =
        spec->sample_type <= LFFT_SAMPLE_RF64 && lfft_sample_formats[spec->sample_type].parts == 1;
    return real ? spec->n / 2 + 1 : spec->n;
}

/* The rest is left to the channel's plan. */
static lfft_status check_spec(const lfft_cross_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if ((unsigned)spec->output > LFFT_CROSS_KURTOSIS) {
        return LFFT_ERROR_OUTPUT;
    }
    if (spec->channels < (has_pairs(spec->output) ? 2 : 1) ||
        spec->channels > LFFT_MAX_CROSS_CHANNELS) {
        return LFFT_ERROR_CHANNEL_COUNT;
    }
    if (spec->output == LFFT_CROSS_KURTOSIS && spec->frames_per_row == 1) {
        return LFFT_ERROR_KURTOSIS_FRAMES;
    }
    return spec->n <= LFFT_MAX_LENGTH && bins_of(spec) > MAX_SUMS / planes_of(spec)
               ? LFFT_ERROR_CROSS_SIZE
               : LFFT_OK;
}

static lfft_status plan_channel(lfft_cross_plan *plan, const lfft_cross_spec *spec) {
    lfft_layout frames = {.stride = spec->stride != 0 ? spec->stride : 1};
    if (__builtin_mul_overflow(spec->hop, frames.stride, &frames.dist)) {
        return LFFT_ERROR_OVERFLOW;
    }
    const lfft_spectrum_spec channel = {.n = spec->n,
                                        .frame_length = spec->frame_length,
                                        .in = frames,
                                        .sample_type = spec->sample_type,
                                        .window = spec->window,
                                        .scaling = spec->scaling,
                                        .zero_level = spec->zero_level,
                                        .sample_rate = spec->sample_rate,
                                        .kaiser_beta = spec->kaiser_beta,
                                        .custom_window = spec->custom_window,
                                        .threads = spec->threads,
                                        .isa = spec->isa,
                                        .swap_iq = spec->swap_iq,
                                        .remove_mean = spec->remove_mean,
                                        .centered = spec->centered,
                                        .custom_window_f64 = spec->custom_window_f64,
                                        .precision = spec->precision,
                                        .taps_per_bin = spec->taps_per_bin};
    const bool may_tile = bins_of(spec) * plan->planes <= MAX_TILED_SUMS;
    return lfft_spectrum_plan_make(&plan->channel, &channel,
                                   may_tile ? LFFT_FOR_PRODUCTS : LFFT_FOR_PRODUCTS_OF_ROWS);
}

/* Sums stay in registers through a block, so many channels repay a deep one even beyond the cache.
 */
static void size_blocks(lfft_cross_plan *plan, size_t channels) {
    const lfft_spectrum_plan *channel = plan->channel;
    const lfft_tuning *tuning = lfft_machine_tuning();
    if (lfft_is_tiled(channel)) {
        plan->pitch = channel->tiles.bytes;
        const size_t cached = tuning->l1_tile_bytes / (channels * plan->pitch) + 1;
        plan->depth = lfft_most(lfft_least(cached, LFFT_MAX_BLOCK_FRAMES),
                                channels > 2 ? LFFT_LEAST_TILES : 2);
    } else {
        plan->pitch = channel->blocks.bin_pitch * channel->real_bytes;
        plan->depth =
            lfft_fit(LFFT_MAX_BLOCK_FRAMES, plan->output == LFFT_CROSS_KURTOSIS ? 1 : channels,
                     channels * plan->pitch, tuning->l2_tile_bytes / 2);
    }
    plan->channel_pitch = lfft_odd_lines(plan->depth * plan->pitch);
}

static lfft_status map_bins(lfft_cross_plan *plan, const lfft_cross_spec *spec) {
    const lfft_spectrum_plan *channel = plan->channel;
    const size_t bins = channel->out.length, step = plan->plane_step;
    const bool has_parts = lfft_sample_formats[spec->sample_type].parts == 2;
    const size_t lowest = spec->centered && has_parts ? (bins + 1) / 2 : 0;
    plan->conjugates = spec->swap_iq && has_parts && lfft_is_tiled(channel);
    plan->bin_map = malloc(bins * sizeof *plan->bin_map);
    if (plan->bin_map == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    for (size_t at = 0; at < bins; at++) {
        const size_t bin = (lowest + at) % bins, k = plan->conjugates ? (bins - bin) % bins : bin;
        plan->bin_map[at] = (uint32_t)(k / step * step * plan->planes + k % step);
    }
    return LFFT_OK;
}

static size_t reals_per_bin(const lfft_cross_spec *spec) {
    const size_t k = spec->channels, pairs = k * (k - 1) / 2;
    const size_t reals[] = {[LFFT_CROSS_SPECTRA] = 2 * pairs,
                            [LFFT_CROSS_MATRIX] = 2 * k * k,
                            [LFFT_CROSS_COHERENCE] = pairs,
                            [LFFT_CROSS_KURTOSIS] = k};
    return reals[spec->output];
}

static void describe_whole(lfft_cross_plan *plan, const lfft_cross_spec *spec) {
    const lfft_spectrum_plan *channel = plan->channel;
    lfft_spectrum_plan *whole = &plan->whole;
    *whole = (lfft_spectrum_plan){
        .chain = chains[channel->isa][spec->precision],
        .n = spec->n,
        .channels = spec->channels,
        .real_bytes = channel->real_bytes,
        .in = channel->in,
        .padded_bins = lfft_round_up(plan->places * plan->plane_step * plan->planes, LFFT_SLOTS),
        .frames_per_row = spec->frames_per_row != 0 ? spec->frames_per_row : SIZE_MAX,
        .chunk_frames = lfft_is_tiled(channel) ? TILED_CHUNK_FRAMES : channel->chunk_frames,
        .row_grain = 1,
        .sample_type = spec->sample_type,
        .reduction = LFFT_REDUCE_MEAN,
        .threads = spec->threads};
    (void)lfft_side_resolve(&whole->out, &(lfft_layout){0},
                            reals_per_bin(spec) * channel->out.length, channel->real_bytes);
    whole->scratch_bytes = whole->chain->scratch_bytes(whole);
}

static lfft_status fill(lfft_cross_plan *plan, const lfft_cross_spec *spec) {
    plan->output = spec->output;
    plan->planes = planes_of(spec);
    const lfft_status status = plan_channel(plan, spec);
    if (status != LFFT_OK) {
        return status;
    }
    const lfft_spectrum_plan *channel = plan->channel;
    plan->plane_step =
        lfft_is_tiled(channel) ? 1 : (size_t)lfft_backend_of(channel->isa, spec->precision)->lanes;
    plan->places = (channel->out.length - 1) / plan->plane_step + 1;
    size_blocks(plan, spec->channels);
    describe_whole(plan, spec);
    return map_bins(plan, spec);
}

lfft_status lfft_cross_plan_create(lfft_cross_plan **plan, const lfft_cross_spec *spec) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *plan = NULL;
    lfft_status status = spec != NULL ? check_spec(spec) : LFFT_ERROR_NULL_POINTER;
    if (status == LFFT_OK) {
        *plan = calloc(1, sizeof **plan);
        status = *plan != NULL ? fill(*plan, spec) : LFFT_ERROR_MEMORY;
    }
    if (status != LFFT_OK) {
        lfft_cross_plan_destroy(*plan);
        *plan = NULL;
    }
    return status;
}

void lfft_cross_plan_destroy(lfft_cross_plan *plan) {
    if (plan != NULL) {
        lfft_spectrum_plan_destroy(plan->channel);
        free(plan->bin_map);
        free(plan);
    }
}

lfft_status lfft_cross_plan_get_info(const lfft_cross_plan *plan, lfft_plan_info *info) {
    return lfft_spectrum_plan_get_info(plan != NULL ? plan->channel : NULL, info);
}

size_t lfft_cross_bins(const lfft_cross_plan *plan) {
    return plan != NULL ? plan->channel->out.length : 0;
}

size_t lfft_cross_row_reals(const lfft_cross_plan *plan) {
    return plan != NULL ? plan->whole.out.length : 0;
}
