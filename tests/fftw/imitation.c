/* Stands for a library such as oneMKL, which has FFTW's names and plans of its own. Nothing that is
 * meant for FFTW may reach it, although it is loaded first. */
#include <fftw3.h>
#include <stdlib.h>

/* Naming FFTW's internals does not make it FFTW. */
extern const char fftw_the_planner __attribute__((weak));
const char *const hallmark = &fftw_the_planner;

void fftw_execute(fftw_plan plan) {
    (void)plan;
    abort();
}

void fftwf_destroy_plan(fftwf_plan plan) {
    (void)plan;
    abort();
}

int fftw_init_threads(void) {
    abort();
}
