/* Two microphones hear one source. The phase of their cross-spectrum gives the delay between them,
 * and the matrix that holds it also gives their coherence. */
#include <complex.h>
#include <lfft/cross.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 256, BINS = N / 2 + 1, HOP = N / 2, SAMPLES = 100000, DELAY = 3 };

static int16_t stereo[SAMPLES][2];
static float complex matrix[2][2][BINS];

static int noise(uint32_t *state) {
    *state = *state * 1664525 + 1013904223;
    return (int)(*state >> 18) - 8192;
}

/* The right channel hears the source later, with as much noise again of its own. */
static void record(void) {
    uint32_t state = 1;
    for (int i = 0; i < SAMPLES; i++) {
        stereo[i][0] = (int16_t)noise(&state);
        stereo[i][1] = (int16_t)((i >= DELAY ? stereo[i - DELAY][0] : 0) + noise(&state));
    }
}

int main(void) {
    record();
    const lfft_cross_spec spec = {
        .n = N,
        .channels = 2,
        .hop = HOP,
        .stride = 2, /* interleaved */
        .sample_type = LFFT_SAMPLE_RI16,
        .output = LFFT_CROSS_MATRIX,
    };
    const void *channels[] = {&stereo[0][0], &stereo[0][1]};
    lfft_cross_plan *plan;
    lfft_status status = lfft_cross_plan_create(&plan, &spec);
    if (status == LFFT_OK) {
        status = lfft_cross_execute(plan, (SAMPLES - N) / HOP + 1, channels, (float *)matrix, NULL);
    }
    lfft_cross_plan_destroy(plan);
    if (status != LFFT_OK) {
        fprintf(stderr, "time_delay: %s\n", lfft_status_string(status));
        return EXIT_FAILURE;
    }

    /* A delay of d samples turns the phase by -2 pi d / N from each bin to the next. */
    const float complex *cross = matrix[0][1];
    double complex turn = 0;
    double coherence = 0;
    for (int k = 1; k < BINS; k++) {
        turn += cross[k] * conj(cross[k - 1]);
        coherence += pow(cabs(cross[k]), 2) / creal(matrix[0][0][k] * matrix[1][1][k]) / (BINS - 1);
    }
    const double delay = -carg(turn) * N / (2 * acos(-1));
    printf("a delay of %.2f samples, at a coherence of %.2f\n", delay, coherence);
    return fabs(delay - DELAY) < 0.1 && fabs(coherence - 0.5) < 0.02 ? EXIT_SUCCESS : EXIT_FAILURE;
}
