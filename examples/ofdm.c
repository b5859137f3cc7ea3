/* OFDM symbols: 64 of every 80 samples. The layout steps over each cyclic prefix, so neither the
 * transmitter nor the receiver repacks the stream. */
#include <complex.h>
#include <lfft/lfft.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CARRIERS = 64, PREFIX = 16, PERIOD = PREFIX + CARRIERS, SYMBOLS = 100 };

static float complex sent[SYMBOLS * CARRIERS];
static float complex air[SYMBOLS * PERIOD];
static float complex received[SYMBOLS * CARRIERS];

static void transform(lfft_spec spec, const float complex *in, float complex *out) {
    lfft_plan *plan;
    lfft_status status = lfft_plan_create(&plan, &spec);
    if (status == LFFT_OK) {
        status = lfft_execute_f32(plan, SYMBOLS, (const float *)in, (float *)out);
    }
    lfft_plan_destroy(plan);
    if (status != LFFT_OK) {
        fprintf(stderr, "ofdm: %s\n", lfft_status_string(status));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    const float complex qpsk[] = {1, I, -1, -I};
    for (int i = 0; i < SYMBOLS * CARRIERS; i++) {
        sent[i] = qpsk[rand() % 4];
    }

    lfft_spec modulate = {
        .n = CARRIERS, .kind = LFFT_C2C_BACKWARD, .out = {.dist = PERIOD}, .scale = 1.0 / CARRIERS};
    transform(modulate, sent, air + PREFIX);
    for (int start = 0; start < SYMBOLS * PERIOD; start += PERIOD) {
        memcpy(air + start, air + start + CARRIERS, PREFIX * sizeof *air);
    }

    lfft_spec demodulate = {.n = CARRIERS, .in = {.dist = PERIOD}};
    transform(demodulate, air + PREFIX, received);

    int recovered = 0;
    for (int i = 0; i < SYMBOLS * CARRIERS; i++) {
        recovered += cabsf(received[i] - sent[i]) < 1e-5F;
    }
    printf("%d of %d QPSK points recovered\n", recovered, SYMBOLS * CARRIERS);
    return recovered == SYMBOLS * CARRIERS ? EXIT_SUCCESS : EXIT_FAILURE;
}
