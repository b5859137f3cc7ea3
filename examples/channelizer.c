/* Splits a band into 20 channels, twice oversampled, as its samples arrive in blocks. */
#include <complex.h>
#include <lfft/channelizer.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { CHANNELS = 20, HOP = 10, BLOCK = 999, BLOCKS = 8, STEPS = BLOCK / HOP + 1, BUSY = 17 };

static const double TURN = 6.283185307179586;

/* A carrier of amplitude 0.5, a tenth of the spacing off its channel's centre. */
static void receive(float complex *block, int first) {
    for (int i = 0; i < BLOCK; i++) {
        block[i] = (float complex)(0.5 * cexp(I * TURN * (BUSY + 0.1) / CHANNELS * (first + i)));
    }
}

int main(void) {
    static float complex block[BLOCK], out[STEPS][CHANNELS];
    size_t steps = 0;
    lfft_channelizer *bank;
    lfft_status status =
        lfft_channelizer_create(&bank, &(lfft_channelizer_spec){.channels = CHANNELS, .hop = HOP});
    for (int i = 0; status == LFFT_OK && i < BLOCKS; i++) {
        receive(block, i * BLOCK);
        status = lfft_channelizer_push(bank, BLOCK, block, (float *)out, STEPS, &steps);
    }
    lfft_channelizer_destroy(bank);
    if (status != LFFT_OK) {
        fprintf(stderr, "channelizer: %s\n", lfft_status_string(status));
        return EXIT_FAILURE;
    }

    bool found = true;
    for (int k = 0; k < CHANNELS; k++) {
        float amplitude = cabsf(out[steps - 1][k]);
        printf("channel %+3d: %6.1f dB\n", k < CHANNELS / 2 ? k : k - CHANNELS,
               20 * log10f(amplitude));
        found = found && fabsf(amplitude - (k == BUSY ? 0.5F : 0)) < 1e-3F;
    }
    return found ? EXIT_SUCCESS : EXIT_FAILURE;
}
