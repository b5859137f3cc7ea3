#include "findings.h"

#include "support/test.h"

#include <math.h>

double complex gaussian(rng *random) {
    const double size = sqrt(-log(1 - fabs(rng_uniform(random)) * (1 - 1e-15)));
    return size * cexp(I * M_PI * rng_uniform(random));
}

findings detect(lfft_radar_spec spec, lfft_detector_spec how, const void *in) {
    findings f = {0};
    lfft_radar_plan *plan;
    lfft_detector *detector;
    assert_int_equal(lfft_radar_plan_create(&plan, &spec), LFFT_OK);
    f.status = lfft_detector_create(&detector, plan, &how);
    if (f.status == LFFT_OK) {
        const lfft_detections out = {f.list, ROOM, &f.count, NULL};
        assert_int_equal(lfft_detector_execute(detector, 1, in, &out), LFFT_OK);
    }
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(plan);
    return f;
}

size_t count_detections(lfft_radar_spec spec, lfft_detector_spec how, size_t frames,
                        const void *in) {
    lfft_radar_plan *plan;
    lfft_detector *detector;
    size_t *counts = test_calloc(frames, sizeof *counts), total = 0;
    assert_int_equal(lfft_radar_plan_create(&plan, &spec), LFFT_OK);
    assert_int_equal(lfft_detector_create(&detector, plan, &how), LFFT_OK);
    assert_int_equal(
        lfft_detector_execute(detector, frames, in, &(lfft_detections){.counts = counts}), LFFT_OK);
    for (size_t i = 0; i < frames; i++) {
        total += counts[i];
    }
    test_free(counts);
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(plan);
    return total;
}

void assert_only(findings f, size_t which, double range, double doppler, double slack) {
    if (f.count != 1 || !(fabs(f.list[0].range_bin - range) <= slack) ||
        !(fabs(f.list[0].doppler_bin - doppler) <= slack)) {
        fail_msg("case %zu has %zu detections, from (%g, %g) and (%g, %g)", which, f.count,
                 f.list[0].range_bin, f.list[0].doppler_bin, f.list[1].range_bin,
                 f.list[1].doppler_bin);
    }
}
