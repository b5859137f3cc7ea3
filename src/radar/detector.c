/* The making of a detector. */
#include "radar/detector.h"

#include "plan/reserved.h"

#include <math.h>
#include <stdlib.h>

/* The defaults suit Hann's main lobe, and grow with a wider one and with padding. */
static size_t guard_along(const lfft_leakage *axis) {
    return lfft_most(axis->lobe,
                     (LFFT_CFAR_GUARD_RANGE * axis->length + axis->samples / 2) / axis->samples);
}

static size_t left_by(size_t cells) {
    return LFFT_CFAR_MAX_REACH - lfft_least(cells, LFFT_CFAR_MAX_REACH);
}

/* Of the reaches that the caller left open. Where the main lobe is too wide in range to train
 * beyond it, a cell trains along Doppler alone. */
static void choose_reaches(const lfft_detector *d, const lfft_cfar_test *test,
                           lfft_cfar_reach *guard, lfft_cfar_reach *train) {
    enum { RANGE_TRAINS = LFFT_CFAR_TRAIN_RANGE / LFFT_CFAR_GUARD_RANGE };
    enum { DOPPLER_TRAINS = LFFT_CFAR_TRAIN_DOPPLER / LFFT_CFAR_GUARD_DOPPLER, ALONE = 16 };
    const size_t range = guard_along(&d->peaks.range);
    const size_t doppler = lfft_least(guard_along(&d->peaks.doppler), LFFT_CFAR_MAX_REACH / 2);
    const bool is_alone = test->guard == NULL && test->train == NULL &&
                          RANGE_TRAINS * range > left_by(range) &&
                          d->plan->doppler_bins > 2 * (1 + DOPPLER_TRAINS) * doppler;
    const lfft_cfar_reach given = test->train != NULL ? *test->train : (lfft_cfar_reach){0};
    *guard = test->guard != NULL
                 ? *test->guard
                 : (lfft_cfar_reach){is_alone ? 0 : lfft_least(range, left_by(given.range)),
                                     lfft_least(doppler, left_by(given.doppler))};
    *train = test->train != NULL
                 ? given
                 : (lfft_cfar_reach){
                       is_alone ? 0 : lfft_least(RANGE_TRAINS * range, left_by(guard->range)),
                       lfft_least((is_alone ? ALONE : DOPPLER_TRAINS) * doppler,
                                  left_by(guard->doppler))};
}

/* Compressed noise is correlated as the pulse is with itself. This is by how much that raises the
 * variance of the mean of a run of cells. */
static double cells_alike(const lfft_leakage *range, size_t run) {
    double alike = 1;
    for (size_t d = 1; d < run && d <= range->length / 2; d++) {
        alike += 2 * range->leaks[d].of_peak * (double)(run - d) / (double)run;
    }
    return alike;
}

static lfft_status plan_cfar(lfft_detector *d, lfft_cfar_test test) {
    const lfft_radar_plan *plan = d->plan;
    lfft_cfar_reach guard, train;
    choose_reaches(d, &test, &guard, &train);
    test.guard = &guard;
    test.train = &train;
    const lfft_cfar_spec spec = {.doppler_bins = plan->doppler_bins,
                                 .range_bins = plan->early_bins + plan->range_bins,
                                 .looks = plan->antennas,
                                 .test = test,
                                 .isa = plan->isa};
    const lfft_pulse *pulse = &d->peaks.pulse;
    const lfft_cfar_cells cells = {pulse->faint_last, spec.range_bins - pulse->faint_first,
                                   plan->pulse != NULL ? cells_alike(&d->peaks.range, train.range)
                                                       : 1};
    return lfft_cfar_plan_make(&d->cfar, &spec, cells);
}

static lfft_status plan_angles(lfft_detector *d, const lfft_position *positions) {
    const lfft_radar_plan *plan = d->plan;
    const lfft_status status = lfft_angle_finder_init(&d->angles, plan, positions);
    d->info.has_azimuth = d->angles.u.count > 1;
    d->info.has_elevation = d->angles.v.count > 1;
    if (status != LFFT_OK || !(d->info.has_azimuth || d->info.has_elevation)) {
        return status;
    }
    d->roots = lfft_roots_of_unity(d->angles.backend, (int)plan->doppler_bins);
    return d->roots != NULL ? LFFT_OK : LFFT_ERROR_MEMORY;
}

static lfft_status plan_peaks(lfft_detector *d, bool ungrouped) {
    const lfft_radar_plan *plan = d->plan;
    lfft_peak_finder *peaks = &d->peaks;
    peaks->cfar = d->cfar;
    peaks->ungrouped = ungrouped;
    peaks->floor = lfft_radar_is_double(plan) ? 1e-27F : 2.5e-14F;
    peaks->has_images = plan->parts == 1 || peaks->pulse.has_images;
    return lfft_thresholds_init(&peaks->thresholds, plan, d->cfar, &peaks->range, &peaks->doppler,
                                plan->conversion.to_pairs && !peaks->pulse.has_images);
}

static void divide_scratch(lfft_detector *d) {
    d->offsets.cfar = d->plan->offsets.end;
    d->offsets.peaks = d->offsets.cfar + d->cfar->offsets.end;
    d->offsets.grid =
        d->offsets.peaks +
        lfft_round_up(lfft_most_candidates(&d->peaks) * sizeof(lfft_peak), LFFT_LINE_BYTES);
    d->offsets.planes =
        d->offsets.grid +
        lfft_round_up(lfft_grid_floats(&d->angles) * sizeof(float), LFFT_LINE_BYTES);
    d->offsets.end =
        d->offsets.planes + (d->roots != NULL ? d->plan->antennas * d->plan->plane_bytes : 0);
}

static bool is_unit(double per_bin) {
    return isfinite(per_bin) && per_bin >= 0;
}

static lfft_status fill(lfft_detector *d, const lfft_detector_spec *spec) {
    if (lfft_reserved_is_used(spec->reserved, sizeof spec->reserved)) {
        return LFFT_ERROR_RESERVED;
    }
    if (!is_unit(spec->range_per_bin) || !is_unit(spec->velocity_per_bin)) {
        return LFFT_ERROR_UNITS;
    }
    lfft_status status = lfft_array_check(&spec->array, d->plan->antennas);
    if (status == LFFT_OK) {
        status = lfft_pulse_init(&d->peaks.pulse, d->plan);
    }
    if (status == LFFT_OK) {
        status = lfft_find_leakage(d->plan, d->peaks.pulse.untapered, d->peaks.pulse.span,
                                   &d->peaks.range, &d->peaks.doppler);
    }
    if (status == LFFT_OK) {
        status = plan_cfar(d, spec->test);
    }
    if (status == LFFT_OK && spec->array.positions != NULL) {
        status = plan_angles(d, spec->array.positions);
    }
    if (status == LFFT_OK) {
        status = plan_peaks(d, spec->ungrouped);
    }
    if (status == LFFT_OK) {
        d->info.most = lfft_most_peaks(&d->peaks);
        d->transmitters = spec->array.transmitters;
        d->range_per_bin = spec->range_per_bin > 0 ? spec->range_per_bin : NAN;
        d->velocity_per_bin = spec->velocity_per_bin > 0 ? spec->velocity_per_bin : NAN;
        divide_scratch(d);
    }
    return status;
}

lfft_status lfft_detector_create(lfft_detector **detector, const lfft_radar_plan *plan,
                                 const lfft_detector_spec *spec) {
    if (detector != NULL) {
        *detector = NULL;
    }
    if (detector == NULL || plan == NULL || spec == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    lfft_detector *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    made->plan = plan;
    const lfft_status status = fill(made, spec);
    if (status == LFFT_OK) {
        *detector = made;
    } else {
        lfft_detector_destroy(made);
    }
    return status;
}

void lfft_detector_destroy(lfft_detector *detector) {
    if (detector != NULL) {
        lfft_cfar_plan_destroy(detector->cfar);
        lfft_angle_finder_release(&detector->angles);
        free(detector->peaks.range.leaks);
        free(detector->peaks.range.moving);
        free(detector->peaks.doppler.leaks);
        free(detector->peaks.thresholds.row_gains);
        free(detector->peaks.pulse.delays);
        free(detector->peaks.pulse.untapered);
        free(detector->roots);
        free(detector);
    }
}

lfft_status lfft_detector_get_info(const lfft_detector *detector, lfft_detector_info *info) {
    if (detector == NULL || info == NULL) {
        return LFFT_ERROR_NULL_POINTER;
    }
    *info = detector->info;
    return LFFT_OK;
}
