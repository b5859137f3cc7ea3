/* The making of a range-azimuth plan, and its calls. */
#include "radar/azimuth.h"

#include "execute/batch.h"
#include "machine/dispatch.h"
#include "plan/plan.h"
#include "plan/reserved.h"
#include "radar/frames.h"

#include <stdlib.h>

#include "built_backends.h"

#define DECLARE(ISA, name) lfft_beams_fn lfft_write_beams_##name##_f64;
LFFT_BUILT_BACKENDS(DECLARE)

#define ENTRY(ISA, name) [LFFT_ISA_##ISA] = lfft_write_beams_##name##_f64,
static lfft_beams_fn *const beams[] = {LFFT_BUILT_BACKENDS(ENTRY)};

enum { DEFAULT_ANGLES = 64, MOST_ANGLES = 4096 };

static int by_lag(const void *first, const void *second) {
    const lfft_antenna_pair *a = first, *b = second;
    return a->lag != b->lag ? (a->lag > b->lag) - (a->lag < b->lag) : a->place - b->place;
}

static void sort_antennas(lfft_azimuth_plan *plan, const lfft_position *positions) {
    for (size_t a = 0; a < plan->radar->antennas; a++) {
        size_t i = a;
        for (; i > 0 && positions[plan->order[i - 1]].x > positions[a].x; i--) {
            plan->order[i] = plan->order[i - 1];
        }
        plan->order[i] = (uint16_t)a;
    }
}

/* In lag_of, for two places in the order, of which `a` is the later. */
static uint16_t place_of(size_t a, size_t b) {
    const size_t row = a / 2, block = row * (2 * row - 1) + 4 * (b / 2);
    return (uint16_t)(b / 2 < row ? block + 2 * (a % 2) + b % 2 : block);
}

/* An odd antenna's partner is zeros, which may as well join the first sums. */
static void list_lags(lfft_azimuth_plan *plan, const lfft_position *positions) {
    lfft_antenna_pair *pairs = plan->lags;
    size_t count = 0;
    for (size_t a = 1; a < plan->radar->antennas; a++) {
        for (size_t b = 0; b < a; b++) {
            const uint16_t first = plan->order[a], second = plan->order[b];
            pairs[count++] = (lfft_antenna_pair){positions[first].x - positions[second].x, first,
                                                 second, place_of(a, b)};
        }
    }
    qsort(pairs, count, sizeof *pairs, by_lag);
    for (size_t i = 0; i < count; i++) {
        const lfft_antenna_pair pair = pairs[i];
        if (i == 0 || pair.lag != pairs[plan->lag_count - 1].lag) {
            pairs[plan->lag_count++] = pair;
        }
        plan->lag_of[pair.place] = (uint16_t)plan->lag_count;
    }
}

static void set_phasors(lfft_azimuth_plan *plan, const lfft_array *array) {
    const lfft_radar_plan *radar = plan->radar;
    const size_t antennas = radar->antennas, n = radar->doppler_bins, ahead = plan->angles / 2;
    for (size_t angle = 0; angle < plan->angles; angle++) {
        const double sine = 2 * ((double)angle - (double)ahead) / (double)plan->angles;
        double half_turns[LFFT_ARRAY_MAX_ANTENNAS];
        for (size_t a = 0; a < antennas; a++) {
            half_turns[a] = (array->positions[0].x - array->positions[a].x) * sine;
        }
        lfft_phasors(lfft_backend_of(radar->isa, LFFT_F64), plan->steering + angle * antennas,
                     half_turns, antennas);
    }
    for (size_t k = 0; k < n; k++) {
        lfft_root motion[LFFT_ARRAY_MAX_ANTENNAS];
        lfft_array_undo_motion(radar, array->transmitters, (double)k - (double)(2 * k < n ? 0 : n),
                               motion);
        for (size_t a = 0; a < antennas; a++) {
            plan->motion[a * n + k] = motion[a];
        }
    }
}

static void divide_scratch(lfft_azimuth_plan *plan) {
    enum { ROW_BYTES = LFFT_STRIP_BINS * sizeof(lfft_root) };
    const lfft_radar_plan *radar = plan->radar;
    plan->strip_bytes =
        lfft_odd_lines(radar->doppler_bins * LFFT_STRIP_BINS * 2 * radar->real_bytes);
    plan->offsets.planes = radar->offsets.end;
    plan->offsets.strips = plan->offsets.planes + radar->antennas * radar->plane_bytes;
    plan->offsets.columns = plan->offsets.strips + radar->antennas * plan->strip_bytes;
    plan->offsets.sums =
        plan->offsets.columns + (radar->antennas + 1) * LFFT_BEAM_ROWS * 2 * LFFT_LINE_BYTES;
    plan->offsets.transform = plan->offsets.sums + (1 + plan->lag_count) * ROW_BYTES;
    plan->offsets.end = plan->offsets.transform + lfft_scratch_bytes(plan->across);
}

static lfft_status fill(lfft_azimuth_plan *plan, const lfft_array *array) {
    const lfft_radar_plan *radar = plan->radar;
    plan->write_beams = beams[radar->isa];
    const size_t pairs = radar->antennas * (radar->antennas + 1) / 2;
    plan->lag_of = calloc(pairs, sizeof *plan->lag_of);
    plan->lags = malloc(pairs * sizeof *plan->lags);
    plan->steering = malloc(plan->angles * radar->antennas * sizeof *plan->steering);
    plan->motion = malloc(radar->doppler_bins * radar->antennas * sizeof *plan->motion);
    if (plan->lag_of == NULL || plan->lags == NULL || plan->steering == NULL ||
        plan->motion == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    sort_antennas(plan, array->positions);
    list_lags(plan, array->positions);
    set_phasors(plan, array);
    const lfft_status status = lfft_plan_make(
        &plan->across, &(lfft_spec){.n = radar->doppler_bins,
                                    .precision = lfft_radar_is_double(radar) ? LFFT_F64 : LFFT_F32,
                                    .in = {.stride = (ptrdiff_t)radar->plane_pitch / 2, .dist = 1},
                                    .out = {.stride = LFFT_STRIP_BINS, .dist = 1},
                                    .isa = radar->isa});
    if (status == LFFT_OK) {
        divide_scratch(plan);
    }
    return status;
}

static lfft_status check_spec(const lfft_radar_plan *radar, const lfft_azimuth_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if (spec->angle_bins > MOST_ANGLES) {
        return LFFT_ERROR_ARRAY;
    }
    return spec->array.positions == NULL ? LFFT_ERROR_ARRAY
                                         : lfft_array_check(&spec->array, radar->antennas);
}

lfft_status lfft_azimuth_plan_create(lfft_azimuth_plan **plan, const lfft_radar_plan *radar,
                                     const lfft_azimuth_spec *spec) {
    if (plan == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *plan = NULL;
    lfft_status status =
        radar == NULL || spec == NULL ? LFFT_ERROR_NULL_POINTER : check_spec(radar, spec);
    if (status != LFFT_OK) {
        return status;
    }
    lfft_azimuth_plan *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    made->radar = radar;
    made->angles = spec->angle_bins != 0 ? spec->angle_bins : DEFAULT_ANGLES;
    status = fill(made, &spec->array);
    if (status == LFFT_OK) {
        *plan = made;
    } else {
        lfft_azimuth_plan_destroy(made);
    }
    return status;
}

void lfft_azimuth_plan_destroy(lfft_azimuth_plan *plan) {
    if (plan != NULL) {
        lfft_plan_destroy(plan->across);
        free(plan->lag_of);
        free(plan->lags);
        free(plan->steering);
        free(plan->motion);
        free(plan);
    }
}

typedef struct {
    const lfft_azimuth_plan *plan;
    float *maps;
} azimuth_call;

static void write_azimuths(const void *context, char *scratch, const char *frame, size_t index) {
    const azimuth_call *call = context;
    const lfft_azimuth_plan *plan = call->plan;
    const lfft_radar_plan *radar = plan->radar;
    radar->write_map(radar, scratch, frame,
                     &(lfft_radar_results){.planes = scratch + plan->offsets.planes});
    plan->write_beams(plan, scratch, call->maps + index * plan->angles * radar->range_bins);
}

static lfft_frame_job job_of(const azimuth_call *call) {
    const lfft_azimuth_plan *plan = call->plan;
    return plan == NULL ? (lfft_frame_job){0}
                        : (lfft_frame_job){
                              plan->radar,
                              write_azimuths,
                              call,
                              plan->offsets.end,
                              {lfft_floats(call->maps, plan->angles * plan->radar->range_bins)}};
}

lfft_status lfft_azimuth_execute(const lfft_azimuth_plan *plan, size_t frames, const void *in,
                                 float *maps) {
    const azimuth_call call = {plan, maps};
    const lfft_frame_job job = job_of(&call);
    return lfft_frames_execute(&job, frames, in);
}

lfft_status lfft_azimuth_push(const lfft_azimuth_plan *plan, lfft_radar_stream *stream,
                              size_t samples, const void *in, float *maps, size_t capacity,
                              size_t *frames) {
    const azimuth_call call = {plan, maps};
    const lfft_frame_job job = job_of(&call);
    return lfft_frames_push(&job, stream, samples, in, capacity, frames);
}
