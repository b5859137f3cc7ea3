#include "spectrum/plan.h"

#include "machine/dispatch.h"
#include "plan/reserved.h"
#include "spectrum/window.h"

#include <float.h>
#include <stdlib.h>

#include "built_backends.h"

#define DECLARE(ISA, name) extern const lfft_spectrum_backend lfft_spectrum_##name##_f32;
LFFT_BUILT_BACKENDS(DECLARE)

#define ENTRY(ISA, name) [LFFT_ISA_##ISA] = &lfft_spectrum_##name##_f32,
static const lfft_spectrum_backend *const backends[] = {LFFT_BUILT_BACKENDS(ENTRY)};

/* A chunk is long enough to repay the joining of its slots, and short enough for a stream to keep
 * and a team to share. */
enum { MAX_CHUNK_FRAMES = 512, CHUNK_SAMPLES = 128 * 1024 };

/* Short transforms take several tiles at a time, as many as suit the first-level cache. */
enum { MAX_TILES_AT_ONCE = 8, MAX_TILES_BYTES = 12 * 1024 };

static bool is_real(const lfft_spectrum_spec *spec) {
    return lfft_sample_formats[spec->sample_type].parts == 1;
}

static lfft_status check_spec(const lfft_spectrum_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if ((unsigned)spec->sample_type > LFFT_SAMPLE_RI16 ||
        (spec->sample_type == LFFT_SAMPLE_CU8 &&
         !(spec->zero_level >= 0 && spec->zero_level <= UINT8_MAX))) {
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

/* What multiplies the amplitudes, so that the scaling divides the power. */
static double amplitude_scale(const double *weights, size_t length,
                              const lfft_spectrum_spec *spec) {
    double sum = 0, squares = 0;
    for (size_t i = 0; i < length; i++) {
        sum += weights[i];
        squares += weights[i] * weights[i];
    }
    const double rate = spec->sample_rate != 0 ? spec->sample_rate : 1;
    return spec->scaling == LFFT_SCALING_SPECTRUM  ? 1 / fabs(sum)
           : spec->scaling == LFFT_SCALING_DENSITY ? 1 / sqrt(rate * squares)
                                                   : 1;
}

static lfft_status scale_window(float *window, const double *weights, size_t length,
                                const lfft_spectrum_spec *spec) {
    const double scale =
        amplitude_scale(weights, length, spec) * lfft_sample_formats[spec->sample_type].unit;
    bool any = spec->scaling == LFFT_SCALING_NONE;
    for (size_t i = 0; i < length; i++) {
        const double weight = weights[i] * scale;
        if (!(fabs(weight) <= FLT_MAX)) {
            return LFFT_ERROR_SCALING;
        }
        window[i] = fabs(weight) < FLT_MIN ? 0 : (float)weight; /* denormals are slow */
        any = any || window[i] != 0;
    }
    return any ? LFFT_OK : LFFT_ERROR_SCALING;
}

static lfft_status set_window(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    const size_t length = plan->in.length;
    double weights[LFFT_MAX_LENGTH];
    const lfft_status status = lfft_window_make(weights, length, spec);
    if (status != LFFT_OK) {
        return status;
    }
    plan->load_weights = plan->window + (spec->remove_mean ? length : 0);
    for (size_t i = 0; spec->remove_mean && i < length; i++) {
        plan->window[length + i] = 1;
    }
    return scale_window(plan->window, weights, length, spec);
}

static lfft_status set_layouts(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    if (spec->frame_length > spec->n) {
        return LFFT_ERROR_FRAME_LENGTH;
    }
    const size_t length = spec->frame_length != 0 ? spec->frame_length : spec->n;
    const size_t bins = is_real(spec) ? spec->n / 2 + 1 : spec->n;
    const size_t bin_bytes = (spec->output == LFFT_OUTPUT_COMPLEX ? 2 : 1) * sizeof(float);
    plan->padded_bins = lfft_round_up(bins, LFFT_SLOTS);
    plan->doubled_end = is_real(spec) && spec->scaling != LFFT_SCALING_NONE ? (spec->n + 1) / 2 : 0;
    lfft_status status =
        lfft_side_resolve(&plan->in, &spec->in, length, lfft_sample_bytes(spec->sample_type));
    return status != LFFT_OK ? status : lfft_side_resolve(&plan->out, &spec->out, bins, bin_bytes);
}

/* Exchanging I and Q reverses the bins and exchanges their parts, so it too is left to the map. */
static lfft_status set_store_map(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    plan->store_map = malloc(2 * plan->padded_bins * sizeof *plan->store_map);
    if (plan->store_map == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    const size_t bins = plan->out.length;
    const size_t lowest = spec->centered && !is_real(spec) ? (bins + 1) / 2 : 0;
    const bool swap = spec->swap_iq && !is_real(spec);
    for (size_t place = 0; place < plan->padded_bins; place++) {
        const size_t bin = (lowest + place) % bins, k = swap ? (bins - bin) % bins : bin;
        if (spec->output == LFFT_OUTPUT_COMPLEX) {
            plan->store_map[2 * place] = plan->engine.out_map[2 * k + swap];
            plan->store_map[2 * place + 1] = plan->engine.out_map[2 * k + !swap];
        } else {
            plan->store_map[place] = (uint32_t)(k * plan->engine.backend->lanes * sizeof(float));
        }
    }
    return LFFT_OK;
}

static void set_options(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    plan->n = spec->n;
    plan->isa = spec->isa;
    plan->sample_type = spec->sample_type;
    plan->output = spec->output;
    plan->reduction = spec->reduction;
    plan->frames_per_row = spec->reduction == LFFT_REDUCE_NONE ? 1
                           : spec->frames_per_row != 0         ? spec->frames_per_row
                                                               : SIZE_MAX;
    plan->threads = spec->threads;
    plan->remove_mean = spec->remove_mean;
    if (spec->sample_type == LFFT_SAMPLE_CU8) {
        plan->zero_level = spec->zero_level != 0 ? (float)spec->zero_level : 127.5F;
    }
}

static void set_blocking(lfft_spectrum_plan *plan) {
    plan->chunk_frames = MAX_CHUNK_FRAMES;
    while (plan->chunk_frames > LFFT_SHORT_ROW_FRAMES &&
           plan->chunk_frames * plan->n > CHUNK_SAMPLES) {
        plan->chunk_frames /= 2;
    }
    plan->tiles_at_once = plan->engine.kernel != NULL ? MAX_TILES_AT_ONCE : 1;
    while (plan->tiles_at_once > 1 &&
           plan->tiles_at_once * plan->engine.tile_bytes > MAX_TILES_BYTES) {
        plan->tiles_at_once /= 2;
    }
    /* Prefetching runs straight through memory, so it suits only frames with no gaps between. */
    const size_t frame_bytes = plan->in.length * plan->in.element, hop = (size_t)plan->in.dist;
    if (hop <= frame_bytes) {
        plan->ahead_step =
            (size_t)plan->engine.backend->lanes * LFFT_PIECE_BYTES * hop / frame_bytes;
    }
}

/* It never shows a frame's bins, so it suits only integers, which no NaN can spoil. */
static const lfft_kernel *find_summing_kernel(const lfft_spectrum_plan *plan) {
    const lfft_kernel wanted = {.n = (int)plan->n,
                                .kind = lfft_kernel_kind_of(plan->engine.spec.kind),
                                .layout = LFFT_KERNEL_SPLIT,
                                .role = LFFT_KERNEL_POWER};
    const bool integers = lfft_sample_formats[plan->sample_type].part_bytes < (int)sizeof(float);
    return plan->reduction == LFFT_REDUCE_MEAN && integers
               ? lfft_kernel_find(plan->engine.backend, &wanted)
               : NULL;
}

static lfft_status fill(lfft_spectrum_plan *plan, const lfft_spectrum_spec *spec) {
    set_options(plan, spec);
    lfft_status status = lfft_isa_resolve(&plan->isa);
    if (status == LFFT_OK) {
        status = set_layouts(plan, spec);
    }
    if (status == LFFT_OK) {
        status = set_window(plan, spec);
    }
    if (status == LFFT_OK) {
        const lfft_engine_spec transform = {.n = (int)spec->n,
                                            .kind = is_real(spec) ? LFFT_R2C : LFFT_C2C_FORWARD};
        status = lfft_engine_create(&plan->engine, lfft_backend_of(plan->isa, LFFT_F32), transform);
        plan->backend = backends[plan->isa];
        plan->summing_kernel = find_summing_kernel(plan);
        set_blocking(plan);
        plan->scratch_bytes = plan->backend->scratch_bytes(plan);
    }
    return status == LFFT_OK ? set_store_map(plan, spec) : status;
}

lfft_status lfft_spectrum_plan_create(lfft_spectrum_plan **plan, const lfft_spectrum_spec *spec) {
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
    lfft_spectrum_plan *made = calloc(1, sizeof *made + 2 * spec->n * sizeof *made->window);
    status = made == NULL ? LFFT_ERROR_MEMORY : fill(made, spec);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_spectrum_plan_destroy(made);
    }
    return status;
}

void lfft_spectrum_plan_destroy(lfft_spectrum_plan *plan) {
    if (plan != NULL) {
        lfft_engine_destroy(&plan->engine);
        free(plan->store_map);
        free(plan);
    }
}

lfft_status lfft_spectrum_plan_get_info(const lfft_spectrum_plan *plan, lfft_plan_info *info) {
    if (plan == NULL || info == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_engine_describe(&plan->engine, info);
    info->isa = plan->isa;
    return LFFT_OK;
}

size_t lfft_spectrum_bins(const lfft_spectrum_plan *plan) {
    return plan != NULL ? plan->out.length : 0;
}
