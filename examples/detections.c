/* Lists two movers in an FMCW frame from two transmitters and four receivers, with their angles. */
#include <complex.h>
#include <lfft/detector.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = 128, LOOPS = 64, TRANSMITTERS = 2, RECEIVERS = 4, ROOM = 100 };
enum { ANTENNAS = TRANSMITTERS * RECEIVERS, MOVERS = 2 };

static const double TURN = 6.283185307179586, RANGE_BIN = 0.05, DOPPLER_BIN = 0.16;
static const struct {
    double metres, speed, degrees;
} movers[MOVERS] = {{1.52, -3.9, 25}, {4.03, 1.3, -40}};
static float complex frame[LOOPS][ANTENNAS][SAMPLES];

/* The antennas are half a wavelength apart, and the second transmitter is half a loop late. */
static float complex echoes(int loop, int antenna, int sample) {
    double time = loop + (antenna >= RECEIVERS) / 2.0;
    double complex sum = cexp(I * TURN * rand() / RAND_MAX); /* noise */
    for (int i = 0; i < MOVERS; i++) {
        sum += cexp(I * TURN *
                    (movers[i].metres / RANGE_BIN * sample / SAMPLES +
                     movers[i].speed / DOPPLER_BIN * time / LOOPS +
                     antenna * sin(movers[i].degrees * TURN / 360) / 2));
    }
    return (float complex)sum;
}

int main(void) {
    lfft_position positions[ANTENNAS];
    for (int antenna = 0; antenna < ANTENNAS; antenna++) {
        positions[antenna] = (lfft_position){.x = antenna};
        for (int i = 0; i < LOOPS * SAMPLES; i++) {
            frame[i / SAMPLES][antenna][i % SAMPLES] = echoes(i / SAMPLES, antenna, i % SAMPLES);
        }
    }
    const lfft_radar_spec radar = {.samples = SAMPLES, .chirps = LOOPS, .antennas = ANTENNAS};
    const lfft_detector_spec spec = {.test.pfa = 1e-9,
                                     .array = {positions, TRANSMITTERS},
                                     .range_per_bin = RANGE_BIN,
                                     .velocity_per_bin = DOPPLER_BIN};
    lfft_radar_plan *plan;
    lfft_detector *detector = NULL;
    static lfft_detection list[ROOM];
    size_t count = 0;
    lfft_status status = lfft_radar_plan_create(&plan, &radar);
    if (status == LFFT_OK) {
        status = lfft_detector_create(&detector, plan, &spec);
    }
    if (status == LFFT_OK) {
        const lfft_detections out = {.list = list, .room = ROOM, .counts = &count};
        status = lfft_detector_execute(detector, 1, frame, &out);
    }
    lfft_detector_destroy(detector);
    lfft_radar_plan_destroy(plan);
    if (status != LFFT_OK) {
        fprintf(stderr, "detections: %s\n", lfft_status_string(status));
        return EXIT_FAILURE;
    }

    bool found = count == MOVERS;
    for (size_t i = 0; found && i < count; i++) {
        printf("%.2f m, %+.2f m/s, %+.1f degrees, %.0f dB above the noise\n", list[i].range_m,
               list[i].velocity_m_s, list[i].azimuth_deg, list[i].snr_db);
        found = fabs(list[i].range_m - movers[i].metres) < 0.01 &&
                fabs(list[i].azimuth_deg - movers[i].degrees) < 0.5;
    }
    return found ? EXIT_SUCCESS : EXIT_FAILURE;
}
