/* The Doppler transform of a radar cube: along the middle axis of [antenna][pulse][range], in
 * place and in one call. */
#include <complex.h>
#include <lfft/lfft.h>
#include <stdio.h>
#include <stdlib.h>

enum { ANTENNAS = 4, PULSES = 60, RANGES = 200, TARGET_RANGE = 137, TARGET_DOPPLER = 9 };

static const float TURN = 6.2831853F;
static float complex cube[ANTENNAS][PULSES][RANGES];

/* A moving target's echo advances in phase from pulse to pulse. */
static void add_target(void) {
    for (int antenna = 0; antenna < ANTENNAS; antenna++) {
        for (int pulse = 0; pulse < PULSES; pulse++) {
            float phase = TURN * TARGET_DOPPLER * (float)pulse / PULSES + (float)antenna;
            cube[antenna][pulse][TARGET_RANGE] = cexpf(I * phase);
        }
    }
}

/* The strongest cell of one antenna, as doppler * RANGES + range. */
static int strongest_cell(int antenna) {
    int best = 0;
    for (int cell = 1; cell < PULSES * RANGES; cell++) {
        if (cabsf(cube[antenna][cell / RANGES][cell % RANGES]) >
            cabsf(cube[antenna][best / RANGES][best % RANGES])) {
            best = cell;
        }
    }
    return best;
}

int main(void) {
    add_target();

    /* The range bins of an antenna are columns, and each antenna is a group of them. */
    lfft_layout layout = {
        .stride = RANGES, .dist = 1, .group = RANGES, .group_dist = PULSES * RANGES};
    lfft_plan *plan;
    lfft_status status =
        lfft_plan_create(&plan, &(lfft_spec){.n = PULSES, .in = layout, .out = layout});
    if (status == LFFT_OK) {
        status = lfft_execute_f32(plan, ANTENNAS * RANGES, (const float *)cube, (float *)cube);
    }
    lfft_plan_destroy(plan);
    if (status != LFFT_OK) {
        fprintf(stderr, "doppler: %s\n", lfft_status_string(status));
        return EXIT_FAILURE;
    }

    bool found = true;
    for (int antenna = 0; antenna < ANTENNAS; antenna++) {
        int cell = strongest_cell(antenna);
        printf("antenna %d: range bin %d, Doppler bin %d\n", antenna, cell % RANGES, cell / RANGES);
        found = found && cell == TARGET_DOPPLER * RANGES + TARGET_RANGE;
    }
    return found ? EXIT_SUCCESS : EXIT_FAILURE;
}
