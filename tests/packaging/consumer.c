/* Uses both headers, so that a static link needs every dependency of the library. */
#include <lfft/lfft.h>
#include <lfft/spectrum.h>
#include <stdio.h>

enum { N = 12 };

static bool near(float value, float expected) {
    return value > expected - 1e-5F && value < expected + 1e-5F;
}

int main(void) {
    /* A cosine with three cycles: amplitude N/2, and power 1/2, in bin 3. */
    const float signal[N] = {1, 0, -1, 0, 1, 0, -1, 0, 1, 0, -1, 0};
    float bins[N + 2] = {0};
    float power[N / 2 + 1] = {0};

    lfft_plan *plan;
    lfft_plan_create(&plan, &(lfft_spec){.n = N, .kind = LFFT_R2C});
    lfft_execute_f32(plan, 1, signal, bins);
    lfft_plan_destroy(plan);

    lfft_spectrum_plan *spectrum;
    lfft_spectrum_plan_create(&spectrum,
                              &(lfft_spectrum_spec){.n = N, .sample_type = LFFT_SAMPLE_RF32});
    lfft_spectrum_execute(spectrum, 1, signal, power, NULL);
    lfft_spectrum_plan_destroy(spectrum);

    printf("lfft %s: amplitude %g, power %g\n", lfft_version(), bins[2 * 3], power[3]);
    return near(bins[2 * 3], N / 2.0F) && near(power[3], 0.5F) ? 0 : 1;
}
