#include "radar/array.h"

#include "machine/dispatch.h"

#include <math.h>

lfft_position lfft_array_aperture(const lfft_position *positions, size_t antennas) {
    lfft_position least = positions[0], most = positions[0];
    for (const lfft_position *p = positions; p < positions + antennas; p++) {
        least = (lfft_position){fmin(least.x, p->x), fmin(least.z, p->z)};
        most = (lfft_position){fmax(most.x, p->x), fmax(most.z, p->z)};
    }
    return (lfft_position){most.x - least.x, most.z - least.z};
}

lfft_status lfft_array_check(const lfft_array *array, size_t antennas) {
    if (antennas % lfft_most(array->transmitters, 1) != 0) {
        return LFFT_ERROR_ARRAY;
    }
    if (array->positions == NULL) {
        return LFFT_OK;
    }
    bool fits = antennas <= LFFT_ARRAY_MAX_ANTENNAS;
    for (size_t i = 0; fits && i < antennas; i++) {
        fits = isfinite(array->positions[i].x) && isfinite(array->positions[i].z);
    }
    if (fits) {
        const lfft_position aperture = lfft_array_aperture(array->positions, antennas);
        fits = fmax(aperture.x, aperture.z) <= LFFT_ARRAY_MAX_APERTURE;
    }
    return fits ? LFFT_OK : LFFT_ERROR_ARRAY;
}

void lfft_array_undo_motion(const lfft_radar_plan *plan, size_t transmitters, double doppler_bin,
                            lfft_root *phasors) {
    const size_t turns = lfft_most(transmitters, 1), receivers = plan->antennas / turns;
    double half_turns[LFFT_ARRAY_MAX_ANTENNAS];
    for (size_t turn = 0; turn < turns; turn++) {
        half_turns[turn] = -2 * doppler_bin * (double)turn / (double)(plan->doppler_bins * turns);
    }
    lfft_phasors(lfft_backend_of(plan->isa, LFFT_F64), phasors, half_turns, turns);
    for (size_t antenna = plan->antennas; antenna-- > 0;) {
        phasors[antenna] = phasors[antenna / receivers];
    }
}
