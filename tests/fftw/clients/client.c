/* An FFTW program that knows nothing of lfft. Its output is the same on either library. */
#include <complex.h>

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 6, COLUMNS = 17, BINS = COLUMNS / 2 + 1 };

/* Rounded well above the last bits, and with no negative zero. */
static long rounded(double value) {
    return (long)(value * 10 + (value < 0 ? -0.5 : 0.5));
}

static void print_constants(void) {
    const long constants[] = {FFTW_FORWARD,
                              FFTW_BACKWARD,
                              FFTW_MEASURE,
                              FFTW_ESTIMATE,
                              FFTW_PATIENT,
                              FFTW_EXHAUSTIVE,
                              FFTW_UNALIGNED,
                              FFTW_WISDOM_ONLY,
                              FFTW_DESTROY_INPUT,
                              FFTW_PRESERVE_INPUT,
                              FFTW_CONSERVE_MEMORY,
                              FFTW_R2HC,
                              FFTW_HC2R,
                              FFTW_DHT,
                              FFTW_REDFT00,
                              FFTW_REDFT01,
                              FFTW_REDFT10,
                              FFTW_REDFT11,
                              FFTW_RODFT00,
                              FFTW_RODFT01,
                              FFTW_RODFT10,
                              FFTW_RODFT11,
                              (long)FFTW_NO_TIMELIMIT};
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        printf("%ld ", constants[i]);
    }
    printf("%.6s %d\n", fftw_version, strcmp(fftw_version, fftwf_version));
}

static void transform_an_image_in_place(void) {
    fftw_complex *bins = fftw_alloc_complex(ROWS * BINS);
    double *image = (double *)bins;
    fftw_plan plan = fftw_plan_dft_r2c_2d(ROWS, COLUMNS, image, bins, FFTW_ESTIMATE);
    for (int i = 0; i < ROWS * 2 * BINS; i++) {
        image[i] = i * i % 7;
    }
    fftw_execute(plan);
    for (int i = 0; i < ROWS * BINS; i++) {
        printf("%ld %ld\n", rounded(creal(bins[i])), rounded(cimag(bins[i])));
    }
    fftw_destroy_plan(plan);
    fftw_free(bins);
}

static void transform_the_middle_of_a_cube(void) {
    fftwf_complex *cube = fftwf_malloc(2 * 4 * 3 * sizeof *cube);
    const fftwf_iodim middle = {4, 3, 3}, loops[] = {{2, 12, 12}, {3, 1, 1}};
    fftwf_plan plan =
        fftwf_plan_guru_dft(1, &middle, 2, loops, cube, cube, FFTW_BACKWARD, FFTW_ESTIMATE);
    for (int i = 0; i < 2 * 4 * 3; i++) {
        cube[i] = (float)(i * i % 11) + (float)(i % 5) * I;
    }
    fftwf_execute_dft(plan, cube, cube);
    for (int i = 0; i < 2 * 4 * 3; i++) {
        printf("%ld %ld\n", rounded(crealf(cube[i])), rounded(cimagf(cube[i])));
    }
    fftwf_destroy_plan(plan);
    free(cube);
}

int main(void) {
    print_constants();
    transform_an_image_in_place();
    transform_the_middle_of_a_cube();
    return 0;
}
