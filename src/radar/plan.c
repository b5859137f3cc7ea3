/* The making of a radar plan. */
#include "radar/plan.h"
#include "algorithm/lengths.h"
#include "execute/batch.h"
#include "machine/dispatch.h"
#include "machine/tuning.h"
#include "plan/plan.h"
#include "plan/reserved.h"
#include "radar/weights.h"

#include <stdlib.h>
#include <string.h>

#include "built_backends.h"

#define DECLARE(ISA, name) lfft_map_fn lfft_write_map_##name##_f32;
LFFT_BUILT_BACKENDS(DECLARE)

#define ENTRY(ISA, name) [LFFT_ISA_##ISA] = lfft_write_map_##name##_f32,
static lfft_map_fn *const chains[] = {LFFT_BUILT_BACKENDS(ENTRY)};

enum { LINE_REALS = LFFT_LINE_BYTES / sizeof(float) };

static size_t or_else(size_t given, size_t fallback) {
    return given != 0 ? given : fallback;
}

static lfft_status check_lengths(const lfft_radar_spec *spec) {
    const size_t lengths[] = {spec->samples, spec->chirps, or_else(spec->range_length, 1),
                              or_else(spec->doppler_length, 1), or_else(spec->antennas, 1)};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        if (lfft_length_check(lengths[i]) != LFFT_OK) {
            return LFFT_ERROR_LENGTH_RANGE;
        }
    }
    const size_t range_length = or_else(spec->range_length, spec->samples);
    if (spec->pulse_length > LFFT_MAX_LENGTH - spec->samples + 1) {
        return LFFT_ERROR_LENGTH_RANGE;
    }
    const bool can_pad = !spec->compressed && spec->pulse == NULL;
    return range_length < spec->samples || (!can_pad && range_length != spec->samples) ||
                   or_else(spec->doppler_length, spec->chirps) < spec->chirps
               ? LFFT_ERROR_FRAME_LENGTH
               : LFFT_OK;
}

static lfft_status check_spec(const lfft_radar_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if (!lfft_takes_samples(spec->sample_type, spec->zero_level, sizeof(double))) {
        return LFFT_ERROR_SAMPLE_TYPE;
    }
    if (spec->iiqq && (lfft_sample_formats[spec->sample_type].parts != 2 ||
                       spec->samples % 2 != 0 || spec->sample_stride > 1)) {
        return LFFT_ERROR_SAMPLE_ORDER;
    }
    if ((unsigned)spec->output > LFFT_OUTPUT_DB) {
        return LFFT_ERROR_OUTPUT;
    }
    if (spec->kaiser_beta != 0 && spec->range_window != LFFT_WINDOW_KAISER &&
        spec->doppler_window != LFFT_WINDOW_KAISER) {
        return LFFT_ERROR_WINDOW;
    }
    if ((spec->pulse == NULL) != (spec->pulse_length == 0) ||
        (spec->pulse != NULL && spec->compressed)) {
        return LFFT_ERROR_PULSE;
    }
    return spec->threads < 0 ? LFFT_ERROR_THREADS : check_lengths(spec);
}

/* The fastest lengths, of which one is at most a third longer than needed. */
static size_t unwrapped_length(size_t least) {
    size_t power = 4;
    while (8 * power < least) {
        power *= 2;
    }
    return power * (least <= 4 * power ? 4 : least <= 5 * power ? 5 : least <= 6 * power ? 6 : 8);
}

static void set_options(lfft_radar_plan *plan, const lfft_radar_spec *spec) {
    const bool keeps_samples = spec->compressed || spec->pulse != NULL; /* as its range bins */
    const bool complex = lfft_sample_formats[spec->sample_type].parts == 2;
    plan->conversion =
        (lfft_conversion){.type = spec->sample_type,
                          .zero_level = lfft_zero_level(spec->sample_type, spec->zero_level),
                          .iiqq = spec->iiqq,
                          .swap_iq = spec->swap_iq && complex,
                          .to_pairs = keeps_samples && !complex};
    plan->parts = complex || keeps_samples ? 2 : 1;
    plan->real_bytes = lfft_most(lfft_sample_formats[spec->sample_type].part_bytes, sizeof(float));
    plan->samples = spec->samples;
    plan->chirps = spec->chirps;
    plan->antennas = or_else(spec->antennas, 1);
    plan->range_length = or_else(spec->range_length, spec->samples);
    plan->range_bins = plan->parts == 2 ? plan->range_length : plan->range_length / 2 + 1;
    if (spec->pulse != NULL) {
        plan->range_length = unwrapped_length(spec->samples + spec->pulse_length - 1);
        plan->early_bins = spec->pulse_length - 1;
    }
    plan->first_early = lfft_round_up(plan->range_bins, LFFT_STRIP_BINS);
    plan->pulse_length = spec->pulse_length;
    plan->doppler_bins = or_else(spec->doppler_length, spec->chirps);
    plan->remove_offset = spec->remove_offset;
    plan->remove_clutter = spec->remove_clutter;
    plan->in_decibels = spec->output == LFFT_OUTPUT_DB;
    plan->threads = spec->threads;
    plan->is_plain = lfft_sample_formats[spec->sample_type].part_bytes > 1 &&
                     spec->sample_stride <= 1 && plan->samples * plan->parts % LINE_REALS == 0 &&
                     !(spec->iiqq || plan->conversion.swap_iq || plan->conversion.to_pairs ||
                       spec->remove_offset);
}

/* A product that no array can reach stays that large, and lets a few be added. */
enum { TOO_FAR_BITS = 8 * sizeof(size_t) - 4 };

static size_t times(size_t a, size_t b) {
    size_t product;
    return __builtin_mul_overflow(a, b, &product) || product >> TOO_FAR_BITS != 0
               ? (size_t)1 << TOO_FAR_BITS
               : product;
}

static lfft_status set_strides(lfft_radar_plan *plan, const lfft_radar_spec *spec) {
    const size_t bytes = (size_t)lfft_sample_bytes(spec->sample_type);
    const size_t sizes[] = {plan->samples, plan->antennas, plan->chirps};
    const size_t given[] = {spec->sample_stride, spec->antenna_stride, spec->chirp_stride};
    size_t *const strides[] = {&plan->sample_stride, &plan->antenna_stride, &plan->chirp_stride};
    size_t packed = bytes, widest = 0;
    plan->frame_bytes = bytes;
    for (int axis = 0; axis < 3; axis++) {
        *strides[axis] = or_else(times(given[axis], bytes), packed);
        packed = times(*strides[axis], sizes[axis]);
        widest = lfft_most(widest, packed);
        plan->frame_bytes += times(*strides[axis], sizes[axis] - 1);
    }
    plan->frame_stride = or_else(times(spec->frame_stride, bytes), widest);
    const size_t cube = times(times(plan->antennas, 2 * sizeof(float) * plan->doppler_bins),
                              plan->range_bins + plan->early_bins);
    return (widest | plan->frame_stride | cube) >> TOO_FAR_BITS != 0 ? LFFT_ERROR_OVERFLOW
                                                                     : LFFT_OK;
}

static lfft_status plan_summing(lfft_radar_plan *plan, const lfft_spec *across) {
    const lfft_status status = lfft_plan_make(&plan->summing, across);
    plan->pairing = status == LFFT_OK ? lfft_fuse_power(plan->summing, LFFT_STRIP_BINS) : 0;
    if (plan->pairing == 0) {
        lfft_plan_destroy(plan->summing);
        plan->summing = NULL;
    }
    return status;
}

static lfft_status plan_chirps(lfft_radar_plan *plan, const lfft_spec *along) {
    if (!plan->is_plain || plan->remove_clutter || lfft_radar_is_double(plan) || plan->parts == 1 ||
        plan->samples < plan->range_length) {
        return lfft_plan_make(&plan->along, along);
    }
    const lfft_status status = lfft_plan_make_fusable(&plan->along, along);
    return status != LFFT_OK ? status
                             : lfft_fused_prepare(&plan->fused, plan->along, &plan->conversion,
                                                  plan->range_weights, true);
}

/* Both transforms go from one block of rows to another. */
static lfft_status plan_compression(lfft_radar_plan *plan, lfft_spec along) {
    along.out = along.in;
    const lfft_status status = lfft_plan_make(&plan->along, &along);
    along.kind = LFFT_C2C_BACKWARD;
    return status != LFFT_OK ? status : lfft_plan_make(&plan->back, &along);
}

/* An odd number of lines keeps a strip's chirps out of one another's cache sets. */
static lfft_status plan_transforms(lfft_radar_plan *plan, const lfft_radar_spec *spec) {
    enum { MOST_CHIRPS = 16 };
    plan->row_pitch = lfft_round_up(plan->range_length * plan->parts, LINE_REALS);
    plan->plane_pitch = 2 * lfft_radar_plane_bins(plan) | LINE_REALS;
    plan->block = lfft_fit(MOST_CHIRPS, 1, plan->row_pitch * plan->real_bytes,
                           lfft_machine_tuning()->l1_tile_bytes / 3 * 2);
    const lfft_precision precision = lfft_radar_is_double(plan) ? LFFT_F64 : LFFT_F32;
    const lfft_spec along = {.n = plan->range_length,
                             .kind = plan->parts == 1 ? LFFT_R2C : LFFT_C2C_FORWARD,
                             .precision = precision,
                             .in.dist = (ptrdiff_t)(plan->row_pitch / plan->parts),
                             .out.dist = (ptrdiff_t)plan->plane_pitch / 2,
                             .isa = plan->isa};
    const lfft_spec across = {
        .n = plan->doppler_bins,
        .precision = precision,
        .in = {.stride = along.out.dist, .dist = 1},
        .out = {.stride = lfft_radar_is_double(plan) ? along.out.dist : LFFT_STRIP_BINS, .dist = 1},
        .isa = plan->isa};
    lfft_status status = lfft_plan_make(&plan->across, &across);
    if (status == LFFT_OK && !lfft_radar_is_double(plan)) {
        status = plan_summing(plan, &across);
    }
    if (status != LFFT_OK || spec->compressed) {
        return status;
    }
    return spec->pulse != NULL ? plan_compression(plan, along) : plan_chirps(plan, &along);
}

static size_t scratch_of(const lfft_plan *transform) {
    return transform != NULL ? lfft_scratch_bytes(transform) : 0;
}

static void divide_scratch(lfft_radar_plan *plan) {
    const size_t row = plan->row_pitch * plan->real_bytes, n = plan->doppler_bins;
    const size_t cells = n * lfft_radar_plane_bins(plan);
    const bool has_runs = !lfft_radar_is_double(plan) && plan->antennas > LFFT_RADAR_RUN;
    plan->plane_bytes = lfft_odd_lines(n * plan->plane_pitch * plan->real_bytes);
    plan->offsets.spectra = plan->block * row;
    plan->offsets.clutter = plan->offsets.spectra * (plan->back != NULL ? 2 : 1);
    plan->offsets.clutter_total = plan->offsets.clutter + 2 * row;
    plan->offsets.plane = plan->offsets.clutter_total + plan->row_pitch * sizeof(double);
    plan->offsets.strip = plan->offsets.plane + plan->plane_bytes;
    plan->offsets.sums = plan->offsets.strip + n * 2 * LFFT_STRIP_BINS * sizeof(float);
    plan->offsets.total = plan->offsets.sums + cells * plan->real_bytes;
    plan->offsets.staging = plan->offsets.total + (has_runs ? cells * sizeof(double) : 0);
    plan->offsets.transform = plan->offsets.staging + row;
    plan->offsets.end = plan->offsets.transform +
                        lfft_most(lfft_most(scratch_of(plan->along), scratch_of(plan->back)),
                                  lfft_most(scratch_of(plan->across), scratch_of(plan->summing)));
}

static lfft_status fill(lfft_radar_plan *plan, const lfft_radar_spec *spec) {
    plan->isa = spec->isa;
    set_options(plan, spec);
    lfft_status status = lfft_isa_resolve(&plan->isa);
    if (status == LFFT_OK) {
        status = set_strides(plan, spec);
    }
    if (status == LFFT_OK) {
        status = lfft_radar_set_weights(plan, spec);
    }
    if (status == LFFT_OK) {
        status = plan_transforms(plan, spec);
    }
    if (status == LFFT_OK) {
        plan->write_map =
            lfft_radar_is_double(plan) ? lfft_radar_write_map_of_doubles : chains[plan->isa];
        divide_scratch(plan);
    }
    return status;
}

lfft_status lfft_radar_plan_create(lfft_radar_plan **plan, const lfft_radar_spec *spec) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *plan = NULL;
    lfft_status status = spec == NULL ? LFFT_ERROR_NULL_POINTER : check_spec(spec);
    if (status != LFFT_OK) {
        return status;
    }
    lfft_radar_plan *made = calloc(1, sizeof *made);
    status = made == NULL ? LFFT_ERROR_MEMORY : fill(made, spec);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_radar_plan_destroy(made);
    }
    return status;
}

void lfft_radar_plan_destroy(lfft_radar_plan *plan) {
    if (plan != NULL) {
        lfft_plan_destroy(plan->along);
        lfft_plan_destroy(plan->across);
        lfft_plan_destroy(plan->summing);
        lfft_plan_destroy(plan->back);
        free(plan->pulse_filter);
        free(plan->pulse);
        free(plan->fused.window);
        free(plan->range_weights);
        free(plan->chirp_weights);
        free(plan);
    }
}

size_t lfft_radar_range_bins(const lfft_radar_plan *plan) {
    return plan != NULL ? plan->range_bins : 0;
}
