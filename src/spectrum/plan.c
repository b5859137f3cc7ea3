#include "spectrum/plan.h"

#include "algorithm/lengths.h"
#include "machine/dispatch.h"
#include "plan/reserved.h"
#include "spectrum/chains.h"
#include "spectrum/weights.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_TAPS = 1 << 26 };

static bool is_real(const lfft_spectrum_spec *spec) {
    return lfft_sample_formats[spec->sample_type].parts == 1;
}

static lfft_status check_spec(const lfft_spectrum_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if ((unsigned)spec->precision > LFFT_F64) {
        return LFFT_ERROR_PRECISION;
    }
    if (!lfft_takes_samples(spec->sample_type, spec->zero_level,
                            lfft_real_bytes(spec->precision))) {
        return LFFT_ERROR_SAMPLE_TYPE;
    }
    if ((unsigned)spec->output > LFFT_OUTPUT_COMPLEX) {
        return LFFT_ERROR_OUTPUT;
    }
    if ((unsigned)spec->scaling > LFFT_SCALING_NONE ||
        (spec->scaling == LFFT_SCALING_DENSITY &&
         !(spec->sample_rate >= 0 && isfinite(spec->sample_rate)))) {
        return LFFT_ERROR_SCALING;
    }
    /* Ignoring frames_per_row would write more rows than its author has room for. */
    if ((unsigned)spec->reduction > LFFT_REDUCE_MAX ||
        (spec->reduction == LFFT_REDUCE_NONE ? spec->frames_per_row > 1
                                             : spec->output == LFFT_OUTPUT_COMPLEX)) {
        return LFFT_ERROR_REDUCTION;
    }
    return spec->threads < 0 ? LFFT_ERROR_THREADS : lfft_length_check(spec->n);
}

static lfft_status set_layouts(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    if (spec->frame_length > spec->n) {
        return LFFT_ERROR_FRAME_LENGTH;
    }
    lfft_layout frames = spec->in;
    if (plan->taps_per_bin > 1) {
        if (spec->frame_length != 0 || plan->taps_per_bin > MOST_TAPS / spec->n) {
            return LFFT_ERROR_TAPS;
        }
        /* A stride that this could overflow is refused below. */
        const size_t stride = frames.stride != 0 ? (size_t)frames.stride : 1;
        frames.dist = frames.dist != 0 ? frames.dist : (ptrdiff_t)(spec->n * stride);
    }
    const size_t length =
        spec->frame_length != 0 ? spec->frame_length : spec->n * plan->taps_per_bin;
    const size_t bins = is_real(spec) ? spec->n / 2 + 1 : spec->n;
    const size_t bin_bytes = (spec->output == LFFT_OUTPUT_COMPLEX ? 2 : 1) * plan->real_bytes;
    plan->padded_bins = lfft_round_up(bins, LFFT_SLOTS);
    plan->doubled_end = is_real(spec) && spec->scaling != LFFT_SCALING_NONE ? (spec->n + 1) / 2 : 0;
    lfft_status status =
        lfft_side_resolve(&plan->in, &frames, length, lfft_sample_bytes(spec->sample_type));
    return status != LFFT_OK ? status : lfft_side_resolve(&plan->out, &spec->out, bins, bin_bytes);
}

static void set_options(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    plan->n = spec->n;
    plan->channels = 1;
    plan->on_stack = spec->n <= LFFT_MAX_STACK_LENGTH;
    plan->real_bytes = lfft_real_bytes(spec->precision);
    plan->isa = spec->isa;
    plan->sample_type = spec->sample_type;
    plan->output = spec->output;
    plan->reduction = spec->reduction;
    plan->frames_per_row = spec->reduction == LFFT_REDUCE_NONE ? 1
                           : spec->frames_per_row != 0         ? spec->frames_per_row
                                                               : SIZE_MAX;
    plan->threads = spec->threads;
    plan->remove_mean = spec->remove_mean;
    plan->zero_level = lfft_zero_level(spec->sample_type, spec->zero_level);
    plan->taps_per_bin = spec->taps_per_bin != 0 ? spec->taps_per_bin : 1;
}

static lfft_status fill(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec,
                        lfft_spectrum_use use) {
    plan->use = use;
    set_options(plan, spec);
    lfft_status status = lfft_isa_resolve(&plan->isa);
    if (status == LFFT_OK) {
        status = set_layouts(plan, spec);
    }
    if (status == LFFT_OK) {
        status = lfft_chain_prepare(plan, spec);
    }
    if (status == LFFT_OK) {
        status = lfft_weights_prepare(plan, spec);
    }
    return status == LFFT_OK ? lfft_chain_fuse(plan) : status;
}

lfft_status lfft_spectrum_plan_make(lfft_spectrum_plan **plan, const lfft_spectrum_spec *spec,
                                    lfft_spectrum_use use) {
    if (plan != NULL) {
        *plan = NULL;
    }
    if (plan == NULL || spec == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_status status = check_spec(spec);
    if (status != LFFT_OK) {
        return status;
    }
    lfft_spectrum_plan *made = calloc(1, sizeof *made);
    status = made == NULL ? LFFT_ERROR_MEMORY : fill(made, spec, use);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_spectrum_plan_destroy(made);
    }
    return status;
}

lfft_status lfft_spectrum_plan_create(lfft_spectrum_plan **plan, const lfft_spectrum_spec *spec) {
    return lfft_spectrum_plan_make(plan, spec, LFFT_FOR_SPECTRA);
}

void lfft_spectrum_plan_destroy(lfft_spectrum_plan *plan) {
    if (plan != NULL) {
        lfft_plan_destroy(plan->tiles.staged);
        lfft_plan_destroy(plan->blocks.of_rows);
        lfft_plan_destroy(plan->blocks.of_band);
        free(plan->blocks.fused.window);
        free(plan->window);
        free(plan->store_map);
        free(plan);
    }
}

lfft_status lfft_spectrum_plan_get_info(const lfft_spectrum_plan *plan, lfft_plan_info *info) {
    if (plan == NULL || info == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    const lfft_kernel *kernel = plan->tiles.kernel;
    if (kernel == NULL) {
        return lfft_plan_get_info(
            plan->tiles.staged != NULL ? plan->tiles.staged : plan->blocks.of_rows, info);
    }
    *info = (lfft_plan_info){.isa = plan->isa,
                             .form = !lfft_length_is_direct(plan->n) ? LFFT_FORM_STAGED
                                     : kernel->is_direct             ? LFFT_FORM_DIRECT
                                                                     : LFFT_FORM_NESTED};
    (void)snprintf(info->factors, sizeof info->factors, "%s", kernel->factors);
    return LFFT_OK;
}

size_t lfft_spectrum_bins(const lfft_spectrum_plan *plan) {
    return plan != NULL ? plan->out.length : 0;
}
