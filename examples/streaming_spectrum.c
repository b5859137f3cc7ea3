/* A streaming spectrum: 16-bit I/Q arrives in blocks that have nothing to do with the frame size,
 * and a row of averaged dB comes out for every 200 frames. */
#include <lfft/spectrum.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BINS = 256, BLOCK = 1000, BLOCKS = 80, RATE_HZ = 2400000, TONE_HZ = -300000 };

static void check(lfft_status status) {
    if (status != LFFT_OK) {
        fprintf(stderr, "streaming_spectrum: %s\n", lfft_status_string(status));
        exit(EXIT_FAILURE);
    }
}

/* Stands in for a receiver: one tone at half of full scale, which is -6 dB. */
static void receive(int16_t samples[BLOCK][2], int block) {
    for (int i = 0; i < BLOCK; i++) {
        double phase = 2 * acos(-1) * TONE_HZ * (block * BLOCK + i) / RATE_HZ;
        samples[i][0] = (int16_t)(16384 * cos(phase));
        samples[i][1] = (int16_t)(16384 * sin(phase));
    }
}

/* Prints a row's peak, and says whether it is the tone. */
static bool report(const float row[BINS]) {
    int peak = 0;
    for (int bin = 1; bin < BINS; bin++) {
        peak = row[bin] > row[peak] ? bin : peak;
    }
    int hz = (peak - BINS / 2) * (RATE_HZ / BINS);
    printf("peak at %d Hz, %.1f dB\n", hz, row[peak]);
    return hz == TONE_HZ && fabsf(row[peak] + 6) < 0.1F;
}

int main(void) {
    lfft_spectrum_spec spec = {
        .n = BINS,
        .in = {.dist = BINS / 2},
        .sample_type = LFFT_SAMPLE_CI16,
        .output = LFFT_OUTPUT_DB,
        .reduction = LFFT_REDUCE_MEAN,
        .frames_per_row = 200,
        .centered = true,
    };
    lfft_spectrum_plan *plan;
    lfft_spectrum_stream *stream;
    check(lfft_spectrum_plan_create(&plan, &spec));
    check(lfft_spectrum_stream_create(&stream, plan));

    int16_t samples[BLOCK][2];
    float row[BINS]; /* a block is too short to complete more than one */
    size_t rows;
    bool found = true;
    for (int block = 0; block < BLOCKS; block++) {
        receive(samples, block);
        check(lfft_spectrum_stream_push(stream, BLOCK, samples, row, 1, &rows));
        if (rows == 1) {
            found = report(row) && found;
        }
    }
    check(lfft_spectrum_stream_flush(stream, row, &rows));
    found = rows == 1 && report(row) && found;

    lfft_spectrum_stream_destroy(stream);
    lfft_spectrum_plan_destroy(plan);
    return found ? EXIT_SUCCESS : EXIT_FAILURE;
}
