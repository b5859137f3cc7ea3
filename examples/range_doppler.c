/* Finds a mover beside a wall 100 times as strong in an FMCW frame, and then its angle. */
#include <complex.h>
#include <lfft/radar.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 128, CHIRPS = 60, ANTENNAS = 4, WALL = 40, RANGE = 41, DOPPLER = -7 };

static const double TURN = 6.283185307179586;
static int16_t frame[CHIRPS][ANTENNAS][SAMPLES][2];

/* The antennas are half a wavelength apart, so a quarter turn between them is 30 degrees. */
static void capture(void) {
    for (int chirp = 0; chirp < CHIRPS; chirp++) {
        for (int antenna = 0; antenna < ANTENNAS; antenna++) {
            for (int i = 0; i < SAMPLES; i++) {
                double turns = 1.0 * RANGE * i / SAMPLES + 1.0 * DOPPLER * chirp / CHIRPS;
                double complex echo = 20000 * cexp(I * TURN * WALL * i / SAMPLES) +
                                      200 * cexp(I * TURN * (turns + antenna / 4.0));
                frame[chirp][antenna][i][0] = (int16_t)lround(creal(echo));
                frame[chirp][antenna][i][1] = (int16_t)lround(cimag(echo));
            }
        }
    }
}

int main(void) {
    static float map[CHIRPS * SAMPLES];
    static float complex cube[ANTENNAS][CHIRPS * SAMPLES];
    capture();
    const lfft_radar_spec spec = {.samples = SAMPLES,
                                  .chirps = CHIRPS,
                                  .antennas = ANTENNAS,
                                  .sample_type = LFFT_SAMPLE_CI16,
                                  .remove_clutter = true,
                                  .output = LFFT_OUTPUT_DB};
    lfft_radar_plan *plan;
    lfft_status status = lfft_radar_plan_create(&plan, &spec);
    if (status == LFFT_OK) {
        status = lfft_radar_execute(plan, 1, frame, map, (float *)cube);
    }
    lfft_radar_plan_destroy(plan);
    if (status != LFFT_OK) {
        fprintf(stderr, "range_doppler: %s\n", lfft_status_string(status));
        return EXIT_FAILURE;
    }

    int peak = 0;
    for (int cell = 1; cell < CHIRPS * SAMPLES; cell++) {
        peak = map[cell] > map[peak] ? cell : peak;
    }
    int range = peak % SAMPLES;
    int doppler = peak / SAMPLES - CHIRPS / 2;
    double degrees = 360 / TURN * asin(2 * carg(cube[1][peak] * conjf(cube[0][peak])) / TURN);
    printf("%.1f dB at range bin %d, Doppler bin %d, %.1f degrees\n", map[peak], range, doppler,
           degrees);
    bool found = range == RANGE && doppler == DOPPLER && fabs(degrees - 30) < 0.1;
    return found ? EXIT_SUCCESS : EXIT_FAILURE;
}
